"""Full-text search: the index of words, and queries over it.

Start at `results`, which runs a query through `evaluate` and `index`, and shows the hits through
`excerpts`. `indexing` writes the index when a document is added. `quotations` finds the sources
of words that are only half remembered.
"""
