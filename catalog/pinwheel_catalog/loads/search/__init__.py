"""Stage 4: chooses the load."""
