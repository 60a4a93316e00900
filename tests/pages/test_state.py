"""Nothing that the user typed or gave is lost, and nothing that they did not change is adopted."""

from dataclasses import replace
from fractions import Fraction
from urllib.parse import parse_qsl

import pytest

from pages.course.plan import CLASS
from pages.model import link
from pages.model.limits import OLDER_UPLOADS_BYTES
from pages.model.upload import Upload
from pages.state import events, slides
from pages.state import state as state_module
from pages.state.edits import take_edits
from pages.state.links import open_link
from pages.state.state import State
from tests.pages.driving import (
    built,
    click,
    enter,
    go,
    problem,
    query,
    run,
    said,
    state,
    steer,
    upload,
    visit,
    widget,
)

TYPED = "matrix=typed&entries=4,1,;2,5,1;1,2,7&start=3&rhs=typed&b=1,2,3"


def opened(text, page=""):
    return open_link(State(), page, parse_qsl(text))


@pytest.mark.parametrize(
    ("text", "value"), [("1 / 2", Fraction(1, 2)), ("1 + 2i", 1 + 2j), (" − 3 ", -3)]
)
def test_a_lone_value_may_have_spaces(text, value):
    at = enter(visit(query="p=2"), "start-2", text)
    assert built(at).start == [value]
    assert link.from_options(query(at))[0].start == problem(at).start


@pytest.mark.parametrize(
    ("text", "name", "detours"),
    [
        ("start=3,-1/2,7/3", "p", [2]),
        ("start=3,-1/2,7/3", "p", [0, 2]),
        ("start=3,-1/2,7/3", "p", [5, 1]),
        ("start=3,-1/2,7/3", "n", [2]),
        ("start=3,-1/2,7/3", "n", [1, 3]),
        ("q=3&upper_start=3,-1/2,7/3", "q", [2, 1]),
        ("matrix=constant&p=3&diagonals=7,8,9,30,5", "p", [2, 0]),
        ("matrix=constant&p=1&diagonals=7,30,5,6", "q", [0]),
        ("matrix=dominant&n=1000000&p=2&arithmetic=float64", "p", [12]),
        (TYPED, "n", [1]),
    ],
)
def test_typed_values_return_when_there_is_room_again(text, name, detours):
    now = before = opened(text)
    for value in [*detours, getattr(before.problem, name)]:
        now = events.edit(now, **{name: value})
    assert now.problem == before.problem


def test_a_value_typed_meanwhile_stays_and_a_preset_ends_the_memory():
    at = enter(enter(visit(query="start=3,-1/2,7/3"), "p", 2), "start-2", "5")
    assert problem(enter(at, "p", 3)).start == "5,-1/2,7/3"
    assert problem(enter(enter(enter(at, "p", 2), "preset", "ones"), "p", 3)).start == "ones"


@pytest.mark.parametrize(
    ("page", "options", "button"),
    [
        ("stability", "", "A map, p = 3"),
        ("stability", "&window=0,9,0,1", "Find the best start"),
        ("eigenvalues", "", "Hilbert"),
        ("lessons", "&lesson=2&guess=0", "Open in the full pages"),
        ("lessons", "&lesson=7&setting=pivot&guess=0", "Open in the full pages"),
        ("solve", "", "A loaded beam"),
        ("solve", "", "As vectors"),
    ],
)
def test_whatever_replaces_the_problem_is_undone_in_one_click(page, options, button):
    at = visit(page, TYPED + options)
    before = state(at)
    assert at.button(key="undo").disabled
    run(next(each for each in at.button if each.label.endswith(button)).click())
    assert problem(at) != before.problem
    assert state(at).kept["typed"].entries == before.problem.entries
    click(at, "Undo")
    assert (problem(at), state(at).view) == (before.problem, before.view)


def test_undo_takes_back_an_edit_before_the_refusal_that_came_earlier():
    at = steer(visit("solve", TYPED), "start-2", "8")
    before = problem(at)
    steer(upload(at, "words.csv", b"Nothing but words"), "start-2", "9")
    assert problem(click(at, "Undo")) == before
    assert state(at).form.request.name == "words.csv"
    assert problem(click(at, "Undo")) == before
    assert state(at).form.request is None


def test_the_users_own_matrices_stay_in_the_menu_as_they_were_left():
    at = visit("solve", TYPED)
    typed = problem(at)
    mine = problem(steer(upload(at, "mine.csv", b"4,1,0\n2,5,1\n1,2,6\n"), "start-2", "9"))
    click(click(go(click(at, "A loaded beam"), "eigenvalues"), "Pascal"), "Hilbert")
    assert problem(enter(at, "matrix", mine.upload.id)) == mine
    assert problem(enter(at, "matrix", "typed")) == typed


def test_undo_keeps_the_last_step_but_no_pile_of_large_uploads(monkeypatch):
    at = visit("solve")
    for k in range(4):
        upload(at, f"{k}.csv", b"2,1\n1,3\n")
    assert len(state(at).earlier) == 4
    monkeypatch.setattr(Upload, "size", OLDER_UPLOADS_BYTES + 1)
    assert problem(click(upload(at, "4.csv", b"2,1\n1,3\n"), "Undo")).upload.name == "3.csv"
    assert [own.upload.name for own in state(at).known_problems if own.upload] == ["3.csv"] * 2 + [
        "4.csv"
    ]


def test_a_value_that_the_browser_has_not_replaced_yet_is_no_edit():
    at = visit(query="start=5,6,7")
    old_receipt = at.text_input(key="receipt").value
    enter(at, "preset", "ones")
    widget(at, "start-2").set_value("5")
    at.text_input(key="receipt").set_value(old_receipt)
    enter(at, "n", 9)
    assert (problem(at).start, problem(at).n, widget(at, "start-2").value) == ("ones", 9, "1")
    assert problem(enter(at, "start-2", "5")).start == "5,1,1"


def test_a_widget_that_mounts_late_finds_the_states_value_as_its_default():
    at = enter(visit(query="matrix=dominant&n=10&p=4&arithmetic=float32"), "start-2", "5")
    assert [widget(at, name).proto.default for name in ("n", "p", "start-2")] == [10, 4, "5"]
    assert widget(at, "arithmetic").options[widget(at, "arithmetic").proto.default] == "float32"


def test_a_query_from_before_the_last_edit_is_no_link():
    at = visit()
    earlier = query(at)
    enter(at, "n", 9)
    at.query_params.update(earlier)
    assert query(run(at))["n"] == "9"


def test_the_class_gives_back_the_problem_the_page_and_the_undo():
    before = events.edit(opened(f"{TYPED}&factor=2", "factors"), start="4")
    after = slides.leave_deck(slides.go_to_slide(slides.open_slide(before, CLASS, 1), 8))
    assert (after.problem, after.view, after.page) == (before.problem, before.view, "factors")
    assert events.undo(after).problem.diagonals == "2,3,1"
    assert events.undo(events.undo(after)).problem.start == "3"


@pytest.mark.parametrize("number", range(1, len(CLASS) + 1))
def test_each_step_of_a_slide_is_known_from_its_link_and_page_up_finds_the_last(number):
    slide, now = CLASS[number - 1], opened(f"slide={number}")
    for index in range(len(slide.steps)):
        now = slides.take_step(now, index)
        options = link.to_link(now.problem)[0] | state_module.page_options(now)
        older = {name: text for name, text in options.items() if name != "slide_step"}
        for stored in (options, older):
            assert slides.slide_step(open_link(State(), slide.page, list(stored.items()))) == index
    end = slides.go_to_slide(now, number, at_end=True)
    assert slides.slide_step(end) == max(len(slide.steps) - 1, 0)
    options = link.to_link(end.problem)[0] | state_module.page_options(end)
    at = visit(slide.page or "gamma_table", "&".join(f"{k}={v}" for k, v in options.items()))
    assert "The link" not in said(at)
    assert not slide.stops or query(at)[slide.player_option] == str(slide.stops[-1])


def test_a_changed_slide_remembers_its_step_through_a_reload():
    now = events.edit(slides.take_step(opened("slide=8"), 2), start="0.7")
    options = link.to_link(now.problem)[0] | state_module.page_options(now)
    assert slides.slide_step(open_link(State(), "stability", list(options.items()))) == 2


def test_back_finds_an_upload_that_no_link_can_hold():
    at = click(visit("solve"), "A loaded beam")
    first, address = problem(at), query(at)
    later = state(click(at, "A shuffled grid"))
    assert open_link(later, "solve", list(address.items())).problem is first
    assert open_link(replace(later, earlier=(), kept={}), "solve", list(address.items())).complaints


def test_the_dragged_start_of_a_lesson_goes_to_the_full_pages():
    at = click(visit("lessons", "lesson=9&guess=0&dragged=7/3"), "Open in the full pages")
    assert (state(at).page, built(at).start) == ("stability", [Fraction(7, 3)])


def edits(*sent, **extra):
    fields = ("kind", "place", "text")
    return [
        dict(zip(fields, each, strict=True), serial=k + 1, **extra) for k, each in enumerate(sent)
    ]


def test_the_players_edits_are_adopted_once_and_a_refusal_stays_until_it_is_mended():
    sent = edits(("entry", "0,0", "1,5"), ("start", "lower-3", "7/3"), ("entry", "0,0", "4"))
    state = take_edits(State(), sent[:2])
    assert (state.problem.start, [each.text for each in state.refused]) == ("1,7/3,1", ["1,5"])
    assert take_edits(state, sent[:2]) is state
    assert events.edit(state, n=9).refused == state.refused
    assert not events.choose_matrix(state, "beam").refused
    mended = take_edits(state, sent)
    assert (mended.problem.entries[:2], mended.refused, len(mended.earlier)) == ("4,", (), 2)


def test_undo_takes_back_a_refused_edit_before_an_adopted_one():
    state = take_edits(State(), edits(("entry", "0,0", "4"), ("entry", "0,1", "x")))
    undone = events.undo(state)
    assert (undone.problem, undone.refused) == (state.problem, ())


def test_an_edit_of_a_lost_upload_does_not_land_on_the_example_that_stands_in():
    lost = open_link(State(), "", [("matrix", "upload"), ("private", "0123456789ab")])
    state = take_edits(lost, edits(("entry", "0,0", "4"), isRepeated=True))
    assert (state.problem, state.adopted) == (lost.problem, 1)
