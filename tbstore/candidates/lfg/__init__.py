"""Discriminant candidates of packed LFG analyses, after Rosén, Meurer and De Smedt (2007).

A context is a Python integer with one bit for each analysis. Nothing here loops over the analyses.
"""
