"""Suggests options that would cure a list's reading, after trying them on the list."""
