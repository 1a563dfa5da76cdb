"""The calibrator's firmware. Private: programs on a PC use the `fieldcal` package."""

VERSION = "0.2.0"


def const(value: int) -> int:
    """MicroPython's compiler folds this call away; CPython, which shares the pure packages, makes it."""
    return value


def data_path(name: str) -> str:
    """Of a file in the folder `data`, which stays on flash."""
    return __file__[: __file__.rindex("__init__")] + "data/" + name
