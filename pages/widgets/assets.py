"""The style sheets and scripts of the widgets."""

from functools import cache
from pathlib import Path


@cache
def asset(name: str, folder: str = "widgets") -> str:
    return (Path(__file__).parents[1] / folder / name).read_text("utf-8")
