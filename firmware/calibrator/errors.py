"""What interrupts the work in hand. The arguments are a text for the operator and the values in it."""

from calibrator.language import in_english


class Fault(Exception):
    """A chip, a connection or a file is not as it must be."""

    def __str__(self) -> str:
        return in_english(self)


class BadSignal(Fault):
    """A fault at the terminals, which passes once the wiring is put right."""


class Damaged(Fault):
    """A file's checksum is wrong."""


class Invalid(ValueError):
    """A value that is refused."""

    def __str__(self) -> str:
        return in_english(self)


class Conflict(Invalid):
    """A request that does not go with the present settings."""


class Paused(Exception):
    """The operator or the PC has broken off the work, which leads back to the home screen."""


class Recalled(Exception):
    """The PC has an errand for the outer loop. The screen is shown anew after it."""
