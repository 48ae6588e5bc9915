"""The demo, and the data it runs on.

All of the data is made up for this project: the grammar, the sentences, and the annotators, who are simulated.
"""
