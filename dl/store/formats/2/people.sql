-- The name on the credential that an edit was made with; empty if it had none.
ALTER TABLE edit ADD COLUMN editor TEXT NOT NULL DEFAULT '';
