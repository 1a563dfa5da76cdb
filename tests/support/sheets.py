"""Sheets written in one line, with `|` between rows, and what `evaluate` makes of them."""

import io
import json

import openpyxl

from support.evaluating import run_evaluate, save

LOOP = """procedure = "transmitter"
[[unit]]
tag = "TT-7"
sensor = "Pt100"
range = [0, 400]
tolerance = "0.25 %span"
"""
BATH = """procedure = "thermometer"
[[component]]
name = "Standard"
expanded = "0.04 °C"
k = 2
[[unit]]
tag = "TI-8"
range = [-40, 160]
resolution = 0.1
"""
TWO_IN_A_BATH = BATH + '[[unit]]\ntag = "TI-9"\nrange = [-40, 160]\nresolution = 0.1\n'


def workbook(sheets, change=None):
    """`sheets` is one sheet's text, or several by name. `change` is given the last."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in ({"Sheet1": sheets} if isinstance(sheets, str) else sheets).items():
        sheet = book.create_sheet(name)
        for line in text.split("|"):
            sheet.append([_typed(cell) for cell in line.split(",")])
    if change:
        change(sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _typed(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def run(folder, task, sheet, *options):
    contents = sheet.replace("|", "\n") if isinstance(sheet, str) else sheet
    return run_evaluate(save(folder, task, contents), "--json", *options)


def read(folder, task, sheet, *options):
    """The record, and what was said of the sheet."""
    done = run(folder, task, sheet, *options)
    assert done.exit_code == 0, done.exception if done.exit_code != 1 else done.stderr or done.exception
    return json.loads(done.stdout), done.stderr


def errors(folder, task, sheet, *options):
    """As `point:error`, with `left` before those that are as left."""
    results = read(folder, task, sheet, *options)[0]["results"]
    return " ".join(
        f"{'left ' * (one['stage'] == 'as-left')}{one['point']}:{one['error']}" for one in results
    )


def refused(folder, task, sheet, *options):
    done = run(folder, task, sheet, *options)
    assert isinstance(done.exception, SystemExit), done.exception or done.stderr
    assert not done.stdout
    return done.stderr
