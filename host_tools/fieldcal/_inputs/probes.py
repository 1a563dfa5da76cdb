"""Probe files: a thermometer's own certificate, checked by the firmware that will use it."""

import re
from decimal import Context, Decimal
from pathlib import Path
from typing import Any

from calibrator.sensors.loading import load as load_sensor
from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files

# What certificates call a figure, in lower case and without spaces, brackets or underscores.
_OTHER_NAMES = {
    "rtp": ("rtpw", "rwtp", "r0.01", "r0.01°c", "r0.01c", "r0.010°c", "r273.16", "r273.16k"),
    "r0": ("ro", "r0°c", "r0c"),
    "alpha": ("α",),
    "delta": ("δ",),
    "beta": ("β",),
    "zn": ("ezn", "etzn"),
    "al": ("eal", "etal"),
    "cu": ("ecu", "etcu"),
}
_KEYS = {name: key for key, names in _OTHER_NAMES.items() for name in (key, *names)}
_KINDS = {"callendar-van-dusen": "cvd", "callendar-vandusen": "cvd"}
# The unit that may follow a figure.
_UNITS = {
    **dict.fromkeys(("rtp", "r0"), "Ω|[oO]hms?"),
    **dict.fromkeys(("zn", "al", "cu"), "mV"),
    **dict.fromkeys(("alpha", "a"), r"/ ?°C|°C\^?-[1¹]"),
    "b": r"/ ?°C\^?[2²]|°C\^?-[2²]",
    "c": r"/ ?°C\^?[4⁴]|°C\^?-[4⁴]",
    **dict.fromkeys(("delta", "beta"), "°C"),
}
# Callendar's coefficients, and the least and the most that platinum has.
_CALLENDAR = {"alpha": ("0.0037", "0.004"), "delta": ("0.6", "2.4"), "beta": ("-1", "1")}
_DIGITS = Context(prec=14)


def _key(written: str) -> str:
    key = user_files.plain(written).lower()
    bare = re.sub(r"[\s_()]", "", key)
    return _KEYS.get(bare, bare if re.fullmatch(r"[abc]\d+", bare) else key)


def _as_text(value: object, unit: str = "", depth: int = 0) -> Any:
    """Numbers as decimal text. Anything else goes on as text too, for the firmware to refuse by name."""
    if isinstance(value, list) and depth < 2:
        return [_as_text(item, depth=depth + 1) for item in value]
    text = re.sub(f"(?:{unit})$", "", user_files.plain(str(value))).strip()
    # A space may follow the sign, and set the decimals apart in threes.
    text = re.sub(r"^([-+]) ", r"\1", text)
    text = re.sub(r"[.,](?:\d{3} )+\d{1,4}(?!\d)", lambda decimals: decimals[0].replace(" ", ""), text)
    try:
        return str(user_files.setting_number(text))
    except ValueError:
        return str(value)


def _kind(value: object) -> str:
    words = re.sub(r"[\s_-]+", "-", user_files.plain(str(value)).lower())
    return _KINDS.get(words, words.replace("its-90", "its90"))


def _callendar_figure(probe: dict[str, Any], key: str) -> Decimal:
    if key not in probe:
        raise ValueError(f"'{key}' is missing")
    try:
        value = user_files.setting_number(probe[key])
    except ValueError as error:
        raise ValueError(f"'{key}': {error}") from None
    least, most = _CALLENDAR[key]
    if not Decimal(least) <= value <= Decimal(most):
        raise ValueError(f"'{key}' = {probe[key]} is implausible: expected {least} to {most}")
    return value


def _with_a_b_c(probe: dict[str, Any]) -> dict[str, Any]:
    """The same curve by the coefficients of IEC 60751, which are all that the firmware takes."""
    if probe.keys() & {"a", "b", "c"}:
        raise ValueError("give either a, b and c, or alpha, delta and beta: not some of both")
    alpha, delta = _callendar_figure(probe, "alpha"), _callendar_figure(probe, "delta")
    figures = {"a": alpha * (1 + delta / 100), "b": -alpha * delta / 10**4}
    if "beta" in probe:
        figures["c"] = -alpha * _callendar_figure(probe, "beta") / 10**8
    others = {key: value for key, value in probe.items() if key not in _CALLENDAR}
    return others | {key: str(value.normalize(_DIGITS)) for key, value in figures.items()}


def check_probe(table: dict[str, Any]) -> dict[str, Any]:
    """A TOML table as the description that `load_sensor` takes. Raises ValueError naming the key."""
    probe: dict[str, Any] = {}
    for written, value in table.items():
        key = _key(written)
        if key in probe:
            raise ValueError(f"'{key}' is given twice")
        probe[key] = _kind(value) if key == "kind" else _as_text(value, _UNITS.get(key, ""))
    is_callendar = probe.get("kind") == "cvd" and probe.keys() & _CALLENDAR
    if is_callendar:
        probe = _with_a_b_c(probe)
    try:
        load_sensor(probe)
    except ValueError as error:
        raise ValueError(str(error).replace("'c'", "'beta'")) if is_callendar else error from None
    return probe


def check_sensor(table: dict[str, Any]) -> dict[str, Any]:
    """A unit's own platinum sensor. Without a coefficient for below 0 °C, it begins there."""
    keys = {_key(written): value for written, value in table.items()}
    if _kind(keys.get("kind", "cvd")) != "cvd":
        raise ValueError("'kind' must be cvd: r0 with a, b and c, or with alpha, delta and beta")
    usual: dict[str, Any] = {} if "kind" in keys else {"kind": "cvd"}
    if not keys.keys() & {"c", "beta", "range"}:
        usual["range"] = [0, 850]
    return check_probe(table | usual)


def read_probe(path: Path) -> dict[str, Any]:
    table = user_files.read_toml(path)
    try:
        return check_probe(table)
    except ValueError as error:
        raise FieldcalError(f"{path}: {error}") from error
