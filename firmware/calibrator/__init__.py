"""The calibrator's firmware. Private: programs on a PC use the `fieldcal` package."""

VERSION = "0.2.0"


TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    Value = TypeVar("Value", int, str, bytes)


def const(value: "Value") -> "Value":
    """MicroPython's compiler folds this call away, and a private constant then takes no name in its table."""
    return value


def data_path(name: str) -> str:
    """Of a file in the folder `data`, which stays on flash."""
    return __file__[: __file__.rindex("__init__")] + "data/" + name
