-- How a part's labels relate to its work's numbering, as JSON; empty where they are the same.
ALTER TABLE part ADD COLUMN relation TEXT NOT NULL DEFAULT '';
INSERT OR IGNORE INTO unsettled SELECT id FROM work;
