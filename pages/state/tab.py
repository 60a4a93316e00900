"""A tab's uploads and its deck outlive its session, which ends with each reload.

The new session takes them from the old one. If the server has lost that, as in a restart, the tab
still has its own copy of the latest.
"""

import base64
import json
import zlib
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from darboux.base import InputError, full, parse_number
from darboux.reading import ReadOptions
from pages.model import deck, link
from pages.model.limits import COPY_BYTES, PACKED_COPY_BYTES
from pages.model.problem import Problem
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import problem_from_upload
from pages.state.slides import remember
from pages.state.state import State, menu_key


def latest_private(state: State) -> Problem | None:
    return next((own for own in state.known_problems if own.secret), None)


def has_uploads(state: State) -> bool:
    return bool(latest_private(state) or state.form.request or state.spare_rhs)


def packed_deck(state: State) -> str:
    """Return the tab's copy of the last deck, if only a token stands for it in the address."""
    text = next(reversed(state.decks), "")
    return deck.packed(state.decks[text]) if text.startswith(deck.IN_TAB) else ""


def restore_deck(state: State, copy: str) -> State:
    with suppress(InputError):
        state, _ = remember(state, deck.unpacked(copy))
    return state


def inherit(state: State, old: State) -> State:
    """Typed matrices are left to the lasting storage, from which a tab may have removed some."""
    return replace(
        state,
        kept=old.tab_matrices | dict(state.kept),
        form=state.form if state.form.request else old.form,
        spare_rhs=state.spare_rhs or old.spare_rhs,
        earlier=() if "slide" in state.view else (*old.earlier, *state.earlier),
    )


def packed(problem: Problem) -> str:
    """Return the tab's copy of a private problem, or "" if it would be too large."""
    fields: dict[str, Any] = {"options": link.to_options(problem), "secret": problem.secret}
    if upload := problem.upload:
        request = upload.request
        if request.size > COPY_BYTES:
            return ""
        given = {"data": _as_json(request.data), "rhs": _as_json(request.rhs)}
        fields["request"] = vars(request) | given | {"options": vars(request.options)}
        fields["band"] = upload.bands["stored"]
        order = upload.A.permutation("rcm") if request.origin == "link" else None
        fields["order"] = None if order is None else order.tolist()
    data = zlib.compress(json.dumps(fields).encode(), level=1)
    return base64.b64encode(data).decode() if len(data) <= PACKED_COPY_BYTES else ""


def restore(state: State, copy: str) -> State:
    """A damaged copy is as good as none: the page then asks for the file."""
    with suppress(ValueError, TypeError, KeyError, zlib.error):
        # JSON writes a byte in up to six letters.
        fields = json.loads(zlib.decompressobj().decompress(base64.b64decode(copy), 7 * COPY_BYTES))
        own = Problem(from_upload=fields["secret"])
        if "request" in fields:
            own = problem_from_upload(_upload(fields), own)
        problem, _ = link.read_options(fields["options"], own)
        return replace(state, kept={menu_key(problem): problem, **state.kept})
    return state


def _upload(fields: dict[str, Any]) -> Upload:
    given, order = fields["request"], fields["order"]
    parts = tuple(map(tuple, given["options"]["parts"]))
    given |= {"options": ReadOptions(**given["options"] | {"parts": parts})}
    given |= {name: _from_json(given[name]) for name in ("data", "rhs")}
    upload = Upload(ReadRequest(**given), None if order is None else np.array(order))
    upload.id = fields["secret"]
    upload.widen(*fields["band"])
    upload.solve()
    return upload


def _as_json(data: object) -> object:
    if isinstance(data, tuple):
        return [list(map(full, row)) for row in data]
    return {"bytes": data.decode("latin-1")} if isinstance(data, bytes) else data


def _from_json(data: Any) -> object:
    if isinstance(data, list):
        return tuple(tuple(map(parse_number, row)) for row in data)
    return data["bytes"].encode("latin-1") if isinstance(data, dict) else data
