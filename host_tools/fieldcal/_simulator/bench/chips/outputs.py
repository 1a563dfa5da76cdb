"""The two DACs and the relay driver."""

from fieldcal._simulator.bench.chips import ShiftRegister


class AD5781(ShiftRegister):
    """Between references of ±5 V, with LDAC tied low."""

    size = 3
    modes: tuple[int, ...] = (1, 2)
    _DAC, _CONTROL, _CLEAR_CODE = 1, 2, 3

    def __init__(self) -> None:
        super().__init__()
        self._registers = {self._DAC: 0, self._CONTROL: 0b01110, self._CLEAR_CODE: 0}

    def latch(self, word: int) -> None:
        address = word >> 20 & 7
        if address not in self._registers:
            return
        if word >> 23:
            # Shifted out during the next frame.
            self.word = (word & 0xF00000 | self._registers[address]).to_bytes(3)
        else:
            self._registers[address] = word & (0x3FE if address == self._CONTROL else 0xFFFFC)

    @property
    def is_driving(self) -> bool:
        return not self._registers[self._CONTROL] & 0b01100

    @property
    def volts(self) -> float:
        if not self.is_driving:
            return 0.0
        code = self._registers[self._DAC] >> 2
        if not self._registers[self._CONTROL] & 0b10000:
            code ^= 1 << 17
        return -5 + 10 * code / (2**18 - 1)


class AD5543(ShiftRegister):
    size = 2
    modes: tuple[int, ...] = (0, 3)
    fraction = 0.0

    def latch(self, word: int) -> None:
        self.fraction = word / 65536


class TPIC6B595(ShiftRegister):
    modes: tuple[int, ...] = (0, 3)
    # Pulled up, so that the relays are open until the processor says otherwise.
    disabled = True
    _stored = 0

    def latch(self, word: int) -> None:
        self._stored = word

    def is_on(self, drain: int) -> bool:
        return not self.disabled and bool(self._stored >> drain & 1)
