"""Blazes: defeasible decisions made from markup that exists already (Tanaka, Bond, Oepen and Fujita 2005)."""
