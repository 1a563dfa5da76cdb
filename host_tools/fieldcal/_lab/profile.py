"""The laboratory's own details, in `profile.toml` of its folder. docs/issuing.md lists the keys."""

import hashlib
from typing import Annotated, Any

import tomlkit
from pydantic import AfterValidator, BaseModel, ConfigDict, StrictInt

from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files
from fieldcal._inputs.tasks.loading import validated
from fieldcal._inputs.tasks.values import Text, one_of
from fieldcal._lab import numbering
from fieldcal._lab.images import LARGEST_IMAGE, checked_png
from fieldcal._lab.register import Laboratory

FORMAT = 1
FILE = "profile.toml"
# The keys that name an image, beside `signatures`.
IMAGES = ("logo", "seal", "accreditation_mark")


class Profile(BaseModel):
    """An image is the name of its file, from the laboratory's folder. Empty text is not given."""

    model_config = ConfigDict(extra="forbid", frozen=True)
    format: StrictInt = FORMAT
    name: Text = ""
    address: Text = ""
    contact: Text = ""
    number_pattern: Annotated[Text, AfterValidator(numbering.checked_pattern)] = numbering.USUAL_PATTERN
    # The last that was given without fieldcal.
    last_number: Text = ""
    accreditation_number: Text = ""
    print_interval: Annotated[str, one_of("if-stated", "always", "never")] = "if-stated"
    logo: Text = ""
    seal: Text = ""
    accreditation_mark: Text = ""
    # By the person's name.
    signatures: dict[Text, Text] = {}


def checked(values: dict[str, Any]) -> Profile:
    """Raises ValueError with a line for each key and its cause."""
    if isinstance(found := values.get("format"), int) and found > FORMAT:
        raise ValueError(
            f"format {found} is newer than this fieldcal, which reads up to {FORMAT}; upgrade it"
        )
    for key in values.keys() - Profile.model_fields.keys():
        raise ValueError(f"{key}: unknown key; the keys are {', '.join(Profile.model_fields)}")
    profile = validated(Profile, values)
    # In TOML, a key that is added at the end of the file lands in its last table.
    for key in profile.signatures.keys() & Profile.model_fields.keys():
        raise ValueError(f"signatures.{key}: put this key above [signatures]")
    if profile.last_number and not numbering.fits(profile.number_pattern, profile.last_number):
        raise ValueError(f"last_number: '{profile.last_number}' does not fit {profile.number_pattern}")
    return profile


def load(lab: Laboratory) -> Profile:
    path = lab.folder / FILE
    if not path.exists():
        return Profile()
    written = user_files.read_toml(path)
    values = {user_files.plain(key).lower().replace("-", "_"): value for key, value in written.items()}
    try:
        if len(values) < len(written):
            raise ValueError("a key is given twice, in two spellings")
        return checked(values)
    except ValueError as error:
        raise FieldcalError(f"{path}: {error}") from error


def save(lab: Laboratory, changes: dict[str, Any], who: str) -> Profile:
    """Keys that are left out stay as they are. Raises ValueError as `checked` does."""
    with lab.transaction():
        before = load(lab).model_dump()
        profile = checked(before | changes)
        values = profile.model_dump()
        if changed := [f"{key} = {value}" for key, value in values.items() if value != before[key]]:
            lab.log(who, "changed the laboratory's profile: " + "; ".join(changed))
            lab.store(FILE, tomlkit.dumps({key: value for key, value in values.items() if value}).encode())
    return profile


def save_image(lab: Laboratory, key: str, data: bytes | None, source: object, who: str) -> Profile:
    """`key` is one of IMAGES. None takes the image off. `source` names it in errors."""
    if key not in IMAGES:
        raise ValueError(f"'{key}' is not one of {', '.join(IMAGES)}")
    return save(lab, {key: "" if data is None else _stored(lab, data, source)}, who)


def save_signature(lab: Laboratory, person: str, data: bytes | None, source: object, who: str) -> Profile:
    """It is printed wherever a certificate names that person. None takes it off."""
    (name,) = checked({"signatures": {person: ""}}).signatures
    if not name:
        raise ValueError("signatures: the person's name is missing")
    with lab.transaction():
        signatures = {one: file for one, file in load(lab).signatures.items() if one != name}
        if data is not None:
            signatures[name] = _stored(lab, data, source)
        return save(lab, {"signatures": signatures}, who)


def image(lab: Laboratory, file: str) -> bytes:
    """As PNG. `file` is a value of the profile."""
    path = lab.folder / file.replace("\\", "/")
    return checked_png(user_files.read_bytes(path, LARGEST_IMAGE), path)


def _stored(lab: Laboratory, data: bytes, source: object) -> str:
    png = checked_png(data, source)
    file = f"images/{hashlib.sha256(png).hexdigest()[:16]}.png"
    lab.store(file, png)
    return file
