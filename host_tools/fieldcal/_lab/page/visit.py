"""What every view needs of the request in hand."""

import io
from datetime import date
from typing import Any

from flask import g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from pydantic import TypeAdapter, ValidationError

from fieldcal._errors import FieldcalError
from fieldcal._inputs.tasks.values import Date, Text
from fieldcal._lab.page.words import PageWords
from fieldcal._lab.register import Laboratory

Reply = ResponseReturnValue

ROWS = 50
_DATE: TypeAdapter[str] = TypeAdapter(Date)
_TEXT: TypeAdapter[str] = TypeAdapter(Text)


class FieldError(FieldcalError):
    """Shown beside the input of that name."""

    def __init__(self, name: str, cause: object) -> None:
        super().__init__(str(cause))
        self.name = name


def lab() -> Laboratory:
    opened: Laboratory = g.lab
    return opened


def words() -> PageWords:
    say: PageWords = g.say
    return say


def typed(name: str) -> str:
    return request.values.get(name, "").strip()


def typed_text(name: str) -> str:
    try:
        return _TEXT.validate_python(typed(name))
    except ValidationError as error:
        raise FieldError(name, error.errors()[0]["msg"].removeprefix("Value error, ")) from None


def typed_day(name: str) -> date | None:
    try:
        return date.fromisoformat(_DATE.validate_python(typed(name))) if typed(name) else None
    except ValidationError:
        raise FieldError(name, f"'{typed(name)}' is not a date; write it as 2031-04-30") from None


def offset() -> int:
    return min(max(request.args.get("from", 0, type=int), 0), 10**9)


def show(template: str, trouble: Exception | None = None, **values: Any) -> Reply:
    """With `trouble`, the same page again: what was typed is kept, and the error stands beside it."""
    if isinstance(trouble, FieldError):
        values["errors"] = {trouble.name: str(trouble)}
    elif trouble:
        values["trouble"] = str(trouble)
    is_refused = trouble or values.get("errors")
    return render_template(template + ".html", **{"errors": {}} | values), 400 if is_refused else 200


def go(endpoint: str, **arguments: Any) -> Reply:
    """`done` names the words that say what was done."""
    return redirect(url_for(endpoint, **arguments), 303)


def download(data: bytes, name: str) -> Reply:
    return send_file(io.BytesIO(data), as_attachment=True, download_name=name)
