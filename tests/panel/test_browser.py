import json

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from support.clicking import Clicker, canvas_pixels, read_screen
from support.panel import pulled_records, until

expect.set_options(timeout=20_000)

THERMOMETER = f"""
include = {json.dumps(str(example_task("thermometer").parents[1] / "laboratory.toml"))}
procedure = "thermometer"
reference = "SPRT-1"
heat_sources_used = ["BATH-1"]
points = [50]

[[unit]]
tag = "<b>温度-1"
range = [0, 100]
resolution = 0.01
"""


@pytest.mark.thorough
def test_a_whole_calibration_by_clicking(start, page, tmp_path):
    source = tmp_path / "job.toml"
    source.write_text(THERMOMETER, encoding="utf-8")
    task = read_task(source)
    sim = start(source)
    page.goto(sim.url)
    clicker = Clicker(page, sim, task)
    clicker.calibrate()

    with page.expect_download() as download:
        page.click('#records >> text="PDF"')
    assert download.value.suggested_filename.endswith("-en.pdf")
    text = "".join(sheet.extract_text() for sheet in PdfReader(download.value.path()).pages)
    tag = task["units"][0]["tag"]
    assert tag in text
    expect(page.locator("#records td").first).to_have_text(tag)
    (record,) = pulled_records(sim, tmp_path)
    assert [result["point"] for result in record["results"]] == task["points"]
    for result in record["results"]:
        assert result["reported"]["error"].lstrip("+-") in text
        planted = clicker.twin.planted_error(result)
        assert float(result["error"]) == pytest.approx(planted, abs=float(result["U"]))


def test_the_keyboard_and_the_bench_in_both_languages(start, page):
    sim = start("thermometer")
    page.goto(sim.url)
    until(lambda: canvas_pixels(page) == sim.view()["pixels"])
    assert read_screen(canvas_pixels(page)).soft_keys

    pressed = []
    # Held back from the firmware, where they would start a run.
    page.route(
        "**/do/press", lambda one: (pressed.append(one.request.post_data_json["key"]), one.fulfill(json={}))
    )
    page.click('[data-key="UP"]')
    for key in ("Enter", "Escape", "q", "F2", "7", "-", ",", "Backspace", "ArrowDown", "x", "End"):
        page.keyboard.press(key)
    until(lambda: page.wait_for_timeout(10) or "OFF" in pressed)
    assert pressed == ["UP", "OK", "BACK", "F1", "F2", "7", "-", ".", "DEL", "DOWN", "OFF"]

    pressed.clear()
    page.select_option("#heat-kind", "dry-block")
    for typed, shown in (
        ("1,200", "not a number"),
        ("9999", "takes -100 to 1200"),
        ("３７,５", "set to 37.5"),
    ):
        page.fill("#heat-setting", "")
        page.type("#heat-setting", typed + "\n")
        expect(page.locator(".bench")).to_contain_text(shown)
    assert not pressed

    page.select_option("#fault", "open-sensor")
    page.click("#inject")
    page.fill("#signal-value", "12.5")
    page.click("#signal-form button")
    page.click("#language")
    expect(page.locator("#active-faults")).to_have_text("传感器断线")
    expect(page.locator("#active-signals")).to_have_text("12.5 mA")
    for untranslated in page.locator("#fault, #heat-kind, #example").locator("option").all():
        assert untranslated.text_content() != untranslated.get_attribute("value")
    page.click("#active-faults button")
    expect(page.locator("#active-faults")).to_be_empty()

    page.select_option("#example", "transmitter")
    expect(page.locator("#units")).to_contain_text("TT-101")
    page.click('#units >> text="连接"')
    page.click('#units >> text="调整"')
    expect(page.locator("#units")).to_contain_text("+0.000 / +0.000 °C断开")
    sim.stop()
    expect(page.locator("#message")).to_contain_text("模拟器已停止")


def test_a_heat_source_with_a_serial_port(start, page, tmp_path):
    source = tmp_path / "job.toml"
    bath = '[heat_sources."<i>槽"]\nkind = "bath"\nrange = [0, 150]\nprotocol = "hart-ascii"\n'
    source.write_text(THERMOMETER.replace("BATH-1", "<i>槽") + bath, encoding="utf-8")
    sim = start(source)
    sim.do("set_speed", speed="10")
    page.goto(sim.url)
    table = page.locator("#controllers")
    for words in ("<i>槽", "hart-ascii, 2400 8N1", r"C\r\n"):
        expect(table).to_contain_text(words)
    page.select_option("#heat-kind", "bath")
    page.fill("#heat-setting", "50")
    page.click("#heat-form button")
    expect(table.locator('[data-live="setting"]')).to_have_text("50.00 °C")
    page.select_option("#fault", "heat-fahrenheit")
    page.click("#inject")
    expect(table.locator('[data-live="setting"]')).to_have_text("122.00 °F")
    page.click("#language")
    table.get_by_text("拔下 RS-232").click()
    expect(table).to_contain_text("接上 RS-232")


def test_the_kind_of_hart_transmitter_is_chosen(start, page):
    sim = start("transmitter-hart")
    page.goto(sim.url)
    kinds = page.locator("#transmitters select")
    kinds.select_option("bursting")
    expect(page.locator("#transmitters .note")).to_have_text("Burst mode is on")
    kinds.select_option("pulsed-excitation")
    page.click("#transmitters button")
    expect(page.locator(".bench")).to_contain_text("has no power")
    page.click("#language")
    expect(page.locator("#transmitters .note")).to_have_text("脉冲激励")
    for untranslated in kinds.locator("option").all():
        assert untranslated.text_content() != untranslated.get_attribute("value")
