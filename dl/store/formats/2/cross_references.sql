-- Imported cross-references. Like the other lists they are truth, which a reindex leaves alone.
-- Their verses are in the default numbering, and their works need not be in the library.
CREATE TABLE cross_reference (
    work TEXT NOT NULL,
    chapter INTEGER NOT NULL,
    verse INTEGER NOT NULL,
    list INTEGER NOT NULL REFERENCES list ON DELETE CASCADE,
    target_work TEXT NOT NULL,
    target_place TEXT NOT NULL,     -- as a citation has it: 8:22-8:30
    votes INTEGER NOT NULL,
    PRIMARY KEY (work, chapter, verse, list, target_work, target_place)
) WITHOUT ROWID;
