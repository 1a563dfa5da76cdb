"""Julabo's circulators. A write has no reply: the next `status` tells if it failed. None names a unit."""

from fieldcal._simulator.bench.controllers.rs232 import Format
from fieldcal._simulator.bench.controllers.text import TextController, number

_PAUSE_AFTER_WRITE_US, _PAUSE_AFTER_REPLY_US = 250_000, 10_000
_INVALID = "-08 INVALID COMMAND"


class Julabo(TextController):
    protocol = "julabo"
    usual_format = Format(4800, 7, "E")
    reply_ms = (15, 60)
    # Commands that came too soon after another, and so were dropped.
    hurried = 0
    _error = ""
    _busy_until_us = 0
    _is_too_soon = False

    def take(self, byte: int, is_intact: bool) -> None:
        if not self._line.strip():
            replied_us = max(self._replies_at_us, self._sent_until_us)
            ready_us = max(self._busy_until_us, replied_us + _PAUSE_AFTER_REPLY_US)
            self._is_too_soon = self.timeline.now_us - self.format.character_us < ready_us
        super().take(byte, is_intact)

    def answer(self, command: str) -> str | None:
        if self._is_too_soon:
            self.hurried += 1
            return None
        if command.startswith("out_"):
            self._busy_until_us = self.timeline.now_us + _PAUSE_AFTER_WRITE_US
            name, _, value = command.partition(" ")
            self._error = self._write(name, number(value.strip())) or self._error
            return None
        if command == "status":
            error, self._error = self._error, ""
            mode = ("00 MANUAL STOP", "01 MANUAL START", "02 REMOTE STOP", "03 REMOTE START")
            return error or mode[2 * (not self.is_local) + self.is_on]
        answer = {
            "version": "JULABO CORIO CP VERSION 2.40",
            "in_sp_00": self.text(self.setting),
            "in_pv_00": self.text(self.reading),
            "in_mode_05": f"{self.is_on:d}",
        }.get(command)
        if answer is None:
            self._error = _INVALID
        return answer

    def _write(self, name: str, value: float | None) -> str:
        """Returns the error, if any."""
        if value is None or name not in ("out_sp_00", "out_mode_05"):
            return _INVALID
        if self.is_local:
            return "-09 COMMAND NOT ALLOWED IN CURRENT OPERATING MODE"
        if name == "out_mode_05" and value in (0, 1):
            self.run(value == 1)
        elif name == "out_sp_00" and self.allows(value):
            self.accept(value)
        else:
            least = self.shown(self.limits[0]) if name == "out_sp_00" else 0
            return "-10 VALUE TOO SMALL" if value < least else "-11 VALUE TOO LARGE"
        return ""
