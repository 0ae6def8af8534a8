"""Works out where text lies on a folio. Start at `line_placement`, then `character_placement`.

`diplomatic_layout` then sets placed words in type, so that they lie as the writing does.
"""
