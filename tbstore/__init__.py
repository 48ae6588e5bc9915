"""An embedded treebank store."""
