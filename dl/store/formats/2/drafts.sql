-- Index: what is hidden from the public. See dl/store/drafts.py. A row outlasts the removal of its
-- version, so that the answer "it was removed" gives nothing away.
CREATE TABLE draft_version (id TEXT PRIMARY KEY, iri TEXT NOT NULL UNIQUE) WITHOUT ROWID;
-- The works that have only drafts.
CREATE TABLE draft_work (id TEXT PRIMARY KEY, iri TEXT NOT NULL UNIQUE) WITHOUT ROWID;
