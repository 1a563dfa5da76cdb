"""The power fails in the middle of a flash write or erase, and leaves that half done.

The work is done once while its flash operations are logged. Each cut then starts from the flash as it was at
that moment. A seeded sample runs by default; `make power-cuts` runs them all.
"""

import json
import os
import random
from decimal import Decimal

import pytest

from fieldcal._simulator.bench.flash import BLOCK_BYTES, Flash
from fieldcal._simulator.flash_image import mounted
from instrument.rig import connected
from support.rig import Rig
from ui.hand import Hand

TASK = """name = "TT-1"
procedure = "transmitter"
points = [0, 100, 200]
[[unit]]
tag = "TT-1"
sensor = "K"
range = [0, 200]
"""


class LoggingFlash(Flash):
    """Logs each operation with what `note()` says at that moment."""

    def __init__(self, flash, note=lambda: None):
        super().__init__(flash.image)
        self._first, self._note, self._log = bytes(flash.image), note, []

    def program(self, address, data):
        self._log.append((address, data, self._note()))
        super().program(address, data)

    def erase(self, address):
        self._log.append((address, None, self._note()))
        super().erase(address)

    def cuts(self, what, sample):
        """Each is the flash after a cut, and the note."""
        every = range(len(self._log))
        chosen = (
            every
            if os.environ.get("FIELDCAL_POWER_CUTS") == "all"
            else random.Random(9).sample(every, sample)
        )
        print(f"\n{what}: {len(chosen)} of {len(every)} cuts")
        flash = Flash(self._first)
        for index, (address, data, note) in enumerate(self._log):
            if index in chosen:
                cut = Flash(flash.image)
                if data is None:
                    cut.image[address : address + BLOCK_BYTES // 2] = b"\xff" * (BLOCK_BYTES // 2)
                else:
                    cut.program(address, data[: len(data) // 2])
                yield cut, note
            flash.erase(address) if data is None else flash.program(address, data)


def contents(flash, *folders):
    found = {}
    with mounted(flash) as files:
        for folder in folders:
            for name in files.listdir(folder) if folder in files.listdir() else ():
                with files.open(f"{folder}/{name}", "rb") as file:
                    found[f"{folder}/{name}"] = file.read()
    return found


@pytest.fixture(scope="module")
def used_flash():
    """With a task, an adjustment and a finished record."""
    return Rig(TASK, seed=5).run().circuit.flash


def boot_and_resume(flash, is_over):
    rig, off_at_start = Rig(TASK), []
    rig.circuit.flash = flash

    def answer(_):
        if not off_at_start:
            off_at_start.append(rig.circuit.front_end.outputs_are_off)
        return "" if is_over else None

    rig.run(answer, lambda: is_over and off_at_start)
    assert off_at_start == [True]
    return rig


def test_in_a_calibration(used_flash):
    kept = contents(used_flash, "records", "adjustment", "tasks")
    whole = Rig(TASK)

    def points_shown():
        return {screen.heading.split()[0] for screen in whole.screens if "Repeat" in screen.soft_keys}

    whole.circuit.flash = logged = LoggingFlash(used_flash, points_shown)
    name = whole.circuit.unique_id.hex().upper()
    (expected,) = (record for record in whole.run().records() if record["id"].startswith(name))

    for flash, finished in logged.cuts("calibration", 5):
        left = contents(flash, "records", "run")
        rig = boot_and_resume(flash, any(name in path for path in left) and "run/journal" not in left)
        assert kept.items() <= contents(flash, "records", "adjustment", "tasks").items()
        (record,) = (record for record in rig.records() if record["id"].startswith(name))
        assert [taken["point"] for taken in record["readings"]] == ["0", "100", "200"]
        for taken, first in zip(record["readings"], expected["readings"], strict=True):
            assert taken == first or taken["point"] not in finished
        for result in record["results"]:
            planted = rig.scene.planted_error(result)
            assert float(result["error_degC"]) == pytest.approx(
                planted, abs=float(result["reported"]["U_degC"])
            )


def test_in_a_change_of_settings(used_flash):
    def change(hand, label, value):
        hand.press("Menu").select("Settings", label, value)

    first = Hand(TASK)
    first.circuit.flash = Flash(used_flash.image)
    with first:
        change(first, "Temperature unit", "°F")
    kept = contents(first.circuit.flash, "records", "adjustment", "tasks")
    second = Hand(TASK)
    second.circuit.flash = logged = LoggingFlash(first.circuit.flash)
    with second:
        change(second, "Temperature unit", "K")
    assert json.loads(second.file("settings.json"))["temperature_unit"] == "K"

    for flash, _ in logged.cuts("settings", 2):
        hand = Hand(TASK)
        hand.circuit.flash = flash
        with hand:
            assert hand.circuit.front_end.outputs_are_off
            assert hand.press("Menu").select("Settings").value("Temperature unit") in ("°F", "K")
        assert contents(flash, "records", "adjustment", "tasks") == kept


def test_in_an_adjustment(used_flash):
    """Afterwards the whole of the old adjustment is in force, or the whole of the new one."""

    def volts(remote):
        remote.circuit.adc.is_noisy = False
        remote.terminals.apply("V", 20)
        return round(Decimal(remote.ask("MEAS:VOLT?")), 2)

    kept = contents(used_flash, "records", "tasks")
    rig = Rig(TASK, seed=5)
    rig.circuit.flash = logged = LoggingFlash(used_flash)
    with connected(rig) as remote:
        remote.do("CAL:SEC:STAT OFF,1234")
        for point, applied, stated in (("ZERO", 0, 0), ("GAIN", 20, 20.1)):
            remote.ask(f'CAL:POIN? "measure 30 V",{point}')
            remote.terminals.apply("V", applied)
            remote.do(f"CAL:VAL {stated}")
        remote.do("CAL:STOR 12;:CAL:SEC:STAT ON")
        assert volts(remote) == Decimal("20.1")

    for flash, _ in logged.cuts("adjustment", 2):
        rig.circuit.flash = flash
        with connected(rig) as remote:
            assert remote.front_end.outputs_are_off
            assert "damaged" not in remote.ask("SYST:FAUL?")
            assert volts(remote) in (20, Decimal("20.1"))
        assert contents(flash, "records", "tasks") == kept
