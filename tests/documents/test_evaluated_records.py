"""Of readings that were taken elsewhere, a document says only what was entered."""

import pytest

from support.documents import adjusted, compared, evaluated, resealed, simulated, text_of

EVERY = "point,reference,TI-1\n" + "".join(f"{at},{at},{at}.10\n" * 2 for at in range(0, 101, 25))


@pytest.mark.parametrize("format", ["pdf", "raw-pdf", "xlsx", "dcc"])
def test_a_kind_of_heat_source_only_if_one_was_entered(format):
    silent = text_of(compared(more=""), format)
    assert "liquid bath" not in silent and "The heat source was not recorded" in silent
    assert "Heat source: liquid bath" in text_of(compared(), format)
    assert "Heat source: furnace" in text_of(compared(top="heat_source = 'furnace'", more=""), format)


def test_a_junction_only_if_one_was_entered():
    task = 'procedure = "transmitter"\nunit = {tag = "TT", sensor = "K", range = [0, 500]}'
    text = text_of(evaluated(task, "point,TT\n0,4.001\n"))
    assert (
        "Reference junction Not recorded" in text and "Compensated" not in text and "None applied" not in text
    )
    assert "through an ice point" in text_of(adjusted())
    assert "Compensated by the calibrator" in text_of(simulated("transmitter"))


def test_checks_that_were_not_entered_are_shown_so_and_nothing_vouches_for_them():
    record = resealed(compared(EVERY), checks=[{"check": "appearance", "unit": "TI-1", "result": "pass"}])
    assert record["deviations"] == []
    text = text_of(record)
    assert "Appearance TI-1 — — Satisfactory" in text and text.count("Appearance") == 1
    for name in ("Display and keys", "Insulation resistance", "Warm-up"):
        assert f"{name} TI-1 — — Not recorded" in text
    for said in (text, text_of(record, "dcc")):
        assert "None." not in said and "shown as not recorded, are not assessed" in said


def test_only_checks_that_apply_are_missed():
    assert "Insulation" not in text_of(compared(unit="resolution = 0.01\nbattery = true"))


def test_a_run_vouches_for_what_it_watched():
    text = text_of(simulated("thermometer"))
    assert "Deviations from the specification None." in text and "Not recorded" not in text
