"""The register with 10,000 instruments and 100,000 records, and how fast commands start.

Verifying so many records would take a quarter of an hour. So the register is filled by the code that
indexes a verified record, with an empty file for each. The records that are timed come in whole.
"""

import dataclasses
import hashlib
import itertools
import random
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from fieldcal._lab import register
from fieldcal._lab.history import history_of, plots
from fieldcal._lab.page.app import laboratory_app
from fieldcal._lab.register import intake
from fieldcal._lab.register.facts import facts_of
from fieldcal._records.sealing import sealed_bytes
from support.stored_records import sample_record

INSTRUMENTS, YEARS, CUSTOMERS, SPRTS = 10_000, 10, 200, 20
TIMED_ADDS, IMPORTED = 100, 300
FIRST_DAY = date(2011, 1, 1)
WHO = "Technician A"


def identity(number):
    return f"TI-{number:05}", f"D-{number:05}", f"示例化工 Example Chemicals {number % CUSTOMERS}"


def fill(lab):
    sample, chance = facts_of(sample_record(), {}), random.Random(1)
    unit, (sprt, calibrator) = sample.units[0], sample.standards
    for year in range(YEARS):
        with lab.transaction():
            for number in range(INSTRUMENTS):
                tag, serial, customer = identity(number)
                day = str(FIRST_DAY + timedelta(365 * year + number % 365))
                errors = [
                    [*row[:2], f"{chance.gauss(0.02 * year, 0.02):.5f}", *row[3:]] for row in unit.errors
                ]
                item = sprt.item | {"serial": f"S-{number % SPRTS}", "certificate": f"T-{year}"}
                facts = dataclasses.replace(
                    sample,
                    name=f"{number:016}-{day}",
                    day=day,
                    started=day,
                    customer=customer,
                    units=[
                        dataclasses.replace(unit, tag=tag, item=unit.item | {"serial": serial}, errors=errors)
                    ],
                    standards=[dataclasses.replace(sprt, item=item), calibrator],
                )
                sha256 = hashlib.sha256(facts.name.encode()).hexdigest()
                file = lab.folder / (path := intake._path(sha256, facts, is_gzip=False))
                file.parent.mkdir(parents=True, exist_ok=True)
                file.touch()
                intake._index(lab, sha256, path, facts, {})
                lab.log(WHO, f"added record {facts.name} ({sha256[:12]})")


def whole_record(number):
    """Two thermometers at five points, of which the first is known."""
    record = sample_record(id=f"whole-{number}", started="2021-06-01T09:00:00")
    tag, serial, customer = identity(number)
    record["task"]["details"]["customer"]["name"] = customer
    record["task"]["units"][0] |= {"tag": tag, "serial": serial}
    for result in record["results"]:
        result["unit"] = result["unit"].replace("TI-201", tag)
    return sealed_bytes(record)


def timed(name, work, target_ms=None, times=9):
    work()
    took, processor = [], time.process_time()
    for _ in range(times):
        started = time.perf_counter()
        work()
        took.append(1000 * (time.perf_counter() - started))
    processor = 1000 * (time.process_time() - processor) / times
    print(f"{name:44}{statistics.median(took):9.1f}{max(took):9.1f}{processor:9.1f}{target_ms or '':>8}")


def in_process(folder):
    def opened(work):
        """Anew each time, as a command or a page does."""

        def run():
            with register.Laboratory(folder) as lab:
                work(lab)

        return run

    records, numbers = iter([whole_record(number) for number in range(TIMED_ADDS + 1)]), itertools.count(5000)

    def instrument_page(lab):
        (found,) = register.instruments_tagged(lab, identity(next(numbers))[0])
        history = history_of(lab, found.id)
        assert history.advice("en") and plots.errors_plot(history, "en") and plots.drift_plot(history, "en")

    def used(lab):
        (sprt,) = register.standards_named(lab, "S-7")
        assert register.calibrations_using(lab, [sprt.id]).total == INSTRUMENTS * YEARS // SPRTS

    print(f"{'In one process, ms':44}   median  slowest      CPU  target")
    timed("Add a record", opened(lambda lab: register.add(lab, next(records), "bench", WHO)), 20, TIMED_ADDS)
    timed("Due list", opened(lambda lab: register.due_list(lab, date.today())), 300)
    timed("Search instruments", opened(lambda lab: register.search(lab, "chemicals ti-099")), 300)
    timed("Search records, few found", opened(lambda lab: register.search_records(lab, "d-04711")), 300)
    timed("Search records, all found", opened(lambda lab: register.search_records(lab, "示例")), 300)
    timed("An instrument's history, advice and plots", opened(instrument_page), 300)
    timed("5,000 calibrations that used a standard", opened(used))


def pages(folder):
    client = laboratory_app(folder).test_client()

    def fetched(address):
        assert client.get(address).status_code == 200

    print("\nWhole pages, without the browser")
    for address in ("/", "/instruments?q=ti-099", "/records?q=示例", "/instruments/4711"):
        timed(address, lambda address=address: fetched(address), 300)
    timed("/standards/1", lambda: fetched("/standards/1"))


def command_ms(*arguments, times=5):
    def once():
        started = time.perf_counter()
        script = "from fieldcal._cli import main; main()"
        subprocess.run([sys.executable, "-c", script, *map(str, arguments)], check=True, capture_output=True)
        return 1000 * (time.perf_counter() - started)

    return min(once() for _ in range(times))


def commands(folder, inbox):
    print("\nWhole commands with Python's start, fastest of five, ms")
    for line in ("--version", "--help", "pull --help", "evaluate --help", "certificate --help"):
        print(f"{line:44}{command_ms(*line.split()):9.0f}")
    for line in ("due --json", "due", "history TI-04711"):
        print(f"{'lab ' + line:44}{command_ms('lab', *line.split(), '--lab', folder):9.0f}")
    inbox.mkdir()
    for number in range(1000, 1000 + IMPORTED):
        (inbox / f"{number}.json").write_bytes(whole_record(number))
    took = command_ms("lab", "add", inbox, "--lab", folder, times=1)
    print(f"{f'lab add, {IMPORTED} records, once':44}{took:9.0f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        laboratory, began = Path(scratch, "lab"), time.perf_counter()
        with register.Laboratory(laboratory) as filled:
            fill(filled)
            print(
                f"{register.search(filled).total} instruments and {register.search_records(filled).total} "
                f"records, filled in {time.perf_counter() - began:.0f} s; the database takes "
                f"{(laboratory / 'register.sqlite').stat().st_size >> 20} MiB\n"
            )
        in_process(laboratory)
        pages(laboratory)
        commands(laboratory, Path(scratch, "inbox"))
