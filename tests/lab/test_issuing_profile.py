"""The laboratory's profile and its images."""

import io

import pytest
from PIL import Image

from fieldcal import FieldcalError
from fieldcal._lab import profile, register
from fieldcal._lab.images import checked_png
from support.issuing import picture

TYPED = 'name = "示例实验室"\nnumber_pattern = "T{yy}-{count:3}"\n[signatures]\n"批准人甲" = "a.png"\n'


@pytest.fixture
def lab(tmp_path):
    with register.Laboratory(tmp_path) as opened:
        yield opened


@pytest.mark.parametrize(
    "data",
    [
        TYPED.encode("utf-8-sig"),
        TYPED.encode("gbk"),
        TYPED.replace("\n", "\r\n").encode("utf-16"),
        TYPED.replace("number_pattern =", "Number-Pattern ＝")
        .replace('"示例实验室"', "“示例实验室”")
        .encode(),
    ],
)
def test_a_profile_as_people_save_it(lab, data):
    (lab.folder / "profile.toml").write_bytes(data)
    found = profile.load(lab)
    assert (found.name, found.number_pattern) == ("示例实验室", "T{yy}-{count:3}")
    assert found.signatures == {"批准人甲": "a.png"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 2\nnew = 1", "format 2 is newer"),
        ('lgoo = "a.png"', "lgoo: unknown key"),
        ('number_pattern = "A-1"', "number_pattern: must have {count}"),
        ('last_number = "X-7"', "last_number: 'X-7' does not fit"),
        ('print_interval = "yes"', "print_interval: 'yes' is not one of"),
        ('[signatures]\nlogo = "a.png"', "put this key above"),
        ('name = "A"\nName = "B"', "given twice"),
    ],
)
def test_a_wrong_profile_is_refused_by_name(lab, text, cause):
    (lab.folder / "profile.toml").write_text(text)
    with pytest.raises(FieldcalError, match=f"profile.toml: .*{cause}"):
        profile.load(lab)


def test_changes_are_kept_and_logged(lab):
    profile.save(lab, {"name": 'A "B" \\ 室'}, "Technician A")
    profile.save_image(lab, "logo", picture("red", format="JPEG"), "logo.jpg", "Technician A")
    profile.save_signature(lab, " 批准人甲 ", picture("blue"), "a.png", "Technician B")
    found = profile.load(lab)
    assert found.name == 'A "B" \\ 室' and found.logo
    assert Image.open(lab.folder / found.signatures["批准人甲"]).getpixel((0, 0)) == (0, 0, 255)
    assert [one.who[-1] for one in register.log_entries(lab).items] == ["B", "A", "A"]
    profile.save_image(lab, "logo", None, "", "A")
    profile.save_signature(lab, "批准人甲", None, "", "A")
    assert profile.load(lab) == profile.Profile(name=found.name)


def huge():
    output = io.BytesIO()
    Image.new("1", (4001, 4000)).save(output, "PNG")
    return output.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "not a PNG or JPEG"),
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or JPEG"),
        (lambda: picture("red", format="GIF"), "not a PNG or JPEG"),
        (lambda: picture("red")[:60], "damaged"),
        (lambda: picture("red") + bytes(2**21), "larger than the limit of 2048 KiB"),
        (huge, "more than 16 million pixels"),
    ],
)
def test_what_is_no_fit_image_is_refused_with_nothing_stored(lab, make, cause):
    with pytest.raises(FieldcalError, match=f"seal.png: .*{cause}"):
        profile.save_image(lab, "seal", make(), "seal.png", "A")
    assert not (lab.folder / "images").exists() and profile.load(lab) == profile.Profile()


def test_a_photograph_is_turned_upright_and_loses_its_notes():
    notes = Image.Exif()
    notes.update({0x0112: 6, 0x010F: "Camera maker"})
    data = checked_png(picture("red", (1000, 200), "JPEG", exif=notes), "a.jpg")
    assert Image.open(io.BytesIO(data)).size == (100, 500) and b"Camera" not in data


@pytest.mark.parametrize(
    ("mode", "format", "value", "shown"),
    [
        ("LA", "PNG", (10, 20), (10, 10, 10, 20)),
        ("I;16", "PNG", 100 * 257, (100, 100, 100)),
        ("CMYK", "JPEG", (0, 255, 255, 0), (255, 0, 0)),
    ],
)
def test_colours_and_transparency_are_kept(mode, format, value, shown):
    output = io.BytesIO()
    Image.new(mode, (8, 8), value).save(output, format)
    assert Image.open(io.BytesIO(checked_png(output.getvalue(), "a"))).getpixel((0, 0)) == shown
