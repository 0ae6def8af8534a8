"""The places that a text names, and maps of them.

Start at `mentions`, which finds place names in a text. `atlas` groups them into a map's markers.
"""
