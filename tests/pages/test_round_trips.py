"""Whatever is stored, as a link or as a file, opens with the same numbers."""

from urllib.parse import parse_qsl, urlencode

from hypothesis import given, settings

from pages.model import link
from tests.pages.problems import examples, numbers

generated = settings(max_examples=400, deadline=None, derandomize=True, database=None)


def through_link(problem):
    options, is_whole = link.to_link(problem)
    found, complaints = link.from_options(dict(parse_qsl(urlencode(options), True)))
    assert is_whole
    assert not complaints
    assert link.to_link(found)[0] == options
    return found


@generated
@given(examples())
def test_a_link_holds_an_example(problem):
    assert numbers(through_link(problem)) == numbers(problem)
