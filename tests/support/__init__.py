"""Generators and plain-Python oracles that the tests share."""
