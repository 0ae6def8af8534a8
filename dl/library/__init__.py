"""The use cases: one package for each thing that can be done with a library.

Each works on an opened library, the `LibraryContext` of `context`. Start at `lookup` to see how a
citation becomes a passage, and at `ingest` to see how a file gets into the library.
"""
