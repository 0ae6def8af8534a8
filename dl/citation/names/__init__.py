"""What works and authors are called, and which of them a piece of text names.

Start at `registry.Names`, the one object that the rest of the program holds.

- `files` reads the TOML files of names, and `index` files their names under keys.
- `normalise` makes those keys, so that "I Cor." and "1cor" compare equal.
- `longest_match` finds the longest name with which a citation begins. `candidates` lists the
  readings for it, and `preference` chooses among those of one length.
- `suggestions` offers similar names when there is none.
"""

from dl.citation.names.files import KnownWork
from dl.citation.names.normalise import author_keys, name_key, title_keys
from dl.citation.names.registry import CatalogueNames, Names

__all__ = ["CatalogueNames", "KnownWork", "Names", "author_keys", "name_key", "title_keys"]
