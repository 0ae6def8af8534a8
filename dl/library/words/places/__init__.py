"""Gazetteers, the places that a text names, and maps of them."""
