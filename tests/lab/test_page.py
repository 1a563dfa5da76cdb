"""The page as a whole: its command, guards, words and files."""

import json
import os
import re
import urllib.request
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit

import pytest
from flask import template_rendered
from hatchling.builders.wheel import WheelBuilder

from calibrator.features import PROTOCOLS
from fieldcal._lab.page import app, words
from fieldcal._lab.page.forms import layout
from fieldcal._records.sealing import sealed_bytes
from support.issuing import fieldcal, two_units, without_typesetting
from support.lab_page import Visitor, files_in, opened

ROOT = Path(__file__).parents[2]
MARKUP = "<x-user a='\">{{7*7}}"
CHINESE = re.compile("[\u4e00-\u9fff]")


def every_kind_of_page(visitor, language):
    """One of each, by the links that a user has."""
    waiting, seen = [f"/?lang={language}", "/records/1/issue"], set()
    while waiting:
        page = visitor.get(waiting.pop(0))
        assert page.status == 200, page.address
        yield page
        for link in page.tree.xpath("//a[@href][not(@id='language')]"):
            address = urlsplit(link.get("href"))
            assert address.hostname == "localhost"
            kind = re.sub(r"\d+", "", address.path), re.sub("=[^&]*", "", address.query)
            is_file = re.search("/(pdf|dcc|raw-pdf|xlsx|csv|sealed|sheet)$", address.path)
            if kind not in seen and not is_file:
                seen.add(kind)
                waiting.append(link.get("href"))


def test_the_example_opens_in_a_folder_of_its_own_and_answers_only_its_own_page(tmp_path):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def fetched(address, data=None, **headers):
        with direct.open(urllib.request.Request(address, data, headers), timeout=60) as response:
            assert "default-src 'self'" in response.headers["Content-Security-Policy"]
            return response.read().decode()

    with opened(
        "--example", env=os.environ | {"FIELDCAL_LAB": str(tmp_path / "own"), "TMPDIR": str(tmp_path)}
    ) as url:
        due = fetched(url)
        assert "Made-up example" in due
        assert "虚构的示例" in fetched(url, **{"Accept-Language": "zh-CN,en;q=0.8"})
        instrument = fetched(url + re.search(r'href="/(instruments/\d+)"', due)[1])
        assert (instrument.count("<svg"), "Drift a year" in instrument) == (2, True)
        assert "<svg" in fetched(url + re.search(r'href="/(standards/\d+)"', due)[1])
        assert fetched(url + "certificates").count("In force") == 3
        assert "TT-103" in fetched(url + "tasks")
        before = files_in(tmp_path)
        for headers in ({"Origin": "http://other.example"}, {"Origin": "null"}, {"Host": "other.example"}):
            with pytest.raises(HTTPError) as refusal:
                fetched(url + "instruments/1", b"do=retire", **headers)
            with refusal.value as response:
                assert (response.code, b"<nav" in response.read()) == (403, False)
        assert files_in(tmp_path) == before
    assert not list(tmp_path.iterdir())


def test_the_example_never_enters_a_real_laboratory(tmp_path):
    Visitor(tmp_path).get("/settings").press("Save", {"name": "Real"})
    before = files_in(tmp_path)
    for arguments in (("--lab", tmp_path, "open"), ("open", "--lab", tmp_path)):
        done = fieldcal("lab", *arguments, "--example", "--no-browser")
        assert (done.exit_code, "a folder of its own" in done.stderr) == (1, True)
    assert files_in(tmp_path) == before


def test_on_every_page_in_both_languages_users_text_stays_text(tmp_path, monkeypatch):
    without_typesetting(monkeypatch)
    visitor = Visitor(tmp_path)
    text = json.dumps({key: value for key, value in two_units().items() if key != "sha256"})
    record = json.loads(re.sub("TI-1|00123|EX-0200", lambda _: json.dumps(MARKUP)[1:-1], text))
    record["task"]["details"]["customer"]["name"] = record["task"]["standards"][0]["name"] = MARKUP
    visitor.get("/fetch").press("Upload", {"records": (MARKUP, sealed_bytes(record))})
    visitor.get("/settings").press("Save", {"name": MARKUP, "number_pattern": "<x-user>&{count}"})
    visitor.get("/records/1/issue").press("Check", {"approver": MARKUP, "day": "2031-05-02"}).press("Issue")
    visitor.get("/task/edit?record=1").press("Check and save")
    (tmp_path / "fetched/logs").mkdir(parents=True)
    log = f"Time,Elapsed (s),Input 1 {MARKUP},Note\n{MARKUP},0,1,{MARKUP}\n"
    (tmp_path / "fetched/logs/a.csv").write_text(log, "utf-8")
    templates = set()
    for language in ("en", "zh"):
        with template_rendered.connected_to(lambda _, template, **__: templates.add(template.name)):
            pages = list(every_kind_of_page(visitor, language))
        assert sum(MARKUP in page.text for page in pages) >= 10
        for page in pages:
            assert not page.tree.xpath("//x-user | //script"), page.address
            labels = page.tree.xpath("//nav/a | //th | //h2 | //summary | //button | //label | //option")
            untranslated = {
                one.text for one in labels if re.fullmatch("[a-z_.]+[-_=.][a-z_.=-]+", one.text or "")
            }
            assert untranslated <= {*PROTOCOLS, "two-wire", "four-wire"}, page.address
            assert bool(CHINESE.search(page.tree.find(".//nav").text_content())) == (language == "zh")
    unvisited = {path.name for path in Path(app.__file__).with_name("templates").glob("*.html")} - templates
    assert unvisited == {"first_steps.html", "issued.html", "trouble.html"}


@pytest.mark.parametrize(
    "address",
    ["/nowhere", "/records/7", "/instruments/" + "9" * 30, "/task?name=../x", "/certificate?number=1"],
)
def test_what_is_not_there_is_explained(tmp_path, address):
    page = Visitor(tmp_path).get(address)
    assert page.status in (400, 404)
    assert re.search("[Tt]here is no", page.text)


def test_each_word_has_both_languages_with_the_same_values():
    for key, (english, chinese) in words.table("words").items():
        assert english.count("{") == chinese.count("{"), key
    for section in layout.TASK:
        for field in section.fields:
            label = words.PageWords("zh").first(f"{section.name}.{field.key}", field.key)
            assert CHINESE.search(label) or label == "k", field.key


def test_each_message_is_still_said_somewhere_and_keeps_its_place():
    """Whoever rewords a message must reword its key in messages.toml too."""
    folders = ("host_tools/fieldcal", "firmware/calibrator/sensors", "firmware/calibrator/procedures")
    folders += ("firmware/calibrator/instrument/manual",)
    source = "".join(path.read_text("utf-8") for one in folders for path in (ROOT / one).rglob("*.py"))
    # Texts that go on in the next line.
    source = re.sub(r'"\n +f?"', "", source)
    gone = []
    for english in words.table("messages"):
        is_pydantics = english.startswith("Input should")
        parts = [part.strip(" ,") for part in re.split("{}|[;:] ", english)]
        telling = [part for part in parts if len(part) >= 10] or [max(parts, key=len)]
        if not is_pydantics and not any(part in source for part in telling):
            gone.append(english)
        translated = words.PageWords("zh").message("a.csv: B2: " + english.replace("{}", "7"))
        assert translated.startswith("a.csv: B2: "), english
        assert CHINESE.search(translated), english
        assert "--" not in words.PageWords("en").message(english.replace("{}", "7"))
    assert not gone


def test_a_wheel_has_the_templates_styles_and_words():
    folder = Path(app.__file__).parent
    needed = {str(path) for path in folder.rglob("*.*") if path.suffix != ".pyc"}
    assert {Path(path).suffix for path in needed} >= {".html", ".css", ".svg", ".toml"}
    assert not needed - {one.path for one in WheelBuilder(str(ROOT)).recurse_included_files()}
