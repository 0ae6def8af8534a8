-- Lemmas are found when they are asked for, in lexicons that belong to no library.
DROP TABLE lemma;
DROP TABLE headword;

CREATE TABLE form_language (language TEXT PRIMARY KEY) WITHOUT ROWID;
INSERT INTO form_language SELECT DISTINCT language FROM form;
