"""The stored logs, starting one, and the one that is running."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.instrument.manual.digits import quantity
from calibrator.language import Phrase
from calibrator.numeric.text import parse
from calibrator.ui.toolkit.pictures import TEXT_ROWS
from calibrator.ui.toolkit.screen import BAR_ROW
from calibrator.ui.toolkit.trend import Chart

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any
    from calibrator.instrument.manual.log import Log
    from calibrator.ui.toolkit.panel import Panel

_INPUTS = ("Input 1", "Input 2")


def show(panel: "Panel") -> None:
    """Back leaves a log running."""
    instrument = panel.context.manual
    with features.LOG as logging:
        while True:
            if instrument.log:
                if not _watch(panel, instrument.log):
                    return
            elif instrument.log_fault:
                panel.ask("Logging", ("Close",), instrument.log_fault)
                instrument.log_fault = None
            elif not _browse(panel, logging):
                return


def _browse(panel: "Panel", logging: "Any") -> bool:
    """False for Back."""
    rows = _Rows(panel, logging.logs)
    try:
        if not len(rows):
            key = panel.ask("Logging", ("New",), "No logs yet.") and "F1"
        else:
            panel.frame("Logging", ("New", "", "", "Delete"))
            key, at = panel.browse(rows)  # type: ignore[arg-type]
        if key == "F1":
            _start(panel, logging)
        elif key == "F4":
            name = logging.logs.LOGS.page(at, 1)[0]
            if panel.confirm("Delete this log for good?\n{}", rows[at : at + 1][0]):
                logging.logs.LOGS.delete(name)
    except (Fault, ValueError) as error:
        panel.tell("Not possible.\n{}.", error)
        return True
    return key not in (None, "BACK")


class _Rows:
    """Like a list of the logs' rows, of which only those in view are read."""

    def __init__(self, panel: "Panel", logs: "Any") -> None:
        self._panel, self._logs, self._count = panel, logs, int(logs.LOGS.count())

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, places: slice) -> list[str]:
        rows = []
        for name in self._logs.LOGS.page(places.start, places.stop - places.start):
            digits = "".join(name.split("-")[-2:])
            time = "{}{}{}{}-{}{}-{}{} {}{}:{}{}".format(*digits) if len(digits) >= 14 else name
            rows.append(time + "\t" + self._panel.say("{} readings", self._logs.count_of(name)))
        return rows


def _start(panel: "Panel", logging: "Any") -> None:
    if not (typed := panel.number("Seconds between readings, from 1 to 3600")):
        return
    instrument, seconds = panel.context.manual, parse(typed).counts(0)
    panel.busy("One moment…")
    least, usual = map(_duration, logging.forecast(instrument, seconds))
    text = "Room for at least\n{},\nand unless signals jump, for\n{}."
    if panel.ask(None, ("Start", "Cancel"), text, least, usual) == "Start":
        panel.busy("One moment…")
        logging.start(instrument, panel.context.board, seconds)


def _duration(seconds: int) -> Phrase:
    return Phrase("{} d {} h {} min", seconds // 86_400, seconds // 3600 % 24, seconds // 60 % 60)


def _watch(panel: "Panel", log: "Log") -> bool:
    """False for Back, and True once the log has ended."""
    index, shown, screen = int(not log.inputs[0].function), -1, panel.screen
    instrument, has_both = panel.context.manual, all(one.function for one in log.inputs)
    while instrument.log is log:
        if shown != instrument.logged:
            shown, own = instrument.logged, log.inputs[index]
            panel.title = panel.say("Logging")
            screen.text_row(0, panel.title + "\t" + panel.say("{} readings", shown), True)
            value = panel.say(own.fault) if own.fault else quantity(own.value, own.places, own.unit)
            figures = zip(("Lowest", "Highest", "Mean"), (own.lowest, own.highest, own.mean))
            fields = [(label, quantity(counts, own.places, own.unit)) for label, counts in figures]
            screen.rows(panel.rows([(_INPUTS[index], value)] + fields), TEXT_ROWS)
            _draw(panel, log, index)
            screen.text_row(BAR_ROW, panel.say("Room for at least\t{}", _duration(log.left())))
            screen.soft_keys([panel.say("Stop")] + [panel.say(_INPUTS[1 - index])] * has_both)
        key = panel.key()
        if key == "BACK":
            return False
        if key == "F1" and panel.confirm("Stop the log for good?") and instrument.log is log:
            log.stop()
        if key == "F2" and has_both:
            index = 1 - index
        if key:
            shown = -1
    return True


def _draw(panel: "Panel", log: "Log", index: int) -> None:
    """The readings since the last gap, so that no line bridges one."""
    ring, count = log.trend[index], log.filled[index]
    if not count:
        panel.screen.rows((), first=TEXT_ROWS)
        return
    at = (count - 1) % len(ring)
    chart = Chart(panel.screen, log.inputs[index].band, 0)
    chart.samples = ring[at + 1 : count] + ring[:at]
    chart.add(ring[at], 0)
