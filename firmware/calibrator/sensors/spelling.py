"""A sensor's name from the ways that people write it. It works in bytes, so that no letter becomes a name."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.sensors.tables import THERMOCOUPLES

_LONGEST = const(120)
_CHOICES = const(
    "B, C, D, E, G, J, K, N, R, S, T, XK, A-1, Au/Pt, Pt/Pd; Pt100, Pt100-3911, Pt100-3916, Pt100-3926, "
    "100P, 100M-428, 100M-426 or 100N, with any R0 from 1 to 10000; Cu10, Cu50, Cu100; Ni100, Ni120, Ni1000"
)
_REPLACED = (
    ("TYPE", " "), ("型", " "), ("ALPHA", " "), ("α", " "), ("0,00", "0.00"),
    # Cyrillic.
    ("П", "P"), ("М", "M"), ("Н", "N"), ("Х", "X"), ("К", "K"), ("А", "A"),
)  # fmt: skip
# Without what separates the words.
_OTHER_NAMES = (
    ("C", b"W5 WRE526 WRE5WRE26 W5REW26RE"),
    ("D", b"W3 WRE325 WRE3WRE25 W3REW25RE"),
    ("G", b"WWRE26 WW26RE"),
    ("A-1", b"BP"),
)
# As written, with # for any R0; the name; and the digits of α that may follow, with - for none.
_RESISTANCES = (
    (b"PT#", "Pt{}", b"- 385 3851 385055"),
    (b"PT#", "Pt{}-3911", b"3911"),
    (b"PT#", "Pt{}-3916", b"3916"),
    (b"PT#", "Pt{}-3926", b"3926"),
    (b"JPT#", "Pt{}-3916", b"- 3916"),
    (b"#P", "{}P", b"- 391"),
    (b"#M", "{}M-428", b"- 428"),
    (b"#M", "{}M-426", b"426"),
    (b"CU#", "{}M-426", b"426"),
    (b"#N", "{}N", b"- 617"),
    (b"CU10", "Cu10", b"- 427 4274"),
    (b"CU50", "Cu50", b"- 428"),
    (b"CU100", "Cu100", b"- 428"),
    (b"NI100", "Ni100", b"- 618"),
    (b"NI120", "Ni120", b"- 672"),
    (b"NI1000", "Ni1000", b"- 618"),
)
# SCPI's error queue keeps 100 characters.
_REFUSED = (
    (b"L", "only a coarse table of DIN 43710 is at hand. J differs; GOST's L is XK"),
    (b"U", "only a coarse table of DIN 43710 is at hand. T differs"),
    (b"53M", "it may have either alpha. Write 53M-426 or 53M-428"),
)


def sensor_name(written: str) -> str:
    """Raises ValueError with the cause."""
    words = _words(written.encode()) if len(written) <= _LONGEST else []
    joined = b"".join(words)
    for name in THERMOCOUPLES:
        if joined == b"".join(_words(name.encode())):
            return name
    for name, others in _OTHER_NAMES:
        if joined in others.split():
            return name
    for refused, reason in _REFUSED:
        if joined == refused:
            raise ValueError(f"'{written}' is refused: {reason}")
    if len(words) in (2, 3) and (found := _resistance(written, *words)):
        return found
    raise ValueError(f"unknown sensor '{written[:40]}'; choose from {_CHOICES}")


def _words(text: bytes) -> list[bytes]:
    """The numbers and the runs of anything else, in ASCII capitals where there are any."""
    # UTF-8's full-width forms of ASCII, in their two blocks.
    for lead, offset in ((b"\xef\xbc", 0x60), (b"\xef\xbd", 0x20)):
        while (at := text.find(lead)) >= 0 and text[at + 2] - offset < 0x7F:
            text = text[:at] + bytes([text[at + 2] - offset]) + text[at + 3 :]
    text = text.upper()
    for old, new in _REPLACED:
        text = text.replace(old.encode(), new.encode())
    spaced, was_digit = bytearray(), False
    for code in text:
        is_digit = code == ord(".") or ord("0") <= code <= ord("9")
        if is_digit != was_digit:
            spaced.append(ord(" "))
        spaced.append(ord(" ") if bytes([code]) in b"-_/(),=%" else code)
        was_digit = is_digit
    return bytes(spaced).split()


def _resistance(written: str, first: bytes, second: bytes, alpha: bytes = b"-") -> "str | None":
    size, form = (first, b"#" + second) if first[:1].isdigit() else (second, first + b"#")
    if not (size.replace(b".", b"", 1).isdigit() and len(size) < 12):
        return None
    ohms = parse(size.decode())
    r0 = short_text(ohms, 10)
    # Pt385 and Pt3916 give an α in the place of R0.
    is_like_alpha = form.endswith(b"PT#") and r0.isdigit() and len(r0) < 5 and 370 <= int(r0[:3]) < 400
    if is_like_alpha and alpha == b"-":
        if size in (b"3911", b"3916", b"3926"):
            return _resistance(written, first, b"100", size)
        raise ValueError(
            f"'{written}' may be an alpha or R0. For R0 write Pt{r0}-385; for alpha Pt100-385, Pt100-3926, "
            "Pt100-3916, Pt100-3911 or 100P"
        )
    alpha = alpha.lstrip(b"0").replace(b".00", b"", 1).rstrip(b"0")
    for known, name, alphas in _RESISTANCES:
        if known in (form, first + second) and alpha in alphas.split():
            if is_like_alpha and "-" not in name:
                # So that the name can be given again.
                return f"Pt{r0}-385"
            return name.format(r0) if Ratio(1) <= ohms <= Ratio(10000) else None
    return None
