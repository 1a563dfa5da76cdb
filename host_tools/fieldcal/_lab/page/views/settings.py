"""The laboratory's profile, its images, and the signing key."""

from datetime import date

from flask import Blueprint, Response, abort, request
from werkzeug.datastructures import FileStorage

from fieldcal._errors import FieldcalError
from fieldcal._lab import numbering, profile
from fieldcal._lab.images import LARGEST_IMAGE
from fieldcal._lab.page import held_key, uploads
from fieldcal._lab.page.visit import FieldError, Reply, go, lab, show, typed, typed_text, words
from fieldcal._lab.register import current_user
from fieldcal._signing.keys import LARGEST_KEY

view = Blueprint("settings", __name__)

_TEXTS = (
    "name", "address", "contact", "accreditation_number", "number_pattern", "last_number", "print_interval",
)  # fmt: skip
_DONE = {"key": "key", "drop-key": "drop-key"}


@view.route("/settings", methods=["GET", "POST"])
def edit() -> Reply:
    errors, trouble = {}, None
    if request.method == "POST":
        try:
            if not (errors := _change(typed("do"))):
                return go(".edit", done=_DONE.get(typed("which") or typed("do"), "saved"))
        except FieldError as error:
            errors = {error.name: str(error)}
        except FieldcalError as error:
            trouble = error
    own = profile.load(lab())
    return show(
        "settings",
        trouble,
        errors=errors,
        own=own,
        sample_number=numbering.Series(own.number_pattern, date.today()).number(1),
        images=profile.IMAGES,
        key=held_key.held(),
        largest_image=LARGEST_IMAGE,
        largest_key=LARGEST_KEY,
    )


@view.get("/settings/image")
def image() -> Reply:
    own = profile.load(lab())
    files = [*own.signatures.values(), *(getattr(own, name) for name in profile.IMAGES)]
    if typed("file") not in filter(None, files):
        abort(404)
    return Response(profile.image(lab(), typed("file")), mimetype="image/png")


def _change(command: str) -> dict[str, str]:
    """Returns the errors by field."""
    if command == "save":
        return _save_texts()
    if command == "drop-key":
        held_key.drop()
        return {}
    which = typed("which")
    if which not in (*profile.IMAGES, "signature", "key"):
        abort(404)
    if which == "signature" and not typed_text("person"):
        raise FieldError("person", "missing")
    file = None if command == "remove" else request.files.get(which)
    if command != "remove" and not file:
        raise FieldError(which, words()("choose-a-file"))
    try:
        if which != "key":
            _save_image(which, file)
        elif file:
            held_key.hold(file, request.form.get("password", ""))
    except FieldError:
        raise
    except (FieldcalError, ValueError) as error:
        raise FieldError(which, error) from error
    return {}


def _save_texts() -> dict[str, str]:
    try:
        profile.save(lab(), {name: typed(name) for name in _TEXTS}, current_user())
    except ValueError as error:
        causes = dict(line.strip().partition(": ")[::2] for line in str(error).splitlines())
        if causes.keys() - _TEXTS:
            raise FieldcalError(str(error)) from error
        return causes
    return {}


def _save_image(which: str, file: FileStorage | None) -> None:
    data = uploads.contents(file, LARGEST_IMAGE) if file else None
    name = uploads.file_name(file.filename) if file else ""
    if which == "signature":
        profile.save_signature(lab(), typed("person"), data, name, current_user())
    else:
        profile.save_image(lab(), which, data, name, current_user())
