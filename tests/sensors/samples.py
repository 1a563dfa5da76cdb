"""One sensor of every kind, with the sizes and coefficients that strain the arithmetic most."""

from functools import cache

from thermocouple_its90 import TypeS

from calibrator.sensors.loading import load as load_sensor
from support.sensor_oracles import Oracle, reference_ratio

THERMOCOUPLES = (*"BCDEGJKNRST", "XK", "A-1", "Au/Pt", "Pt/Pd")
# Pt128.1 is the first size to lose a decimal, so it has the coarsest counts.
RTDS = (
    "Pt1 Pt50 Pt100 Pt128.1 Pt500 Pt1000 Pt10000 Pt100-3911 Pt100-3916 Pt100-3926 100P "
    "Cu10 Cu50 Cu100 50M-428 1000M-428 53M-426 Ni100 Ni120 Ni1000 100N"
)

CVD = {"kind": "cvd", "r0": "100.0213", "a": "3.9102e-3", "b": "-5.802e-7", "c": "-4.31e-12"}
STANDARD_S = {"kind": "type-s", "zn": "3.4441", "al": "5.8563", "cu": "10.5689"}
_COEFFICIENTS = {
    4: {"a4": "-1.52e-4", "b4": "1.1e-5"},
    5: {"a5": "-1.81e-4", "b5": "6.3e-5"},
    6: {"a6": "-1.1e-4", "b6": "-2.4e-5", "c6": "3.2e-6", "d": "4.1e-5"},
    7: {"a7": "-1.1e-4", "b7": "-2.4e-5", "c7": "3.2e-6"},
    8: {"a8": "-2.3e-4", "b8": "-1.7e-5"},
    9: {"a9": "1.4e-5", "b9": "-2.9e-5"},
    10: {"a10": "-3.1e-4"},
    11: {"a11": "-2.6e-4"},
}


def sprt(*sub_ranges, rtp="25.50123"):
    probe = {"kind": "its90", "rtp": rtp}
    for number in sub_ranges:
        probe |= _COEFFICIENTS[number]
    return probe


def sprt_table(temperatures):
    w = Oracle(lambda t: 1 + (reference_ratio(t) - 1) * 0.9998, -200, 1000)
    rows = [[str(t), f"{w.signal(t):.6f}", f"{w.slope(t):.7f}"] for t in temperatures]
    return {"kind": "its90-table", "rtp": "25.50123", "rows": rows}


def type_s_table(temperatures):
    return {"kind": "type-s-table", "rows": [[str(t), f"{TypeS.emf(t) * 1.0005:.3f}"] for t in temperatures]}


PROBES = {
    "cvd": CVD,
    **{f"its90-{number}": sprt(number) for number in _COEFFICIENTS},
    "its90-4+6": sprt(4, 6),
    "its90-4+5": sprt(4, 5),
    "its90-5+9": sprt(5, 9),
    "its90-0.25ohm": sprt(6, rtp="0.2498"),
    "its90-industrial": sprt(4, 8, rtp="99.987") | {"a4": "-0.0201", "a8": "-0.0192"},
    "its90-table": sprt_table([-40, 0, 50, 100, 200, 300]),
    "its90-table-sparse": sprt_table([-185, 17, 420, 960]),
    "its90-table-dense": sprt_table(range(0, 320, 10)),
    "type-s": STANDARD_S,
    "type-s-table": type_s_table(range(300, 1200, 100)),
    "type-s-table-dense": type_s_table(range(210, 1300, 35)),
}
SAMPLES = {name: name for name in [*THERMOCOUPLES, *RTDS.split()]} | PROBES


@cache
def loaded(name):
    return load_sensor(SAMPLES[name])
