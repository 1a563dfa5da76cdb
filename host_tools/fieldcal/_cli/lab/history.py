"""`fieldcal lab history`."""

import dataclasses
from pathlib import Path

import click

from fieldcal._cli.lab import lab_option
from fieldcal._cli.lab.choosing import Wanted, choice_options, described, listed, matching, only
from fieldcal._cli.lab.printing import existing, json_option, print_json, print_table
from fieldcal._errors import FieldcalError
from fieldcal._lab import register
from fieldcal._lab.history import History, history_of
from fieldcal._lab.history.drift import DAYS_IN_MONTH, DAYS_IN_YEAR, PointDrift, measured
from fieldcal._lab.history.rtp import RtpHistory
from fieldcal._lab.history.words import Words
from fieldcal._records.findings import LANGUAGES

Json = dict[str, object]


@click.command("history")
@click.argument("tag")
@choice_options
@json_option
@click.option("--plot", type=Path, metavar="FILE.svg", help="Also draw its errors, or an SPRT's Rtp.")
@click.option("--lang", type=click.Choice(LANGUAGES), default="en", help="Of the advice and the plot.")
@lab_option
def history(
    tag: str,
    customer: str | None,
    serial: str | None,
    simulated: bool,
    as_json: bool,
    plot: Path | None,
    lang: str,
    folder: Path,
) -> None:
    """Show an instrument's calibrations and drift, with advice on its interval.

    For a standard: its certificates, and an SPRT's Rtp.
    """
    if plot and plot.suffix.lower() != ".svg":
        raise FieldcalError(f"{plot}: a plot is SVG, so its name must end in .svg")
    with existing(folder) as lab:
        instruments, standards = matching(lab, Wanted(tag, customer, serial, simulated))
        # A standard that was calibrated here is both, and its history is the instrument's.
        if instruments:
            found = history_of(lab, instruments[-1].id)
            every = register.instruments_tagged(lab, tag)
            if others := [one for one in every if one != found.instrument]:
                hint = "Others have this tag; choose with --serial, --customer or --simulated:"
                click.echo(hint + listed(others), err=True)
            _instrument(found, as_json, lang)
        else:
            standard = only(standards)
            readings = register.rtp_readings(lab, standard.id)
            _standard(standard, readings, as_json, lang)
    if plot:
        # Only here, because the documents take long to load.
        from fieldcal._lab.history.plots import errors_plot, rtp_plot

        svg = errors_plot(found, lang) if instruments else rtp_plot(readings, lang, standard.is_simulated)
        if not svg:
            raise FieldcalError(f"{plot}: not written: {tag} has no dated errors and no Rtp to draw")
        plot.write_text(svg, encoding="utf-8")


def calibration_json(one: register.Calibration) -> Json:
    return {
        "date": one.record.day,
        "record": one.record.name,
        "file": one.record.path,
        "tag": one.tag,
        "customer": one.record.customer,
        "serial": one.serial,
        "verdict": one.verdict,
        "as_found_verdict": one.as_found_verdict,
        "adjusted": one.is_adjusted,
        "complete": one.is_complete,
        "replaced": one.is_replaced,
        "field_check": one.record.is_field_check,
        "simulated": one.record.is_simulated,
        "results": [
            {"stage": error.stage, "point": error.point, "verdict": error.verdict}
            | {
                name + "_degC": None if value is None else f"{value:f}"
                for name, value in (
                    ("error", error.error),
                    ("U", error.expanded_u),
                    ("tolerance", error.tolerance),
                    ("hysteresis", error.hysteresis),
                )
            }
            for error in one.errors
        ],
    }


def remarks(one: register.Calibration) -> str:
    holding = {
        "field check": one.record.is_field_check,
        "unfinished": not one.is_complete,
        "replaced by an amendment": one.is_replaced,
        "simulated": one.record.is_simulated,
    }
    return ", ".join(remark for remark, holds in holding.items() if holds)


def _drift_json(one: PointDrift, days: float) -> Json:
    found: Json = {"point": one.point, "intervals": len(one.drifts)}
    if one.fit:
        error, half = one.predicted(days)
        found["degC_a_year"] = round(one.fit.at(DAYS_IN_YEAR), 6)
        found["prediction_degC"] = [round(error - half, 6), round(error + half, 6)]
    return found


def _largest(one: register.Calibration, stage: str, say: Words) -> str:
    errors = measured(one, stage).values()
    worst = max(errors, key=lambda error: error.size, default=None)
    if not worst:
        return ""
    text = f"{say.difference(float(worst.error or 0), digits=3)} at {say.point(worst.point)}"
    if worst.hysteresis:
        text += ", hysteresis " + say.difference(float(worst.hysteresis)).lstrip("+")
    return text


def _instrument(found: History, as_json: bool, language: str) -> None:
    one, advice, say = found.instrument, found.advice(language), found.words(language)
    days = one.interval_months * DAYS_IN_MONTH
    if as_json:
        names = ("tag", "customer", "serial", "interval_months", "last", "due")
        print_json(
            {name: getattr(one, name) for name in names}
            | {
                "simulated": one.is_simulated,
                "calibrations": [calibration_json(each) for each in found.calibrations],
                "drift": [_drift_json(point, days) for point in found.points],
                "advice": dataclasses.asdict(advice),
            }
        )
        return
    state = "retired" if one.is_retired else f"due {one.due or 'unknown'}"
    click.echo(f"{described(one)}\nInterval {found.words('en').months(one.interval_months)}, {state}\n")
    print_table(
        ("Date", "Largest error as found", "As left", "Verdict", "Record", "Remarks"),
        [
            (
                each.record.day or "unknown",
                *(_largest(each, stage, say) for stage in ("as-found", "as-left")),
                *(each.verdict, each.record.name, remarks(each)),
            )
            for each in found.calibrations
        ],
    )
    rows = []
    for point in found.points:
        if point.fit:
            error, half = point.predicted(days)
            band = f"{say.difference(error - half)} to {say.difference(error + half)}"
            rows.append((say.point(point.point), say.difference(point.fit.at(DAYS_IN_YEAR)), band))
    if rows:
        click.echo()
        print_table(("Point", "Drift a year", "Error after the interval, 95 %"), rows)
    click.echo("\n" + advice.reason)


def _standard(
    one: register.Standard, readings: list[register.RtpReading], as_json: bool, language: str
) -> None:
    rtp = RtpHistory(readings)
    if as_json:
        print_json(
            {
                "tag": one.tag,
                "serial": one.serial,
                "due": one.due,
                "simulated": one.is_simulated,
                "calibrations": [dataclasses.asdict(each) for each in one.certificates],
                "rtp": [
                    {"date": each.day, "ohm": each.ohm, "mK": round(rtp.mk(each.ohm), 2)} for each in readings
                ],
                "advice": {
                    "interval_months": None,
                    "basis": "standard",
                    "reason": Words(language)("standard"),
                },
            }
        )
        return
    click.echo(described(one) + "\n")
    if one.certificates:
        rows = [
            (each.number, each.issuer, each.calibrated, each.first_used, each.due)
            for each in one.certificates
        ]
        print_table(("Certificate", "Issuer", "Calibrated", "First used", "Due"), rows)
    else:
        click.echo("No record states its certificate.")
    if readings:
        click.echo()
        measurements = [(each.day, each.ohm, f"{rtp.mk(each.ohm):+.1f}") for each in readings]
        print_table(("Date", "Rtp, Ω", f"mK from {rtp.base_ohm} Ω"), measurements)
        if trend := rtp.trend():
            click.echo(f"\nRtp changes by {trend.at(DAYS_IN_YEAR) - trend.at(0):+.2f} mK a year.")
