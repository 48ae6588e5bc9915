"""Figures about a treebank, computed by the macros in `queries/`."""
