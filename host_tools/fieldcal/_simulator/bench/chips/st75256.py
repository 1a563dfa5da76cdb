"""ST75256 behind a 240×160 panel. It heeds nothing until it has been reset through its RSTB pin."""

from fieldcal._simulator.bench.clock import Clock

WIDTH, PAGES = 240, 20
# Of the pulse, and of the wait after it.
_RESET_US = 5000


class ST75256:
    modes: tuple[int, ...] = (0, 3)

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.data_line = False
        self._memory = [bytearray(256) for _ in range(PAGES + 1)]
        self.changes = 0
        self._held_since_us: int | None = None
        self._ready_at_us: int | None = None
        self._forget_settings()

    def set_reset_line(self, high: bool) -> None:
        now = self._clock.microseconds
        if not high and self._held_since_us is None:
            self._held_since_us, self._ready_at_us = now, None
            self._forget_settings()
        elif high and self._held_since_us is not None:
            self._ready_at_us = now + _RESET_US if now - self._held_since_us >= _RESET_US else None
            self._held_since_us = None

    def take_as_reset(self) -> None:
        """On a board that resets it at power-on, by a circuit of its own."""
        self._ready_at_us = 0

    def _forget_settings(self) -> None:
        self._command_set = 0x30
        self._command = 0
        # The arguments that each command of the first set was last given.
        self._settings: dict[int, bytes] = {}
        self._awake = self._on = self._lowest_bit_on_top = False
        self._page = self._column = 0

    def page(self, index: int) -> bytes:
        """What the glass shows: a byte for each column of 8 pixels, the top one lowest."""
        ready = self._settings.get(0xF0) == b"\x10" and self._settings.get(0x20) == b"\x0b"
        if not (self._awake and self._on and ready):
            return bytes(WIDTH)
        strips = bytes(self._memory[index][:WIDTH])
        return strips if self._lowest_bit_on_top else bytes(int(f"{strip:08b}"[::-1], 2) for strip in strips)

    def deselect(self) -> None:
        pass

    def shift(self, data: bytes) -> bytes:
        if self._ready_at_us is None or self._clock.microseconds < self._ready_at_us:
            pass
        elif not self.data_line:
            for command in data:
                self._begin(command)
        elif self._command == 0x5C:
            self._store(data)
        elif self._command:
            self._settings[self._command] += data
        return b"\xff" * len(data)

    def _begin(self, command: int) -> None:
        self._command = 0
        if command in (0x30, 0x31, 0x38, 0x39):
            self._command_set = command
        elif self._command_set == 0x30:
            self._command, self._settings[command] = command, b""
            self._awake = {0x94: True, 0x95: False}.get(command, self._awake)
            self._on = {0xAF: True, 0xAE: False}.get(command, self._on)
            self._lowest_bit_on_top = {0x0C: True, 0x08: False}.get(command, self._lowest_bit_on_top)
            if command == 0x5C:
                self._page, self._column = self._window(0x75, PAGES)[0], self._window(0x15, 255)[0]

    def _window(self, command: int, last: int) -> tuple[int, int]:
        given = self._settings.get(command, b"")
        return (min(given[0], last), min(max(given), last)) if len(given) == 2 else (0, last)

    def _store(self, data: bytes) -> None:
        (first_page, last_page), (first_column, last_column) = (
            self._window(0x75, PAGES),
            self._window(0x15, 255),
        )
        while data:
            count = min(len(data), last_column + 1 - self._column)
            self._memory[self._page][self._column : self._column + count] = data[:count]
            data, self._column = data[count:], self._column + count
            if self._column > last_column:
                self._column = first_column
                self._page = self._page + 1 if self._page < last_page else first_page
        self.changes += 1
