"""Exact work has one budget of digits. A page that would pass it goes on in float64."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace

import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import EXACT_DIGITS, InputError, TooManyDigits
from darboux.factor import Factors
from pages.model.built import BuiltProblem, build_problem
from pages.widgets import messages, session

PAST_BUDGET = f"The fractions would pass {EXACT_DIGITS:,} digits, so this goes on in float64."
Work = Callable[[BuiltProblem, Factors], object]


def factored_problem(work: Work | None = None, key: Hashable = None) -> BuiltProblem:
    """Return the problem with its factors, in an arithmetic that also allows the page's `work`."""
    built = session.built_problem()
    with st.spinner("Factoring. The first large problem also waits for the compiler."):
        is_past = session.cached("budget", (built, key), lambda: _is_past(built, work))
    if not is_past:
        return built
    messages.info(PAST_BUDGET)
    problem = replace(session.problem(), arithmetic="float64")
    return session.cached("past budget", built, lambda: build_problem(problem))


def _is_past(built: BuiltProblem, work: Work | None) -> bool:
    f = built.outcome
    if work and isinstance(f, Factors) and f.arithmetic == "exact":
        with suppress(LinAlgError, InputError):  # The page explains any other failure.
            try:
                work(built, f)
            except TooManyDigits:
                return True
    return isinstance(f, TooManyDigits)
