"""What a certificate gains when a laboratory issues it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from fieldcal._documents.blocks import Picture


class Replaced(NamedTuple):
    number: str
    reason: str
    dcc_sha256: str


class Attachment(NamedTuple):
    name: str
    contents: bytes
    media_type: str
    # As PDF/A-3 calls it: alternative or source.
    relationship: str
    description: str


@dataclass(frozen=True)
class Issue:
    """The defaults are those of a document that is not issued."""

    logo: Picture | None = None
    seal: Picture | None = None
    accreditation_mark: Picture | None = None
    accreditation_number: str = ""
    # By the person's name.
    signatures: Mapping[str, Picture] = field(default_factory=dict)
    signer: str = ""
    replaces: Replaced | None = None
    may_suggest_interval: bool = True
    is_preview: bool = False
