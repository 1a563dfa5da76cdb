"""The certificate: a cover, a description of the calibration, and the results."""

from datetime import date

from fieldcal._documents import checks, decisions, results, sections, switches
from fieldcal._documents.blocks import (
    Alert,
    Block,
    Cover,
    End,
    Heading,
    Listing,
    Number,
    Paragraph,
    Table,
    Title,
)
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Json
from fieldcal._documents.plot import plots

# Beyond this many characters the cover points to the list of items instead.
_LONGEST_ON_COVER = 200


def certificate(job: Calibration) -> list[Block]:
    say = job.say
    blocks: list[Block] = [_cover(job), *sections.description(job), Title(say("results"), new_page=True)]
    blocks += checks.section(job)
    blocks.append(Heading(say("measurement-error" if job.is_transmitter else "indication-error")))
    for unit in job.units:
        stages = [found for stage in job.stages if (found := job.results(unit, stage))]
        for found in stages:
            if job.is_switch:
                blocks += switches.blocks(job, unit, found[0])
                continue
            blocks += _tables(job, found, job.unit_title(unit, found[0]))
            blocks += map(Paragraph, decisions.conclusions(job, found))
        if stages:
            blocks += [*map(Paragraph, decisions.not_read_as_left(job, unit)), *plots(job, unit)]
        else:
            blocks += [Heading(job.unit_title(unit), 2), Paragraph(Alert(say("no-results")))]
    blocks += [Heading(say("notes")), Listing(sections.notes(job))]
    if job.certificate.get("remarks"):
        blocks += [Heading(say("remarks")), Paragraph(job.certificate["remarks"])]
    return [*blocks, End(say("end"))]


def _tables(job: Calibration, found: list[Json], caption: str) -> list[Table]:
    layout = results.points_across if job.procedure == "wbgt" else results.points_down
    columns = results.columns(job, found)
    if "tolerance" in columns:
        heading, limits = columns["tolerance"]
        columns["tolerance"] = (heading, [limit and Number("±" + limit) for limit in limits])
    ending = "_" + job.scale.name
    if "hysteresis" + ending not in columns:
        return layout(list(columns.values()), caption)
    # Both strokes in two units are too wide for one table.
    in_degrees = [columns["point"], *(columns.pop(key) for key in list(columns) if key.endswith(ending))]
    as_temperature = job.say("brackets", caption, job.say("as-temperatures"))
    return layout(list(columns.values()), caption) + layout(in_degrees, as_temperature)


def _cover(job: Calibration) -> Cover:
    say, issue = job.say, job.issue
    pairs = [
        (say("customer"), job.required(job.customer, "name")),
        (say("customer-address"), job.required(job.customer, "address")),
        *([(say("customer-contact"), job.customer["contact"])] if job.customer.get("contact") else []),
        (say("name"), _of_all(job, [job.unit_name(unit) for unit in job.units])),
    ]
    for key in ("model", "serial", "maker"):
        pairs.append((say(key), _of_all(job, [job.required(unit, key) for unit in job.units])))
    pairs.append((say("specification"), job.specification()))
    first, last = _long_date(job, job.first_day), _long_date(job, job.last_day)
    days = first if first == last else say("dates", first, last)
    address = [(say("laboratory-address"), job.required(job.laboratory, "address"))]
    if job.laboratory.get("contact"):
        address.append((say("contact"), job.laboratory["contact"]))
    return Cover(
        laboratory=job.laboratory.get("name") or Alert(say("laboratory") + " " + say("not-given")),
        title=say("certificate"),
        subtitle=say("certificate-subtitle"),
        number=(say("number") + say("colon"), job.required(job.certificate, "number")),
        pairs=pairs,
        roles=sections.roles(job),
        dates=[
            (say("received"), _long_date(job, job.certificate.get("received"))),
            (say("date"), days or Alert(say("not-given"))),
            (say("issued"), _long_date(job, job.certificate.get("issued"))),
        ],
        seal=say("seal"),
        statements=[say("only-this-item"), say("no-partial-copy")]
        + ([say("signed-by", issue.signer)] if issue.signer else []),
        address=[(label + say("colon"), value) for label, value in address],
        amendment=sections.amendment(job),
        accreditation=issue.accreditation_number and say("accreditation", issue.accreditation_number),
        logo=issue.logo,
        accreditation_mark=issue.accreditation_mark,
        seal_picture=issue.seal,
        signatures=[issue.signatures.get(name) for _, name in sections.roles(job)],
    )


def _of_all(job: Calibration, values: list[str]) -> str:
    distinct = list(dict.fromkeys(values))
    if len(distinct) == 1:
        return distinct[0]
    text = job.say.joined("list", *distinct)
    return text if len(text) <= _LONGEST_ON_COVER else job.say("see-items")


def _long_date(job: Calibration, day: str | None) -> str:
    return job.say("long-date", *date.fromisoformat(day).timetuple()[:3]) if day else ""
