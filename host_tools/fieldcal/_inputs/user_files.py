"""Text, TOML and numbers as people save and type them. All input from users is decoded here."""

import codecs
import re
import tomllib
import unicodedata
from decimal import Decimal
from pathlib import Path
from typing import Any

from fieldcal._errors import FieldcalError
from fieldcal._inputs.code_pages import legacy_text

LARGEST_TOML = 256 * 1024

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?0?\d{1,2})?", re.ASCII)
_LONGEST_NUMBER = 40
_DASHES = str.maketrans(dict.fromkeys("−–—‒‐‑", "-") | {"。": ".", "\u200b": None, "\ufeff": None})
# Unicode would turn a footnote's ² or ① into one more digit, and a º typed for ° into a letter.
_NORMALISED = re.compile("[^¹²³⁰⁴-⁹①-⓿¼-¾]+")
_LIST_MARKS = str.maketrans("【】、", "[],")
_DEGREES = str.maketrans("º˚", "°°")
_TIMES_TEN = re.compile(r"(?<=\d) ?[×xX*·⋅∙] ?10(?:\^([-−]?\d+)|([⁻⁺]?[¹²³⁰⁴-⁹]+))")
# As they come out of a PDF: ×10-4 with its superscript lost, ×10^(-4), and 4.3 E-04.
_EXPONENT = re.compile(
    r"(?<![\w.])(?<!\w-)(\d+(?:[.,]\d*)?|\.\d+) *"
    r"(?:[×xX*·⋅∙] *10 *(?:\^|\*\*)? *(?:- *(\d+)|\(-(\d+)\))|[eE] *([-+]) *(\d+))"
)
DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+(?:[eE][+-]?\d+)?")
# A certificate's figure that TOML would refuse: 25,487, .00385, - 1.2e-4, 25.487 13 or 25.487 Ω.
_BARE_FIGURE = re.compile(
    r"(=[ \t]*+)((?:[-+] ?)?(?:\d*[.,]\d+(?: \d+)*|\d+\.?)(?:[eE][-+]?\d+)?"
    r"(?: *(?:Ω|[oO]hms?|mV|/? ?°C[-^\d⁰-⁹¹²³]*))?)"
    r'(?=[ \t]*(?:$|\}|,\s*(?:"|[^\W\d])))',
    re.MULTILINE,
)
_TOML_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")
# And its names: α, R(tp).
_BARE_SYMBOL = re.compile(r"(^[ \t]*|[{,] *)([αβδΔ]|[RE] ?\([\w.° ]+\))(?=[ \t]*=)", re.MULTILINE)
# A first line that cannot be a key and its value, even with the `=` forgotten.
_TITLE = re.compile(r"""\A(\s*)(?![\sa-z]|[A-Z]\w*(?:\s*:|\s+[-+"'\d]))(?=[^=\[#\n]+\n)""", re.ASCII)
# A string left open is taken whole too, or it would be searched again from each of its quotes.
_TOML_STRING_OR_COMMENT = re.compile(
    r'("""(?:\\.|\\\Z|[^\\])*?(?:"""|\Z)|\'\'\'.*?(?:\'\'\'|\Z)|"(?:\\.|[^"\\\n])*"?|\'[^\'\n]*\'?|'
    r'[“”][^“”"\n]*[“”]|[‘’][^‘’"\n]*[‘’]|#[^\n]*)',
    re.DOTALL,
)


def decode(data: bytes, source: object) -> str:
    """Text from UTF-8, UTF-16, GBK or Windows-1252, with every kind of line end turned into LF."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data:
        encodings = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    try:
        text: str | None = data.decode(encodings[0] if encodings else "utf-8")
    except UnicodeDecodeError:
        text = None if encodings else legacy_text(data)
    if text is None:
        raise FieldcalError(
            f"{source}: not text in UTF-8 or UTF-16, nor clearly in GBK or Windows-1252; save it as UTF-8"
        )
    return re.sub(r"\r+\n|\r", "\n", text).rstrip("\x1a")


def read_bytes(path: Path, largest: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(largest + 1)
    except OSError as error:
        raise FieldcalError(f"{path}: {error.strerror}") from error
    if len(data) > largest:
        raise FieldcalError(f"{path}: larger than the limit of {largest // 1024} KiB")
    return data


def read_text(path: Path, largest: int) -> str:
    return decode(read_bytes(path, largest), path)


def _normalised(text: str) -> str:
    if text.isascii() and "^" not in text:
        return text
    text = _TIMES_TEN.sub(lambda power: "e" + unicodedata.normalize("NFKC", power[1] or power[2]), text)
    text = _NORMALISED.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text.translate(_DEGREES))
    return text.translate(_DASHES)


def plain(text: str) -> str:
    """Full-width characters, typographic minus signs and `℃` in their plain forms, trimmed."""
    return _normalised(text).strip()


def with_exponents(text: str) -> str:
    """Plain text with each power of ten written as e-4."""
    return _EXPONENT.sub(
        lambda found: f"{found[1]}e{found[4] or '-'}{found[2] or found[3] or found[5]}", text
    )


def number(value: object) -> Decimal:
    """A finite number with its digits as written. Raises ValueError with the cause."""
    text = plain(str(value))
    if len(text) <= _LONGEST_NUMBER and not _NUMBER.fullmatch(text):
        text = with_exponents(text)
    if len(text) > _LONGEST_NUMBER:
        raise ValueError(f"a number has at most {_LONGEST_NUMBER} characters")
    if not _NUMBER.fullmatch(text):
        hint = "; write the decimal mark as a point" if DECIMAL_COMMA.fullmatch(text) else ""
        raise ValueError(f"'{value}' is not a number{hint}")
    return Decimal(text)


def setting_number(value: object) -> Decimal:
    """A number in a task or probe file, where a comma is a decimal mark unless it may group thousands."""
    text = with_exponents(plain(str(value)))
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise ValueError(f"'{value}' may be {text.replace(',', '.')} or {text.replace(',', '')}: write which")
    return number(text.replace(",", ".") if DECIMAL_COMMA.fullmatch(text) else value)


def _refuse_decimal_commas_in_lists(syntax: str) -> None:
    """`[0, 37,5, 75]` is valid TOML for four numbers. Its spacing and order tell that three were meant."""
    for found in re.findall(r"\[[-+\d\s,]+\]", syntax):
        if re.search(r"\d,\d", found) and re.search(r",\s+[-+\d]", found):
            values = [int(value) for value in re.findall(r"-?\d+", found)]
            if values not in (sorted(set(values)), sorted(set(values), reverse=True)):
                raise ValueError(f"{found[:60]} seems to have decimal commas; in a list, write 0.5, not 0,5")


def _quoted_figure(found: re.Match[str]) -> str:
    return found[0] if _TOML_NUMBER.fullmatch(found[2].strip()) else f'{found[1]}"{found[2].strip()}"'


def _plain_syntax(toml: str) -> str:
    """Undoes a Chinese input method's punctuation outside strings, and its curly quotes around them."""
    pieces = _TOML_STRING_OR_COMMENT.split(toml)
    for index, piece in enumerate(pieces):
        if index % 2 == 0:
            syntax = with_exponents(_normalised(piece).translate(_LIST_MARKS))
            _refuse_decimal_commas_in_lists(syntax)
            syntax = _BARE_FIGURE.sub(_quoted_figure, _BARE_SYMBOL.sub(r'\1"\2"', syntax))
            pieces[index] = syntax
        elif piece[0] in "“”‘’":
            pieces[index] = f'"{piece[1:-1]}"'
    return _TITLE.sub(r"\1#", "".join(pieces))


def read_toml(path: Path) -> dict[str, Any]:
    """The file's tables, with fractions as Decimal so that no digit changes."""
    try:
        return tomllib.loads(_plain_syntax(read_text(path, LARGEST_TOML)), parse_float=Decimal)
    except ValueError as error:
        hint = (
            "; a title or remark needs # before it"
            if re.search("Invalid statement|Expected '='", str(error))
            else ""
        )
        raise FieldcalError(f"{path}: not valid TOML: {error}{hint}") from error
    except RecursionError as error:
        raise FieldcalError(f"{path}: not valid TOML: nested too deeply") from error
