"""Adding files to a library, and reindexing and removing them. Start reading at `add`.

An add takes these steps:

1. `discover` finds the files, also in `added_archives`, and `assemblers` groups those that make
   up one document.
2. `identity.known_files` sets aside the documents that are stored already and have not changed.
3. `analyse` reads and indexes each of the others, in the processes of `workers`.
4. `intake` pairs each with the stored document that it continues, if any.
5. `store_document` asks `identity` for its ids, and writes it with the statements of `describe`.

`pipeline` runs steps 3 to 5, for `reindex` as well.
"""
