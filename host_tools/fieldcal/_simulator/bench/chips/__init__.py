"""The reference board's chips, as their registers show them."""

from typing import Protocol


class SpiChip(Protocol):
    # The SPI modes whose sampling edge is the chip's. In another it understands nothing.
    modes: tuple[int, ...]

    def shift(self, data: bytes) -> bytes:
        """Clocks bytes in while selected, and returns those that come out."""

    def deselect(self) -> None: ...


class I2cChip(Protocol):
    def read(self, register: int, size: int) -> bytes: ...

    def write(self, register: int, data: bytes) -> None: ...


class ShiftRegister:
    """A chip that acts on its last `size` bytes when its select line rises."""

    size = 1

    def __init__(self) -> None:
        self.word = bytes(self.size)
        self.clocked = 0

    def shift(self, data: bytes) -> bytes:
        stream = self.word + data
        self.word = stream[-self.size :]
        self.clocked += len(data)
        return stream[: len(data)]

    def deselect(self) -> None:
        if self.clocked >= self.size:
            self.latch(int.from_bytes(self.word))
        self.clocked = 0

    def latch(self, word: int) -> None:
        raise NotImplementedError
