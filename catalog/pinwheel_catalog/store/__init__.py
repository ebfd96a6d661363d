"""The SQLite catalog. The only code that speaks SQL."""
