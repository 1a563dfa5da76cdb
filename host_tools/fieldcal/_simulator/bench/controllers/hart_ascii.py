"""Fluke and Hart Scientific's older baths and dry blocks. They report no error, and cannot be turned off."""

import math
from functools import partial

from fieldcal._simulator.bench.controllers.rs232 import Format
from fieldcal._simulator.bench.controllers.text import TextController, number


class HartAscii(TextController):
    protocol = "hart-ascii"
    usual_format = Format(2400)
    reply_ms = (20, 150)
    is_on = True
    echoes = True
    scans = False
    # In its unit's degrees a minute.
    scan_rate = 10.0
    hold_is_closed = False

    def switch_on(self) -> None:
        self._samplings = 0
        self.sample_every(5)

    def sample_every(self, seconds: int) -> None:
        self.sample_s = seconds
        self._samplings += 1
        if seconds:
            self.timeline.after(seconds * 1_000_000, partial(self._sample, self._samplings))

    def _sample(self, sampling: int) -> None:
        if sampling == self._samplings:
            self.say((self._labelled("t", self.reading) + self.line_end).encode())
            self.sample_every(self.sample_s)

    def kelvin_per_minute(self) -> float:
        return self.scan_rate / (1.8 if self.unit == "degF" else 1) if self.scans else math.inf

    def take(self, byte: int, is_intact: bool) -> None:
        if self.echoes and is_intact and byte != ord("\n"):
            said = self.said
            self.say(self.line_end.encode() if byte == ord("\r") else bytes([byte]))
            self.said = said
        super().take(byte, is_intact)

    def answer(self, command: str) -> str | None:
        name, is_write, value = command.replace(" ", "").partition("=")
        if is_write:
            self._write(name, value)
            return None
        contact = "closed" if self.hold_is_closed else "open"
        return {
            "s": self._labelled("set", self.setting),
            "t": self._labelled("t", self.reading),
            "u": f"u: {self.letter}",
            "sc": f"scan:{'ON' if self.scans else 'OFF'}",
            "sr": f"srat:{self.scan_rate:.1f}{self.letter}/min",
            "sa": f"sa: {self.sample_s}",
            "ho": f"hold: {contact}, {self.shown(self.reading):.1f} {self.letter}",
            "hl": f"hl:{self.shown(self.limits[1]):.0f}",
            "*ver": "ver.7102,1.11",
        }.get(name)

    def _labelled(self, label: str, celsius: float) -> str:
        before, after = " " * self._chance.randint(0, 3), " " * self._chance.randint(0, 1)
        return f"{label}:{before}{self.text(celsius)}{after}{self.letter}"

    def _write(self, name: str, value: str) -> None:
        amount = number(value)
        if name == "du" and value[:1] in ("f", "h"):
            self.echoes = value[0] == "f"
        elif name == "lf" and value[:2] in ("on", "of"):
            self.line_end = "\r\n" if value == "on" else "\r"
        elif name == "sa" and amount is not None and 0 <= amount <= 999:
            self.sample_every(int(amount))
        elif self.is_local:
            return
        elif name == "s" and amount is not None and self.allows(amount):
            self.accept(amount)
        elif name == "u" and value in ("c", "f"):
            self.unit = "deg" + value.upper()
        elif name == "sc" and value[:2] in ("on", "of"):
            self.scans = value == "on"
            self.regulate()
        elif name == "sr" and amount is not None and 0.1 <= amount <= 99.9:
            self.scan_rate = round(amount, 1)
