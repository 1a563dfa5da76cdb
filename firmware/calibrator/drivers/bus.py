"""A chip's place on a shared SPI or I²C bus."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.language import Phrase

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Buffer, I2c, Pin, Spi


class SpiDevice:
    """Sets the mode for each transaction, because the chips on one bus differ in it."""

    def __init__(self, spi: "Spi", select: "Pin", mode: int, baudrate: int = 1_000_000) -> None:
        self._spi = spi
        self._select = select
        self._mode = mode
        self._baudrate = baudrate

    def transfer(self, data: "Buffer", answer: "bytearray | None" = None) -> None:
        self._spi.init(baudrate=self._baudrate, polarity=self._mode >> 1, phase=self._mode & 1)
        self._select(0)
        try:
            if answer is None:
                self._spi.write(data)
            else:
                self._spi.write_readinto(data, answer)
        finally:
            self._select(1)


class I2cDevice:
    def __init__(self, i2c: "I2c", address: int, name: str) -> None:
        self._i2c = i2c
        self._address = address
        self._name = name

    def read(self, register: int, answer: bytearray) -> bytearray:
        try:
            self._i2c.readfrom_mem_into(self._address, register, answer)
        except OSError:
            raise Fault("The {} does not answer", Phrase(self._name))
        return answer

    def write(self, register: int, data: "Buffer") -> None:
        try:
            self._i2c.writeto_mem(self._address, register, data)
        except OSError:
            raise Fault("The {} does not answer", Phrase(self._name))
