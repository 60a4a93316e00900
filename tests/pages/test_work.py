"""The user's lasting work, and the tab's copy of an upload."""

import json
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest
from hypothesis import given

from darboux.base import InputError
from pages.model import link
from pages.model.built import build_problem
from pages.model.limits import WORK_BYTES, WORK_ENTRIES
from pages.model.own_matrix import with_entries
from pages.model.trials import run_trial
from pages.state import events, tab, trials, work
from pages.state.links import open_link
from pages.state.menu import own_titles
from pages.state.state import State, change
from tests.pages.driving import ROOT, run, state, upload, visit
from tests.pages.problems import numbers, uploads
from tests.pages.test_round_trips import generated
from tests.pages.test_trials import trial_at


def typed(state, text, i=0):
    return events.set_entries(state, [(i, i, text)])


def corners(state):
    return [own.entries.split(",")[0] for own in work.work_of(state).matrices]


def test_each_example_that_is_edited_is_a_new_matrix_and_each_later_edit_changes_it():
    state = typed(typed(events.choose_matrix(State(), "typed"), "70"), "71")
    state = typed(events.choose_matrix(state, "beam"), "80")
    assert corners(state) == ["71", "80"]
    # On its way, this one has the same entries as the last.
    state = typed(typed(events.choose_matrix(state, "beam"), "80"), "81", 5)
    assert corners(state) == ["71", "80", "80"]
    assert len(set(own_titles(state).values())) == 3
    assert corners(events.undo(typed(state, "99"))) == ["71", "80", "80"]
    assert corners(work.remove_matrix(state)) == ["71", "80"]
    assert corners(events.undo(work.remove_matrix(state))) == ["71", "80", "80"]
    assert corners(typed(events.choose_matrix(state, "typed"), "72"))[-2:] == ["80", "72"]


def test_back_leaves_the_latest_version_stored():
    first = typed(State(), "70")
    back = open_link(typed(first, "71"), "", list(link.to_address(first.problem).items()))
    assert (back.problem.entries[:2], corners(back)) == ("70", ["71"])


def test_two_tabs_that_edit_one_matrix_keep_both_versions():
    first = typed(State(), "70")
    one, other = typed(first, "71"), typed(first, "72")
    merged = work.follow_storage(one, work.work_of(other), [])
    assert corners(events.choose_matrix(merged, next(iter(other.kept)))) == ["71", "72"]


def test_a_file_of_format_1_opens_whole_and_is_written_again():
    data = (ROOT / "tests" / "data" / "work-1.json").read_bytes()
    state = work.add(State(), work.read_file(data))
    assert [(trial.number, trial.is_removed) for trial in state.trials] == [(1, True), (2, False)]
    (own,) = work.work_of(state).matrices
    assert (own.n, own.entries, own.start) == (3, "17/3,1,,;2,5,1,;1/7,2,7,1;,1,2,9", "-1/2")
    written = json.loads(work.as_file(work.work_of(state)))["entries"]
    assert all(
        entry.items() <= written.pop(key).items()
        for key, entry in json.loads(data)["entries"].items()
    )
    assert not written
    assert work.add(state, work.read_file(b"\xef\xbb\xbf" + data)) == state


def test_opening_a_file_loses_no_trial_of_a_full_table():
    one = trial_at("")
    here, there = (
        trials.record(State(), [one._replace(start=f"{k},{j},1") for k in range(100)])
        for j in (1, 2)
    )
    merged = work.add(here, work.read_file(work.as_file(work.work_of(there)).encode()))
    assert [trial.number for trial in merged.trials] == list(range(1, 201))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("4,1\n2,5", "Solve your matrix"),
        ('{"darboux_work": 1, "entries": {"tri', "damaged"),
        ('{"darboux_work": 1, "entries": 5}', "damaged"),
        ("[" * 10**5, "damaged"),
        ('{"darboux_work": 2, "entries": {}}', "newer"),
        (" " * (WORK_BYTES + 1), "over 5 MB"),
        (
            json.dumps({"darboux_work": 1, "entries": dict.fromkeys(range(WORK_ENTRIES + 1))}),
            "over",
        ),
    ],
    ids=range(7),
)
def test_a_file_that_holds_no_work_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        work.read_file(text.encode())


@generated
@given(uploads())
def test_the_address_hides_an_upload_and_the_tabs_copy_brings_it_back(own):
    for problem in (own, with_entries(own, [(0, 0, "7/3")])):
        address = link.to_address(problem)
        assert not address.keys() & {"file", "entries", "file_b", "b", "permutation"}
        state = open_link(tab.restore(State(), tab.packed(problem)), "", list(address.items()))
        assert not state.complaints
        assert link.to_address(state.problem) == address
        assert numbers(state.problem) == numbers(problem)


def test_a_trial_of_an_edited_upload_opens_without_its_numbers_in_the_address():
    upload = link.problem_at("matrix=upload&entries=4,1,;2,5,1;1,2,7")
    state = change(State(), with_entries(upload, [(0, 0, "5")]))
    trial = run_trial(state.problem, build_problem(state.problem))
    later = trials.reopen(replace(State(), trials=(trial,)), trial.number)
    assert later.problem.entries == dict(parse_qsl(trial.query))["entries"]
    assert "entries" not in link.to_address(later.problem)


def test_a_file_for_b_leaves_the_typed_matrix_stored():
    at = visit("solve", "matrix=typed")
    at.session_state.viewer.state = before = typed(state(at), "70")
    upload(run(at), "b.csv", b"1\n2\n3\n4\n9\n", "rhs-file")
    assert state(at).problem.upload.b.tolist() == [1, 2, 3, 4, 9]
    assert work.work_of(state(at)) == work.work_of(before)


def test_an_upload_that_is_typed_over_is_stored_only_on_request():
    edited = typed(change(State(), link.problem_at("matrix=upload&entries=4,1;2,5")), "70")
    assert (corners(edited), len(own_titles(edited))) == ([], 2)
    kept = typed(work.keep_matrix(edited), "71")
    assert (corners(kept), len(own_titles(kept))) == (["71"], 2)
    (tomorrow,) = work.read_file(work.as_file(work.work_of(kept)).encode()).matrices
    assert "entries" not in link.to_address(tomorrow)
