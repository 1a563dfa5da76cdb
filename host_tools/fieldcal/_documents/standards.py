"""The standards and heat sources that were used, and whether the results are traceable through them."""

from fieldcal._documents.blocks import ABSENT, Alert, Block, Fields, Heading, Number, Paragraph, Row, Table
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Json
from fieldcal._documents.required import OF_A_STANDARD

Pairs = list[tuple[str, str]]


def name(item: Json) -> str:
    return str(item.get("name") or item["id"])


def _model_and_serial(item: Json) -> str:
    return "\n".join(filter(None, (item.get("model"), item.get("serial")))) or item["id"]


def _range(job: Calibration, item: Json) -> str:
    return job.say("span", *item["range"]).replace(" °", "\u00a0°") if "range" in item else ABSENT


def standard_fields(job: Calibration, standard: Json) -> Pairs:
    fields = [(job.say(word), job.required(standard, key)) for key, word in OF_A_STANDARD.items()]
    return [*fields, (job.say("standard-range"), _range(job, standard))] if "range" in standard else fields


def listed(job: Calibration, as_form: bool) -> list[Block]:
    say = job.say
    if not job.standards:
        return [Paragraph(Alert(say("not-given")))]
    header = ["standard", "model-serial", "accuracy-heading", "standard-certificate", "issuer", "due"]
    widths = [20, 19, 20, 14, 17]
    rows: list[Row] = [
        [name(one), _model_and_serial(one), *(job.required(one, key) for key in OF_A_STANDARD)]
        for one in job.standards
    ]
    # JJF(蒙) 081, annex A, has a place for the range.
    if any("range" in one for one in job.standards) or (as_form and job.procedure == "online"):
        header.insert(2, "standard-range")
        widths.insert(2, 15)
        for row, one in zip(rows, job.standards, strict=True):
            row.insert(2, _range(job, one))
    table = Table([say(key) for key in header], rows, wide=dict(enumerate(widths)))
    return [table, *map(Paragraph, traceability(job))]


def traceability(job: Calibration) -> list[str]:
    say = job.say
    if reasons := job.breaks_in_traceability(say.language):
        return [Alert(say("no-traceability", say.joined("list", *reasons)))]
    is_certified = job.standards and all(one.get("certificate") for one in job.standards)
    return [say("traceability")] if is_certified else []


def heat_source_fields(job: Calibration, source: Json) -> Pairs:
    say = job.say
    points = [taken for taken in job.kept if taken.get("heat_source_id") == source["id"]]
    fields = {
        "kind": say.name(source.get("kind", ABSENT)),
        "source-range": _range(job, source),
        **{
            key: f"±{source[key]} {job.scale.symbol}" if key in source else ABSENT
            for key in ("uniformity", "stability")
        },
        "used-at": job.points(points),
    }
    return [(say(key), value) for key, value in fields.items()]


def heat_sources(job: Calibration) -> list[Block]:
    if not job.heat_sources:
        return []
    say, described = job.say, [heat_source_fields(job, one) for one in job.heat_sources]
    rows: list[Row] = [
        [
            say("brackets", one["name"], one["id"]) if "name" in one else one["id"],
            "\n".join(one[key] for key in ("maker", "model", "serial") if key in one) or ABSENT,
            *(value for _, value in fields),
        ]
        for one, fields in zip(job.heat_sources, described, strict=True)
    ]
    header = [say("heat-source"), say("make"), *(label for label, _ in described[0])]
    return [
        Heading(say("heat-sources")),
        Table(header, rows, wide={0: 20, 1: 17, 3: 17, 4: 12, 5: 12, 6: 15}),
    ]


def constants(job: Calibration) -> list[Block]:
    """What turned the references' readings into temperatures."""
    say, pairs = job.say, []
    for standard in job.standards:
        if "probe" in standard:
            values = (f"{key}\u00a0=\u00a0{value}" for key, value in standard["probe"].items())
            pairs.append((standard["id"], say.joined("list", *values)))
    for entry in job.record["rtp"]:
        if entry["ohm"]:
            text = say("rtp") + say("colon") + entry["ohm"] + " Ω"
            readings = say("readings") + say("colon") + ", ".join(entry.get("readings", ()))
            pairs.append(
                (entry["standard"], say("brackets", text, readings) if "readings" in entry else text)
            )
    blocks: list[Block] = [Fields(pairs)] if pairs else []
    blocks += [_corrections(job, one) for one in job.standards if "corrections" in one]
    return [Heading(say("probes")), *blocks] if blocks else []


def _corrections(job: Calibration, standard: Json) -> Table:
    header = [f"{job.say(word)} / {job.scale.symbol}" for word in ("reference", "correction")]
    rows: list[Row] = [[Number(value) for value in row] for row in standard["corrections"]]
    return Table(header, rows, caption=job.say("corrections-of", standard["id"]))
