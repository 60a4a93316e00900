"""Links end up in slides. The numbers pinned here must never change."""

import json
import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

import pytest

from darboux.base.notation import full
from pages.model import link
from pages.model.built import build_problem
from pages.model.catalogue import CATALOGUE
from pages.model.limits import TYPED_N
from pages.model.rhs import right_hand_side
from tests.pages.driving import ROOT, built, query, said, visit

PINNED = json.loads((Path(__file__).parents[1] / "data" / "links.json").read_text("utf-8"))


def numbers(problem):
    found = build_problem(problem)
    return {
        "arithmetic": found.arithmetic,
        "A": [" ".join(map(full, row)) for row in found.A.toarray()],
        "start": " ".join(f"{complex(x):.12g}" for x in found.start + found.upper_start),
        "b": " ".join(f"{complex(x):.12g}" for x in right_hand_side(problem, found)[0]),
    }


@pytest.mark.parametrize("text", PINNED)
def test_a_stored_link_shows_the_same_numbers(text):
    problem, complaints = link.from_options(dict(parse_qsl(text)))
    assert not complaints
    assert numbers(problem) == PINNED[text]
    written, is_whole = link.to_link(problem)
    assert is_whole
    assert numbers(link.problem_at(urlencode(written))) == PINNED[text]


def test_every_example_has_a_pinned_link():
    assert {dict(parse_qsl(text)).get("matrix") for text in PINNED} >= set(CATALOGUE)


@pytest.mark.parametrize(
    ("page", "options"),
    [
        ("gamma_table", "step=5&order=diagonal&side=upper&predict=1&present=1"),
        ("factors", "factor=2&multiplied=3"),
        ("residual", "refined=1"),
        (
            "stability",
            "measure=forward&plane=pair&axes=6,u2&window=-1,1,0,2&pins=1,2,3,4|0,0,0,1&precision=float32",
        ),
        ("lessons", "lesson=3&setting=exact&guess=2"),
    ],
)
def test_stored_page_options_are_still_understood(page, options):
    at = visit(page, f"matrix=dominant&n=9&p=3&q=2&arithmetic=float32&{options}")
    assert "The link" not in said(at)
    pins = "|".join(f"{t.start},{t.upper_start}" for t in at.session_state.viewer.state.trials)
    assert (query(at) | {"pins": pins}).items() >= dict(parse_qsl(options)).items()


def test_the_links_of_the_class_plan_open_as_written():
    plan = (ROOT / "docs" / "teaching.md").read_text("utf-8")
    links = re.findall(r"\(http://127\.0\.0\.1:8501/(\w*)\?(.*?)\)", plan)
    assert len(links) == plan.count("http://")
    for page, options in links:
        if options.startswith("slide="):  # The slides have tests of their own.
            continue
        at = visit(page or "gamma_table", options)
        assert "The link" not in said(at)
        assert query(at).keys() >= dict(parse_qsl(options)).keys()


def test_a_link_spells_out_its_defaults():
    assert urlencode(query(visit())) == "matrix=whole&n=8&p=3&q=1&seed=1&arithmetic=exact&start=own"


@pytest.mark.parametrize(
    ("page", "name", "value"),
    [
        *(
            ("gamma_table", *pair)
            for pair in parse_qsl("matrix=nope&n=-3&n=1e9&p=99&q=x&seed=1.5&arithmetic=float8")
        ),
        *(
            ("gamma_table", *pair)
            for pair in parse_qsl("start=1,2&start=1,x,2&step=999&order=up&present=yes&diagonals=1")
        ),
        ("factors", "factor", "9"),
        ("residual", "rhs", "file"),
        *(
            ("stability", *pair)
            for pair in parse_qsl("window=1,0,0,1&pins=1&axes=2,2&measure=size")
        ),
        ("lessons", "lesson", "11"),
        ("eigenvalues", "frame", "3"),
    ],
)
def test_a_bad_value_is_named(page, name, value):
    at = visit(page, urlencode({name: value}))
    assert f"The link has {name} = “{value}”" in said(at, "warning")


def test_a_bad_value_costs_no_good_one():
    at = visit(query="matrix=dominant&n=5&p=two&start=4&colour=red")
    assert (built(at).A.n, built(at).start) == (5, [4, 4, 4])
    assert "unknown option “colour”" in said(at, "warning")


def test_a_link_to_an_upload_that_is_gone_says_so():
    assert "Open that file again" in said(visit(query="matrix=upload&start=own"), "warning")


def test_opening_a_link_builds_its_matrix_once(monkeypatch):
    sizes = []
    entry = CATALOGUE["spline"]

    def counted(n, exact):
        sizes.append(n)
        return entry.function(n, exact)

    monkeypatch.setitem(CATALOGUE, "spline", replace(entry, function=counted))
    visit("factors", "matrix=spline&n=90")
    assert [n for n in sizes if n > TYPED_N] == [90]


def test_the_ends_of_the_stated_range_are_allowed():
    assert link.problem_at("start=1e-300,1e300,-1e-300").start != "own"
