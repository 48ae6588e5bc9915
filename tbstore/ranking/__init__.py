"""Sentences held in memory, a log-linear model over their discriminants, and the order in which those are asked."""
