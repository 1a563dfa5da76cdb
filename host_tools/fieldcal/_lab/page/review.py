"""A record as the page shows it, in the blocks and words of its documents."""

from typing import NamedTuple

from fieldcal._documents import checks, decisions, raw_record, results, standards, switches
from fieldcal._documents.blocks import Alert, Block, Fields, Heading, Listing, Paragraph
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.items import unit_fields
from fieldcal._documents.method import method_fields


class Review(NamedTuple):
    # Each heading with its findings.
    findings: dict[str, list[str]]
    results: list[Block]
    budget: list[Block]
    description: list[Block]


def review(job: Calibration) -> Review:
    say = job.say
    findings = {"gaps": job.gap_texts(), "warnings": job.warnings(), "deviations": job.deviations()}
    notes: list[Block] = [Heading(say("notes")), Listing(said)] if (said := decisions.notes(job)) else []
    return Review(
        {say(key): texts for key, texts in findings.items() if texts},
        _results(job),
        _budget(job),
        [
            *(Fields(unit_fields(job, unit)) for unit in job.units),
            Heading(say("method")),
            Fields(method_fields(job)),
            Heading(say("standards")),
            *standards.listed(job, as_form=False),
            *standards.heat_sources(job),
            *checks.section(job),
            *notes,
        ],
    )


def _results(job: Calibration) -> list[Block]:
    blocks: list[Block] = []
    for unit in job.units:
        stages = [found for stage in job.stages if (found := job.results(unit, stage))]
        for found in stages:
            if job.is_switch:
                blocks += switches.blocks(job, unit, found[0])
                continue
            columns = list(results.columns(job, found).values())
            blocks += results.points_down(columns, job.unit_title(unit, found[0]))
            blocks += map(Paragraph, decisions.conclusions(job, found))
        blocks += map(Paragraph, decisions.not_read_as_left(job, unit))
        if not stages:
            blocks += [Heading(job.unit_title(unit)), Paragraph(Alert(job.say("no-results")))]
    return blocks


def _budget(job: Calibration) -> list[Block]:
    """The last part of the raw record, without its end mark."""
    printed, heading = raw_record.printed(job), Heading(job.say("budget"))
    return printed[printed.index(heading) + 1 : -1] if heading in printed else []
