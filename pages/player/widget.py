"""The γ table's player as a Streamlit component. Its edits return through `widgets/outbox.js`."""

from typing import Any

from darboux.base import ZeroPivotError
from pages.model import parsers
from pages.model.built import BuiltProblem
from pages.model.limits import TYPED_N
from pages.model.options import OPTIONS, Parser
from pages.player.component import in_link, show_player
from pages.player.data import has_network, player_data
from pages.player.frames import drag_frames
from pages.player.tour import STEPS
from pages.widgets import session
from pages.widgets.notices import singularity

_PLACE = [name for name, row in OPTIONS.items() if (row.page, row.writer) == ("", "player")]


def player(built: BuiltProblem) -> None:
    if not has_network(built) and built.A.n > TYPED_N:
        return
    content = session.cached("player", built, lambda: player_data(built))
    network, state = content.get("network"), session.state()
    data = {
        "content": content,
        "frames": _frames(built) if network else {},
        "place": _place(built, network),
        "isSingular": singularity() is not None,
        "adopted": state.adopted,
        "refused": [refusal._asdict() for refusal in state.refused],
    }
    show_player("player", data | in_link({name: name for name in _PLACE}))


def _place(built: BuiltProblem, network: dict[str, Any] | None) -> dict[str, Any]:
    """Return the place that the link names."""
    limits: dict[str, Parser] = {"tour": parsers.step(STEPS)}
    if network:
        # From L a zero pivot is one more step.
        has_zero = (
            isinstance(built.leading_tables.cut, ZeroPivotError) and session.option("from") == "l"
        )
        limits["step"] = parsers.step(len(network["steps"][session.option("from")]) + has_zero)
        limits["side"] = parsers.one_of(["lower", "upper"] if network["q"] > 1 else ["lower"])
    return {name: session.option(name, limits.get(name)) for name in _PLACE}


def _frames(built: BuiltProblem) -> dict[str, Any]:
    """A change in the sidebar redraws without frames. The player asks for them in time."""
    state = session.state()
    if state.framed is not state.problem:
        return {}
    return session.cached(
        "frames", (built, state.dragged), lambda: drag_frames(built, state.dragged)
    )
