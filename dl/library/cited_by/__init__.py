"""Which documents of the library cite a passage.

Start at `incoming.cited_by`, which answers that question from stored links. The links are made in
two steps: `ingest.find_citations` collects a document's citations when it is added, and
`linking.update_links` looks each of them up in every version of the cited work.
`longer_titles` helps it where a title ends in the name of another work.

`cross_references` finds the imported lists' references from a verse to other passages.
`pasted_text` finds the citations in a text that is not in the library.
"""
