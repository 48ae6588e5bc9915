"""Banks: folders of Parquet shards, which are queried where they lie, by DuckDB or Spark, or imported into a store."""
