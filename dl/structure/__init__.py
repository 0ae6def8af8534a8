"""From an XML file and a mapping to citable units and readable text.

Each package imports only those listed before it:

- `source` reads a file into a tree, and finds each element's offsets.
- `mapping` loads the TOML files that say what a DTD's elements mean.
- `text` turns a tree or a slice of bytes into tokens, and tokens into the reading text.
- `units` finds the books, chapters and lines, and builds the lookup tables.
- `drafting` guesses a first mapping for an unknown DTD.
"""
