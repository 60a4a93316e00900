"""The players' modules and style sheets, which the browser links. There is no build step."""

import hashlib
import json
import re
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from pages.player.tour import tour

_FOLDER = Path(__file__).parent
_SOURCES = {
    path.relative_to(_FOLDER).as_posix(): path.read_text("utf-8")
    for path in sorted(_FOLDER.rglob("*"))
    if path.suffix in (".js", ".css", ".html")
}
# Each player has its entry module and its own style sheets.
_PLAYERS = {
    "player": ("modules/player.js", "table.css", "stage.css", "tour.css"),
    "figure": ("modules/figure.js", "table.css", "stage.css", "tour.css"),
    "sequence": ("modules/sequence.js", "sequence.css"),
    "cascade": ("cascade.js", "cascade.css"),
    "transformation": ("transformation.js", "transformation.css"),
    "deck": ("deck/presenter.js", "deck/presenter.css"),
    "worksheet": ("modules/worksheet.js", "table.css", "stage.css", "worksheet.css"),
}
# Other code has another address, so a browser never mixes the modules of two releases.
_VERSION = hashlib.blake2b(repr(_SOURCES).encode(), digest_size=6).hexdigest()


def component_script(name: str) -> str:
    """Return the script that fetches this player. Streamlit sends it again with all new data."""
    entry = _PLAYERS[name][0]
    return (
        f'const folder = new URL("player/{_VERSION}/", location.href);\n'
        f'const [{{ draw }}, constants] = await Promise.all([import(folder + "{entry}"),\n'
        f'  fetch(folder + "{name}").then((response) => response.json())]);\n'
        "export default (context) => draw({ ...context, data: { ...constants, ...context.data } });"
    )


def standalone_html(content: dict[str, Any], frames: dict[str, Any], description: str) -> str:
    """Return the player as one file that needs neither Python nor a network."""
    # A module in a data URL has no folder, so its imports go by the import map.
    imports = {
        name.removeprefix("modules/"): "data:text/javascript;charset=utf-8,"
        + quote(re.sub(r' from "\./', ' from "', source), safe=" {}()[];:,=/*@")
        for name, source in _SOURCES.items()
        if name.startswith("modules/")
    }
    data = _constants("player") | {"content": content, "frames": frames, "isOffline": True}
    data |= {"place": {"step": 1}, "options": {}, "opened": 0, "description": description}
    head, middle, tail = _SOURCES["standalone.html"].split("{ /*…*/ }")
    return head + _as_json({"imports": imports}) + middle + _as_json(data) + tail


def _serve(request: Request) -> Response:
    name = request.path_params["name"]
    if name in _PLAYERS:
        return JSONResponse(_constants(name))
    if name not in _SOURCES:
        return Response(status_code=404)
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    return Response(_SOURCES[name], headers=headers, media_type="text/javascript")


# The app may be served below any path.
ROUTE = Route(f"/{{base:path}}player/{_VERSION}/{{name:path}}", _serve)


@cache
def _constants(name: str) -> dict[str, Any]:
    sheets = ["player.css", *_PLAYERS[name][1:]]
    css = "".join(_SOURCES[sheet] for sheet in sheets)
    return {"css": css, "tour": tour() if "tour.css" in sheets else None}


def _as_json(value: object) -> str:
    # Without "<", no text in the data can close its script element.
    return json.dumps(value, ensure_ascii=False).replace("<", "\\u003c")
