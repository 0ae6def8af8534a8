"""The places that a text names, and maps of them.

Start at `mentions`, which finds place names in a text. `untagged` tells them from persons and
common words, and `listed` and `parallel` supply `evidence` from outside the text. `atlas` groups
the mentions into a map's markers.
"""
