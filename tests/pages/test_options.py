"""Every row of the table of options is read, written and documented."""

import re
from dataclasses import fields
from urllib.parse import urlencode

import pytest

from pages.model.options import EVERY_PAGE, OPTIONS, PROBLEM_OPTIONS, VIEW_OPTIONS
from pages.model.problem import Problem
from pages.state import events
from pages.state.links import open_link
from pages.state.state import State
from tests.pages.driving import ROOT, query, said, state, visit

# Most options take one of these. The others have a value here.
COMMON = ("2", "1")
VALUES = {
    "order": "diagonal",
    "from": "a",
    "law": "n",
    "side": "upper",
    "measure": "forward",
    "plane": "complex",
    "axes": "6,2",
    "window": "-1,1,0,2",
    "pins": "1,2,3,4",
    "view": "1",
    "precision": "float32",
    "setting": "wandering",
    "dragged": "2.6",
}
PROBLEM = {"matrix": "dominant", "p": "3", "q": "2", "arithmetic": "float32"}


def accepted(name):
    if name in VALUES:
        return VALUES[name]
    states = {text: open_link(State(), "", [(name, text), ("n", "8")]) for text in COMMON}
    return next(text for text in COMMON if not states[text].complaints)


def test_the_table_has_every_field_of_the_problem():
    others = {"upload", "from_upload", "lineage", "spare"}
    assert set(PROBLEM_OPTIONS) == {field.name for field in fields(Problem)} - others


def test_an_option_goes_stale_only_on_changes_that_exist():
    named = {name for option in OPTIONS.values() for name in option.stale_on}
    assert named <= {*OPTIONS, "band", "upload"}


def test_the_docs_list_every_option():
    text = (ROOT / "docs" / "links.md").read_text("utf-8")
    assert set(OPTIONS) <= set(re.findall(r"`(\w+)[`=]", text))


# test_decks.py and test_own_matrix.py have the links that name a deck.
@pytest.mark.parametrize("name", [name for name in VIEW_OPTIONS if name not in ("deck", "own")])
def test_an_option_stays_in_the_link_of_its_page_and_a_bad_value_is_named(name):
    page = OPTIONS[name].page
    script = "gamma_table" if page in ("", EVERY_PAGE) else page
    context = PROBLEM | ({"lesson": "9", "guess": "0"} if page == "lessons" else {})
    context |= {"q": "1"} if name == "from" else {}
    at = visit(script, urlencode(context | {name: accepted(name)}))
    assert "The link" not in said(at)
    if name == "pins":  # They leave the link, as trials.
        assert [trial.values for trial in state(at).trials] == [[1, 2, 3, 4]]
    elif name == "effect":  # It leaves the link once the page has scrolled there.
        assert any("st-key-effect')" in element.proto.body for element in at.get("html"))
    else:
        assert query(at)[name] == accepted(name)
    at = visit(script, urlencode(context | {name: "?"}))
    assert f"The link has {name} = “?”" in said(at, "warning")
    assert query(at).get(name) != "?"


@pytest.mark.parametrize(
    ("changes", "dropped"),
    [
        ({"rhs": "ones"}, set()),
        ({"start": "ones"}, {"step"}),
        ({"n": 9}, {"step", "factor"}),
        ({"seed": 2}, {"step", "factor", "window"}),
        ({"p": 4}, {"step", "factor", "window", "pins"}),
        ({"n": 2}, {"step", "factor", "window", "pins"}),
    ],
)
def test_a_change_drops_just_the_options_that_no_longer_fit(changes, dropped):
    view = {"step": "3", "factor": "2", "window": "0,1,0,1", "pins": "1,2,3", "measure": "forward"}
    before = open_link(State(), "", list(view.items()))
    after = events.edit(before, **changes)
    assert set(view) - set(after.view) == dropped
    assert events.undo(after).view == view
