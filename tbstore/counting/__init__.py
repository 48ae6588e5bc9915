"""One sentence in memory: its analyses counted under decisions, without unpacking them."""
