-- Index: what the catalogue's pages sort and search by. Keys and words are folded.

CREATE TABLE work_listing (
    work TEXT PRIMARY KEY REFERENCES work ON DELETE CASCADE,
    author_key TEXT NOT NULL,       -- authors who have one name are listed as one
    title_key TEXT NOT NULL,
    words TEXT NOT NULL             -- each after a space
) WITHOUT ROWID;
CREATE INDEX work_listing_author ON work_listing (author_key);
CREATE INDEX work_collection ON work (collection);

CREATE TABLE version_listing (
    version TEXT PRIMARY KEY REFERENCES version ON DELETE CASCADE,
    year INTEGER,                   -- NULL if its record has no date
    changed TEXT NOT NULL,          -- the day, in UTC, on which its text or record last changed
    words TEXT NOT NULL
) WITHOUT ROWID;

-- For the documents that an upgrade cannot index again.
INSERT INTO work_listing SELECT id, lower(author_name), lower(title), ' ' || lower(title) FROM work;
INSERT INTO version_listing SELECT id, NULL, date('now'), ' ' || lower(title) FROM version;
