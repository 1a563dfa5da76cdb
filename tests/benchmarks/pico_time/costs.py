"""What work costs on a Pico. The figures are from an emulated RP2040 at 125 MHz, not from hardware."""

from dataclasses import astuple, dataclass

SLOWER_THAN_THE_UNIX_PORT = 130
IMPORT_S = 0.026
COLLECTION_S = 0.013
ERASE_S = 0.045


@dataclass(frozen=True)
class Work:
    # The unix port's own time, without the bench, the reading of flash, imports and collections.
    unix_s: float = 0
    imports: int = 0
    collections: int = 0
    # Those of the collections that the firmware did not ask for.
    automatic: int = 0
    erases: int = 0
    asleep_s: float = 0

    def __add__(self, other):
        return Work(*(one + another for one, another in zip(astuple(self), astuple(other), strict=True)))

    @property
    def cpu_s(self):
        return max(self.unix_s, 0) * SLOWER_THAN_THE_UNIX_PORT

    @property
    def seconds(self):
        counted_s = self.imports * IMPORT_S + self.collections * COLLECTION_S + self.erases * ERASE_S
        return self.cpu_s + counted_s + self.asleep_s
