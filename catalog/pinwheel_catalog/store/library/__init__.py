"""The library's file: its tables, its transactions and its rows."""
