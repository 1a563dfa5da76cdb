"""Tests the connection to a heat source, and sets a temperature by hand. The outer loop makes it safe."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.heat_sources.link import Link, label, safe_temperature
from calibrator.heat_sources.watch import Watch
from calibrator.numeric.text import parse
from calibrator.sensors import TEMPERATURE_DECIMALS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.ui.toolkit.panel import Panel

_BIT_RATES = (1200, 2400, 4800, 9600, 19200, 38400)
_MOST_ADDRESS = const(247)


def show(panel: "Panel") -> None:
    table = panel.heat_source = panel.heat_source or {"protocol": "hart-ascii", "range": ["0", "100"]}
    while True:
        fields = [
            ("Protocol", table["protocol"]),
            ("Bit rate of the port", str(table.get("baud") or panel.say("as delivered"))),
            ("Modbus address", str(table.get("address", 1))),
            ("Lowest setting", table["range"][0] + " °C"),
            ("Highest setting", table["range"][1] + " °C"),
        ]
        panel.frame("Heat source", ("Change", "Test"))
        key, at = panel.browse(panel.rows(fields))
        if key == "BACK":
            return
        if key == "F1":
            _change(panel, table, at, fields[at][0])
        elif key == "F2":
            panel.busy("Asking {}", table["protocol"])
            with Link(panel.context.board, dict(table, id=table["protocol"])) as link:
                if _connect(panel, link):
                    return


def _change(panel: "Panel", table: "Json", at: int, name: str) -> None:
    if at == 0:
        options = [(one, one) for one in sorted(features.PROTOCOLS)]
        table["protocol"] = panel.choose(name, options, table["protocol"]) or table["protocol"]
    elif at == 1:
        rates = [("as delivered", 0)] + [(str(rate), rate) for rate in _BIT_RATES]
        rate = panel.choose(name, rates, table.get("baud", 0))
        if rate:
            table["baud"] = rate
        elif rate == 0:
            table.pop("baud", None)
    elif typed := panel.number(name):
        ends = list(table["range"])
        ends[at == 4] = typed
        if at == 2 and typed.isdigit() and 1 <= int(typed) <= _MOST_ADDRESS:
            table["address"] = int(typed)
        elif at == 2:
            panel.tell("An address is a whole number from 1 to 247.")
        elif parse("-273") <= parse(ends[0]) < parse(ends[1]) <= parse("3000"):
            table["range"] = ends
        else:
            panel.tell("The lowest must be below the highest, and both from -273 to 3000 °C.")


def _connect(panel: "Panel", link: Link) -> bool:
    """Returns whether a temperature was set."""
    try:
        identity = link.identify()
        setting, temperature, _ = link.read()
    except Fault as fault:
        panel.tell("Not possible.\n{}.", fault)
        return False
    watch, safe = None, label(safe_temperature(link.table))
    while True:
        if watch:
            watch.look()
            setting, temperature = watch.setting, watch.temperature
        panel.frame(None, ("Set",))
        text = "{}\nSetting {}\nIt says {}\n\nOnce it is set, leaving this screen sets {}."
        panel.screen.rows(
            panel.screen.wrap(panel.say(text, identity, label(setting), label(temperature), safe))
        )
        key = panel.key()
        if key == "BACK":
            return bool(watch)
        question = "It says {}. Is that so, to a few degrees?\nIf not, check its unit and decimals."
        if key in ("F1", "OK") and (watch or panel.confirm(question, label(temperature))):
            typed = panel.number("Setting, from {} to {} °C", *link.table["range"])
            low, high = map(parse, link.table["range"])
            if typed and low <= parse(typed) <= high:
                panel.busy("One moment…")
                watch = Watch(link, panel.context.board.clock)
                watch.begin(link.set(parse(typed).counts(TEMPERATURE_DECIMALS)))
            elif typed:
                panel.tell("{} °C is outside the limits, and was not sent.", typed)
