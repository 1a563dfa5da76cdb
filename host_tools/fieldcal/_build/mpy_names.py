"""The table of names at the head of a compiled module (.mpy, version 6).

After four bytes of header come the counts of names and of constants. A name is a number, odd for one
that is built in and otherwise twice its length, then its text and a zero byte.
"""

import io

_HEADER_BYTES = 4


def _read_number(file: io.BytesIO) -> int:
    value = 0
    while True:
        (byte,) = file.read(1)
        value = value << 7 | byte & 0x7F
        if byte < 0x80:
            return value


def _number(value: int) -> bytes:
    groups = [value >> shift & 0x7F for shift in range(0, max(1, value.bit_length()), 7)]
    return bytes(group | 0x80 for group in groups[:0:-1]) + bytes(groups[:1])


def _split(module: bytes) -> tuple[list[bytes | int], int, bytes]:
    """The names, the number of constants, and the rest."""
    file = io.BytesIO(module[_HEADER_BYTES:])
    count, constants = _read_number(file), _read_number(file)
    names: list[bytes | int] = []
    for _ in range(count):
        size = _read_number(file)
        names.append(size if size & 1 else file.read((size >> 1) + 1)[:-1])
    return names, constants, file.read()


def names_in(module: bytes) -> list[bytes]:
    return [name for name in _split(module)[0] if isinstance(name, bytes)]


def with_names(module: bytes, added: list[bytes]) -> bytes:
    return _with_table(module, [*_split(module)[0], *added])


def renamed(module: bytes, new_names: dict[str, str]) -> bytes:
    names = _split(module)[0]
    for index, name in enumerate(names):
        if isinstance(name, bytes) and name.decode() in new_names:
            names[index] = new_names[name.decode()].encode()
    return _with_table(module, names)


def _with_table(module: bytes, names: list[bytes | int]) -> bytes:
    _, constants, rest = _split(module)
    table = [
        _number(name) if isinstance(name, int) else _number(2 * len(name)) + name + b"\0" for name in names
    ]
    return module[:_HEADER_BYTES] + _number(len(table)) + _number(constants) + b"".join(table) + rest
