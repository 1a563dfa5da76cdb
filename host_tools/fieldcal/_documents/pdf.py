"""Blocks to PDF. All text reaches the template as JSON data, so none of it is ever read as markup."""

import base64
import dataclasses
import json
import re
import struct
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import typst
from noto_cjk_sans_otc import FONT_PATH

from fieldcal._documents.blocks import Alert, Block, Number, Picture, Signatures, Table, digits_wide
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.issue import Attachment
from fieldcal._errors import FieldcalError

# A table up to this size is kept on one page.
_ROWS_KEPT_TOGETHER, _LETTERS_KEPT_TOGETHER = 26, 1800
_LONGEST_UNBROKEN_ROW = 400
_NARROWEST_COLUMN, _LONGEST_WORD = 5, 14
_SIZE_IN_PNG = 16


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[str(FONT_PATH.parent)])


def pdf(job: Calibration, title: str, blocks: list[Block], attachments: Sequence[Attachment] = ()) -> bytes:
    document = {
        "language": job.say.language,
        "title": title,
        "author": job.laboratory.get("name", ""),
        "identity": job.say("number") + job.say("colon") + job.required(job.certificate, "number"),
        "page": job.say("page"),
        "footer": job.say("record") + job.say("colon") + job.record["id"],
        "marks": job.marks(),
        "notes": job.marks("-note"),
        "blocks": _blocks(blocks),
        "attachments": [one._asdict() | {"contents": one.contents.decode()} for one in attachments],
    }
    try:
        return typst.compile(
            (files(__package__) / "document.typ").read_bytes(),
            font_paths=_fonts(),
            ignore_system_fonts=True,
            sys_inputs={"document": json.dumps(document)},
            # PDF/A is fit for an archive, and refuses a character that would print as an empty box.
            pdf_standards="a-3b" if attachments else "a-2b",
            pdf_tags=False,
        )
    except typst.TypstError as error:
        text = re.search(r'the text `?(".*")`? could not be displayed', str(error))
        cause = f"the PDF's fonts lack {text[1]}; write it in Chinese or Latin letters" if text else error
        raise FieldcalError(f"cannot make the PDF: {cause}") from error


def _blocks(blocks: list[Block]) -> list[dict[str, Any]]:
    """Signatures become part of the table that they follow, so that they keep with its last rows."""
    laid_out: list[dict[str, Any]] = []
    for block in blocks:
        if isinstance(block, Signatures) and laid_out[-1]["kind"] == "Table":
            laid_out[-1]["roles"] = _data(block.roles)
        else:
            laid_out.append(_block(block))
    return laid_out


def _block(block: Block) -> dict[str, Any]:
    data = {field.name: _data(getattr(block, field.name)) for field in dataclasses.fields(block)}
    if isinstance(block, Table):
        data |= {
            "widths": [_width(block, column) for column in range(len(block.rows[0]))],
            "cells": _cells(block),
            "height": len(block.rows),
            "roles": [],
            "dense": any(row[0] is None for row in block.rows),
            "together": len(block.rows) <= _ROWS_KEPT_TOGETHER
            and sum(map(_length, block.rows)) < _LETTERS_KEPT_TOGETHER,
        }
        del data["rows"], data["wide"]
    return data | {"kind": type(block).__name__}


def _data(value: Any) -> Any:
    if isinstance(value, Picture):
        return _svg(value)
    if isinstance(value, (Alert, Number)):
        return {type(value).__name__.lower(): str(value)}
    return [_data(item) for item in value] if isinstance(value, (list, tuple)) else value


def _svg(png: bytes) -> dict[str, Any]:
    """The template takes only text, and can decode base64 only inside an SVG."""
    width, height = struct.unpack_from(">II", png, _SIZE_IN_PNG)
    size, data = f'width="{width}" height="{height}"', base64.b64encode(png).decode()
    image = f'<image {size} href="data:image/png;base64,{data}"/>'
    return {"svg": f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>', "aspect": width / height}


def _length(row: list[str | None]) -> float:
    return sum(digits_wide(cell or "") for cell in row)


def _width(table: Table, column: int) -> float:
    """In digits. A number is never broken, and a heading only between its words."""
    if column in table.wide:
        return table.wide[column]
    cells = [table.header[column], *(row[column] or "" for row in table.rows)]
    words = {word for cell in cells for word in cell.split()}
    numbers = [len(cell) for cell in cells if isinstance(cell, Number)]
    return 2 + max(_NARROWEST_COLUMN, *numbers, *(min(digits_wide(word), _LONGEST_WORD) for word in words))


def _cells(table: Table) -> list[dict[str, Any]]:
    cells: list[dict[str, Any]] = []
    above: dict[int, dict[str, Any]] = {}
    is_grouped = any(row[0] is None for row in table.rows)
    for row in table.rows:
        for column, cell in enumerate(row):
            if cell is None:
                above[column]["rows"] += 1
            else:
                above[column] = {"value": _data(cell), "rows": 1, "left": table.wide.get(column, 0) >= 20}
                above[column]["opens"] = is_grouped and row[0] is not None
                above[column]["long"] = _length(row) > _LONGEST_UNBROKEN_ROW
                cells.append(above[column])
    return cells
