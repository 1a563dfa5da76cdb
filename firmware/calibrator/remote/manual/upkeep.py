"""The self-test, and SYSTem's clock, faults and probes."""

from calibrator.drivers.ds3231 import DS3231, days_in, time_text
from calibrator.errors import BadSignal, Fault
from calibrator.instrument.adjustment import Adjustment
from calibrator.instrument.meter import Meter
from calibrator.remote import syntax
from calibrator.remote.manual.values import Number, whole
from calibrator.remote.session import Session
from calibrator.remote.syntax import Refused, quoted, quoted_list
from calibrator.storage import probes
from calibrator.storage.files import TASKS


def _self_test(session: Session) -> int:
    """The ADC, the junction thermometer, the battery, the clock and the adjustment. Queues what fails."""
    faults = session.instrument.notices()
    meter = Meter(session.context.board, Adjustment())
    try:
        meter.junction()
        meter.read("supply")
    except BadSignal:
        pass
    except Fault as fault:
        faults += [] if str(fault) in map(str, faults) else [fault]
    session.instrument.restart()
    for failure in faults:
        session.report(failure)
    return len(faults)


def _faults(session: Session) -> str:
    instrument = session.instrument
    faults = [channel.fault for channel in instrument.inputs]
    faults += [instrument.output.fault, instrument.fault, instrument.junction_fault, instrument.log_fault]
    words = [str(fault) for fault in faults if fault] + [str(notice) for notice in instrument.notices()]
    return quoted_list([word for at, word in enumerate(words) if word not in words[:at]])


def _probes(session: Session) -> str:
    """Named after their task too, since two tasks may hold different certificates of one probe."""
    session.need_outer_loop()
    return quoted_list([task + "/" + one["id"] for task in TASKS.names() for one in probes.of_task(task)])


def _set_clock(session: Session, year: int, month: int, day: Number, *fields: int) -> None:
    time = time_text(year, month, day.counts("", (1, days_in(year, month), 1), 0), *fields)
    if not time:
        raise Refused(syntax.OUT_OF_RANGE)
    DS3231(session.context.board.i2c).set(time)


COMMANDS = (
    (b"*TST?", _self_test),
    (b"SYSTem:FAULt?", _faults),
    (b"SYSTem:PROBe:CATalog?", _probes),
    (
        b"SYSTem:CLOCk",
        _set_clock,
        whole(2000, 2099, 2000),
        whole(1, 12, 1),
        Number,
        whole(0, 23, 0),
        whole(0, 59, 0),
        whole(0, 59, 0),
    ),
    (b"SYSTem:CLOCk?", lambda session: quoted(DS3231(session.context.board.i2c).now())),
)
