"""The style sheets and scripts of the widgets."""

from functools import cache
from pathlib import Path


@cache
def asset(name: str) -> str:
    return (Path(__file__).parent / name).read_text("utf-8")
