"""The lab's drag, trials in the browser, and a chart's downloads."""

import csv
import re
import struct
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import darboux
from benchmarks.serving import settle
from darboux.base import short
from tests.browser.navigation import count_messages, follow, give_file
from tests.browser.test_player import EXAMPLE, press

WIDE = "stability?window=-4,6,-4,6"
NAME = "<b>a<b> & $x$.csv"


def downloaded(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value.path()


def readings(page):
    return page.get_by_role("group", name="How this start fares").locator("output")


def on_curve(page, x):
    """The curve of WIDE runs from −4 to 6."""
    box = page.locator('.st-key-map .nsewdrag[data-subplot="xy"]').bounding_box()
    return box["x"] + box["width"] * (x + 4) / 10, box["y"] + 0.7 * box["height"]


def test_the_start_is_dragged_along_the_curve_without_the_server_and_then_adopted(visit):
    page = visit(WIDE)
    column = """() => Array.from(document.querySelector('.st-key-trajectories .js-plotly-plot')
      .data.find(({meta}) => meta === 'real0').y)"""
    page.mouse.move(*on_curve(page, 1))
    page.mouse.down()
    sent = count_messages(page)
    for x in (-2.5, 4.4, 1.8):
        page.mouse.move(*on_curve(page, x), steps=2)
        value, growth, *_ = readings(page).all_inner_texts()
        start = Fraction(value.replace("−", "-"))
        f = darboux.factorize(EXAMPLE.matrix, [start, 2, 1], arithmetic="float64")
        assert (start, growth) == (pytest.approx(x, abs=0.03), short(f.growth, 3))
        assert page.evaluate(column) == pytest.approx(f.table.values[:-1, 1], rel=1e-6)
        for dot in page.locator(".st-key-map .subplot .trace:last-child .point").all():
            box = dot.bounding_box()
            assert box["x"] + box["width"] / 2 == pytest.approx(on_curve(page, start)[0], abs=1.5)
    assert not sent()
    page.mouse.up()
    expect(page).to_have_url(re.compile(f"start={value}%2C2%2C1"))
    expect(page.locator(".st-key-answer")).to_contain_text(f"its growth of {growth}")
    expect(page.locator(".st-key-answer")).to_have_css("opacity", "1")

    page.get_by_label("γ₆").fill("3")
    page.mouse.click(*on_curve(page, -3))  # The click also commits the field.
    expect(page).to_have_url(re.compile(r"start=-(3|2\.9)[\d.]*%2C2%2C3"))
    settle(page)
    page.get_by_role("slider", name="Starting value γ₂").press("End")
    expect(page).to_have_url(re.compile("start=6%2C2%2C3"))
    settle(page)
    page.get_by_role("slider", name="Starting value γ₂").press("Home")
    follow(page, "Factors")  # The value does not wait for the pause after a key.
    expect(page).to_have_url(re.compile("factors.*start=-4%2C2%2C3"))


def test_a_finger_drags_the_start_and_a_swipe_leaves_it_alone(visit):
    page = visit(WIDE, width=390, height=844, has_touch=True)
    touch = page.context.new_cdp_session(page)

    def slide(right, up):
        x, y = on_curve(page, 0)
        for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
            points = [{"x": x + share * right, "y": y - share * up}]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        settle(page)

    slide(on_curve(page, 4.5)[0] - on_curve(page, 0)[0], 0)
    expect(page).to_have_url(re.compile(r"start=4\.[45]"))
    before = page.url, readings(page).all_inner_texts()
    slide(0, 120)
    assert (page.url, readings(page).all_inner_texts()) == before


def test_trials_outlive_a_reload_and_stay_with_their_viewer(visit):
    page = visit("stability?matrix=dominant&n=9", new=True)
    rows = page.get_by_role("table", name="Trials").first.locator("tbody tr")
    press(page, "Record all presets")
    expect(rows).to_have_count(4)
    page.get_by_label("N, the number of rows").fill("10")
    press(page, "Record")  # The click also commits the field.
    expect(rows.last).to_contain_text(re.compile("^5.*seed 110, 3, 1"))
    press(page, "Remove trial 1")
    press(page, "Remove trial 2")
    expect(page.get_by_role("heading", name="3 trials")).to_be_visible()
    page.get_by_label("Note on trial 3").fill(NAME)
    follow(page, "Factors")  # The click also commits the note.
    settle(page)
    page.reload()
    settle(page)
    follow(page, "Stability lab")
    expect(rows).to_have_count(3)
    expect(page.get_by_label("Note on trial 3")).to_have_value(NAME)
    page.get_by_label("Note on trial 4").fill("still typing")
    page.wait_for_function("JSON.stringify(localStorage).includes('still typing')")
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
    assert all(words in text for words in (f"{NAME}; N = 5", "This start", "Safe", "Breakdown"))
    assert "drag" not in text
    # Programs disagree on whether a text's own shift moves its first line.
    assert all(
        x.get("dy", "0em") == "0em" for x in svg.findall(".//{*}text[{*}tspan]") if len(x) > 1
    )
    assert svg.find(".//{*}image") is not None
    assert struct.unpack(">I", files["PNG"][16:20])[0] >= 3000
    assert files["CSV"].count(b"\nGrowth,") == 201**2
