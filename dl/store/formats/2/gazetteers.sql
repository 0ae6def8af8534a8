-- Truth: more of what a gazetteer's files say.

CREATE TABLE list_credit (
    list INTEGER PRIMARY KEY REFERENCES list ON DELETE CASCADE,
    credit TEXT NOT NULL
);

CREATE TABLE subject_passage (      -- a passage that, by its gazetteer, names a place
    subject INTEGER NOT NULL REFERENCES subject ON DELETE CASCADE,
    work TEXT NOT NULL,             -- which the library may lack
    citation TEXT NOT NULL
);
CREATE INDEX subject_passage_work ON subject_passage (work);
CREATE INDEX subject_passage_subject ON subject_passage (subject);
