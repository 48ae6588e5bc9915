"""Pure functions from records to what discriminants are computed on."""
