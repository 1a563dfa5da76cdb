"""An instrument's history: its drift, and advice on its interval. `plots` draws it, and an SPRT's Rtp.

history = history_of(lab, instrument_id)
history.advice("en").reason, plots.errors_plot(history, "en"), plots.drift_plot(history, "en")
plots.rtp_plot(register.rtp_readings(lab, standard_id), "en")
"""

from fieldcal._lab import register
from fieldcal._lab.history.advice import Advice, advise
from fieldcal._lab.history.drift import point_drifts, weakest
from fieldcal._lab.history.words import Words

__all__ = ["Advice", "History", "history_of"]


class History:
    def __init__(self, instrument: register.Instrument, calibrations: list[register.Calibration]) -> None:
        self.instrument = instrument
        # The oldest first.
        self.calibrations = calibrations
        self.counted = [one for one in calibrations if not one.is_replaced]
        self.points = point_drifts(self.counted)
        self.weakest = weakest(self.points)

    def words(self, language: str) -> Words:
        """With figures in the scale of its newest calibration."""
        return Words(language, self.calibrations[-1].record.scale)

    def advice(self, language: str) -> Advice:
        months = self.instrument.interval_months
        return advise(self.counted, self.points, self.weakest, months, self.words(language))


def history_of(lab: register.Laboratory, instrument_id: int) -> History:
    return History(register.instrument(lab, instrument_id), register.calibrations_of(lab, instrument_id))
