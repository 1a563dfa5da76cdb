"""A master's data link: whose turn it is, time-outs and retries. It never waits, and allocates nothing."""

from calibrator import const
from calibrator.hart import DAMAGED_REPLY, LOOP_BUSY, NO_REPLY
from calibrator.hart.frames import BURST, INTACT, REPLY, REQUEST, Decoder, data_offset

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    class Modem(Protocol):
        def send(self, frame: bytes) -> None: ...
        def sending(self) -> bool: ...
        def release(self) -> None: ...
        def carrier(self) -> bool: ...
        def read(self) -> int: ...


TRIES = const(4)

_TICKS = const(0x3FFFFFFF)
# HART's timers: 33, 41 and 8 characters of 9.167 ms, rounded up.
_RT1_PRIMARY_MS = const(303)
_RT1_SECONDARY_MS = const(376)
_RT2_MS = const(74)
# A turn is taken at the first poll. It lapses two characters before anyone else may start, at RT2.
_TURN_MS = const(55)
_GAP_MS = const(28)
_URGENT_MS = const(100)
_BUSY_PAUSE_MS = const(250)
_MOST_BUSY_REPLIES = const(60)
# Longer than the other master's longest request and reply together.
_PATIENCE_MS = const(8000)


class Link:
    """`start` a request, then `poll` until it returns False.

    `code` is then the response code or a failure; `status` and `data[:size]` are the rest of the reply, and
    `is_bursting` is its burst mode bit.
    """

    def __init__(self, modem: "Modem", primary: bool = False) -> None:
        self.primary = primary
        self.code = NO_REPLY
        self.status = self.size = 0
        self.is_bursting = False
        self.data = bytearray(253)
        # The request is about to end. A poll that comes late now leaves the carrier on over the reply.
        self.urgent = False
        self._modem = modem
        self._decoder = Decoder(self._found)
        self._rt1_ms = self._quiet_ms = _RT1_PRIMARY_MS if primary else _RT1_SECONDARY_MS
        self._request = b""
        self._sending = self._awaiting = self._bursting = self._garbled = False
        self._tries = self._tries_left = self._busy_replies = self._pause_ms = 0
        # Ticks, or -1 for never.
        self._now = self._polled = self._heard = self._turn = self._began = -1

    def start(self, request: bytes, tries: int = TRIES) -> None:
        """`request` comes from `frames.request`."""
        self.cancel()
        self._request = request
        self._tries = self._tries_left = tries
        self.code = NO_REPLY
        self.size = self._busy_replies = self._pause_ms = 0
        self._began = -1

    def cancel(self) -> None:
        if self._sending:
            self._modem.release()
        self._request = b""
        self._awaiting = self.urgent = False

    def poll(self, now_ms: int) -> bool:
        """True while the request is in hand. Call it every few milliseconds."""
        self._polled, self._now = self._now, now_ms & _TICKS
        if self._began < 0:
            self._began = self._now
        if self._sending or self._heard < 0:
            self._heard = self._now
        self._sending = self._sending and self._modem.sending()
        self.urgent = self._sending and self._since(self._began) > len(self._request) * 55 // 6 - _URGENT_MS
        if not self._sending and not self._listen() and self._request:
            self._use_silence()
        if self._request and self._since(self._began) > _PATIENCE_MS:
            self.code = LOOP_BUSY
            self.cancel()
        return bool(self._request)

    def _since(self, ticks: int) -> int:
        return (self._now - ticks) & _TICKS

    def _listen(self) -> bool:
        """True while another station's carrier is on."""
        byte = self._modem.read()
        while byte >= 0:
            self._heard = self._now
            self._garbled = True
            self._decoder.feed(byte)
            byte = self._modem.read()
        if self._modem.carrier():
            self._heard = self._now
            return True
        if self._since(self._heard) > _GAP_MS:
            self._decoder.end()
        return False

    def _use_silence(self) -> None:
        silence_ms = self._since(self._heard)
        if self._awaiting:
            if silence_ms >= self._rt1_ms:
                if self._garbled:
                    self.code = DAMAGED_REPLY
                if self._bursting:
                    # The bursting device has run the same timer, and goes first.
                    self._heard = self._now
                self._try_failed()
        elif self._since(self._began) >= self._pause_ms:
            if silence_ms >= self._quiet_ms:
                self._bursting = False
            elif self._turn < 0 or self._since(self._turn) > _TURN_MS:
                return
            self._decoder.end()
            self._sending = self._awaiting = True
            self._garbled = False
            self._began, self._turn, self._quiet_ms = self._now, -1, self._rt1_ms
            self.urgent = len(self._request) * 55 // 6 < _URGENT_MS
            self._modem.send(self._request)

    def _try_failed(self) -> None:
        self._awaiting = False
        self._began, self._pause_ms = self._now, 0
        self._tries_left -= 1
        if self._tries_left <= 0:
            self._request = b""

    def _found(self, frame: bytearray, size: int, verdict: int) -> None:
        self._turn, self._quiet_ms = -1, self._rt1_ms
        if verdict != INTACT:
            return
        kind, ours = frame[0] & 7, frame[1] >> 7 == self.primary
        if kind == BURST or (kind == REPLY and frame[1] & 0x40):
            self._bursting = True
        if kind != REQUEST and (kind == BURST or not self._bursting):
            if not ours:
                # It ended after the poll before this one, unless it was dug out of older noise.
                self._turn = self._polled if self._heard == self._now else -1
            elif kind == REPLY:
                self._quiet_ms = _RT2_MS
        if self._awaiting:
            if kind == REPLY and ours and self._answers_request(frame):
                self._take_reply(frame, size)
            else:
                self._try_failed()

    def _answers_request(self, frame: bytearray) -> bool:
        request = self._request
        start = 0
        while request[start] == 0xFF:
            start += 1
        offset = data_offset(request[start])
        command = request[start + offset - 2]
        if (frame[0] ^ request[start]) & 0x80 or frame[data_offset(frame[0]) - 2] != command:
            return False
        differences = (frame[1] ^ request[start + 1]) & 0x3F
        for index in range(2, offset - 2):
            differences |= frame[index] ^ request[start + index]
        # A search by tag is broadcast, and the device may answer under its own address.
        return not differences or command in (11, 21)

    def _take_reply(self, frame: bytearray, size: int) -> None:
        offset = data_offset(frame[0])
        code = self.code = frame[offset]
        if code & 0x80:
            self._try_failed()
            return
        self._awaiting = False
        self.status, self.is_bursting = frame[offset + 1], bool(frame[1] & 0x40)
        # Busy, or a delayed response that has started, is running or is in conflict.
        if code in (32, 33, 34, 36) and self._busy_replies < _MOST_BUSY_REPLIES:
            self._busy_replies += 1
            self.code, self._tries_left = NO_REPLY, self._tries
            self._began, self._pause_ms = self._now, _BUSY_PAUSE_MS
            return
        self.size = size - offset - 3
        for index in range(self.size):
            self.data[index] = frame[offset + 2 + index]
        self._request = b""
