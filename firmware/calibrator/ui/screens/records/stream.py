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
_PIECES_IN_A_BEAT = const(16)
_BEFORE_THE_PROCEDURE = const(768)


class RecordStream:
    """A quote inside a text is escaped, so no text can look like one of the marks used here."""

    def __init__(self, stream: "Any") -> None:
        self._read = stream.read
        self._held = b""
        self._pieces = 0

    def until(self, mark: bytes, keep: bool = False, most: int = 0) -> bytes:
        """Goes past the mark, or raises EOFError. With `keep`, returns what came before it.

        With `most` too, only so many of the last bytes are sure to be among that.
        """
        while (at := self._held.find(mark)) < 0:
            piece = self._read(_PIECE)
            if not piece:
                raise EOFError
            self._pieces += 1
            if not self._pieces % _PIECES_IN_A_BEAT:
                beat()
            self._held = self._held[-most if keep else -len(mark) :] + piece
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
        return self._text()

    def _text(self) -> str:
        """After its opening quote."""
        text = self.until(b'"', True)
        while (len(text) - len(text.rstrip(b"\\"))) & 1:
            text += b'"' + self.until(b'"', True)
        return str(json.loads(b'"' + text + b'"'))

    def start(self) -> "Json":
        """The record's first members, which tell of adjustments."""
        members: Json = json.loads(self.until(b',"calibrator":', True) + b"}")
        return members

    def task_name(self) -> str:
        """Much in a task has a name. Its own is the last before its procedure, with its points between."""
        self.until(b',"task":{')
        before = self.until(b',"procedure":', True, _BEFORE_THE_PROCEDURE)
        self._held = before.rpartition(b'"name":"')[2] + self._held
        return self._text()

    def item(self) -> "Json":
        """The next object of a list, or an empty one after the last."""
        self.takes(b",")
        if not self.takes(b"{"):
            return {}
        text = outside = b"{"
        while outside.count(b"{") > outside.count(b"}"):
            text += self.until(b"}", True) + b"}"
            # Every second part lies between quotes.
            parts = text.replace(b"\\\\", b"").replace(b'\\"', b"").split(b'"')
            outside = b"".join(parts[::2])
        item: Json = json.loads(text)
        return item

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
