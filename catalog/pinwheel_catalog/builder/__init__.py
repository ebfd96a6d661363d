"""Enumerates patterns and fills a new database."""
