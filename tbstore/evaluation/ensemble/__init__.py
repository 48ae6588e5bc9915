"""Train a parser on samples of a treebank, parse with each model, and import the parses for grading."""
