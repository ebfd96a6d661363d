"""Stage 1: text and workbooks, read into a grid of cells."""
