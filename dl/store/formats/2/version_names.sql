CREATE TABLE version_name (  -- a version's id and its other identifiers, case-folded
    name TEXT NOT NULL,
    version TEXT NOT NULL,
    PRIMARY KEY (name, version)
) WITHOUT ROWID;
CREATE INDEX version_name_version ON version_name (version);
