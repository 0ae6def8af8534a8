"""A librarian's own mappings: drafting, previewing, registering and withdrawing them.

Start at `registry.register`. It tries a mapping (`dry_run`) before it stores it (`revisions`).
"""
