"""[incr tsdb()] profiles."""
