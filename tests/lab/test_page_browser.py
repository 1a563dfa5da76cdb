"""A whole day's work in Chromium, from an empty laboratory, with the simulator as the calibrator."""

import re
from contextlib import contextmanager
from datetime import date

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from fieldcal._lab.page.app import laboratory_app
from fieldcal._loopback import served
from fieldcal._records.loading import load_record
from support import keys
from support.issuing import fieldcal, picture
from support.lab_page import files_in
from support.panel import Sim, chromium, find_chromium, until

expect.set_options(timeout=30_000)

TAG = "<b>温度-1"
CUSTOMER = '<script>alert("客户")</script> & Sons'
YEAR = date.today().year


@contextmanager
def watched_page():
    """Fails the test if a script runs, or anything is asked of another host."""
    with chromium() as browser:
        tab, trouble = browser.new_page(viewport={"width": 840, "height": 520}, locale="en-GB"), []
        tab.set_default_timeout(90_000)
        tab.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        tab.on("console", lambda line: "Security Policy" in line.text and trouble.append(line.text))
        tab.on("request", lambda one: one.url.startswith("http://127.0.0.1:") or trouble.append(one.url))
        yield tab
    assert not trouble


def fill(place, texts):
    for label, text in texts.items():
        place.get_by_label(label, exact=True).first.fill(text)


def press(place, name):
    place.get_by_role("button", name=name, exact=True).click()


def follow(place, name):
    place.get_by_role("link", name=name, exact=True).first.click()


def choose(place, name, contents):
    place.locator("[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": contents})


def downloaded(page, name):
    with page.expect_download() as download:
        follow(page, name)
    return download.value.path()


def pdf_text(path):
    return " ".join(" ".join(sheet.extract_text() for sheet in PdfReader(path).pages).split())


def describe_the_laboratory(page):
    expect(page.locator("main")).to_contain_text("has no records yet")
    follow(page.locator("main"), "Settings")
    fill(page, {"Laboratory's name": "Day Laboratory", "Laboratory's address": "1 Day Road"})
    fill(page, {"Pattern of the numbers": "DAY/{year}/{count:3}"})
    press(page, "Save")
    choose(page.locator("#seal"), "seal.png", picture("red"))
    press(page.locator("#seal"), "Upload")
    expect(page.locator("#seal img")).to_have_js_property("naturalWidth", 60)
    choose(page.locator("#key"), "lab.p12", keys.laboratory().p12())
    fill(page, {"Password": keys.PASSWORD})
    press(page, "Load a key")
    expect(page.locator("#key")).to_contain_text(keys.SIGNER)

    follow(page, "Equipment")
    press(page, "Add a standard")
    fill(page, {"ID": "calibrator", "Certificate no.": "C-77", "Issued by": "An Institute"})
    fill(page, {"Valid until": f"{YEAR + 2}/1/31"})
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("Saved.")


def make_the_task(page):
    follow(page, "Tasks")
    follow(page, "New task")
    expect(page.locator("#heat_sources")).to_be_hidden()
    fill(page, {"Name": "Monday", "Points": "0, 100", "Customer": CUSTOMER})
    fill(page, {"Tag": TAG, "Range": "0 ~ 100", "Sensor type": "Pt1O0", "Tolerance": "0.5 %span"})
    fill(page, {"Model": "TX-1", "Manufacturer": "A Maker"})
    # Without the warm-up, which is most of a simulated run.
    page.get_by_text("Field check, decision rule").click()
    page.get_by_label("Field check").select_option("Yes")
    page.get_by_label("calibrator", exact=True).select_option("Other standard")
    press(page, "Check and save")
    expect(page.get_by_label("Sensor type")).to_have_accessible_description(re.compile("unknown sensor"))
    fill(page, {"Sensor type": "Pt100"})
    press(page, "Check and save")


def calibrate(page, sim):
    press(page, "Send to the calibrator")
    expect(page.get_by_role("status")).to_contain_text("on the calibrator")
    sim.do("choose", name="Monday")
    sim.do("take_over")
    sim.do("set_speed", speed="max")
    until(lambda: (view := sim.view())["records"] and not view["operator"], 240)
    follow(page, "Fetch records")
    press(page, "Fetch")
    expect(page.locator("#taken")).to_contain_text("New records: 1")
    page.locator("#taken td a").click()


def review(page):
    record = load_record(downloaded(page, "Sealed record"))
    assert [one["point"] for one in record["results"]] == ["0", "100"]
    for row, result in zip(page.locator("#results tr:has(td)").all(), record["results"], strict=True):
        assert {result["reported"]["error"], result["reported"]["U"]} <= set(row.inner_text().split())
    page.get_by_text("Uncertainty budget", exact=True).click()
    expect(page.locator("#budget").get_by_text("Calibrator: resistance source").first).to_be_visible()
    expect(page.locator("h1")).to_contain_text("SIMULATED")


def issue(page):
    follow(page, "Issue…")
    press(page, "Issue")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was issued")
    lacking = {"Customer's address": "2 Works Road", "Place of calibration": "Bench 3"}
    lacking |= {f"{TAG}: Serial no.": "SN-1", "Approved by": "Approver A"}
    expect(page.locator("[aria-invalid]")).to_have_count(len(lacking))
    fill(page, lacking | {"The key's password": keys.PASSWORD})
    press(page, "Issue")
    expect(page.get_by_role("status")).to_have_text(f"Issued: DAY/{YEAR}/001")
    pdf = downloaded(page, "PDF")
    for text in (f"DAY/{YEAR}/001", "Day Laboratory", CUSTOMER, "SN-1", "C-77", "Approver A", "SIMULATED"):
        assert text in pdf_text(pdf)
    assert PdfReader(pdf).pages[0].images
    return pdf


def upload_a_sheet(page):
    follow(page, "Tasks")
    follow(page, "Copy")
    fill(page, {"Name": "Tuesday", "Tag": "TT-2"})
    page.get_by_label("Field check").select_option("No")
    press(page, "Check and save")
    follow(page, "Upload readings")
    choose(page, "读数.csv", "校准点,TT-2\n0,4.016\n100,20.160\n".encode("gbk"))
    fill(page, {"Date of calibration": f"{YEAR - 2}-03-04"})
    press(page, "Read the sheet")
    expect(page.locator("#results")).to_contain_text("Out of tolerance at 100 °C")
    press(page, "Store as a record")
    expect(page.get_by_role("status")).to_have_text("The record is stored.")
    follow(page, "Due")
    expect(page.locator("tr", has_text="TT-2")).to_contain_text(f"{YEAR - 1}-03-04")


def amend_in_chinese(page):
    follow(page, "中文")
    follow(page, "证书")
    page.get_by_role("searchbox").fill("sn-1")
    page.keyboard.press("Enter")
    page.wait_for_url("**/certificates?q=sn-1")
    follow(page, f"DAY/{YEAR}/001")
    follow(page, "更改…")
    fill(page, {"委托单位地址": "3 Works Road", "批准人": "Approver A", "更改原因": "Wrong address"})
    page.get_by_label(f"不加 {keys.SIGNER} 的数字签名").check()
    press(page, "签发")
    expect(page.get_by_role("status")).to_have_text(f"已签发：DAY/{YEAR}/002")
    amendment = pdf_text(downloaded(page, "PDF"))
    for text in (f"replaces no. DAY/{YEAR}/001", "Wrong address", "3 Works Road", "SN-1", "Bench 3"):
        assert text in amendment


@pytest.mark.skipif(not find_chromium(), reason="no Chromium on PATH, nor in FIELDCAL_CHROMIUM")
def test_a_days_work(tmp_path, monkeypatch):
    folder, signed = tmp_path / "lab", tmp_path / "signed.pdf"
    with (
        Sim("transmitter") as sim,
        served(laboratory_app(folder), "laboratory") as url,
        watched_page() as page,
    ):
        monkeypatch.setenv("FIELDCAL_SIMULATORS", sim.environment["FIELDCAL_SIMULATORS"])
        page.goto(url)
        describe_the_laboratory(page)
        make_the_task(page)
        calibrate(page, sim)
        sim.stop()
        review(page)
        signed.write_bytes(issue(page).read_bytes())
        upload_a_sheet(page)
        amend_in_chinese(page)
    (tmp_path / "ca.pem").write_bytes(keys.authority().pem)
    verified = fieldcal("verify", signed, "--trust", tmp_path / "ca.pem")
    assert (verified.exit_code, keys.SIGNER in verified.output) == (0, True)
    assert not any(keys.PASSWORD.encode() in data for data in files_in(folder).values())
