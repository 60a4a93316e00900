"""The examples in the solver's manual and docstrings."""

import doctest
from pathlib import Path

import pytest

from darboux.solving import checked, standin

MANUAL = Path(__file__).resolve().parents[3] / "docs" / "solving.md"


def test_the_manual():
    failed, tried = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert tried
    assert not failed


@pytest.mark.parametrize("module", [checked, standin])
def test_the_docstrings(module):
    failed, tried = doctest.testmod(module)
    assert tried
    assert not failed
