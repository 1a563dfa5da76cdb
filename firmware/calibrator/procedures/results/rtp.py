"""Whether an SPRT's resistance at the triple point has moved."""

from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text


def rtp_shift_mk(ohm: str, certified: str) -> "str | None":
    """From the certificate's Rtp, if that is over the 10 mK with which JJF 1407, C.4.1.3 reckons."""
    # W rises by 0.0039885 in a kelvin there.
    shift = (parse(ohm).over(parse(certified)) - Ratio(1)) * Ratio(10**10, 39_885)
    return short_text(shift, 1) if shift.magnitude() > Ratio(10) else None
