"""The signing key's file, held in memory while the page is served. Its password is asked at each issue."""

from datetime import date
from typing import NamedTuple

from flask import current_app
from werkzeug.datastructures import FileStorage

from fieldcal._errors import FieldcalError
from fieldcal._lab import issuing
from fieldcal._lab.page import uploads
from fieldcal._lab.page.visit import FieldError, words
from fieldcal._signing.keys import LARGEST_KEY, SigningKey, WrongPasswordError, load_key

_NAME = "fieldcal.key"


class HeldKey(NamedTuple):
    data: bytes
    file_name: str
    signer: str
    valid_until: date


def held() -> HeldKey | None:
    return current_app.extensions.get(_NAME)


def hold(file: FileStorage, password: str) -> None:
    name, data = uploads.file_name(file.filename), uploads.contents(file, LARGEST_KEY)
    key = _loaded(data, password, name)
    current_app.extensions[_NAME] = HeldKey(data, name, key.name, key.certificate.not_valid_after_utc.date())


def drop() -> None:
    current_app.extensions.pop(_NAME, None)


def unlocked(password: str) -> issuing.Key:
    if not (key := held()):
        raise FieldcalError(words()("key-is-gone"))
    _loaded(key.data, password, key.file_name)
    return issuing.Key(key.data, password, key.file_name)


def _loaded(data: bytes, password: str, name: str) -> SigningKey:
    try:
        return load_key(data, password, name)
    except WrongPasswordError as error:
        raise FieldError("password", error) from error
