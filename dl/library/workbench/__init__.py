"""An editor's changes to a transcription, with their history.

Start at `edits`, which applies, undoes and redoes an edit in a `session`. `scans` begins an edition
from the images that `scan_files` finds, and `proposals` offers the lines found on one.
"""
