"""Edits a TEI transcription and its zones, with no database.

Start at `actions`, which maps an edit in JSON to a function of `lines`, `text`, `zones`, `tags`,
`readings`, `links`, `order`, `folios` or `folio_order`. Each records its changes in a
`change.Change`, and returns the edit's title for the history. `edition` and `page` are the parsed
document and one folio of it.
"""
