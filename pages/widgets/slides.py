"""What a page asks about the slide that it is on."""

from pages.model.deck import Slide
from pages.state import slides
from pages.widgets import session


def current() -> Slide | None:
    return slides.current_slide(session.state())


def shows(*parts: str) -> bool:
    """A page shows all of its parts, and a slide only its own."""
    slide = current()
    return slide is None or slide.part in parts
