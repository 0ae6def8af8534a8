"""The one place where drafts are hidden from the public.

The public's connection has a temporary view in front of each table that could lead to a draft,
under the table's own name. So every query, whoever writes it, reads a library without drafts.
"""

ANY_DRAFT = "(EXISTS (SELECT 1 FROM main.draft_version) OR EXISTS (SELECT 1 FROM main.draft_work))"


def _is_draft_version(column: str) -> str:
    return f"{column} IN (SELECT id FROM main.draft_version)"


def _is_draft_work(column: str) -> str:
    return f"{column} IN (SELECT id FROM main.draft_work)"


def is_draft_document(column: str) -> str:
    """SQL that tests whether the document with the id in a column belongs to a draft."""
    is_draft = _is_draft_version("d.version")
    return f"EXISTS (SELECT 1 FROM main.document AS d WHERE d.id = {column} AND {is_draft})"


def _is_draft_part(column: str) -> str:
    is_draft = is_draft_document("p.document")
    return f"EXISTS (SELECT 1 FROM main.part AS p WHERE p.id = {column} AND {is_draft})"


def _is_of_draft(table: str, column: str, is_draft: str) -> str:
    return f"EXISTS (SELECT 1 FROM main.{table} WHERE {table}.id = {column} AND {is_draft})"


_RESOURCE = "substr(subject, 1, instr(subject || '/', '/') - 1)"  # a part's IRI has its version's
_LIBRARIANS_STATEMENT = " OR ".join(
    f"{value} IN (SELECT iri FROM main.{table})"
    for value in (_RESOURCE, "object")
    for table in ("draft_version", "draft_work")
)

HIDDEN_ROWS = {
    "document": _is_draft_version("version"),
    "version": _is_draft_version("version.id"),
    "version_name": _is_draft_version("version"),
    "version_listing": _is_draft_version("version"),
    "work": _is_draft_work("work.id"),
    "work_listing": _is_draft_work("work"),
    "name": _is_draft_work("work"),
    "former_name": _is_draft_work("work"),
    "further_collection": _is_draft_work("work"),
    "former_id": " OR ".join(
        [
            *map(_is_draft_version, ["version", "new_version"]),
            *map(_is_draft_work, ["work", "new_work"]),
        ]
    ),
    "statement": (
        f"{is_draft_document('statement.document')}"
        f" OR (document ISNULL AND ({_LIBRARIANS_STATEMENT}))"
    ),
    "part": is_draft_document("part.document"),
    "source": is_draft_document("source.document"),
    "claim": is_draft_document("claim.document"),
    "folio": is_draft_document("folio.document"),
    "folio_image": _is_of_draft("folio", "folio_image.folio", is_draft_document("folio.document")),
    "citation": _is_draft_part("citation.part"),
    "aim": _is_of_draft("citation", "aim.citation", _is_draft_part("citation.part")),
    "stream": _is_draft_part("stream.part"),
    "block": _is_draft_part("block.part"),
    "tagged_word": _is_draft_part("tagged_word.part"),
    "block_keys": _is_of_draft("block", "block_keys.rowid", _is_draft_part("block.part")),
    "interruption": _is_draft_part("interruption.part"),
    "source_spelling": _is_draft_part("source_spelling.part"),
    "entry": _is_draft_part("entry.part"),
    "list": f"kind = 'headwords' AND {_is_draft_version('name')}",
    "draft_version": "1",
    "draft_work": "1",
}
"""For each table, the condition that a row must be hidden."""

UNFILTERED_TABLES = (
    # These are read only by the id of a document, part, folio, citation or block, and the
    # public cannot come by a draft's.
    *(
        "unit",
        "open_elements",
        "milestone_pair",
        "fingerprint",
        "cited",
        "edition",
        "edit",
        "block_text",
    ),
    *("folio_line", "folio_characters", "folio_name", "folio_leaf", "folio_recipe"),
    # These say nothing of any text.
    *("parse", "subject", "subject_name", "cross_reference", "unsettled"),
    *("subject_passage", "list_credit"),
    # These have the words of removed texts too, so a word counts only if a stream has it.
    *("form", "form_language"),
)
"""A test requires every table to be here or in `HIDDEN_ROWS`."""

_CITED = "SELECT 1 FROM main.cited WHERE cited.citation = aim.citation"
_LEADS_ONLY_TO_DRAFTS = (
    f"{_is_draft_work('work')}"
    f" OR (EXISTS ({_CITED}) AND NOT EXISTS ({_CITED} AND NOT {_is_draft_part('cited.part')}))"
)
_COLUMNS = {
    # A view has no rowid of its own.
    "statement": "*, rowid",
    "former_id": "*, rowid",
    "tagged_word": "*, rowid",
    "block_keys": "rowid, block_keys",  # the column that MATCH takes
    # A published text's citation does not resolve if only drafts have the passage.
    "aim": (
        "citation, work, place, has_rivals, rowid,"
        f" iif({ANY_DRAFT} AND ({_LEADS_ONLY_TO_DRAFTS}), 'absent', problem) AS problem"
    ),
}

CREATE_VIEWS = "".join(
    f"CREATE TEMP VIEW {table} AS SELECT {_COLUMNS.get(table, '*')} FROM main.{table}"
    f" WHERE NOT ({ANY_DRAFT} AND ({is_hidden}));"
    for table, is_hidden in HIDDEN_ROWS.items()
)
