"""Finding a document's citable units and building its lookup tables.

A *mark* is a stretch of text that a rule finds, such as one verse (`marks`). A *tier* is all the
marks for one level of a scheme. `nesting` puts tiers inside one another to make a tree of units,
with `siblings`, `labelling` and `gaps` for each parent's children.

Start at `schemes.find_schemes`, which takes schemes from each source in turn: `declarations`,
`stated_references`, `mapped_schemes`, `finest_level`, `series` and `derived_schemes`. Then
`parts.split_into_parts` makes the tables of each work in the file.
"""
