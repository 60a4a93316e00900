"""The sheets and keys are read back from their LaTeX, as a student would read the page."""

import re
from itertools import pairwise

import numpy as np
import pytest

from darboux import gallery
from darboux.export import keys_latex, worksheets_latex
from pages.model import worksheets
from pages.model.limits import MAX_SEED, MOST_SHEETS
from pages.model.worksheets import exercises
from tests.export.compiling import compiled_pages, needs_pdflatex


def pages(text):
    return text.partition(r"\begin{document}")[2].split(r"\clearpage")[:-1]


def matrix(page, name):
    body = re.search(rf"{name} = \\left\(.*?\n(.*?)\\end{{array}}", page, re.DOTALL)[1]
    body = body.replace(r"\zero", "0").replace(r"\blank", "nan")
    return np.array([row.split("&") for row in body.split(r"\\")[:-1]], float)


def cells(page, style=r"\w+"):
    found = re.findall(rf"\\cell{{{style}}}{{.*?}}{{(\d+)}}{{(-?\d+)}}", page)
    return {int(k): int(value) for k, value in found}


def vectors(page):
    found = re.findall(r"\\node\[entry.*? at \((\d),.*?\) {\$(-?\d+)\$}", page)
    return [[int(v) for x, v in found if x == column] for column in sorted(dict(found))]


def value(formula, gammas):
    python = re.sub(r"\\gamma_{(\d+)}", lambda k: f"({gammas[int(k[1])]})", formula)
    return eval(python.replace(r"\cdot", "*").replace(")(", ")*("))


@pytest.mark.parametrize("p", [2, 3, 4])
def test_each_key_solves_its_own_sheet(p):
    chosen, n = exercises(p, 3, 12), p + 3
    both = zip(pages(worksheets_latex(chosen)), pages(keys_latex(chosen)), strict=True)
    for seed, (sheet, key) in zip(range(3, 15), both, strict=True):
        assert f"seed {seed};" in sheet
        assert f"seed {seed};" in key
        A, L, U, gammas = matrix(sheet, "A"), matrix(key, "L"), matrix(key, "U"), cells(key)
        example = gallery.whole_numbers(n, p, 1, seed, exact=True)
        assert (example.matrix.toarray() == A).all()
        assert list(cells(sheet, "start").values()) == example.start
        assert (matrix(key, "A") == A).all()
        assert (L @ U == A).all()
        assert 0 not in gammas.values()  # So nothing is divided by zero, and no answer is free.
        assert [gammas[1 + m * (p + 1)] for m in range(n)] == U.diagonal().tolist()
        factors = [
            np.eye(n) + np.diag([gammas[1 + m * (p + 1) + s] for m in range(n - 1)], -1)
            for s in range(1, p + 1)
        ]
        assert (np.linalg.multi_dot(factors) == L).all()
        stages = vectors(key)
        assert vectors(sheet) == stages[:1]
        for factor, before, after in zip([*factors, U], stages[:-1], stages[1:], strict=True):
            assert (factor @ after).tolist() == before
        assert f"x = {tuple(stages[-1])}" in key
        working = re.findall(r"L\[(\d),(\d)\]\$} & \$\\gamma_{(\d+)} = (.*) = (.*)\$", key)
        assert len(working) == len(gammas) - n - len(example.start)
        for i, j, k, formula, result in working:
            assert value(formula, {}) == int(result) == gammas[int(k)]
            assert int(re.search(r"-?\d+", formula)[0]) == L[int(i), int(j)]


@pytest.mark.parametrize(("p", "worked"), [(2, {3, 5}), (3, {4, 7}), (4, {5, 9})])
def test_a_sheet_gives_away_only_its_worked_cells_and_draws_their_paths(p, worked):
    chosen = exercises(p, 8, 1)
    sheet, key = worksheets_latex(chosen), keys_latex(chosen)
    gammas, L = cells(key), matrix(key, "L")
    assert cells(sheet, "cell") == {k: gammas[k] for k in worked}
    assert sheet.count(r"\cell{") == len(gammas)
    assert np.isnan(matrix(sheet, "U").diagonal()).all()
    assert (np.argwhere(np.tril(matrix(sheet, "L") == L, -1) & (L != 0)) == [[1, 0], [2, 0]]).all()
    for i, part in enumerate(sheet.partition("3. Solve")[0].split("Worked:")[1:], start=1):
        left, right = re.search(r"paths?: \$(.*?) = (.*?)\$", part).groups()
        assert int(left) == value(right, gammas) == L[i, 0]
        drawn = re.findall(r"\\draw\[marked\] (.*);\n.*\n.*\n.*{\$(.*)\$}", part)
        assert sum(value(product, gammas) for _, product in drawn) == L[i, 0]
        for line, product in drawn:
            corners = [eval(corner) for corner in line.split(" -- ")]
            assert (corners[0], corners[-1]) == ((0, -i), (p, 0))
            ramps = [(-a[1], b[0]) for a, b in pairwise(corners) if a[1] != b[1]]
            assert product == "".join(rf"\gamma_{{{(m - 1) * (p + 1) + s + 1}}}" for m, s in ramps)


def test_a_whole_class_gets_different_problems_whose_seeds_can_be_typed():
    chosen = exercises(2, MAX_SEED - 1, MOST_SHEETS)
    assert [each.seed for each in chosen[:3]] == [MAX_SEED - 1, MAX_SEED, 0]
    matrices = {matrix(page, "A").tobytes() for page in pages(worksheets_latex(chosen))}
    assert len(matrices) == MOST_SHEETS


def test_a_seed_that_repeats_a_matrix_is_passed_over(monkeypatch):
    real = worksheets.exercise
    monkeypatch.setattr(worksheets, "exercise", lambda p, s: real(p, s // 2)._replace(seed=s))
    assert [each.seed for each in exercises(2, 4, 3)] == [4, 6, 8]


@needs_pdflatex
def test_each_sheet_and_each_key_is_one_page(tmp_path):
    chosen = [*exercises(2, 3, 1), *exercises(4, 3, 1)]
    assert compiled_pages([worksheets_latex(chosen), keys_latex(chosen)], tmp_path) == 4
