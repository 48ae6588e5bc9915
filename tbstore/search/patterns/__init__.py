"""Tree patterns. `parsing` reads one, `matching` and `reports` compile it to SQL, and `running` asks a store."""
