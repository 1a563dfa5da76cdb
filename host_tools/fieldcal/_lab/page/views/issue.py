"""Issues a record's certificates, or an amendment. Whatever is in the way stands beside its field."""

import hashlib
import threading
from dataclasses import dataclass, field, replace
from datetime import date

from flask import Blueprint, request

from fieldcal._errors import FieldcalError
from fieldcal._lab import issuing, profile, register
from fieldcal._lab.page import held_key
from fieldcal._lab.page.forms.details_form import DetailsForm
from fieldcal._lab.page.visit import FieldError, Reply, download, lab, show, typed, words
from fieldcal._lab.tasks import store

view = Blueprint("issue", __name__)

_ONE_AT_A_TIME = threading.Lock()
# The places that errors and obstacles name, and their fields.
_FIELDS = {
    "approver": "approver",
    "certificate.approved_by": "approver",
    "date": "day",
    "certificate.issued": "day",
    "amends": "amends",
    "reason": "reason",
}


@dataclass
class _Attempt:
    record: register.StoredRecord
    form: DetailsForm
    earlier: list[issuing.Certificate]
    # The other fields' texts and errors.
    values: dict[str, str]
    tags: list[str]
    errors: dict[str, str] = field(default_factory=dict)
    # Those that have no field.
    obstacles: list[str] = field(default_factory=list)
    batch: issuing.Batch | None = None
    lacks_laboratory: bool = False

    @property
    def notes(self) -> list[str]:
        return self.batch.notes if self.batch else []

    @property
    def has_errors(self) -> bool:
        return bool(self.errors or self.obstacles or any(one.error for one in self.form.details))

    @property
    def seen(self) -> str:
        """Changes with the notes, and with each issue: a second click or a reload issues nothing."""
        return hashlib.sha256(repr((self.notes, len(self.earlier))).encode()).hexdigest()

    def place(self, line: str) -> None:
        start, _, cause = line.partition(": ")
        if start in _FIELDS:
            self.errors.setdefault(_FIELDS[start], cause)
        elif not self.form.place_error(line):
            self.obstacles.append(line)


@view.route("/records/<int:number>/issue", methods=["GET", "POST"])
def issue(number: int) -> Reply:
    command = request.form.get("do")
    with _ONE_AT_A_TIME:
        attempt = _attempt(register.stored_record(lab(), number))
        batch, trouble = attempt.batch, None
        try:
            if batch and command == "preview":
                return _preview(batch)
            if batch and command == "issue" and not attempt.has_errors:
                if typed("seen") != attempt.seen:
                    raise FieldcalError(words()("look-again"))
                return _issue(attempt, batch)
        except FieldcalError as error:
            trouble = error
    if isinstance(trouble, FieldError):
        attempt.errors[trouble.name], trouble = str(trouble), None
    own = profile.load(lab())
    return show(
        "issue",
        trouble,
        form=attempt,
        errors=command == "issue" and attempt.has_errors,
        units=register.calibrations_in(lab(), number),
        is_accredited=bool(own.accreditation_mark or own.accreditation_number),
        people=list(own.signatures),
        key=held_key.held(),
    )


def _attempt(record: register.StoredRecord) -> _Attempt:
    contents = register.record_contents(lab(), record.id)
    form = DetailsForm(contents, store.equipment(lab()), words())
    earlier = issuing.certificates_of(lab(), record.sha256)
    if request.method == "POST":
        form.take_posted(request.form)
        names = ("approver", "day", "language", "amends", "reason", "unaccredited", "unsigned")
        values = {name: request.form.get(name, "").strip() for name in names}
        attempt = _Attempt(record, form, earlier, values, request.form.getlist("tags"))
    else:
        form.take_tables(store.details(lab(), record.sha256))
        old = issuing.certificate(lab(), typed("amends"))
        values = {
            "approver": contents["task"].get("details", {}).get("certificate", {}).get("approved_by", ""),
            "day": date.today().isoformat(),
            "language": old.language if old else words().language,
            "amends": typed("amends"),
        }
        certified = {tag for one in earlier if not one.replaced_by for tag in one.tags}
        tags = [unit["tag"] for unit in contents["task"]["units"] if unit["tag"] not in certified]
        attempt = _Attempt(record, form, earlier, values, old.tags if old else tags)
    _prepare(attempt)
    return attempt


def _prepare(attempt: _Attempt) -> None:
    values, say = attempt.values, words()
    if not attempt.tags:
        attempt.errors["tags"] = say("choose-an-instrument")
    wanted = issuing.Request(
        details=attempt.form.tables(),
        language=values["language"],
        approver=values["approver"],
        day=values["day"],
        tags=attempt.tags,
        amends=values["amends"],
        reason=values.get("reason", ""),
        is_accredited=not values.get("unaccredited"),
    )
    # Left blank, the task's own would be taken unseen.
    attempt.errors |= {name: "missing" for name in ("approver", "day") if not values[name]}
    data = register.record_bytes(lab(), attempt.record.id)
    try:
        attempt.batch = issuing.prepare(lab(), data, attempt.record.name, wanted)
    except FieldcalError as error:
        for line in str(error).removeprefix("details: ").splitlines():
            attempt.place(line.strip())
        return
    fields = {one.name for one in attempt.form.details}
    for one in attempt.batch.obstacles:
        text = getattr(one, say.language)
        if one.key in fields or one.key in _FIELDS:
            attempt.place(f"{one.key}: {'missing' if one.en.startswith('missing') else text}")
        else:
            attempt.obstacles.append(text)
            attempt.lacks_laboratory |= one.key.startswith("laboratory.")


def _preview(batch: issuing.Batch) -> Reply:
    """Of the instrument that its button names, whatever has been ticked since."""
    alone = issuing.prepare(lab(), batch.data, batch.source, replace(batch.request, tags=[typed("of")]))
    return download(issuing.preview(lab(), alone), "preview.pdf")


def _issue(attempt: _Attempt, batch: issuing.Batch) -> Reply:
    key = held_key.unlocked(request.form.get("password", "")) if _signs(attempt) else None
    issued = issuing.issue(lab(), batch, register.current_user(), key)
    try:
        store.save_details(lab(), attempt.record.sha256, attempt.form.tables())
    except OSError as error:
        # They are issued, so this must not look like a refusal.
        batch.notes.append(words()("details-not-kept", error))
    return show("issued", record=attempt.record, issued=issued, notes=batch.notes)


def _signs(attempt: _Attempt) -> bool:
    """By the form as it was shown, so that a key that was dropped since is noticed."""
    return "password" in request.form and not attempt.values["unsigned"]
