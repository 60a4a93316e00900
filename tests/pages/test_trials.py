"""Recording trials, keeping them, and what leaves the lab as files."""

import contextlib
import csv
import io
import json
import warnings
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
import scipy.linalg

import darboux
from darboux.stability import known_solution
from pages.figures.charts import LogScale, axis, figure, series
from pages.figures.errors import all_trials
from pages.figures.numbers import figure_csv
from pages.figures.palette import trial_colour
from pages.figures.tables import differing_cells
from pages.lab.curve import _sweep
from pages.lab.map import _map
from pages.lab.problem import LabProblem
from pages.lab.program import DATA_FILE, Program
from pages.lab.view import View
from pages.model.built import build_problem
from pages.model.laws import against_n, against_p
from pages.model.limits import MOST_TRIALS
from pages.model.link import from_options, problem_at
from pages.model.trial_tables import cells, trials_csv, trials_latex
from pages.model.trials import run_trial
from pages.state import trials, work
from pages.state.state import State
from tests.export.compiling import compiled_pages, needs_pdflatex
from tests.pages.driving import built, charts, click, enter, go, run, said, state, upload, visit
from tests.pages.test_residual_and_factors import values

NAME = '=cmd|\'x\'!A1 \\input{a} %$ """\nimport os.csv'


def trial_at(link):
    problem = problem_at(link)
    return run_trial(problem, build_problem(problem))


def band(n, diagonal):
    cells = [(i, j) for i in range(1, n + 1) for j in range(max(i - 2, 1), i + 1)]
    return "\n".join(f"{i} {j} {diagonal if i == j else 1 + i % 3}" for i, j in cells).encode()


def dispatch(at, event, *arguments):
    at.session_state.viewer.state = event(state(at), *arguments)
    return run(at)


def executed(program, folder, monkeypatch):
    """Run a program, and return its variables."""
    monkeypatch.chdir(folder)
    monkeypatch.setattr("plotly.graph_objects.Figure.write_html", lambda figure, name: None)
    (folder / DATA_FILE).write_bytes(program.data())
    names = {}
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        exec(program.text, names)
    return names


@pytest.mark.parametrize(
    ("asked", "used"), [("exact", "float64"), ("float32", "float32"), ("float16", "float16")]
)
def test_a_trial_has_the_growth_and_the_errors_of_its_arithmetic(asked, used):
    trial = trial_at(f"matrix=dominant&n=12&start=ones&arithmetic={asked}")
    A = darboux.gallery.diagonally_dominant(12, 3, 1, 1, False).matrix
    f, known, dense = darboux.factorize(A, "ones", arithmetic=used), known_solution(12), A.toarray()
    b = A @ known
    x = f.solve(b, refine=False).astype(float)
    backward = abs(b - A @ x).max() / (abs(dense).sum(axis=1).max() * abs(x).max() + abs(b).max())
    assert (trial.arithmetic, float(trial.growth)) == (used, f.growth)
    assert float(trial.backward_error) == pytest.approx(backward, rel=1e-12, abs=0)
    assert float(trial.forward_error) == abs(x - known).max() / known.max()


def test_one_chart_and_the_table_have_all_trials_with_band_lu_and_the_condition_number():
    at = click(visit("stability", "matrix=dominant&n=12&start=ones&arithmetic=float32"), "Record")
    A, ab = built(at).A.toarray(), built(at).A.ab
    click(enter(at, "matrix", "beam"), "Record")
    first, second = state(at).trials
    b = A @ known_solution(12)
    x = scipy.linalg.solve_banded((3, 1), ab.astype("f4"), b.astype("f4"))
    error = abs(b - A @ x).max() / (abs(A).sum(axis=1).max() * abs(x).max() + abs(b).max())
    assert float(first.lapack_error) == pytest.approx(error, rel=1e-6, abs=0)
    assert float(first.condition) == pytest.approx(np.linalg.cond(A, np.inf), rel=0.3)
    drawn = {t.get("name"): t for t in charts(at)[-1]["data"]}
    for trial in (first, second):
        point = [10 ** values(drawn[f"Trial {trial.number}"][axis])[0] for axis in "xy"]
        assert point == pytest.approx(
            [float(trial.growth), float(trial.backward_error)], rel=1e-12, abs=0
        )
    assert 10 ** values(drawn["Band LU"]["y"])[0] == pytest.approx(error, rel=1e-6, abs=0)


def test_a_note_stays_text_and_recording_again_completes_an_older_trial():
    new = trial_at("")
    fields = {
        k: x for k, x in new._asdict().items() if k not in ("condition", "lapack_error", "note")
    }
    older = work.add(State(), work.read_entries({"trial 1": fields | {"number": 1}}))
    assert cells(older.trials[0])[3] == "–"
    assert all_trials(older.trials)["data"][-1]["name"] == "Trial 1"
    (trial,) = trials.record(trials.set_note(older, 1, NAME), [new]).trials
    assert trial == new._replace(number=1, note=NAME)
    row = next(csv.DictReader(io.StringIO(trials_csv([trial], "stability"))))
    assert (row["note"][:5], row["condition"]) == ("'=cmd", new.condition)
    assert r"\input" not in trials_latex([trial])


def test_a_breakdown_is_a_trial_and_rounding_does_not_hide_it():
    trial = trial_at("matrix=constant&diagonals=2,3,1&start=7/3")
    assert (trial.failure, trial.growth) == ("breaks down at γ₈", "")
    assert [trial.breaks_within(rows) for rows in (3, 4)] == [False, True]


def test_trials_last_across_matrices_and_are_drawn_only_on_their_own():
    at = click(visit("stability", "matrix=dominant"), "Record all presets")
    assert [trial.start_name[:4] for trial in state(at).trials] == ["zero", "ones", "γ₂ =", "gold"]
    assert len(state(click(at, "Record")).trials) == 4
    marks = [t for t in charts(at)[0]["data"] if t.get("name", "").startswith("Trial ")]
    lines = [t for t in charts(at)[1]["data"] if t.get("name") == "Trial 2"]
    # The other presets differ from this start in γ₆, which the picture holds.
    assert [(mark["name"], mark["x"]) for mark in marks] == [("Trial 1", [0])] * 2
    assert "are not drawn: 2, 3, 4" in said(at)
    assert {line["line"]["color"] for line in lines} == {trial_colour(2)}
    assert "Distance" in json.dumps(charts(at)[1]["layout"])

    click(go(go(enter(at, "p", 2), "factors"), "stability"), "Record")
    assert [trial.p for trial in state(at).trials] == [3, 3, 3, 3, 2]
    assert "Trial 2" not in json.dumps(charts(at)[:2])
    assert "Distance" not in json.dumps(charts(at)[1]["layout"])
    assert built(dispatch(at, trials.reopen, 2)).start == [1, 1, 1]
    assert "Trial 2" in json.dumps(charts(enter(at, "arithmetic", "float32"))[:2])
    assert "Trial 2" not in json.dumps(charts(dispatch(at, trials.set_removed, [2])))
    assert state(click(at, "Undo")).trials[1].is_removed
    assert not state(click(at, "Record")).trials[1].is_removed


def test_two_files_of_one_name_keep_their_own_trials(tmp_path, monkeypatch):
    at = visit("solve")
    for diagonal in (9, 5):
        at = go(upload(go(at, "solve"), NAME, band(210, diagonal)), "stability")
        click(at, "Record")
    assert "Trial 1" not in json.dumps(charts(at)[:2])
    assert built(dispatch(at, trials.reopen, 1)).A.diagonal()[0] == 9
    recorded = state(at).trials
    results = executed(Program(state(at)), tmp_path, monkeypatch)["results"]
    assert [results[t.number][0] for t in recorded] == [float(t.growth) for t in recorded]

    row = next(csv.DictReader(io.StringIO(trials_csv(recorded, "stability"))))
    assert row["matrix"] == "'" + NAME.replace("\n", " ")
    assert row["link"] == ""
    assert r"\input" not in trials_latex(recorded)
    later = trials.reopen(trials.record(State(), recorded), 1)
    assert "no longer in memory" in later.complaints[0]


@needs_pdflatex
def test_the_latex_table_fits_its_pages(tmp_path):
    links = ["p=4&start=random", "start=2,2,1", "q=3&start=1e-9&arithmetic=float32"]
    long = [trial_at(link)._replace(matrix=NAME, note=NAME) for link in links] * 6
    assert compiled_pages([trials_latex(long)], tmp_path) <= 2


def test_stored_trials_come_back_whole_and_a_damaged_one_is_left_out():
    kept = trials.record(State(), map(trial_at, ["start=golden", "start=2,2,1", "p=2"])).trials
    rows = json.loads(json.dumps([trial._asdict() for trial in kept]))
    damaged = [None, {}, rows[0] | {"n": "8"}, rows[0] | {"start": "x"}, rows[0] | {"growth": ""}]
    damaged += [rows[0] | {"p": -2}, rows[0] | {"arithmetic": "=1"}, rows[0] | {"failure": "no"}]
    stored = work.read_entries({f"trial {k}": row for k, row in enumerate([*damaged, *rows])})
    assert stored == (list(kept), [], [], len(damaged))
    meanwhile = trials.record(State(), map(trial_at, ["n=9", "p=2"]))
    merged = work.add(meanwhile, stored).trials
    assert [(trial.number, trial.n) for trial in merged] == [(1, 9), (2, 8), (3, 8), (4, 8)]


def test_a_full_table_gives_up_only_a_removed_trial():
    one = trial_at("")
    full = trials.record(State(), [one._replace(start=str(k)) for k in range(MOST_TRIALS)])
    refused = trials.record(full, [one])
    assert (refused.trials, "Remove some" in refused.complaints[0]) == (full.trials, True)
    numbers = [t.number for t in trials.record(trials.set_removed(full, [7]), [one]).trials]
    assert numbers == [k for k in range(1, MOST_TRIALS + 2) if k != 7]


def test_two_trials_of_one_matrix_are_compared_as_tables():
    at = visit("stability", "matrix=constant&n=40&diagonals=2,3,1&pins=0|1")
    click(enter(at, "n", 9), "Record")
    assert state(dispatch(at, trials.compare, [1, 3])).compared == (1,)
    dispatch(at, trials.compare, [1, 2])
    A = darboux.gallery.constant_diagonals(30, 2, [2, 3, 1], True).matrix
    differing = differing_cells(*(darboux.factorize(A, start).table for start in (0, 1)))
    assert (list(differing)[:4], differing[5]) == ([2, 3, 5, 6], "1")
    marked = [html.proto.body.count(" data-changed") for html in at.get("html")]
    assert [count for count in marked if count] == [len(differing)] * 2
    assert "the start is forgotten" in said(at)


def test_the_csv_and_the_program_reproduce_each_trial(tmp_path, monkeypatch):
    links = ["q=2&start=golden", "matrix=laguerre&n=20&p=4", "start=2,2,1", "arithmetic=float32"]
    recorded = trials.record(State(), map(trial_at, links))
    rows = list(csv.DictReader(io.StringIO(trials_csv(recorded.trials, "http://a/stability"))))
    results = executed(Program(recorded), tmp_path, monkeypatch)["results"]
    assert (list(results), rows[2]["growth"], rows[1]["start"][:7]) == ([1, 2, 4], "", "[0.25, ")
    for number, found in results.items():
        row = rows[number - 1]
        given = [float(row[name]) for name in ("growth", "backward_error", "forward_error")]
        assert found == pytest.approx(given, rel=1e-12, abs=0)
        problem, _ = from_options(dict(parse_qsl(urlsplit(row["link"]).query)))
        assert problem == problem_at(links[number - 1])


@pytest.mark.parametrize("plane", ["line", "complex", "pair"])
def test_the_program_reproduces_the_map(plane, tmp_path, monkeypatch):
    problem = problem_at("matrix=dominant&n=14&q=2&start=ones")
    lab = LabProblem(build_problem(problem))
    view = View("growth", plane, *lab.parse_axes("6,u2"), (-1, 2, 0.5, 3))
    swept, found = _sweep(lab, view), None if plane == "line" else _map(lab, view)
    program = Program(State(problem)).with_starts(lab, view, swept, found)
    names = executed(program, tmp_path, monkeypatch)
    np.testing.assert_allclose(names["curve"], swept.values, rtol=1e-12)
    if found:
        np.testing.assert_allclose(names["values"], found.values, rtol=1e-12)


@pytest.mark.parametrize(
    ("link", "against"), [("matrix=pascal&n=7", against_n), ("matrix=dominant&q=2", against_p)]
)
def test_the_program_reproduces_a_law(link, against, tmp_path, monkeypatch):
    study = against(build_problem(problem_at(f"{link}&start=random")))
    names = executed(Program(State()).with_law(study), tmp_path, monkeypatch)
    assert names["x"] == study.x.tolist()
    np.testing.assert_allclose(names["spread"], study.spread, rtol=1e-6)
    np.testing.assert_allclose(names["present"], study.present, rtol=1e-6)


def test_a_figures_numbers_are_the_true_ones_unthinned_and_its_names_stay_text():
    values = np.append(0, 1 / np.arange(1, 3000))
    scale, rows = LogScale(values), np.arange(3000)
    traces = [
        scale.series("=1+1 &lt;b&gt;", rows, values, "#000"),
        series("z", rows[:1], np.array([1.0]), "#000", np.array([1 + 2j]), yaxis="y2"),
    ]
    spec = figure(traces, 100, xaxis=axis("Row"), yaxis=scale.axis("Size"), yaxis2=axis())
    *lines, last = csv.DictReader(io.StringIO(figure_csv(spec)))
    assert [float(line["Size"]) for line in lines] == values.tolist()
    assert lines[5] == {"series": "'=1+1 <b>", "Row": "5", "Size": "0.2", "value": ""}
    assert last["value"] == "1.0+2.0j"


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("stability", "matrix=constant&diagonals=2,3,1&start=3&pictures=1&pins=1|2i"),
        ("stability", "start=golden&pins=1,1,1"),
        ("stability", "law=p"),
        ("factors", "n=40&arithmetic=float32&start=golden"),
        ("residual", "matrix=poisson&n=100&p=10&arithmetic=float64&by_row=1"),
        ("eigenvalues", "matrix=laguerre"),
        ("solve", "matrix=typed"),
        ("lessons", "lesson=5&guess=0"),
        ("lessons", "lesson=8&guess=0"),
        ("method", ""),
    ],
)
def test_every_chart_has_numbers_for_each_of_its_series(page, link, monkeypatch):
    seen = []
    monkeypatch.setattr("pages.widgets.chart._download_menu", lambda *given: seen.append(given))
    assert len(charts(visit(page, link))) == len(seen) > 0
    for spec, _, title, about in seen:
        names = {row[0] for row in csv.reader(io.StringIO(figure_csv(spec)))}
        drawn = {t["name"] for t in spec["data"] if "name" in t and len(t.get("x", t.get("z")))}
        assert drawn <= names
        assert 5 < len(title) < 80
        assert "q = " in about or "N = " in about
