"""The trials and the present figure as a Python program. A user's text appears only in comments."""

import io
from dataclasses import replace

import numpy as np

from darboux.base import Array, InputError
from darboux.export import printable
from darboux.stability import RANDOM_STARTS
from pages.lab.curve import Sweep
from pages.lab.grid import decimal_places
from pages.lab.map import Map
from pages.lab.problem import LabProblem
from pages.lab.view import MEASURES, View
from pages.model.built import build_matrix, matrix_key
from pages.model.laws import QUANTILES, REACH, Study
from pages.model.problem import Problem, parse_list
from pages.model.snippet import literal, matrix_code, needs_data
from pages.model.subject import matrix_name_in_full
from pages.model.trials import Trial
from pages.state.state import State
from pages.state.trials import kept_trials, trial_problem

DATA_FILE = "trials-data.npz"
_HEAD = '''\
"""Compute the trials of the stability lab again, and draw its figure into figure.html."""

from fractions import Fraction as F

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

import darboux
from darboux import gallery
from darboux.stability import sweep


def block(A, n):
    """Return the first n rows and columns."""
    return darboux.BandedMatrix(A.p, A.q, A.ab[:, :n])

'''
_MEASURING = """\
results = {}
for number, A, start, upper_start, arithmetic in trials:
    try:
        f = darboux.factorize(A, start, upper_start, arithmetic)
        known = 1 + np.arange(A.n) % 5 + 0.1
        b = A @ known
        x = f.solve(b, refine=False)
    except (np.linalg.LinAlgError, ValueError) as error:
        print(f"Trial {number}: {type(error).__name__}")
        continue
    size = (abs(A) @ np.ones(A.n)).max() * float(abs(x).max()) + abs(b).max()
    backward, forward = abs(b - A @ x).max() / size, abs(x - known).max() / known.max()
    results[number] = f.growth, backward, forward
    print(f"Trial {number}: growth {f.growth:.3g}, backward {backward:.2g}, forward {forward:.2g}")
"""
_LAW = """\
x, present, spread = [], [], []
for A, sizes, start, upper_start in cases:
    random, shape = np.random.RandomState(0), ({width} * ({width} - 1) // 2, {count})
    real = random.uniform(-{reach}, {reach}, shape)
    starts = np.stack([real, real + 1j * random.uniform({reach} / 10, {reach}, shape)], axis=1)
    for n in sizes:
        x.append({variable})
        present.append(float(sweep(block(A, n), start, upper_start).values))
        growth = sweep(block(A, n), {sides}).values
        spread.append(np.quantile(growth, {quantiles}, axis=1, method='lower').T)
figure = go.Figure(go.Scatter(x=x, y=present, name='This start'))
for name, (low, median, high) in zip(['Real', 'Complex'], np.moveaxis(spread, 0, 2)):
    bars = dict(array=high - median, arrayminus=median - low)
    figure.add_scatter(x=x, y=median, error_y=bars, name=name + ' starts')
figure.update_yaxes(type='log')"""


class Program:
    def __init__(self, state: State) -> None:
        self._problem = state.problem
        self._names: dict[Problem, str] = {}
        self._matrices: list[str] = []
        self._arrays: dict[str, Array] = {}
        self._missing: list[str] = []  # These statements say why a trial is left out.
        rows = [self._trial(state, trial) for trial in kept_trials(state)]
        heading = "trials = [  # number, matrix, start, upper start, arithmetic"
        self._parts = ["\n".join([heading, *(f"    {row}" for row in rows if row), "]"])]
        self._parts += [*self._missing, _MEASURING]

    @property
    def text(self) -> str:
        return "\n".join([_HEAD, *self._matrices, "", *self._parts])

    def data(self) -> bytes:
        """Return the file that holds the matrices which are too large to be written out."""
        buffer = io.BytesIO()
        np.savez_compressed(buffer, allow_pickle=False, **self._arrays)
        return buffer.getvalue()

    def _trial(self, state: State, trial: Trial) -> str:
        try:
            A = self._matrix(trial_problem(state, trial), trial.arithmetic == "exact")
        except InputError as error:
            self._missing.append(f"print({str(error)!r})")
            return ""
        starts = (
            literal(parse_list(text) if text else []) for text in (trial.start, trial.upper_start)
        )
        return f"({trial.number}, {A}, {', '.join(starts)}, {trial.arithmetic!r}),"

    def _matrix(self, problem: Problem, is_exact: bool = False) -> str:
        """Define the problem's matrix unless that is done, and return its variable."""
        problem = replace(problem, arithmetic="exact" if is_exact else "float64")
        if name := self._names.get(matrix_key(problem)):
            return name
        name = self._names[matrix_key(problem)] = f"A{len(self._names) + 1}"
        A = build_matrix(problem).factored
        self._matrices.append(f"# {printable(matrix_name_in_full(problem))}")
        if needs_data(problem):
            self._arrays[name] = A.ab
            stored = f'np.load("{DATA_FILE}")["{name}"]'
            self._matrices.append(f"{name} = darboux.BandedMatrix({A.p}, {A.q}, {stored})")
        else:
            self._matrices += matrix_code(problem, A, name)
        return name

    def with_starts(
        self, lab: LabProblem, view: View, swept: Sweep, found: Map | None
    ) -> "Program":
        def swept_code(changes: dict[int, str], arithmetic: str) -> str:
            values = [changes.get(i, literal(value)) for i, value in enumerate(lab.values)]
            lower, upper = (f"[{', '.join(side)}]" for side in lab.sides(values))
            options = f"measure={view.measure!r}, arithmetic={arithmetic!r}"
            return f"sweep(A, {lower}, {upper}, {options}).values"

        lift, title = swept.starts[0].imag, MEASURES[view.measure]
        along = {view.x.position: f"t + {lift}j" if lift else "t"}
        lines = [
            f"A = block({self._matrix(self._problem)}, {lab.A.n})",
            f"t = {_grid_code(swept.starts.real)}",
            f"curve = {swept_code(along, lab.arithmetic)}",
            f"figure = make_subplots({2 if found else 1}, shared_xaxes=True)",
            "figure.add_scatter(x=t, y=curve, row=1, col=1).update_yaxes(type='log', row=1)",
        ]
        if found:
            over = {view.x.position: "x" if view.y else "x + 1j * y[:, None]"}
            over |= {view.y.position: "y[:, None]"} if view.y else {}
            lines += [
                f"x, y = {_grid_code(found.xs)}, {_grid_code(found.ys)}",
                f"values = {swept_code(over, found.arithmetic)}",
                "figure.add_heatmap(x=x, y=y, z=np.log10(values), row=2, col=1)",
                f"figure.update_yaxes(title={view.names[1]!r}, row=2)",
            ]
        return self._finished(lines, f"{title} over the starts", view.names[0], title)

    def with_law(self, study: Study) -> "Program":
        lines = ["cases = [  # matrix, sizes of its leading blocks, start, upper start"]
        for case in study.cases:
            given = ", ".join(map(literal, (case.sizes, case.start, case.upper_start)))
            lines.append(f"    ({self._matrix(case.problem)}, {given}),")
        is_lower = study.cases[0].A.p > 1
        loop = _LAW.format(
            width="A.p" if is_lower else "A.q",
            count=RANDOM_STARTS,
            reach=REACH[study.variable],
            variable="n" if study.variable == "N" else "A.p",
            sides="starts, 'golden'" if is_lower else "[], starts",
            quantiles=QUANTILES,
        )
        lines += ["]", loop]
        if study.variable == "N":
            lines.append("figure.update_xaxes(type='log')")
        return self._finished(lines, f"Growth against {study.variable}", study.variable, "Growth")

    def _finished(self, lines: list[str], title: str, across: str, up: str) -> "Program":
        titles = f"title={title!r}, xaxis_title={across!r}, yaxis_title={up!r}"
        ending = [f"figure.update_layout({titles})", "figure.write_html('figure.html')", ""]
        self._parts.append("\n".join([*lines, *ending]))
        return self


def _grid_code(values: Array) -> str:
    low, high, points = values[0], values[-1], len(values)
    return f"np.linspace({low}, {high}, {points}).round({decimal_places(low, high, points)})"
