"""An editor's changes to a transcription, with their history.

Start at `edits`, which applies, undoes and redoes an edit in a `session`. `scans` begins an edition
from images, and `proposals` offers the lines found on one.
"""
