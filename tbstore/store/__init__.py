"""The DuckDB file: opening it, keeping its tables and views current, and loading records into it."""
