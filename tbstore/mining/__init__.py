"""Error mining: the n-grams that make sentences fail to parse."""
