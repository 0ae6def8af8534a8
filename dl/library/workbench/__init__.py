"""The workbench: editions begun from scans, edits with their history, and found lines."""
