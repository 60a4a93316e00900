"""Whatever is stored, as a link or as a file, opens with the same numbers."""

from urllib.parse import parse_qsl, urlencode

import numpy as np
from hypothesis import Phase, given, settings

from pages.model import link
from pages.model.problem_file import open_file, restore_problem, saved_problem
from pages.model.upload import ReadRequest
from tests.pages.problems import examples, numbers, uploads

generated = settings(
    max_examples=400, deadline=None, derandomize=True, database=None, phases=[Phase.generate]
)


def through_link(problem):
    options, is_whole = link.to_link(problem)
    found, complaints = link.from_options(dict(parse_qsl(urlencode(options), True)))
    assert is_whole
    assert not complaints
    assert link.to_link(found)[0] == options
    return found


def through_file(problem):
    found, complaints = restore_problem(*open_file(ReadRequest(*saved_problem(problem))))
    assert not complaints
    return found


@generated
@given(examples())
def test_a_link_holds_an_example(problem):
    assert numbers(through_link(problem)) == numbers(problem)


@generated
@given(uploads())
def test_a_link_holds_a_small_upload_with_its_name_and_every_b(problem):
    found = through_link(problem)
    assert numbers(found) == numbers(problem)
    assert found.upload.name == problem.upload.name
    np.testing.assert_array_equal(found.upload.b, problem.upload.b)


@generated
@given(examples() | uploads())
def test_a_problem_file_holds_a_problem_and_so_does_its_link(problem):
    found = through_file(problem)
    assert numbers(found) == numbers(problem)
    assert numbers(through_link(found)) == numbers(through_file(found)) == numbers(problem)
