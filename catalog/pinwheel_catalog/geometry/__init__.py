"""Patterns, β ranges and layouts. Exact and pure: no I/O."""
