-- Days are ISO dates. A column named *_key holds a name as it is compared.

-- What marks the whole register, such as `made_up`.
CREATE TABLE marks (name TEXT PRIMARY KEY) WITHOUT ROWID;

CREATE TABLE log (
    id INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    who TEXT NOT NULL,
    what TEXT NOT NULL
);

CREATE TABLE records (
    id INTEGER PRIMARY KEY,
    sha256 TEXT NOT NULL UNIQUE,
    -- The record's own `id`, which two records may share.
    name TEXT NOT NULL,
    -- From the laboratory's folder, with forward slashes.
    path TEXT NOT NULL,
    day TEXT,
    -- The day, with the time if it is known. Empty if neither is.
    started TEXT NOT NULL,
    task TEXT NOT NULL,
    procedure TEXT NOT NULL,
    customer TEXT NOT NULL,
    is_simulated INTEGER NOT NULL,
    is_field_check INTEGER NOT NULL,
    scale TEXT NOT NULL,
    -- JSON: what details have added to the record.
    supplied TEXT,
    search_key TEXT NOT NULL
);
CREATE INDEX records_by_name ON records (name);
-- A search reads only this.
CREATE INDEX records_by_time ON records (started, id, search_key);

CREATE TABLE instruments (
    id INTEGER PRIMARY KEY,
    tag_key TEXT NOT NULL,
    customer_key TEXT NOT NULL,
    serial_key TEXT NOT NULL,
    is_simulated INTEGER NOT NULL,
    own_interval_months INTEGER,
    is_retired INTEGER NOT NULL DEFAULT 0,
    -- The rest follows from its calibrations, and is kept here so that lists need not read them.
    tag TEXT NOT NULL DEFAULT '',
    customer TEXT NOT NULL DEFAULT '',
    serial TEXT NOT NULL DEFAULT '',
    name TEXT NOT NULL DEFAULT '',
    model TEXT NOT NULL DEFAULT '',
    maker TEXT NOT NULL DEFAULT '',
    calibration_count INTEGER NOT NULL DEFAULT 0,
    interval_months INTEGER NOT NULL DEFAULT 12,
    last TEXT,
    due TEXT,
    verdict TEXT,
    search_key TEXT NOT NULL DEFAULT '',
    UNIQUE (tag_key, customer_key, is_simulated, serial_key)
);

CREATE TABLE calibrations (
    id INTEGER PRIMARY KEY,
    record INTEGER NOT NULL REFERENCES records,
    instrument INTEGER NOT NULL REFERENCES instruments,
    tag TEXT NOT NULL,
    serial TEXT NOT NULL,
    name TEXT NOT NULL,
    model TEXT NOT NULL,
    maker TEXT NOT NULL,
    verdict TEXT,
    as_found_verdict TEXT,
    is_adjusted INTEGER NOT NULL,
    is_complete INTEGER NOT NULL,
    interval_months INTEGER,
    UNIQUE (record, tag)
);
CREATE INDEX calibrations_by_instrument ON calibrations (instrument);

-- JSON: a row for each stage and point, as `entries.PointError` has them. Apart, so that lists stay fast.
CREATE TABLE errors (
    calibration INTEGER PRIMARY KEY REFERENCES calibrations ON DELETE CASCADE,
    rows TEXT NOT NULL
);

CREATE TABLE standards (
    id INTEGER PRIMARY KEY,
    tag_key TEXT NOT NULL,
    serial_key TEXT NOT NULL,
    is_simulated INTEGER NOT NULL,
    is_retired INTEGER NOT NULL DEFAULT 0,
    tag TEXT NOT NULL,
    serial TEXT NOT NULL,
    name TEXT NOT NULL,
    model TEXT NOT NULL,
    UNIQUE (tag_key, is_simulated, serial_key)
);

-- Each way in which records, or a person, have stated a standard's certificate.
CREATE TABLE standard_certificates (
    id INTEGER PRIMARY KEY,
    standard INTEGER NOT NULL REFERENCES standards,
    number TEXT NOT NULL,
    due TEXT NOT NULL,
    issuer TEXT NOT NULL,
    rtp_ohm TEXT,
    calibrated TEXT,
    -- For one that a person entered: the day from which it counts.
    entered TEXT,
    UNIQUE (standard, number, due)
);

CREATE TABLE uses (
    certificate INTEGER NOT NULL REFERENCES standard_certificates,
    day TEXT NOT NULL,
    record INTEGER NOT NULL REFERENCES records,
    -- Measured after the run.
    rtp_ohm TEXT,
    PRIMARY KEY (certificate, day, record)
) WITHOUT ROWID;
CREATE INDEX uses_by_record ON uses (record);
