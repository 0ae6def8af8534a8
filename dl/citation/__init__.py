"""Reads citations as people write them. Nothing here opens a library.

Start at `parser.split_mentions`, which splits "Verg. Aen. 6.851; Matt 5:7" into one `Mention` for
each work: the ids of the works that the name may mean, and the place as it was written.

- `names` says which works a name may mean, and `identifiers` does so for CTS URNs.
- `versions` reads the "KJV" of "John 3:16 KJV".
- `places` parses the place, such as "6.851-53", into labels.
- `detection` finds citations in running text, where nothing marks their start or end.
"""
