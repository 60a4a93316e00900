"""The class's plan, its doc, and what is shared with the students."""

import base64
import re
from urllib.parse import parse_qsl

import pytest
import segno

from pages.course.plan import CLASS
from pages.model import glossary
from pages.widgets.sharing import for_students, is_loopback, qr_code
from tests.pages.driving import (
    PAGES,
    ROOT,
    charts,
    go,
    heading,
    query,
    said,
    state,
    upload,
    visit,
    widget,
)


def test_the_docs_table_is_the_plan():
    text = (ROOT / "docs" / "teaching.md").read_text("utf-8")
    rows = re.findall(r"^\| (\d+)–(\d+) \| \[(\d+)\]\(\S*slide=\3\) \| (.*?) \|", text, re.M)
    begins, ends, numbers, captions = zip(*rows, strict=True)
    assert (*begins, "50") == ("0", *ends)
    assert list(map(int, numbers)) == list(range(1, len(CLASS) + 1))
    assert list(captions) == [slide.caption for slide in CLASS]


@pytest.mark.parametrize("number", range(1, len(CLASS) + 1))
def test_a_link_opens_a_slide_on_its_page_and_problem(number):
    slide, at = CLASS[number - 1], visit(query=f"slide={number}")
    assert (heading(at), state(at).page) == (slide.caption, slide.page)
    assert "The link" not in said(at)
    assert (query(at) | state(at).view).items() >= dict(parse_qsl(slide.query)).items()
    assert len(slide.stops) + len(slide.steps) <= 12


def test_a_changed_slide_keeps_its_problem_and_a_wrong_number_is_named():
    assert query(visit(query="slide=2&matrix=whole&n=9"))["n"] == "9"
    assert "from 1 to 13" in said(visit(query="slide=14"), "warning")


def test_the_qr_code_holds_the_problem_without_present():
    link = for_students("http://10.0.0.5:8501/?start=7%2F3%2C1%2B2i&present=1&slide=2&step=4")
    assert link == "http://10.0.0.5:8501/?start=7/3,1%2B2i&step=4"
    svg = base64.b64decode(re.search('base64,(.*?)"', qr_code(link))[1]).decode()
    drawing = re.findall(' d="(.*?)"', segno.make_qr(link, error="l").svg_inline())[0]
    assert drawing in svg


@pytest.mark.parametrize("host", ["127.0.0.1", "127.8.0.1", "localhost", "a.localhost", "[::1]"])
def test_no_phone_reaches_a_loopback_address(host):
    assert is_loopback(f"http://{host}:8501/?n=3")
    assert not is_loopback("http://192.168.1.20:8501/")
    assert not is_loopback("https://localhost.example/")


@pytest.mark.parametrize("page", PAGES)
def test_no_page_skips_a_heading_level_or_repeats_a_definition(page):
    link = "matrix=whittaker&start=golden&arithmetic=float64&measure=backward&precision=float32"
    at = visit(page, link)
    assert not at.subheader
    for name in ("GROWTH", "BACKWARD_ERROR", "CONDITION_NUMBER", "GOLDEN_START"):
        assert said(at).count(getattr(glossary, name)) <= 1


def test_refinement_is_charted_only_if_it_takes_a_step():
    assert len(charts(visit("residual", "matrix=spline&arithmetic=float64"))) == 1
    assert len(charts(visit("residual", "matrix=poisson&n=100&p=10&arithmetic=float64"))) == 2


@pytest.mark.parametrize(("step", "helps"), [(1, False), (17, True)])
def test_the_other_order_is_shown_and_advised_only_where_it_is_narrower(step, helps):
    n, width = 101, 1 if helps else 45
    place = [i * step % n + 1 for i in range(n)]
    entries = [
        f"{place[i]} {place[j]} {99 if i == j else 1}"
        for i in range(n)
        for j in range(max(i - width, 0), min(i + width + 1, n))
    ]
    at = upload(visit("solve"), "band.txt", "\n".join(entries).encode())
    assert any("Reordered" in html.proto.body for html in at.get("html")) == helps
    widget(go(at, "factors"), "ordering").set_value("stored").run()
    warning = said(go(at, "stability"), "warning")
    assert "This page ends at" in warning
    assert ("its other order" in warning) == helps
