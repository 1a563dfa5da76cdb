"""Logging the manual instrument's inputs. `Instrument.step` drives it, so it goes on behind the menus.

It outlives the screen or command that starts it. So they do not import it, but use `features.LOG`.
"""

from array import array

from calibrator import const, features
from calibrator.drivers.ds3231 import DS3231
from calibrator.errors import Conflict, Fault, Invalid
from calibrator.instrument.manual.digits import DECIMALS, shifted
from calibrator.instrument.manual.inputs import Input
from calibrator.sensors.units import from_celsius, to_celsius
from calibrator.storage import logs
from calibrator.storage.files import as_fault

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board
    from calibrator.instrument.manual.instrument import Instrument

# A gap is stored as its cause's place here, so add only to the end. The first stands for any other fault.
CAUSES = ["Fault", "No new reading", "Open sensor", "Over range", "Under range", "Open loop", "Low battery"]
_NO_READING = const(1)
# How a log ended. With 0 it did not say.
_STOPPED = const(1)
_FULL = const(2)

_LONGEST_INTERVAL_S = const(3600)
_SAVE_EVERY_S = const(60)
# Of one input's reading: at most, and while it changes by under 8,000 of its last digit.
_MOST_BYTES = const(4)
_USUAL_BYTES = const(2)
# Work that keeps the instrument from its inputs for longer leaves their values stale.
_STALL_MS = const(2000)
_TREND = const(30)


def forecast(instrument: "Instrument", seconds: int) -> tuple[int, int]:
    """The seconds that a log begun now would last: at least, and usually."""
    room = _room(instrument, seconds) // len([one for one in instrument.inputs if one.function])
    return room // _MOST_BYTES * seconds, room // _USUAL_BYTES * seconds


def _room(instrument: "Instrument", seconds: int) -> int:
    instrument.need_no_log()
    if not 1 <= seconds <= _LONGEST_INTERVAL_S:
        raise Invalid("A log's interval is 1 to 3600 s")
    if not any(channel.function for channel in instrument.inputs):
        raise Conflict("Both inputs are off")
    if not (room := logs.room()):
        raise Conflict("The free flash is kept for a run")
    return room


def start(instrument: "Instrument", board: "Board", seconds: int) -> None:
    room = _room(instrument, seconds)
    # Finding the room takes a while, and the first reading must be new.
    instrument.restart()
    for channel in instrument.inputs:
        channel.fail(None)
    while any(one.function and not (one.filled or one.fault) for one in instrument.inputs):
        board.clock.sleep_ms(20)
        instrument.step()
    log = instrument.log = Log(instrument, board, seconds, room)
    instrument.logged, instrument.log_fault = 0, None
    if not instrument.has_logger:
        # Until `manual_work.make_way`.
        instrument.has_logger = bool(features.LOG.load())
    log.step()


class Log:
    """Allocates only when it saves, about once a minute.

    inputs     like the instrument's, but with the logged readings and their statistics
    trend      for each input, a ring of the last 30; `filled` says how many came since its last gap
    """

    def __init__(self, instrument: "Instrument", board: "Board", seconds: int, room: int) -> None:
        self._instrument, self._clock = instrument, board.clock
        self.inputs = (Input(), Input())
        self.trend = [array("i", bytes(4 * _TREND)) for _ in self.inputs]
        self.filled = [0, 0]
        columns = []
        for number, own, channel in zip((1, 2), self.inputs, instrument.inputs):
            if channel.function:
                own.configure(channel.function, None, channel.wires, "")
                own.unit, own.places, own.band = channel.unit, channel.places, channel.band
                column = {"number": number, "name": own.function, "unit": own.unit, "decimals": own.places}
                if channel.terminal == "ohm":
                    column["wires"] = channel.wires
                elif channel.sensor:
                    column["junction"] = instrument.junction_mode
                columns.append(column)
        time, serial = DS3231(board.i2c).now(), board.serial_number
        self._stepped = self._clock.ticks_ms()
        header = {"serial": serial, "started": time, "seconds": seconds, "inputs": columns}
        name = serial + "-" + time.replace("-", "").replace(":", "").replace("T", "-")
        self._writer = logs.Writer(name, header, room)
        self._columns = len(columns)
        self._seconds = seconds
        self._due_ms = self._stale_ms = 0

    def left(self) -> int:
        """The seconds that it can go on at least."""
        return self._writer.room // (_MOST_BYTES * self._columns) * self._seconds

    def step(self) -> None:
        instrument, now = self._instrument, self._clock.ticks_ms()
        passed_ms = self._clock.ticks_diff(now, self._stepped)
        self._stepped = now
        self._stale_ms = _STALL_MS if passed_ms > _STALL_MS else max(0, self._stale_ms - passed_ms)
        self._due_ms -= passed_ms
        while instrument.log and self._due_ms <= 0:
            self._due_ms += self._seconds * 1000
            self._take(0)
            self._take(1)
            instrument.logged += 1
            if self._writer.room < _MOST_BYTES * self._columns:
                instrument.log_fault = Fault("The log has ended: its room is used up")
                self._save(_FULL)
            elif (instrument.logged - self._writer.count + 1) * self._seconds > _SAVE_EVERY_S:
                self._save(0)

    def stop(self) -> None:
        self._save(_STOPPED)

    def _take(self, index: int) -> None:
        own, channel = self.inputs[index], self._instrument.inputs[index]
        if not own.function:
            return
        value = channel.value
        if value is None or self._stale_ms:
            cause = channel.fault.args[0] if channel.fault and not self._stale_ms else CAUSES[_NO_READING]
            self._writer.put(CAUSES.index(cause) if cause in CAUSES else 0)
            own.fail(channel.fault)
            self.filled[index] = 0
            return
        # The unit of temperature may have been changed since.
        if channel.unit != own.unit:
            value = from_celsius(own.unit, to_celsius(channel.unit, value))
        value = shifted(value, own.places - DECIMALS)
        self._writer.add(min(index, self._columns - 1), value)
        self.trend[index][self.filled[index] % _TREND] = own.take(value, own.places, 0)
        self.filled[index] += 1

    def _save(self, ending: int) -> None:
        instrument = self._instrument
        try:
            self._writer.save(instrument.logged, ending)
        except OSError as error:
            instrument.log_fault, instrument.logged = as_fault(error), self._writer.count
        if ending or instrument.log_fault:
            instrument.log = None
