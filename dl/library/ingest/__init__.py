"""Adding files to a library, and reindexing and removing them. Start reading at `add`.

An add takes these steps:

1. `discover` finds the files, and `assemblers` groups those that make up one document.
2. `identity.known_files` sets aside the documents that are stored already and have not changed.
3. `analyse` reads and indexes each of the others, in the processes of `workers`.
4. `identity.version_id` decides which version each belongs to, and what it replaces.
5. `store_document` writes it to the database, with the statements of `describe`.

`pipeline` runs steps 3 to 5, for `reindex` as well.
"""
