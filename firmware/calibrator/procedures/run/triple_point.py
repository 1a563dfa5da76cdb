"""An SPRT's resistance at the triple point of water, taken after the run."""

from calibrator import const
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import counts_text, parse, short_text
from calibrator.procedures.results.rtp import rtp_shift_mk
from calibrator.procedures.run.gate import wait_until_steady
from calibrator.procedures.specifications.description import HeatSource
from calibrator.procedures.temperature_scale import TemperatureScale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.task import Standard

_RTP_READINGS = const(4)
# No text sets a gate for the cell. An SPRT that is 0.1 °C off at the triple point is in doubt.
_TRIPLE_POINT_CELL = HeatSource("cell", None, within="0.1", steady="0.002", minutes=2)


def measure_rtp(run: "Run", standard: "Standard") -> None:
    """Its `ohm` is None if the operator skips it."""
    guide = run.guide
    run.disconnect()
    guide.place(Phrase("Triple point of water"))
    entry: Json = {"standard": standard.id, "ohm": None}
    choices = ("Type", "Skip") if standard.is_typed else ("Measure", "Type", "Skip")
    text = "Put {} in the triple point cell.\nSkip uses its certificate's Rtp, and is a deviation."
    certified = parse(str(standard.certified_rtp))
    while not entry["ohm"] and (choice := guide.ask(choices, text, standard.id)) != "Skip":
        if choice == "Measure":
            probe = run.task.sensor(standard.probe)
            gate = wait_until_steady(
                run.station, probe, Ratio(1, 100), _TRIPLE_POINT_CELL, TemperatureScale()
            )
            values = [run.station.read("ohm") for _ in range(_RTP_READINGS)]
            ohm = short_text(from_counts(sum(values), DECIMALS) * Ratio(1, _RTP_READINGS), DECIMALS + 2)
            found = {"gate": gate, "readings": [counts_text(value, DECIMALS) for value in values]}
        else:
            ohm, found = guide.enter((), "Rtp of {}, in Ω", standard.id) or "0", {}
        # 0.1 % is a quarter of a degree: a slip of the finger, or the wrong probe.
        if (parse(ohm) - certified).magnitude() * Ratio(1000) > certified:
            guide.ask(
                ("Again",), "{} Ω cannot be Rtp: the certificate says {} Ω.", ohm, standard.certified_rtp
            )
            continue
        shift = rtp_shift_mk(ohm, str(standard.certified_rtp))
        query = "{} Ω is {} mK from the certificate's Rtp.\nIf it is kept, the record will state this."
        if not shift or guide.ask(("Again", "Keep"), query, ohm, shift) == "Keep":
            entry.update(found, ohm=ohm)
    run.log("rtp", entry)
