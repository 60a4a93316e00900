import json
import re
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

from benchmarks.serving import settle

READINGS = Path(__file__).parents[1] / "data" / "readings"


def press(page, name):
    page.get_by_role("button", name=name).click()
    settle(page)


def upload(page, name, text):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.locator("[class*=st-key-matrix-file] input").set_input_files(file)
    expect(page.get_by_test_id("stMain")).to_contain_text(f"“{name}”")
    settle(page)


def test_a_second_upload_opens_in_the_table(visit):
    page = visit("solve")
    upload(page, "first.csv", "2,1\n1,3\n")
    upload(page, "second.csv", "4,1,0\n2,5,1\n1,2,6\n")
    press(page, "Open in the γ table")
    expect(page.locator("[data-gamma]").first).to_be_visible()
    expect(page.get_by_label("N, the number of rows")).to_have_value("3")


def read_as(page, label):
    page.get_by_role("combobox", name="Read as").click()
    page.get_by_role("option", name=label).click()
    settle(page)


def test_a_reading_is_switched_and_survives_back_and_reload(visit):
    page = visit("solve", new=True)
    below = page.get_by_role("group", name="A as read").locator("tr").nth(1).locator("td").first
    press(page, "Diagonals as rows")
    expect(page.get_by_role("group", name="b as read")).to_contain_text("48")
    upload(page, "bare.csv", "3,3,3,3\n4,5,6,7,8\n1,1,1,1\n")
    expect(below).to_have_text("3")
    expect(page.get_by_text("Solved from the Darboux factors")).to_be_in_viewport()
    read_as(page, "rows, highest first")
    expect(below).to_have_text("1")
    press(page, "Open in the γ table")
    expect(page.locator("[data-gamma]").first).to_be_visible()
    page.go_back()
    expect(page).to_have_url(re.compile("/solve|entries="))
    page.get_by_role("link", name="Solve your matrix").click()
    expect(below).to_have_text("1")
    settle(page)
    page.reload()
    expect(below).to_have_text("1")


def test_a_refusal_comes_into_view_with_the_readings_that_fit(visit):
    page = visit("solve")
    press(page, "A shuffled grid")
    expect(page.get_by_text("Read as: A matrix")).to_be_visible()
    upload(page, "corners.csv", "2,1,7,6\n" * 7)
    expect(page.get_by_text("was not read")).to_be_in_viewport(ratio=1)
    read_as(page, "columns, lowest first, then b, corners ignored")
    expect(page.get_by_label("N, the number of rows")).to_have_value("7")


def downloaded_x(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="x as CSV").click()
    return np.loadtxt(download.value.path(), delimiter=",", skiprows=1)


def test_an_alternative_is_one_click_away_and_its_x_is_downloaded(visit):
    page = visit("solve")
    expected = json.loads((READINGS / "expected.json").read_text())
    name = next(name for name in expected if expected[name].get("ambiguous"))
    upload(page, name, (READINGS / name).read_text(encoding="utf-8"))
    first = downloaded_x(page)
    press(page, "Use reading 2")
    assert downloaded_x(page).tolist() != first.tolist()
