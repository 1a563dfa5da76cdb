"""Controllers that take commands as lines of text."""

import re

from fieldcal._simulator.bench.controllers.controller import Controller

_LONGEST_LINE = 80


def number(text: str) -> float | None:
    return float(text) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d\d?)?", text) else None


class TextController(Controller):
    endings = b"\r"
    line_end = "\r\n"
    _line = b""

    def answer(self, command: str) -> str | None:
        """The command is in lower case."""
        raise NotImplementedError

    def take(self, byte: int, is_intact: bool) -> None:
        if is_intact and byte in self.endings:
            line, self._line = self._line, b""
            if line.strip():
                self.heard = line + bytes([byte])
                if (answer := self.answer(line.strip().decode("ascii", "replace").lower())) is not None:
                    self.reply((answer + self.line_end).encode())
        elif len(self._line) < _LONGEST_LINE:
            # A broken character spoils its command, and so does one too many.
            is_kept = is_intact and len(self._line) < _LONGEST_LINE - 1
            self._line += bytes([byte if is_kept else 0xFF])

    @property
    def letter(self) -> str:
        return self.unit[-1]
