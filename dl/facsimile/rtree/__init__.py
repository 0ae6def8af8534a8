"""The records of the folio R-tree: `folio` is its top level, and `lines` the two below.

`packing` turns a line into bytes. The tree is stored and queried by `dl.store.folio_rtree`.
"""
