"""The register: a folder of records, with a database of what they say. docs/laboratory.md describes it.

with register.Laboratory(folder) as lab:
    register.add_file(lab, path, register.current_user())
    register.due_list(lab, date.today())
"""

from fieldcal._lab.register.due import due_list
from fieldcal._lab.register.entries import (
    Added,
    Calibration,
    Due,
    Instrument,
    LogEntry,
    Page,
    PointError,
    RtpReading,
    Standard,
    StandardCertificate,
    StoredRecord,
)
from fieldcal._lab.register.folder import Laboratory, current_user
from fieldcal._lab.register.instruments import (
    MOST_MONTHS,
    instrument,
    instruments_tagged,
    retire_instrument,
    search,
    set_interval,
)
from fieldcal._lab.register.intake import add, add_file
from fieldcal._lab.register.records import (
    calibration,
    calibrations_in,
    calibrations_of,
    log_entries,
    record_by_checksum,
    record_bytes,
    record_contents,
    search_records,
    stored_record,
)
from fieldcal._lab.register.standards import (
    all_standards,
    calibrations_using,
    enter_certificate,
    retire_standard,
    rtp_readings,
    standard,
    standards_named,
)

__all__ = [
    "MOST_MONTHS",
    "Added",
    "Calibration",
    "Due",
    "Instrument",
    "Laboratory",
    "LogEntry",
    "Page",
    "PointError",
    "RtpReading",
    "Standard",
    "StandardCertificate",
    "StoredRecord",
    "add",
    "add_file",
    "all_standards",
    "calibration",
    "calibrations_in",
    "calibrations_of",
    "calibrations_using",
    "current_user",
    "due_list",
    "enter_certificate",
    "instrument",
    "instruments_tagged",
    "log_entries",
    "record_by_checksum",
    "record_bytes",
    "record_contents",
    "retire_instrument",
    "retire_standard",
    "rtp_readings",
    "search",
    "search_records",
    "set_interval",
    "standard",
    "standards_named",
    "stored_record",
]
