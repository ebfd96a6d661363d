"""Stage 2: finds the header, and the rows under it."""
