"""Fluke's 914x and 917x dry blocks. No manual was at hand: the commands are those of public drivers."""

import re

from fieldcal._simulator.bench.controllers.rs232 import Format
from fieldcal._simulator.bench.controllers.text import TextController, number

_LONG_FORMS = "SOURce SPOint OUTPut STATe SENSe STABility LIMit PROTection SYSTem ERRor TEMPerature"
_SHORT = {word.lower(): re.sub("[a-z]", "", word).lower() for word in _LONG_FORMS.split()}
_UNDEFINED = '-113,"Undefined header"'
_QUEUE_SIZE = 10
_STABLE_WITHIN_K = 0.05


class FlukeScpi(TextController):
    protocol = "fluke-scpi"
    usual_format = Format(9600)
    reply_ms = (10, 80)
    endings = b"\r\n"

    def switch_on(self) -> None:
        self.errors: list[str] = []
        self.names_unit = self._chance.random() < 0.5

    def answer(self, command: str) -> str | None:
        header, _, value = command.partition(" ")
        path = ":".join(_SHORT.get(word, word) for word in header.strip(":?").split(":"))
        # It takes no compound commands.
        if ";" in command:
            error = _UNDEFINED
        elif not header.endswith("?"):
            error = self._write(path, value.strip())
        elif path == "syst:err":
            return self.errors.pop(0) if self.errors else '0,"No error"'
        elif answer := self._query(path):
            return answer
        else:
            error = _UNDEFINED
        if error and len(self.errors) < _QUEUE_SIZE:
            self.errors.append(error)
        return None

    def _query(self, path: str) -> str | None:
        departure = abs(self.reading - self.setting)
        return {
            "*idn": "FLUKE,9144,B00001,1.10",
            "sour:spo": self.text(self.setting),
            "outp:stat": f"{self.is_on:d}",
            "sour:sens:data": f"{self.text(self.reading)}{f' {self.letter}' * self.names_unit}",
            "sour:stab:test": f"{self.is_on and departure < _STABLE_WITHIN_K:d}",
            "sour:stab:lim": f"{_STABLE_WITHIN_K}",
            "sour:stab:dat": f"{departure:.3f}",
            "sour:prot:trip": f"{self.heat.level() > self.limits[1] + 10:d}",
            "unit:temp": self.letter,
        }.get(path)

    def _write(self, path: str, value: str) -> str:
        """Returns the error, if any."""
        amount = number(value)
        if path == "*cls":
            self.errors.clear()
        elif path not in ("sour:spo", "outp:stat", "unit:temp"):
            return _UNDEFINED
        elif self.is_local:
            return '-201,"Invalid while in local"'
        elif path == "sour:spo" and amount is not None:
            if not self.allows(amount):
                return '-222,"Data out of range"'
            self.accept(amount)
        elif path == "outp:stat" and value in ("0", "1"):
            self.run(value == "1")
        elif path == "unit:temp" and value in ("c", "f"):
            self.unit = "deg" + value.upper()
        else:
            return '-224,"Illegal parameter value"'
        return ""
