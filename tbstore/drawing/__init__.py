"""Draw analyses as plain text."""
