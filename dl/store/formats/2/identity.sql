-- Truth: the work that each part of a document was given to. Ids outlast the titles that they were
-- made from, so they cannot be derived again.
CREATE TABLE claim (
    document INTEGER NOT NULL REFERENCES document ON DELETE CASCADE,
    position INTEGER NOT NULL,      -- orders a document's parts
    label TEXT NOT NULL,            -- the part's
    claimed TEXT NOT NULL,          -- the id that its header asks for now
    work TEXT NOT NULL,             -- the id that it has
    placement TEXT NOT NULL,        -- 'merged' or 'split' if the librarian put it there
    PRIMARY KEY (document, position)
) WITHOUT ROWID;
CREATE INDEX claim_claimed ON claim (claimed);
CREATE INDEX claim_work ON claim (work);

INSERT OR IGNORE INTO claim
SELECT part.document, part.id, label, work, work, '' FROM part
WHERE subject NOT IN (
    SELECT subject FROM statement
    WHERE document ISNULL AND predicate = 'http://purl.org/dc/terms/isVersionOf'
);

-- Truth: ids that were once served, and what became of each. Later rows outrank earlier ones.
CREATE TABLE former_id (
    version TEXT NOT NULL,          -- empty if the row is about the work alone
    work TEXT NOT NULL,
    new_version TEXT NOT NULL,      -- this and new_work are empty if the text was removed
    new_work TEXT NOT NULL,
    title TEXT NOT NULL,            -- the work's, at that time
    author TEXT NOT NULL,
    labels TEXT NOT NULL,           -- of the file's top-level units, as a JSON array
    top_level TEXT NOT NULL,        -- JSON, for a piece that became a book of a longer work
    claimed_version TEXT NOT NULL,  -- this and the rest recognise a removed text that comes back
    claimed_work TEXT NOT NULL,
    fingerprint TEXT NOT NULL
);
CREATE UNIQUE INDEX former_id_version
ON former_id (version, work, new_version, new_work, title, author, labels);
CREATE INDEX former_id_work ON former_id (work);
CREATE INDEX former_id_new_work ON former_id (new_work);
CREATE INDEX former_id_claimed_version ON former_id (claimed_version);
CREATE INDEX former_id_claimed_work ON former_id (claimed_work);

CREATE INDEX document_claimed ON document (claimed);
CREATE INDEX statement_librarians ON statement (subject, predicate) WHERE document ISNULL;

-- Index.

CREATE TABLE fingerprint (
    document INTEGER PRIMARY KEY REFERENCES document ON DELETE CASCADE,
    content TEXT NOT NULL           -- JSON
);

CREATE TABLE former_name (          -- a key that a work answers to unless another work has it now
    key TEXT NOT NULL,
    means TEXT NOT NULL,            -- the work's id, or the former id of one of its pieces
    work TEXT NOT NULL REFERENCES work ON DELETE CASCADE,
    PRIMARY KEY (key, means)
) WITHOUT ROWID;
CREATE INDEX former_name_work ON former_name (work);

CREATE TABLE further_collection (   -- a work's collections after the one in its record
    work TEXT NOT NULL REFERENCES work ON DELETE CASCADE,
    collection TEXT NOT NULL,
    PRIMARY KEY (work, collection)
) WITHOUT ROWID;

-- The lowest and highest number among a part's top-level units; NULL if they have none.
ALTER TABLE part ADD COLUMN first_number INTEGER;
ALTER TABLE part ADD COLUMN last_number INTEGER;
