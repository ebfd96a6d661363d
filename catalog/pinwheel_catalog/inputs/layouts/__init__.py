"""Whole loads, and the files from which they are read."""
