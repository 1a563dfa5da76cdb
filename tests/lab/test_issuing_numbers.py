"""Numbers follow the pattern and never repeat: after a change of pattern, a crash, or in a race."""

import itertools
import multiprocessing
import os
import shutil
import sys
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldcal import FieldcalError
from fieldcal._lab import issuing, numbering, profile, register
from support.documents import xml_texts
from support.issuing import issued, one_unit, prepared, two_units, without_typesetting

CRASHED = 9


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    without_typesetting(monkeypatch)


@pytest.fixture
def lab(tmp_path):
    with register.Laboratory(tmp_path) as opened:
        yield opened


def next_number(lab, **request):
    return issued(lab, one_unit(), **request)[0].number


@pytest.mark.parametrize(
    ("pattern", "number"),
    [
        ("CAL-{year}-{count:4}", "CAL-2031-0007"),
        ("温字第｛YY｝｛month｝{day}{count：03d}号", "温字第310502007号"),
        ("{count}/%d", "7/%d"),
    ],
)
def test_patterns(pattern, number):
    assert numbering.Series(numbering.checked_pattern(pattern), date(2031, 5, 2)).number(7) == number


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("CAL-{year}", "exactly once"),
        ("{count}{count}", "exactly once"),
        ("{week}{count}", "'{week}' is not one of"),
        ("{count}}", "'}' is not one of"),
        ("X" * 60 + "{count}", "longer than 60"),
    ],
)
def test_bad_patterns(pattern, cause):
    with pytest.raises(ValueError, match=cause):
        numbering.checked_pattern(pattern)


@settings(max_examples=50)
@given(
    st.lists(st.sampled_from(["{year}", "{yy}", "{month}", "{day}", *"1./\\(*温"]), max_size=4),
    st.sampled_from(["{count}", "{count:2}", "{count:6}"]),
    st.dates(date(2000, 1, 1), date(2099, 1, 1)),
    st.integers(1, 10**7),
    st.randoms(),
)
def test_a_number_tells_its_count_and_makes_a_plain_file_name(parts, field, day, count, chance):
    parts.insert(chance.randint(0, len(parts)), field)
    series = numbering.Series("".join(parts), day)
    number = series.number(count)
    assert series.count_of(number) == count and numbering.fits("".join(parts), number)
    name = numbering.file_name(number)
    assert not set(name) & set('\\/:*?"<>|') and name.strip(".") == name


def test_each_year_counts_for_itself_and_goes_on_from_the_last_number(lab):
    profile.save(lab, {"last_number": "CAL-2031-9998"}, "A")
    found = [next_number(lab, day=day) for day in ("2031-05-02", "2032-01-02", "2031-12-31")]
    assert found == ["CAL-2031-9999", "CAL-2032-0001", "CAL-2031-10000"]


def test_another_pattern_skips_what_was_given_and_overwrites_no_file(lab):
    found = []
    for pattern in ("A/1{count}", "a/{count:2}", "A_1{count}"):
        profile.save(lab, {"number_pattern": pattern, "last_number": "a/10" * (pattern[0] == "a")}, "A")
        found += issued(lab, one_unit())
    assert [one.number for one in found] == ["A/11", "a/12", "A_11"]
    for one in found:
        assert xml_texts(issuing.document(lab, one, "dcc"), ".//dcc:uniqueIdentifier") == [one.number]


def test_an_old_copy_of_the_database_gives_no_number_again(tmp_path):
    folder = tmp_path / "lab"
    register.Laboratory(folder).close()
    shutil.copy(folder / "register.sqlite", tmp_path)
    with register.Laboratory(folder) as lab:
        next_number(lab)
    shutil.copy(tmp_path / "register.sqlite", folder)
    with register.Laboratory(folder) as lab:
        with pytest.raises(FieldcalError, match="may be an old copy"):
            next_number(lab)
        profile.save(lab, {"last_number": "CAL-2031-0001"}, "A")
        assert next_number(lab) == "CAL-2031-0002"


def test_documents_that_cannot_be_filed_are_issued_and_kept(lab):
    (lab.folder / "certificates").write_text("in the way")
    batch = prepared(lab, one_unit())
    (one,) = issuing.issue(lab, batch, "A")
    assert "stay in the register's database" in batch.notes[-1]
    kept = issuing.document(lab, one, "dcc")
    (lab.folder / "certificates").unlink()
    assert next_number(lab) == "CAL-2031-0002"
    assert (lab.folder / f"{one.file}.xml").read_bytes() == kept


def started(work, *arguments):
    process = multiprocessing.get_context("fork").Process(target=work, args=arguments, daemon=True)
    process.start()
    return process


def status(process):
    process.join(60)
    return process.exitcode


def whole_certificates(lab):
    """Their numbers, once it is seen that each has its documents and its entry in the log."""
    found = issuing.find_certificates(lab).items[::-1]
    logged = [entry.what for entry in register.log_entries(lab, limit=1000).items]
    for one in found:
        assert xml_texts(issuing.document(lab, one, "dcc"), ".//dcc:uniqueIdentifier") == [one.number]
        assert issuing.document(lab, one, "pdf") and register.record_by_checksum(lab, one.record_sha256)
        assert sum(one.number in what for what in logged) == 1
    assert {path.stem for path in lab.folder.glob("certificates/*/CAL*")} <= {one.number for one in found}
    return [one.number for one in found]


def test_processes_at_once_in_a_new_folder(tmp_path):
    record, together = two_units(), multiprocessing.get_context("fork").Barrier(3)

    def work():
        together.wait(30)
        for _ in range(3):
            with register.Laboratory(tmp_path) as lab:
                issued(lab, record)

    assert [status(one) for one in [started(work) for _ in range(3)]] == [0] * 3
    with register.Laboratory(tmp_path) as lab:
        assert whole_certificates(lab) == [f"CAL-2031-{count:04}" for count in range(1, 19)]


def test_a_crash_at_any_step_issues_all_or_none(tmp_path):
    with register.Laboratory(tmp_path, create=False) as lab:
        batch = prepared(lab, two_units())

    def work(folder, fatal):
        steps = itertools.count()

        def step(is_one):
            if is_one and next(steps) == fatal:
                os._exit(CRASHED)

        with register.Laboratory(folder) as lab:
            writes = (
                "INSERT INTO cert",
                "INSERT INTO unfiled",
                "INSERT INTO log",
                "DELETE FROM un",
                "COMMIT",
            )
            lab.db.set_trace_callback(lambda statement: step(statement.startswith(writes)))
            sys.addaudithook(lambda event, _: step(event == "os.rename"))
            issuing.issue(lab, batch, "A")

    outcomes = []
    for fatal in itertools.count():
        folder = tmp_path / str(fatal)
        if (code := status(started(work, folder, fatal))) == 0:
            break
        assert code == CRASHED
        with register.Laboratory(folder) as lab:
            outcomes.append(len(whole_certificates(lab)))
            assert next_number(lab) == f"CAL-2031-{outcomes[-1] + 1:04}"
            assert len(list(folder.glob("certificates/*/CAL*"))) == 2 * len(whole_certificates(lab))
    assert set(outcomes) == {0, 2} and outcomes == sorted(outcomes)
