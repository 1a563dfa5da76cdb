import pytest

from fieldcal import FieldcalError
from fieldcal._documents import render
from support.documents import (
    PROCEDURES,
    adjusted,
    large,
    pages,
    resealed,
    simulated,
    smallest,
    squeezed,
    text_of,
    upgraded_in_mid_run,
    xml_texts,
)

TITLES = {
    "transmitter": "温度变送器校准规范（征求意见稿）",
    "transmitter-with-sensor": "温度变送器校准规范（征求意见稿）",
    "thermometer": "数字温度计校准规范（报批稿）",
    "wbgt": "WBGT 指数仪温度计校准规范",
    "online": "温度在线测量系统校准规范",
}


def row_of(result):
    keys = ("actual", "mean", "error", "U")
    if result["error_unit"] != "degC":
        keys = ("actual", "ideal", "mean", "error", "U", "error_degC", "U_degC")
    return " ".join([result["point"], *(result["reported"][key] for key in keys)])


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("procedure", PROCEDURES)
def test_certificate_holds_the_devices_results_and_every_detail(procedure, language):
    record = simulated(procedure)
    found = pages(render(record, "pdf", language))
    text, task = " ".join(found), record["task"]

    if procedure == "wbgt":
        for unit in task["units"]:
            for key in ("error", "U"):
                assert (
                    " ".join(r["reported"][key] for r in record["results"] if r["unit"] == unit["tag"])
                    in text
                )
    else:
        assert [row_of(result) for result in record["results"] if row_of(result) not in text] == []
    wanted = [value for table in task["details"].values() for value in table.values()]
    wanted += [unit[key] for unit in task["units"] for key in ("model", "maker", "serial")]
    wanted += [one[key] for one in task["standards"] for key in ("accuracy", "certificate", "issuer", "due")]
    wanted += [
        record["started"][:10],
        record["room"]["temperature"] + " °C",
        record["room"]["humidity"] + " %",
    ]
    wanted += {
        "en": [
            "Approved by",
            "Date of issue",
            "relate only to",
            "written approval",
            "12 months",
            "End of results",
        ],
        "zh": [
            "批准人",
            "签发日期",
            "仅对被校对象有效",
            "不得部分复制",
            "12 个月",
            "以下空白",
            TITLES[procedure],
        ],
    }[language]
    assert [one for one in wanted if squeezed(str(one)) not in squeezed(text)] == []

    for number, page in enumerate(found, 1):
        count = len(found)
        assert {"en": f"Page {number} of {count}", "zh": f"第 {number} 页 共 {count} 页"}[language] in page
        assert {"en": "SIMULATED", "zh": "模拟数据"}[language] in page
        assert task["details"]["certificate"]["number"] in page
        assert "DRAFT" not in page and "草稿" not in page


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_raw_record_has_each_reading_in_the_form_and_in_the_log(procedure):
    record = simulated(procedure)
    found = pages(render(record, "raw-pdf", "zh"))
    form, rest = " ".join(found).split("读数顺序记录")
    log, budget = rest.split("不确定度分量", 1)
    values = [reading[1] for taken in record["readings"] for reading in taken["readings"]]
    in_log = iter(log.split())
    assert all(value in in_log for value in values)
    assert all(form.count(value) >= values.count(value) for value in values)
    for result in record["results"]:
        assert result["u_c"] in budget
        assert all(f"{line['c']} {line['cu']}" in budget for line in result["budget"])
    assert "Repeatability" not in budget and "Calibrator" not in budget
    assert all("模拟数据" in page for page in found)


def test_a_record_from_a_board_is_not_marked():
    record = simulated("transmitter")
    text = text_of(resealed(record, calibrator=record["calibrator"] | {"platform": "rp2"}))
    assert "simulated" not in text.lower()


def test_as_found_and_as_left_with_their_verdicts_and_methods():
    record = adjusted()
    text = text_of(record)
    found, left = text.split("TT-7: As found")[1].split("TT-7: As left")
    for result in record["results"]:
        assert (
            f"{row_of(result)} ±0.08 {result['verdict'].title()}"
            in (found, left)[result["stage"] == "as-left"]
        )
    assert "Out of tolerance at 100 °C" in found and "cannot be decided at 50, 75 °C" in found
    assert "Within tolerance at every point" in left and "Within" not in found
    for words in ("through an ice point", "0.008 mV. The table's EMF less e", "JJF 1094", "fewer points"):
        assert words in text


def test_a_hart_transmitter_with_its_trims_and_digital_values():
    record = simulated("transmitter-hart")
    text, raw = text_of(record), text_of(record, "raw-pdf")
    for words in ("Revision 5, tag TT-104", "input stage; output stage", "with the customer's consent"):
        assert words in text
    assert all(row_of(result) in text for result in record["results"])
    assert "Digital value (HART) / °C -0.33664" in raw and "TT-104 PV -0.336640 °C" in raw


def test_one_deviation_at_many_points_is_stated_once():
    record = simulated("transmitter")
    skipped = [
        {"kind": "gate-skipped", "unit": "TT-101", "stage": "as-found", "point": at} for at in ("0", "100")
    ]
    text = text_of(resealed(record, deviations=[*skipped, skipped[0] | {"stage": "as-left"}]))
    assert "1) TT-101, 0, 100 °C: readings were taken before" in text and "2) TT-101, 0 °C, as left:" in text


def test_no_tolerance_no_verdict():
    assert not any(word in text_of(smallest()) for word in ("Verdict", "JJF 1094", "Within tolerance"))


def test_discarded_readings_stay_in_the_raw_record_only():
    record = simulated("transmitter")
    first = record["readings"][0]
    discarded = first | {"discarded": True, "readings": [["TT-101", "4.777777", "0"]]}
    record = resealed(record, readings=[discarded, *record["readings"]])
    raw = text_of(record, "raw-pdf")
    assert raw.count("4.777777") == 1 and "Discarded" in raw
    assert "4.777777" not in text_of(record)


@pytest.mark.parametrize(
    ("stated", "printed"),
    [("JJF 1183-2025", "JJF1183-2025《温度变送器校准规范》"), ("Q/EX 12-2030", "Q/EX12-2030")],
)
def test_the_edition_that_the_task_states_stands_beside_the_text_followed(stated, printed):
    record = resealed(simulated("transmitter"), specification=stated)
    both = f"校准依据实验室所列：{printed}；实际执行：JJF1183《温度变送器校准规范（征求意见稿）》"
    # On the cover, and with the method.
    assert squeezed(text_of(record, language="zh")).count(both) == 2
    data = render(record, "dcc", "en")
    assert xml_texts(data, ".//dcc:usedMethod/dcc:norm") == ["JJF 1183 (consultation draft)"]
    assert xml_texts(data, ".//dcc:usedMethod/dcc:reference") == [stated]


def test_what_a_newer_firmware_adds_does_no_harm_and_is_not_hidden():
    record = simulated("transmitter")
    record = resealed(
        record,
        novelty={"a": "1"},
        results=[result | {"hart": {"pv": "1"}} for result in record["results"]],
        checks=[{"check": "seal", "result": "unbroken"}],
        deviations=[{"kind": "door-open", "minutes": "3"}],
    )
    text = text_of(record)
    assert "door open, minutes = 3" in text and "unbroken" in text


def test_the_raw_record_names_both_firmware_versions_after_an_upgrade():
    assert "Firmware 0.1.0, 0.2.0" in text_of(upgraded_in_mid_run(), "raw-pdf")


def test_ten_units_at_twenty_points():
    record = large()
    found = pages(render(record, "pdf", "en"))
    text = " ".join(found)
    assert len(record["results"]) == 200
    for unit in record["task"]["units"]:
        own = text.split(f"{unit['tag']} Point", 1)[1].split("Bars:")[0]
        assert all(row_of(result) in own for result in record["results"] if result["unit"] == unit["tag"])
    assert f"Page {len(found)} of {len(found)}" in found[-1] and "End of results" in found[-1]


def test_a_letter_without_a_glyph_is_refused_not_printed_as_a_box():
    with pytest.raises(FieldcalError, match=r"fonts lack .*ก"):
        render(smallest(), "pdf", "en", {"customer": {"name": "ก Ltd"}})
