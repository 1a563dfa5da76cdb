"""Issuing certificates. docs/issuing.md describes it.

batch = issuing.prepare(lab, record_bytes, "record.json", issuing.Request(approver="A", day="2031-05-02"))
if not batch.obstacles:
    issuing.issue(lab, batch, who)
"""

from fieldcal._lab.issuing.archive import (
    Certificate,
    certificate,
    certificates_of,
    document,
    find_certificates,
)
from fieldcal._lab.issuing.batch import Batch, Request, prepare
from fieldcal._lab.issuing.making import Key, issue, preview
from fieldcal._lab.issuing.obstacles import Obstacle

__all__ = [
    "Batch", "Certificate", "Key", "Obstacle", "Request", "certificate", "certificates_of", "document",
    "find_certificates", "issue", "prepare", "preview",
]  # fmt: skip
