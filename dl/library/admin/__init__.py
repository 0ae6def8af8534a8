"""Looking after a library: backups, checks, catalogue edits, and what the librarian's desk does.

The desk is the librarian's part of the web site. `credential` guards it, `jobs` runs its work in
the background, `uploads` receives its files, and `desk` gathers what its pages show.
"""
