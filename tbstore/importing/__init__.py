"""Whole imports, from the user's paths to the rows in the store."""
