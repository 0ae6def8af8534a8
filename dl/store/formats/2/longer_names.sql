-- For a detected citation: its name with the words before it, if they may be one title.
ALTER TABLE citation ADD COLUMN longer_name TEXT NOT NULL DEFAULT '';
