"""Another master on the loop, such as a control system, which reads one device as often as it may."""

from fieldcal._simulator.bench.hart.line import CHARACTER_US, Line
from fieldcal._simulator.bench.hart.messages import ACK, BACK, STX, Listener, Message


class Host(Listener):
    def __init__(self, line: Line, long_address: bytes, primary: bool = True) -> None:
        super().__init__(line)
        self.requests = self.replies = 0
        self._request = Message(STX, long_address, 3, primary=primary)
        self._rt1_us = (33 if primary else 41) * CHARACTER_US
        self._plan = 0
        self._plan_request(self._rt1_us)

    def receive(self, message: Message, intact: bool) -> None:
        mine = message.primary == self._request.primary
        self.replies += intact and mine and message.kind == ACK
        ends_transaction = message.kind == (BACK if message.bursting else ACK)
        if intact and ends_transaction and not mine:
            self._plan_request(CHARACTER_US)
        elif intact and ends_transaction and message.kind == ACK:
            self._plan_request(8 * CHARACTER_US)
        else:
            self._plan_request(self._rt1_us * (2 if message.bursting else 1))

    def _plan_request(self, silence_us: int, after_us: int = 0) -> None:
        self._plan += 1
        plan = self._plan

        def request() -> None:
            if plan != self._plan:
                return
            if self.silent_for(silence_us):
                self.requests += 1
                self._plan_request(self._rt1_us, self.transmit(self._request.on_wire(5)))
            else:
                self._plan_request(self._rt1_us)

        self.line.after(after_us + silence_us, request)
