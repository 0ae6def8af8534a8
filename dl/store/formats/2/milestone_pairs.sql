CREATE TABLE milestone_pair (       -- elements that are written as two milestones
    document INTEGER NOT NULL REFERENCES document ON DELETE CASCADE,
    start INTEGER NOT NULL, end INTEGER NOT NULL,
    name TEXT NOT NULL,
    key TEXT NOT NULL,
    layer TEXT NOT NULL,
    role TEXT NOT NULL,
    attributes TEXT NOT NULL        -- JSON
);
CREATE INDEX milestone_pair_start ON milestone_pair (document, start, end);
