CREATE TABLE tagged_word (          -- a form that a part gives a lemma, parse or Strong's number
    part INTEGER NOT NULL REFERENCES part ON DELETE CASCADE,
    form INTEGER NOT NULL,
    lemma TEXT NOT NULL, lemma_key TEXT NOT NULL,
    description TEXT NOT NULL, strong TEXT NOT NULL,
    positions BLOB NOT NULL,        -- of its occurrences in the index; little-endian int64
    offsets BLOB NOT NULL           -- and in the document
);
CREATE INDEX tagged_word_part ON tagged_word (part);
CREATE INDEX tagged_word_form ON tagged_word (form, part);
CREATE INDEX tagged_word_lemma ON tagged_word (lemma_key) WHERE lemma_key != '';
CREATE INDEX tagged_word_strong ON tagged_word (strong) WHERE strong != '';

ALTER TABLE parse ADD COLUMN meaning TEXT NOT NULL DEFAULT '';

ALTER TABLE entry ADD COLUMN sort_key TEXT NOT NULL DEFAULT '';
ALTER TABLE entry ADD COLUMN strong TEXT NOT NULL DEFAULT '';
CREATE INDEX entry_order ON entry (sort_key);
CREATE INDEX entry_strong ON entry (strong) WHERE strong != '';
