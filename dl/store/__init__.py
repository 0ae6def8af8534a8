"""Storage: the SQLite database, with all the SQL, and the files named by their hashes.

Start at `database` and `blobs`. The tables are described in `formats/`, and each other module
reads and writes a few of them; `lookup` has the one that turns a citation's labels into bytes.
"""
