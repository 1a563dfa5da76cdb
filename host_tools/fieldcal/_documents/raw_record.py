"""The raw record: the specification's form, every reading in its order, and every budget."""

from fieldcal._documents import checks, coverage, decisions, sections, standards
from fieldcal._documents.blocks import (
    ABSENT,
    Alert,
    Block,
    End,
    Fields,
    Heading,
    Listing,
    Number,
    Paragraph,
    Row,
    Signatures,
    Table,
    Title,
)
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json
from fieldcal._documents.forms import REFERENCES, channel_unit, forms, pass_label
from fieldcal._documents.results import degrees, headed
from fieldcal._records.contents import with_deadbands

_READINGS_TO_A_ROW = 3
_EFFECTS = ("Certificate", "Drift", "Uniformity", "Stability")


def form(job: Calibration) -> list[Block]:
    say, calibrator = job.say, job.record["calibrator"]
    general = {
        "number": job.required(job.certificate, "number"),
        "record": job.record["id"],
        "laboratory": job.required(job.laboratory, "name"),
        "customer": job.required(job.customer, "name"),
        "customer-address": job.required(job.customer, "address"),
        "customer-contact": job.customer.get("contact"),
        "received": job.certificate.get("received"),
        "calibrator": calibrator.get("serial"),
        "firmware": ", ".join(job.firmware),
        "checksum": job.record.get("sha256"),
        "remarks": job.certificate.get("remarks"),
    }
    notes: list[Block] = [Heading(say("notes")), Listing(coverage.notes(job) + decisions.notes(job))]
    return [
        Title(say("raw-record")),
        Heading(say("general")),
        Fields([(say(key), value) for key, value in general.items() if value]),
        *sections.description(job, as_form=True),
        *standards.constants(job),
        *checks.section(job),
        *(notes if job.stages else []),
        Heading(say("data")),
        *(forms(job) if job.stages else [Paragraph(Alert(say("none-recorded")))]),
        Signatures([*sections.roles(job)[:2], (say("signed-on"), "")]),
    ]


def printed(job: Calibration) -> list[Block]:
    say, blocks = job.say, form(job)
    if job.record["readings"]:
        blocks += [Heading(say("log")), _log(job), *_driven(job)]
        blocks += [Paragraph(say("log-note"))] * job.is_switch
    if budgets := budgeted(job):
        blocks.append(Heading(say("budget")))
        if any(
            not line.get("counted", True) for _, found in budgets for one in found for line in one["budget"]
        ):
            blocks.append(Paragraph(say("not-counted-note")))
        blocks += [_budget(job, found, job.unit_title(unit, found[0])) for unit, found in budgets]
    return [*blocks, End(say("end-of-record"))]


def budgeted(job: Calibration) -> list[tuple[Json, list[Json]]]:
    """Each unit and round with those of its results that are measurements."""
    every = (
        (unit, [one for one in found if not one.get("failure_signal")]) for unit, _, found in job.all_series()
    )
    if job.is_switch:
        return [(unit, [one]) for unit, found in every for one in with_deadbands(found)]
    return [(unit, found) for unit, found in every if found]


def channel_name(job: Calibration, channel: str) -> str:
    if job.is_switch:
        return job.say("channel-" + channel)
    return job.say("short-" + REFERENCES[channel]) if channel in REFERENCES else channel


def gate(job: Calibration, taken: Json) -> str:
    return job.say.name(taken.get("gate", ""), "gate-")


def _when(job: Calibration, taken: Json) -> str:
    """The stage and pass of some readings, and whether they still count."""
    say, superseded = job.say, taken.get("superseded")
    lines = [job.stage_name(taken), pass_label(job, taken)]
    if superseded:
        lines.append(say.joined("colon", say("superseded"), say.joined("comma", *superseded)))
    elif taken.get("discarded"):
        lines.append(say("discarded"))
    text = "\n".join(filter(None, lines))
    return Alert(text) if superseded or taken.get("discarded") else text


def _log(job: Calibration) -> Table:
    say = job.say
    across = min(_READINGS_TO_A_ROW, max(len(taken["readings"]) for taken in job.record["readings"]))
    rows: list[Row] = []
    for taken in job.record["readings"]:
        readings = [
            f"{channel_name(job, channel)}  {value}\u00a0{SYMBOLS[channel_unit(job, taken, channel)]}"
            + (f"\n{more[0]}\u00a0s" if job.is_switch else "")
            for channel, value, *more in taken["readings"]
        ]
        readings += [""] * (-len(readings) % across)
        setting = "\n" + say("setpoint", taken["setpoint"]) if "setpoint" in taken else ""
        head: Row = [
            Number(taken["number"]),
            Number(taken["point"]),
            _when(job, taken),
            taken.get("time", ABSENT).replace("T", "\n"),
            (gate(job, taken) or ABSENT) + setting,
        ]
        for first in range(0, len(readings), across):
            rows.append([*head, *readings[first : first + across]])
            head = [None] * len(head)
    header = [say("take"), headed(say("point"), job.scale.name), say("stage"), say("time"), say("gate")]
    wide = {0: 5, 2: 17 if job.has_passes or job.earlier else 10} | {
        len(header) + index: 23 for index in range(across)
    }
    return Table([*header, say("left-to-right")], rows, wide)


def _driven(job: Calibration) -> list[Block]:
    sources = dict.fromkeys(
        (taken["heat_source_id"], taken["heat_source_identity"])
        for taken in job.record["readings"]
        if "setpoint" in taken
    )
    return [Paragraph(job.say("driven", *source)) for source in sources]


def budget_header(job: Calibration) -> list[str]:
    keys = ("component", "type", "standard-uncertainty", "unit", "sensitivity", "contribution")
    return [job.say(key) for key in keys]


def _line_name(job: Calibration, name: str) -> str:
    """A line that was made from a standard's or a heat source's figure is named "Effect: ID"."""
    effect, _, owner = name.partition(": ")
    owners = [one["id"] for key in ("standards", "heat_sources") for one in job.task.get(key, ())]
    if owner in owners and effect in _EFFECTS:
        return job.say.joined("colon", job.say("effect-" + effect), owner)
    return job.say.name(name, "line-")


def budget_rows(job: Calibration, result: Json) -> list[Row]:
    """Each ends with the unit of its last figure."""
    say, unit = job.say, SYMBOLS[result["error_unit"]]
    rows: list[Row] = []
    for line in result["budget"]:
        name = _line_name(job, line["name"])
        if not line.get("counted", True):
            name = say("brackets", name, say("not-counted"))
        rows.append(
            [
                name,
                line["type"],
                Number(line["u"]),
                SYMBOLS[line["unit"]],
                Number(line["c"]),
                Number(line["cu"]),
                unit,
            ]
        )
    expanded = say("expanded-long", result["k"])
    totals = (
        (say("combined"), Number(result["u_c"]), unit),
        (say("dof"), degrees(result), ""),
        (
            say("brackets", expanded, say("raised" if result.get("cmc") else "unrounded")),
            Number(result["U"]),
            unit,
        ),
        (expanded, Number(result["reported"]["U"]), unit),
    )
    return rows + [[name, "", "", "", "", *figure] for name, *figure in totals]


def _budget(job: Calibration, found: list[Json], caption: str) -> Table:
    rows: list[Row] = [
        [None if index else Number(result["point"]), *row[:-1]]
        for result in found
        for index, row in enumerate(budget_rows(job, result))
    ]
    *header, last = (name.replace(" |", "\n|") for name in budget_header(job))
    header = [
        headed(job.say("point"), job.scale.name),
        *header,
        f"{last} / {SYMBOLS[found[0]['error_unit']]}",
    ]
    return Table(header, rows, wide={1: 40}, caption=caption)
