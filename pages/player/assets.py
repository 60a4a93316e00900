"""The players' modules and style sheets, bundled as text. There is no build step."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

from pages.player.tour import tour

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r' from "(\.[\w/.]+)";')
# Each player has its entry module and its own style sheet.
_PLAYERS = {
    "player": ("modules/player.js", "table.css"),
    "figure": ("modules/figure.js", "table.css"),
    "sequence": ("modules/sequence.js", "sequence.css"),
    "cascade": ("cascade.js", "cascade.css"),
    "transformation": ("transformation.js", "transformation.css"),
}


@cache
def text(name: str) -> str:
    return (_FOLDER / name).read_text("utf-8")


@cache
def bundle(name: str) -> str:
    """Return the JSON from which `modules/loader.js` loads this player."""
    entry, css = _PLAYERS[name]
    modules = _with_imports(_FOLDER / entry)
    return _as_json(
        {
            "modules": list(modules.items()),
            "css": text("player.css") + text(css),
            "constants": {"tour": tour()} if "scenes.js" in modules else {},
        }
    )


def standalone_html(content: dict[str, Any], frames: dict[str, Any], description: str) -> str:
    """Return the player as one file that needs neither Python nor a network."""
    data = {"content": content, "frames": frames, "place": {"step": 1}, "options": {}, "opened": 0}
    script = (
        f"{text('modules/loader.js')}\n"
        f'document.getElementById("description").textContent = {_as_json(description)};\n'
        f"const draw = await load({bundle('player')});\n"
        'const parentElement = document.getElementById("player");\n'
        f"draw({{ parentElement, data: {_as_json(data)} }});"
    )
    return text("standalone.html").replace("/*…*/", script)


@cache
def _with_imports(path: Path) -> dict[str, str]:
    """Return the sources by their file names, each after all that it imports."""
    source = path.read_text("utf-8")
    modules: dict[str, str] = {}
    for imported in _IMPORT.findall(source):
        modules |= _with_imports(path.parent / imported)
    return modules | {path.name: source}


def _as_json(value: object) -> str:
    # Without "<", no text in the data can close its script element.
    return json.dumps(value, ensure_ascii=False).replace("<", "\\u003c")
