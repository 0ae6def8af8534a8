"""Finding a document's citable units and building its lookup tables.

A *mark* is a stretch of text that a rule finds, such as one verse (`marks`). A *tier* is all the
marks for one level of a scheme. `nesting` puts tiers inside one another to make a tree of units,
and `labelling` numbers the units that have no label.

Start at `schemes.find_schemes`, which chooses the tiers, and then `parts.split_into_parts`, which
makes the tables of each work in the file.
"""
