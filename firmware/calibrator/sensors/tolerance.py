"""The tolerance classes of IEC 60751 (platinum) and IEC 60584-1 (thermocouples)."""

from calibrator.sensors.curve import OutOfRange

# A class: the ends in °C, a constant in 0.01 °C, and a part of |t| in 10^-4.
# Platinum adds the two. A thermometer's class is for a wire-wound element unless it says film.
_PLATINUM = {
    "AA": (-50, 250, 10, 17),
    "A": (-100, 450, 15, 20),
    "B": (-196, 600, 30, 50),
    "C": (-196, 600, 60, 100),
    "AA film": (0, 150, 10, 17),
    "A film": (-30, 300, 15, 20),
    "B film": (-50, 500, 30, 50),
    "C film": (-50, 600, 60, 100),
    "W0.1": (-100, 350, 10, 17),
    "W0.15": (-100, 450, 15, 20),
    "W0.3": (-196, 660, 30, 50),
    "W0.6": (-196, 660, 60, 100),
    "F0.1": (0, 150, 10, 17),
    "F0.15": (-30, 300, 15, 20),
    "F0.3": (-50, 500, 30, 50),
    "F0.6": (-50, 600, 60, 100),
}
# Thermocouples take the greater of the two, except class 1 of R and S, which adds the part above 1100 °C.
_THERMOCOUPLES = {
    "KN": {"1": (-40, 1000, 150, 40), "2": (-40, 1200, 250, 75), "3": (-200, 40, 250, 150)},
    "E": {"1": (-40, 800, 150, 40), "2": (-40, 900, 250, 75), "3": (-200, 40, 250, 150)},
    "J": {"1": (-40, 750, 150, 40), "2": (-40, 750, 250, 75)},
    "T": {"1": (-40, 350, 50, 40), "2": (-40, 350, 100, 75), "3": (-200, 40, 100, 150)},
    "RS": {"1": (0, 1600, 100, 30), "2": (0, 1600, 150, 25)},
    "B": {"2": (600, 1700, 150, 25), "3": (600, 1700, 400, 50)},
}


def classes(sensor_name: str) -> dict[str, tuple[int, int, int, int]]:
    """The classes that the standards define for a sensor, by its canonical name."""
    if sensor_name[:2] == "Pt" and sensor_name[2:].replace("-385", "").replace(".", "").isdigit():
        return _PLATINUM
    for letters, table in _THERMOCOUPLES.items():
        if len(sensor_name) == 1 and sensor_name in letters:
            return table
    return {}


def find_class(sensor_name: str, written: str) -> str:
    """The key in `classes` for "A" or "class A", in any letter case. Raises ValueError with the choices."""
    wanted = "".join(written.upper().split())
    names = sorted(classes(sensor_name))
    for name in names:
        key = name.upper().replace(" ", "")
        if wanted in (key, "CLASS" + key):
            return name
    raise ValueError(f"{sensor_name} has no class '{written}'; it has {', '.join(names) or 'none'}")


def tolerance(sensor_name: str, class_name: str, temperature: int) -> int:
    """The half-width in temperature counts, rounded down. OutOfRange where the class does not apply.

    Asked once for a point, so it may allocate.
    """
    table = classes(sensor_name)
    class_name = find_class(sensor_name, class_name)
    low, high, constant, part = table[class_name]
    if not low * 100000 <= temperature <= high * 100000:
        raise OutOfRange(temperature > high * 100000)
    if table is _PLATINUM:
        return constant * 1000 + abs(temperature) * part // 10000
    if sensor_name in "RS" and class_name == "1":
        return constant * 1000 + max(temperature - 110000000, 0) * part // 10000
    return max(constant * 1000, abs(temperature) * part // 10000)
