"""Stage 4: each row's values, with their units and decimal marks."""
