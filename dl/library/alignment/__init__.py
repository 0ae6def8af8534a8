"""Finds the same passage in other versions and witnesses.

Start at `counterparts`. `relate` and `recognise_numbering` work out how a version's labels relate
to its work's numbering, and `witnesses` matches manuscripts by their words.
"""
