"""Lines, headers and arguments as IEEE 488.2 has them. A line stays in bytes until it is understood."""

from calibrator import const
from calibrator.numeric.ratio import divide_half_even
from calibrator.numeric.text import parse_counts

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Callable, Sequence

    Reader = Callable[[bytes], Any]
    Row = tuple[Any, ...]

# SCPI-99, volume 2, 21.8.
INVALID_CHARACTER = const(-101)
SYNTAX_ERROR = const(-102)
DATA_TYPE_ERROR = const(-104)
PARAMETER_NOT_ALLOWED = const(-108)
MISSING_PARAMETER = const(-109)
UNDEFINED_HEADER = const(-113)
SUFFIX_OUT_OF_RANGE = const(-114)
NUMERIC_DATA_ERROR = const(-120)
INVALID_SUFFIX = const(-131)
INVALID_STRING = const(-151)
PROTECTED = const(-203)
OUT_OF_RANGE = const(-222)
ILLEGAL_VALUE = const(-224)
STALE_DATA = const(-230)
NO_SUCH_FILE = const(-256)
INPUT_OVERRUN = const(-363)

LOWER_CASE = b"abcdefghijklmnopqrstuvwxyz"


class Refused(Exception):
    """Its argument is one of SCPI's error numbers."""


def split(line: bytes, separator: bytes) -> list[bytes]:
    """Not inside quotes."""
    parts, start, quote = [], 0, 0
    for at, letter in enumerate(line):
        if letter == quote or (letter in (ord('"'), ord("'")) and not quote):
            quote ^= letter
        elif letter == separator[0] and not quote:
            parts.append(line[start:at].strip())
            start = at + 1
    if quote:
        raise Refused(INVALID_STRING)
    return parts + [line[start:].strip()]


def spells(word: bytes, mnemonic: bytes) -> bool:
    return word in (mnemonic.upper(), mnemonic.rstrip(LOWER_CASE))


class Command:
    """`path` is what its header goes on from, and `self.path` what the next one's does."""

    def __init__(self, written: bytes, path: list[bytes]) -> None:
        if min(written.replace(b"\t", b" ")) < 32:
            raise Refused(INVALID_CHARACTER)
        header = written.split()[0].upper()
        rest = written[len(header) :]
        self._arguments = split(rest, b",") if rest else []
        self.is_query = header.endswith(b"?")
        self._nodes = header[: len(header) - self.is_query].split(b":")
        self.path = path
        if not header.startswith(b"*"):
            self._nodes = path + self._nodes if self._nodes[0] else self._nodes[1:]
            self.path = self._nodes[:-1]
        if not (self._nodes and all(self._nodes) and all(self._arguments)):
            raise Refused(SYNTAX_ERROR)
        self.root = self._nodes[0].rstrip(b"0123456789")
        self.suffix = self._nodes[0][len(self.root) :]

    def row_in(self, table: "Sequence[Row]") -> "Row | None":
        beginning = self.root[:3]
        for row in table:
            if row[0].startswith(beginning) and self._is(row[0]):
                return row
        return None

    def _is(self, pattern: bytes) -> bool:
        """As in b"SYSTem:ERRor[:NEXT]?". A root that ends in # takes a number."""
        if self.is_query != pattern.endswith(b"?"):
            return False
        nodes = [self.root if b"#" in pattern else self._nodes[0]] + self._nodes[1:]
        for node in pattern.rstrip(b"?").replace(b"[:", b":[").split(b":"):
            if nodes and spells(nodes[0], node.strip(b"[]#")):
                nodes.pop(0)
            elif not node.startswith(b"["):
                return False
        return not nodes

    def values(self, readers: "tuple[Reader, ...]") -> "list[Any]":
        """An argument may be left out if its reader wraps another, as `read`."""
        if len(self._arguments) > len(readers):
            raise Refused(PARAMETER_NOT_ALLOWED)
        if len(self._arguments) < len(readers) and not hasattr(readers[len(self._arguments)], "read"):
            raise Refused(MISSING_PARAMETER)
        values = []
        for read, argument in zip(readers, self._arguments):
            values.append(read(argument))
        return values


def number(argument: bytes, limits: tuple[int, ...], decimals: int = 0) -> int:
    """In steps of 10^-decimals. `limits` are what MINimum, MAXimum and DEFault stand for."""
    argument = argument.upper()
    for mnemonic, limit in zip(b"MINimum MAXimum DEFault".split(), limits):
        if spells(argument, mnemonic):
            return limit
    try:
        # Spaces may stand on either side of the exponent's E.
        counts, written = parse_counts(b"E".join(split(argument, b"E")).decode())
    except ValueError:
        raise Refused(DATA_TYPE_ERROR if argument[:1].isalpha() else NUMERIC_DATA_ERROR)
    # Not by way of a `Ratio`: a command may come on top of the deepest work.
    return divide_half_even(counts * 10 ** max(0, decimals - written), 10 ** max(0, written - decimals))


def text(argument: bytes) -> str:
    """With or without quotes."""
    quote = argument[:1]
    if quote in b"\"'":
        if argument[-1:] != quote:
            raise Refused(INVALID_STRING)
        argument = argument[1:-1].replace(quote * 2, quote)
    try:
        return argument.decode()
    except UnicodeError:
        raise Refused(INVALID_CHARACTER)


def quoted(words: str) -> str:
    return '"' + words.replace('"', '""').replace("\n", " ") + '"'


def quoted_list(texts: list[str]) -> str:
    return ",".join([quoted(one) for one in texts or [""]])
