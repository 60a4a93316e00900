"""Trials in the browser, and a chart's downloads."""

import csv
import re
import struct
from xml.etree import ElementTree

from playwright.sync_api import expect

from benchmarks.serving import settle
from tests.browser.navigation import follow, give_file
from tests.browser.test_player import press

NAME = "<b>a<b> & $x$.csv"


def downloaded(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value.path()


def test_trials_outlive_a_reload_and_stay_with_their_viewer(visit):
    page = visit("stability?matrix=dominant&n=9", new=True)
    rows = page.get_by_role("table", name="Trials").first.locator("tbody tr")
    press(page, "Record all presets")
    expect(rows).to_have_count(4)
    page.get_by_label("N, the number of rows").fill("10")
    press(page, "Record")  # The click also commits the field.
    expect(rows.last).to_contain_text(re.compile("^5.*seed 110"))
    press(page, "Remove trial 1")
    press(page, "Remove trial 2")
    expect(page.get_by_role("heading", name="3 trials")).to_be_visible()
    follow(page, "Factors")
    settle(page)
    page.reload()
    settle(page)
    follow(page, "Stability lab")
    expect(rows).to_have_count(3)
    page.get_by_text("2 removed").click()
    press(page, "Restore trial 2")
    for number in (2, 3):
        page.get_by_label(f"Compare trial {number}").check()
    expect(page.locator("table.matrix")).to_have_count(2)
    press(page, "Open trial 2")
    expect(page).to_have_url(re.compile("n=9.*start=ones"))
    settle(page)
    path = downloaded(page, page.get_by_role("button", name="Trials as CSV"))
    first, *rest = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert (first["trial"], len(rest), first["link"]) == ("2", 3, page.url)
    expect(visit("stability").get_by_role("table", name="Trials")).to_have_count(0)


def test_a_map_downloads_with_its_title_its_marks_and_its_legend(visit):
    page = visit("solve", new=True, color_scheme="dark")
    give_file(page, NAME, "9,1,0,0,0\n2,9,1,0,0\n1,2,9,1,0\n1,1,2,9,1\n0,1,1,2,9\n")
    follow(page, "Stability lab")
    press(page, "Record")
    expect(page.get_by_role("cell", name=NAME)).to_be_visible()
    settle(page)
    chart, files = page.locator(".st-key-chart-map"), {}
    for kind in ("SVG", "PNG", "CSV"):
        chart.get_by_text("Download").click()
        files[kind] = downloaded(page, chart.get_by_role("button", name=kind)).read_bytes()
    svg = ElementTree.fromstring(files["SVG"])
    text = " ".join(svg.itertext())
    assert all(words in text for words in (f"{NAME}; N = 5", "This start", "Trials", "Breakdown"))
    # Programs disagree on whether a text's own shift moves its first line.
    assert all(
        x.get("dy", "0em") == "0em" for x in svg.findall(".//{*}text[{*}tspan]") if len(x) > 1
    )
    assert svg.find(".//{*}image") is not None
    assert struct.unpack(">I", files["PNG"][16:20])[0] >= 3000
    assert files["CSV"].count(b"\nGrowth,") == 201**2
