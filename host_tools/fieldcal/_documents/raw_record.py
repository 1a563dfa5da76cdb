"""The raw record: the specification's form, every reading in its order, and every budget."""

from fieldcal._documents import sections
from fieldcal._documents.blocks import (
    Alert,
    Block,
    End,
    Fields,
    Heading,
    Number,
    Paragraph,
    Signatures,
    Table,
    Title,
)
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json
from fieldcal._documents.forms import REFERENCES, Row, channel_unit, forms
from fieldcal._documents.results import headed

_READINGS_TO_A_ROW = 3


def form(job: Calibration) -> list[Block]:
    say, calibrator = job.say, job.record["calibrator"]
    general = {
        "number": job.required(job.certificate, "number"),
        "record": job.record["id"],
        "laboratory": job.required(job.laboratory, "name"),
        "customer": job.required(job.customer, "name"),
        "customer-address": job.required(job.customer, "address"),
        "received": job.certificate.get("received"),
        "calibrator": calibrator.get("serial"),
        "firmware": ", ".join(job.firmware),
        "checksum": job.record.get("sha256"),
        "remarks": job.certificate.get("remarks"),
    }
    return [
        Title(say("raw-record")),
        Heading(say("general")),
        Fields([(say(key), value) for key, value in general.items() if value]),
        *sections.description(job),
        *_probes(job),
        *sections.checks(job),
        Heading(say("data")),
        *(forms(job) if job.stages else [Paragraph(Alert(say("none-recorded")))]),
        Signatures([*sections.roles(job)[:2], (say("signed-on"), "")]),
    ]


def printed(job: Calibration) -> list[Block]:
    say, blocks = job.say, form(job)
    if job.record["readings"]:
        blocks += [Heading(say("log")), _log(job)]
    if job.record["results"]:
        blocks.append(Heading(say("budget")))
        if any(not line.get("counted", True) for one in job.record["results"] for line in one["budget"]):
            blocks.append(Paragraph(say("not-counted-note")))
        blocks += [_budget(job, found, job.unit_title(unit, stage)) for unit, stage, found in job.series()]
    return [*blocks, End(say("end-of-record"))]


def _probes(job: Calibration) -> list[Block]:
    pairs = []
    for standard in job.standards:
        if "probe" in standard:
            constants = (f"{key}\u00a0=\u00a0{value}" for key, value in standard["probe"].items())
            pairs.append((standard["id"], job.say.joined("list", *constants)))
    for entry in job.record["rtp"]:
        if entry["ohm"]:
            text = job.say("rtp") + job.say("colon") + entry["ohm"] + " Ω"
            readings = job.say("readings") + job.say("colon") + ", ".join(entry.get("readings", ()))
            pairs.append(
                (entry["standard"], job.say("brackets", text, readings) if "readings" in entry else text)
            )
    return [Heading(job.say("probes")), Fields(pairs)] if pairs else []


def channel_name(job: Calibration, channel: str) -> str:
    return job.say("short-" + REFERENCES[channel]) if channel in REFERENCES else channel


def gate(job: Calibration, taken: Json) -> str:
    return job.say.name(taken.get("gate", ""), "gate-")


def _log(job: Calibration) -> Table:
    say = job.say
    across = min(_READINGS_TO_A_ROW, max(len(taken["readings"]) for taken in job.record["readings"]))
    rows: list[Row] = []
    for taken in job.record["readings"]:
        readings = [
            f"{channel_name(job, channel)}  {value}\u00a0{SYMBOLS[channel_unit(job, taken, channel)]}"
            for channel, value, *_ in taken["readings"]
        ]
        readings += [""] * (-len(readings) % across)
        head: Row = [
            Number(taken["number"]),
            Number(taken["point"]),
            Alert(say("discarded")) if taken.get("discarded") else say(taken["stage"]),
            taken.get("time", sections.ABSENT).replace("T", "\n"),
            gate(job, taken) or sections.ABSENT,
        ]
        for first in range(0, len(readings), across):
            rows.append([*head, *readings[first : first + across]])
            head = [None] * len(head)
    header = [say("take"), headed(say("point"), "degC"), say("stage"), say("time"), say("gate")]
    wide = {0: 5, 2: 10} | {len(header) + index: 23 for index in range(across)}
    return Table([*header, say("left-to-right")], rows, wide)


def budget_header(job: Calibration) -> list[str]:
    keys = ("component", "type", "standard-uncertainty", "unit", "sensitivity", "contribution")
    return [job.say(key) for key in keys]


def budget_rows(job: Calibration, result: Json) -> list[Row]:
    say = job.say
    rows: list[Row] = []
    for line in result["budget"]:
        name = say.name(line["name"], "line-")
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
            ]
        )
    totals = (
        (say("combined"), result["u_c"]),
        (say("brackets", say("expanded-long"), say("unrounded")), result["U"]),
        (say("expanded-long"), result["reported"]["U"]),
    )
    return rows + [[name, "", "", "", "", Number(value)] for name, value in totals]


def _budget(job: Calibration, found: list[Json], caption: str) -> Table:
    rows: list[Row] = [
        [None if index else Number(result["point"]), *row]
        for result in found
        for index, row in enumerate(budget_rows(job, result))
    ]
    *header, last = (name.replace(" |", "\n|") for name in budget_header(job))
    header = [headed(job.say("point"), "degC"), *header, f"{last} / {SYMBOLS[found[0]['error_unit']]}"]
    return Table(header, rows, wide={1: 40}, caption=caption)
