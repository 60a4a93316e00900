"""The player's files, joined into one script and one style sheet. There is no build step."""

import json
from functools import cache
from pathlib import Path
from typing import Any

_FOLDER = Path(__file__).parent
_SCRIPTS = ("dom", "controls", "stepper", "table", "formula", "matrices", "predict", "frames")


@cache
def joined(*files: str) -> str:
    return "\n".join((_FOLDER / name).read_text("utf-8") for name in files)


def javascript(entry: str) -> str:
    return joined(
        *(f"{name}.js" for name in (*_SCRIPTS, "drag", "equation", "tour", "player", entry))
    )


def stylesheet() -> str:
    return joined("player.css")


def standalone_html(content: dict[str, Any], frames: dict[str, Any], description: str) -> str:
    """Return the player as one file that needs neither Python nor a network."""
    # Without "<", no text in the data can close its element.
    data = json.dumps({"content": content, "frames": frames, "description": description}).replace(
        "<", "\\u003c"
    )
    before, middle, after, end = (_FOLDER / "standalone.html").read_text("utf-8").split("/*…*/")
    return before + stylesheet() + middle + data + after + javascript("standalone") + end
