"""JJF 1407-2013, Calibration Specification for Thermometers of WBGT-index Meters."""

from calibrator.procedures.specifications.description import HeatSource, Specification


class Wbgt(Specification):
    code = "JJF 1407-2013"
    scope_degc = ("5", "120")  # 1
    room_degc = ("15", "25")  # 6.1
    room_humidity = ("30", "80")
    conditions = ("wick-and-globe-off", "chamber-light-off")  # 7.2.1 a, 7.2.2
    warm_up_minutes = 0
    least_points = 4  # 7.2.1 d
    even_points = False
    roles = {  # table 2
        "wet": ("5", "10", "20", "40"),
        "globe": ("20", "40", "60", "120"),
        "dry": ("10", "20", "40", "60"),
    }
    # 7.2.2 and table 1. The chamber serves up to the dry bulb's upper limit (7.2.1 b).
    heat_sources = (
        HeatSource("chamber", "60", within="0.5", steady="0.2", minutes=20),  # ±0.1
        HeatSource("bath", None, within="0.5", steady="0.2", minutes=10, soak_minutes=20),
        # 6.2, the remarks in table 1, rows 3 and 4: another source that meets the requirements.
        HeatSource("dry-block", "60", within="0.5", steady="0.2", minutes=20),
        HeatSource("dry-block", None, within="0.5", steady="0.2", minutes=10, soak_minutes=20),
    )
    sequence = "RUDR"
    counts_both = True  # C.4.2
