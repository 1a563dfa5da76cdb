-- A row is the only proof that a number is taken. It is never changed or deleted.
CREATE TABLE certificates (
    id INTEGER PRIMARY KEY,
    number TEXT NOT NULL UNIQUE COLLATE NOCASE,
    series TEXT NOT NULL,        -- the pattern with its date filled in
    count INTEGER NOT NULL,      -- the place in the series
    file TEXT NOT NULL UNIQUE COLLATE NOCASE,  -- from the folder, without .pdf or .xml
    record_id TEXT NOT NULL,
    record_sha256 TEXT NOT NULL,
    tags TEXT NOT NULL,          -- one a line
    serial TEXT NOT NULL,
    customer TEXT NOT NULL,
    calibrated TEXT NOT NULL,
    issued TEXT NOT NULL,
    approver TEXT NOT NULL,
    language TEXT NOT NULL,
    is_simulated INTEGER NOT NULL,
    signer TEXT,
    amends TEXT UNIQUE COLLATE NOCASE REFERENCES certificates (number),
    reason TEXT,
    pdf_sha256 TEXT NOT NULL,
    dcc_sha256 TEXT NOT NULL,
    search_key TEXT NOT NULL,
    UNIQUE (series, count)
);
CREATE INDEX certificates_by_record ON certificates (record_sha256);
CREATE TRIGGER certificates_never_change BEFORE UPDATE ON certificates
BEGIN SELECT RAISE(ABORT, 'an issued certificate never changes'); END;
CREATE TRIGGER certificates_stay BEFORE DELETE ON certificates
BEGIN SELECT RAISE(ABORT, 'an issued certificate is never deleted'); END;

-- Documents are committed here with their number and then moved to their files, so that no crash
-- leaves a numbered file without its row, or a row without its documents.
CREATE TABLE unfiled_documents (
    file TEXT PRIMARY KEY,
    contents BLOB NOT NULL
);
