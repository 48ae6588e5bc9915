"""Queries on a bank, run by Spark."""
