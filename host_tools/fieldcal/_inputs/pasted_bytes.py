"""Bytes as terminals, logs, spreadsheets and programs show them."""

import ast
import re
import warnings

from fieldcal._inputs.user_files import plain

_LITERAL = re.compile(r"""(?:bytearray\()?(?<!\w)(b'(?:\\.|[^'\\\n])*'|b"(?:\\.|[^"\\\n])*")""")
_TIME = r"(?<![\w:])(?:\d{4}[-/]\d\d?[-/]\d\d?[ T])?\d\d?:\d\d:\d\d"
_DIRECTION = (
    r"(?:\b(?:[tr]xd?|sen[dt]|recv|received?|request|response|reply|master|slave)(?![a-z])|发送?|接?收到?)"
)
# A time alone could be three bytes, unless it has brackets or a fraction.
_LABEL = re.compile(
    rf"(?:{_TIME}(?:[.,]\d+)?[ \t\[]*)?{_DIRECTION}(?: ?\(\d+(?: bytes)?\))?"
    rf"|\[{_TIME}(?:[.,:]\d+)?\]|{_TIME}\.\d+",
    re.IGNORECASE,
)
_SEPARATORS = re.compile(r"""0[xX]|\\x|[-\s,:;"'“”‘’\[\](){}<>=|$、→←◇◆]+""")


def pasted_bytes(text: str) -> list[bytes]:
    """A piece for each literal or labelled line. Raises ValueError with the word that is no byte."""
    pieces: list[bytes] = []
    for index, part in enumerate(_LITERAL.split(text)):
        pieces += [_literal(part)] if index % 2 else map(_hexadecimal, _LABEL.split(plain(part)))
    return pieces


def _literal(text: str) -> bytes:
    """Python shows a printable byte as its character, so `b'\\x20A'` is two bytes."""
    try:
        with warnings.catch_warnings(action="error"):
            return bytes(ast.literal_eval(text))
    except (SyntaxError, ValueError):
        raise ValueError(f"{text[:40]} is not valid as Python's bytes") from None


def _hexadecimal(text: str) -> bytes:
    # The shell takes the quotes off a literal, which then has its characters among the escapes.
    if re.match(r"b?\\x", text) and not re.fullmatch(
        r"(\\x[0-9A-Fa-f]{1,2}[\s,]+)*\\x[0-9A-Fa-f]{1,2}", text
    ):
        return _literal("b'" + text.removeprefix("b") + "'")
    data = b""
    for word in _SEPARATORS.split(text):
        digits = re.sub(r"^0?(\w\w)[hH]$", r"\1", word)
        if not re.fullmatch("[0-9A-Fa-f]*", digits):
            raise ValueError(f"'{word}' is not hexadecimal")
        if len(digits) % 2 and len(digits) > 1:
            raise ValueError(f"'{word}' has an odd number of digits")
        data += bytes.fromhex(digits.zfill(2) if digits else "")
    return data
