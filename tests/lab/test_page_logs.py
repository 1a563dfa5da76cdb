"""Logs on the laboratory's page."""

import re
from pathlib import Path

import pytest

from fieldcal._records.logs import log_csv
from support.connected import connected
from support.lab_page import Visitor

SAMPLE = (Path(__file__).parents[1] / "samples/log-1.log").read_bytes()
TITLES = "Time,Elapsed (s),Input 1 (V),Note\n"


def page_of(folder, data):
    visitor = Visitor(folder)
    (folder / "fetched/logs").mkdir(parents=True)
    (folder / "fetched/logs/a.csv").write_bytes(data)
    return visitor.get("/data-logs").follow("a")


def test_a_log_is_fetched_listed_plotted_and_downloaded(tmp_path):
    visitor = Visitor(tmp_path)
    assert "no logs yet" in visitor.get("/data-logs").text
    with connected({"logs/5E-20311231-235940.log": SAMPLE}) as board:
        assert "New logs: 1" in visitor.get("/fetch").press("Fetch", {"port": board.port}).text
        again = visitor.get("/fetch").press("Fetch", {"port": board.port, "delete": "yes"})
        assert "New logs: 0. Known already: 1" in again.text and not board.files("logs")
    page = again.follow("Data logs").follow("5E-20311231-235940")
    assert "Lowest11.9999Highest12.0001Mean12.0000" in page.text.replace(" ", "")
    first, second = page.tree.xpath("//svg")
    # Two readings and the gap between them, which the legend has too.
    assert (len(first.xpath(".//circle")), len(second.xpath(".//circle"))) == (4, 0)
    assert page.follow("CSV").data == log_csv(SAMPLE, "")
    assert "通道 1：传感器开路" in visitor.get(page.address + "?lang=zh").text
    assert visitor.get("/data-logs/b").status == 404


def test_a_long_log_is_drawn_small_and_keeps_a_single_spike(tmp_path):
    rows = "".join(f"t,{second},{9 if second == 12_345 else 1}.00,\n" for second in range(20_000))
    page = page_of(tmp_path, (TITLES + rows).encode())
    (line,) = page.tree.xpath("//polyline[@stroke-width='1.5']/@points")
    heights = re.findall(r",(\S+)", line)
    assert len(heights) <= 1200 and sorted(map(heights.count, set(heights))) == [1, len(heights) - 1]


@pytest.mark.parametrize("rows", ["", "t,0,1,\n", "t,0,,Input 1: Fault\n"])
def test_a_log_with_little_in_it_opens(tmp_path, rows):
    assert page_of(tmp_path, (TITLES + rows).encode()).status == 200


@pytest.mark.parametrize("row", ["t,0,NaN,", "t,0,1e999,", "t;0;1,5;", "t,0,1,2,"])
def test_a_changed_file_is_refused_with_its_line(tmp_path, row):
    assert "a.csv: line 2" in page_of(tmp_path, (TITLES + row).encode()).text
