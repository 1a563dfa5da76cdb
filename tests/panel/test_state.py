import json
from pathlib import Path

import pytest

from fieldcal import FieldcalError
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.flash_image import mounted, write_files
from fieldcal._simulator.state import StateFolder, update_firmware

SAMPLES = Path(__file__).parents[1] / "samples"


def contents(flash):
    found = {}
    with mounted(flash) as files:
        for folder, _, names in files.walk("/"):
            for name in names:
                with files.open(f"{folder}/{name}", "rb") as file:
                    found[f"{folder}/{name}".lstrip("/")] = file.read()
    return found


def test_new_firmware_replaces_the_old_and_keeps_the_users_files():
    users = {"records/a.json": b"r", "tasks/b.json": b"t", "run/journal": b"j", "calibrator.txt": b"n"}
    old = {"main.py": b"old", "calibrator/kept.mpy": b"same", "calibrator/gone/deep/x.mpy": b"x"}
    new = {"main.py": b"new", "calibrator/kept.mpy": b"same", "calibrator/added/y.mpy": b"y"}
    flash = Flash()
    write_files(flash, users | old)
    update_firmware(flash, new, "flash")
    assert contents(flash) == users | new
    with mounted(flash) as files:
        assert sorted(files.listdir("calibrator")) == ["added", "kept.mpy"]
    image = bytes(flash.image)
    update_firmware(flash, new, "flash")
    assert flash.image == image


def test_a_flash_with_no_room_for_the_firmware_is_refused():
    flash = Flash()
    write_files(flash, {"records/big": bytes(1_300_000)})
    with pytest.raises(FieldcalError, match="too full"):
        update_firmware(flash, {"calibrator/big.mpy": bytes(300_000)}, "flash")


def test_a_damaged_flash_is_refused_and_not_formatted():
    flash = Flash(bytes(len(Flash().image)))
    with pytest.raises(FieldcalError, match=r"flash\.bin: .* damaged"):
        update_firmware(flash, {"main.py": b""}, "flash.bin")
    assert not any(flash.image)


def test_a_cut_off_image_is_refused(tmp_path):
    (tmp_path / "flash.bin").write_bytes(b"\xff" * 100)
    with StateFolder(tmp_path) as state, pytest.raises(FieldcalError, match="has 100 bytes"):
        state.flash()


def test_a_failed_save_leaves_the_old_image(tmp_path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    with StateFolder(tmp_path) as state:
        state.save(b"old")
        monkeypatch.setattr("os.fsync", full_disk)
        with pytest.raises(OSError, match="No space"):
            state.save(b"new")
    assert (tmp_path / "flash.bin").read_bytes() == b"old"


def test_a_folder_serves_one_simulator_at_a_time(tmp_path):
    with StateFolder(tmp_path), pytest.raises(FieldcalError, match="another simulator"):
        StateFolder(tmp_path).__enter__()
    with StateFolder(tmp_path):
        pass


def test_each_folder_is_one_calibrator(tmp_path):
    def unique_id(name):
        with StateFolder(tmp_path / name) as state:
            return state.unique_id()

    assert unique_id("a") == unique_id("a") != unique_id("b")


def test_the_first_format_still_reads(tmp_path):
    (tmp_path / "calibrator.json").write_bytes((SAMPLES / "simulator-state-1.json").read_bytes())
    assert StateFolder(tmp_path).unique_id().hex() == "000000001a2b3c4d"


@pytest.mark.parametrize(
    ("identity", "cause"),
    [({"format": 2}, "upgrade"), ({"format": 1, "unique_id": "1"}, "damaged"), ([], "damaged")],
)
def test_an_unusable_identity_is_refused(tmp_path, identity, cause):
    (tmp_path / "calibrator.json").write_text(json.dumps(identity))
    with pytest.raises(FieldcalError, match=cause):
        StateFolder(tmp_path).unique_id()
