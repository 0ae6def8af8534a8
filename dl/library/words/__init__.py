"""The word tools: analyses, dictionaries, vocabulary lists, collocations, terms and places.

Start at `study`, which gathers all that is known of one word. `lists` imports the tables that the
tools use.
"""
