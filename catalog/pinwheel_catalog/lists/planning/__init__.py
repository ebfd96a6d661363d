"""Stage 5: a plan for every row."""
