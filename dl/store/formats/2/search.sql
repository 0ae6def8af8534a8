-- Index. Positions are those of words in the blocks, as little-endian int64.

ALTER TABLE stream ADD COLUMN orthography TEXT NOT NULL DEFAULT '';

CREATE TABLE interruption (         -- a stream's headings, speakers' names and stage directions
    first_block INTEGER PRIMARY KEY,
    part INTEGER NOT NULL REFERENCES part ON DELETE CASCADE,
    runs BLOB NOT NULL              -- the start and the end of each
);
CREATE INDEX interruption_part ON interruption (part);

CREATE TABLE source_spelling (      -- where the source has this form, and the editor another
    form INTEGER NOT NULL,
    part INTEGER NOT NULL REFERENCES part ON DELETE CASCADE,
    positions BLOB NOT NULL
);
CREATE INDEX source_spelling_form ON source_spelling (form);
CREATE INDEX source_spelling_part ON source_spelling (part);
