"""Query languages that compile to SQL over the public views."""
