"""A deck of slides as data, and as the text that a link holds. docs/links.md gives the format."""

import base64
import hashlib
import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from darboux.base import InputError
from pages.model import link
from pages.model.limits import LONGEST_CAPTION, LONGEST_LINK, MOST_CLICKS, MOST_SLIDES, TYPED_N
from pages.model.options import OPTIONS, PAGES
from pages.model.parsers import LAST_STEP
from pages.model.problem import Problem
from pages.model.upload_problem import problem_from_upload

# A slide shows one part of a long page. The first is the usual one.
PARTS = {
    "factors": {"both": "Factor and product", "factor": "One factor", "product": "The product"},
    "residual": {"plot": "The plot", "player": "The solve’s steps"},
    "stability": {"picture": "The picture", "condition": "With κ", "effect": "Cause and effect"},
    "eigenvalues": {"comparison": "A’s eigenvalues", "player": "Its steps", "example": "Example"},
    "method": {"network": "Network", "peeling": "Peeling", "counts": "Counts", "chart": "Cost"},
    "worksheet": {"sheet": "The worksheet", "key": "The key"},
}
PLAYER_OPTIONS = {"residual": "solved", "eigenvalues": "frame"}
_FORMAT, IN_TAB = "1.", "tab."  # The option `deck` begins with one of these.
_DAMAGED = "The link’s slides are damaged or cut short, so ask for the link again."


class Slide(NamedTuple):
    """A slide is a link with a caption. A clicker takes it through `stops` or `steps`."""

    caption: str
    page: str  # This is the page's path.
    query: str
    part: str = ""
    stops: tuple[int, ...] = ()  # These are steps of the page's player.
    steps: tuple[str, ...] = ()  # Each sets these options. The slide opens at the first.
    secret: str = ""  # A slide with an upload's numbers has that upload's.

    @property
    def options(self) -> dict[str, str]:
        return dict(parse_qsl(self.query, keep_blank_values=True))

    @property
    def player_option(self) -> str:
        """This option names the step of the slide's player, if there is a player."""
        if not self.page:
            return "tour" if "tour" in self.options else "step"
        return PLAYER_OPTIONS[self.page] if self.part == "player" else ""


Deck = tuple[Slide, ...]


def showing(slide: Slide, problem: Problem, view: Mapping[str, object]) -> Slide:
    """Return the slide with this problem and these options of its page."""
    options, is_whole = link.to_link(problem)
    if not is_whole:
        raise InputError(
            f"This matrix is too large for a slide, which holds its numbers as a link does: at "
            f"most {TYPED_N} rows and {LONGEST_LINK:,} characters. Present shows any matrix."
        )
    return slide._replace(query=urlencode(options | dict(view), safe=",;/"), secret=problem.secret)


def with_clicks(slide: Slide, clicks: int) -> Slide:
    """Let the clicker take the player on from the kept step. The last click leads to its end."""
    name = slide.player_option
    if not name or not clicks:
        return slide._replace(stops=())
    option = OPTIONS[name]
    first = option.default_for(Problem())
    if name in slide.options:
        first = option.parser_for(Problem())(slide.options[name])
    return slide._replace(stops=(*range(first, first + clicks), LAST_STEP))


def problem_of(slide: Slide, known: Sequence[Problem]) -> tuple[Problem, list[str]]:
    """An upload's numbers stay private, and its slides share one upload."""
    uploads = [own.upload for own in known if own.upload and own.secret == slide.secret]
    if uploads and slide.options.get("matrix") == "upload":
        return link.read_options(slide.options, problem_from_upload(uploads[0], Problem()))
    problem, complaints = link.from_options(slide.options)
    if problem.upload and slide.secret:
        problem.upload.id = slide.secret
    elif problem.matrix == "typed":
        problem = replace(problem, from_upload=slide.secret)
    return problem, complaints


def read_slide(fields: Any) -> Slide:
    """Check a slide that comes as JSON. Its query is checked when it opens, as a link's is."""
    caption, page, query, part, stops, steps, secret = fields
    "".join([caption, page, query, part, *steps, secret]).encode()  # Only valid text passes this.
    is_known = page in PAGES and part in PARTS.get(page, [""])
    is_short = len(caption) <= LONGEST_CAPTION and len(stops) + len(steps) <= MOST_CLICKS + 1
    if not (is_known and is_short and all(type(stop) is int and stop >= 0 for stop in stops)):
        raise ValueError("This slide has an unknown page, or is past a limit.")
    return Slide(caption, page, query, part, tuple(stops), tuple(steps), secret)


def packed(deck: Deck) -> str:
    data = zlib.compress(json.dumps(deck, separators=(",", ":")).encode(), level=9)
    return _FORMAT + base64.urlsafe_b64encode(data).decode().rstrip("=")


def unpacked(text: str) -> Deck:
    if not text.startswith(_FORMAT):
        raise InputError(f"{_DAMAGED} They may also come from a newer version of Darboux.")
    try:
        data = base64.urlsafe_b64decode(text.removeprefix(_FORMAT) + "==")
        # A short link could otherwise unpack to megabytes.
        slides = json.loads(zlib.decompressobj().decompress(data, 2 * MOST_SLIDES * LONGEST_LINK))
        first, *rest = map(read_slide, slides)
    except (ValueError, TypeError, RecursionError, zlib.error):
        raise InputError(_DAMAGED) from None
    return first, *rest


def past_limits(text: str, slides: int = 0) -> str:
    """Say why a link cannot hold this packed deck, if it cannot."""
    if len(text) > LONGEST_LINK:
        size, limit = f"{len(text):,} characters", f"{LONGEST_LINK:,}"
    elif slides > MOST_SLIDES:
        size, limit = f"{slides:,} slides", f"{MOST_SLIDES}"
    else:
        return ""
    return f"This deck has {size}, and a link holds at most {limit}. Remove some slides."


def to_link(deck: Deck) -> str:
    """Return the option `deck` of a link that plays the deck, or "" if no link can."""
    text = packed(deck) if deck else ""
    return "" if past_limits(text, len(deck)) else text


def from_link(text: str) -> Deck:
    """The length is judged before anything is unpacked."""
    if fault := past_limits(text):
        raise InputError(fault)
    deck = unpacked(text)
    if fault := past_limits(text, len(deck)):
        raise InputError(fault)
    return deck


def to_address(deck: Deck) -> str:
    """In the address a token stands for a deck with an upload's numbers, and for a long one."""
    text = to_link(deck)
    # The address also holds the slide's own problem, which needs the other half.
    if 0 < len(text) <= LONGEST_LINK / 2 and not is_private(deck):
        return text
    return IN_TAB + hashlib.blake2b(packed(deck).encode(), digest_size=6).hexdigest()


def is_private(deck: Deck) -> bool:
    return any(slide.secret for slide in deck)
