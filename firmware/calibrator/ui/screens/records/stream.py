"""Picks parts out of a stored record as it streams by. Its text is canonical, so a key has one spelling."""

import json

from calibrator import const
from calibrator.heartbeat import beat
from calibrator.storage.files import RECORDS
from calibrator.storage.records import open_record

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Iterator, Json

_PIECE = const(512)


class RecordStream:
    """A quote inside a text is escaped, so no text can look like one of the marks used here."""

    def __init__(self, stream: "Any") -> None:
        self._read = stream.read
        self._held = b""

    def until(self, mark: bytes, keep: bool = False) -> bytes:
        """Goes past the mark. With `keep`, returns what came before it. Raises EOFError."""
        while (at := self._held.find(mark)) < 0:
            piece = self._read(_PIECE)
            if not piece:
                raise EOFError
            self._held = (self._held if keep else self._held[-len(mark) :]) + piece
        before, self._held = self._held[:at] if keep else b"", self._held[at + len(mark) :]
        return before

    def takes(self, mark: bytes) -> bool:
        """Goes past the mark, if it comes next."""
        if len(self._held) < len(mark):
            self._held += self._read(_PIECE)
        found = self._held.startswith(mark)
        if found:
            self._held = self._held[len(mark) :]
        return found

    def first_tag(self) -> str:
        self.until(b'"units":[')
        if not self.takes(b'"'):
            self.until(b'"tag":"')
        text = self.until(b'"', True)
        while (len(text) - len(text.rstrip(b"\\"))) & 1:
            text += b'"' + self.until(b'"', True)
        return str(json.loads(b'"' + text + b'"'))

    def next_result(self, with_budget: bool = False) -> "Json":
        """Empty after the last. The first call follows the results' opening bracket."""
        self.takes(b",")
        if not self.takes(b"{"):
            return {}
        head = self.until(b'"budget":[', True)
        budget = self.until(b',"error":', with_budget)
        # The verdict is a result's last member.
        tail = self.until(b',"verdict":', True) + b',"verdict":' + self.until(b"}", True)
        result: Json = json.loads(
            b"{" + head + b'"budget":[' + (budget if with_budget else b"]") + b',"error":' + tail + b"}"
        )
        return result


def results_in(name: str, with_budget: int = -1) -> "Iterator[Json]":
    """Without their budgets, but for the one at that place, which is then the last."""
    with open_record(RECORDS.path(name)) as stream:
        record, place = RecordStream(stream), 0
        record.until(b',"results":[')
        while result := record.next_result(place == with_budget):
            yield result
            if place == with_budget:
                return
            place += 1
            beat()
