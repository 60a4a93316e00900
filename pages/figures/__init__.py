"""Figures, drawn from numbers that the solver has computed."""
