"""My slides: editing them, keeping them, and the link that plays them."""

import base64
import json
import zlib
from urllib.parse import parse_qsl, urlencode

import pytest

from pages.course.plan import CLASS
from pages.model import deck
from pages.model.built import build_problem
from pages.model.deck import PARTS, Slide
from pages.model.limits import LONGEST_CAPTION, LONGEST_LINK, MOST_SLIDES
from pages.model.options import PAGES
from pages.model.parsers import LAST_STEP
from pages.state import events, slides, tab, work
from pages.state.links import open_link
from pages.state.my_slides import edit_slides
from pages.state.state import State
from tests.pages.driving import address, heading, said, state, upload, visit

TYPED = "matrix=typed&entries=7/3,1,,;2,5,1,;1,-2,6,1;,1,2,5&start=1/7"
FILE = b"7,2,0,0,11\n3,8,-1,0,22\n2,4,9,3,33\n0,2,-3,13.25,44\n"


def opened(query, page="", state=None):
    return open_link(state or State(), page, parse_qsl(query))


def with_slides(*keys):
    now = opened(TYPED)
    for key in keys:
        now = edit_slides(edit_slides(now, "add", key, ""), "caption", key, key.upper())
    return now


def captions(now):
    return "".join(slide.caption for slide in now.slides.values())


def link_to(*own):
    return f"deck={deck.to_link(own)}"


def test_a_slide_keeps_the_view_and_the_step_that_the_browser_gives():
    now = edit_slides(opened(f"{TYPED}&step=1&factor=2"), "add", "a", "n=99&step=3&from=a")
    played = slides.open_slide(State(), tuple(now.slides.values()), 1)
    assert played.problem == now.problem
    assert [played.view.get(name) for name in ("step", "from", "factor")] == ["3", "a", None]
    assert now.slides["a"].stops == (3, 4, 5, 6, 7, LAST_STEP)
    assert edit_slides(now, "clicks", "a", "1").slides["a"].stops == (3, LAST_STEP)
    assert edit_slides(now, "clicks", "a", "0").slides["a"].stops == ()
    assert "from 0 to 50" in edit_slides(now, "clicks", "a", "51").slides_refusal


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (("move", "c", "-1"), "ACB"),
        (("move", "a", "1"), "BAC"),
        (("remove", "b", ""), "AC"),
        (("caption", "b", "x" * 999), f"A{'x' * LONGEST_CAPTION}C"),
        (("replace", "b", "step=4"), "ABC"),
        (("copy", "d", "class"), "ABC" + "".join(slide.caption for slide in CLASS)),
    ],
)
def test_each_edit_can_be_undone(edit, expected):
    before = with_slides("a", "b", "c")
    after = edit_slides(before, *edit)
    assert captions(after) == expected
    assert list(after.slides.items()) != list(before.slides.items())
    assert list(edit_slides(after, "undo", "", "").slides.items()) == list(before.slides.items())


def test_what_is_past_a_limit_is_not_added_and_the_reason_is_given():
    now = with_slides("a", "b")
    for key in "cde":
        now = edit_slides(now, "copy", key, "class")
    assert len(now.slides) == 2 + 2 * len(CLASS)
    assert f"at most {MOST_SLIDES} slides" in now.slides_refusal
    text = "\n".join(f"{i} {j} {9 if i == j else 1}" for i in range(1, 40) for j in (i, i + 1))
    large = state(upload(visit("solve"), "large.txt", f"{text}\n40 40 9".encode()))
    assert "at most 30 rows" in edit_slides(large, "add", "a", "").slides_refusal


@pytest.mark.parametrize(
    ("page", "part"), [(page, part) for page in PAGES for part in PARTS.get(page, [""])]
)
def test_each_part_of_each_page_plays_from_a_link_under_its_caption(page, part):
    caption = "<b>*A*</b> :smile: $x$ & www.x.org"
    now = edit_slides(opened(TYPED, page), "add", "a", "")
    slide = now.slides["a"]._replace(caption=caption, part=part)
    at = visit(query=link_to(slide))
    assert (heading(at), state(at).page, state(at).problem) == (caption, page, now.problem)
    assert not at.warning or page == "stability"
    assert "The link" not in said(at)


def test_someones_deck_leaves_mine_alone_and_can_be_copied():
    mine = with_slides("a", "b")
    playing = opened(link_to(CLASS[3]._replace(caption="X"), CLASS[7]), state=mine)
    assert (playing.page, len(slides.playing_deck(playing))) == ("residual", 2)
    left = slides.leave_deck(slides.go_to_slide(playing, 2))
    assert (left.slides, left.problem) == (mine.slides, mine.problem)
    assert captions(edit_slides(left, "copy", "c", "last")) == f"ABX{CLASS[7].caption}"


def test_an_uploads_numbers_are_in_the_decks_link_and_never_in_the_address():
    first = state(upload(visit("solve"), "secret.csv", FILE))
    now = edit_slides(events.switch_page(first, "residual"), "add", "a", "")
    now = edit_slides(events.set_entries(now, [(0, 0, "71")]), "add", "b", "")
    own = tuple(now.slides.values())
    for viewer in (now, State()):
        playing = opened(link_to(*own), state=viewer)
        for number, corner in ((1, 7), (2, 71), (1, 7)):
            playing = slides.go_to_slide(playing, number)
            assert build_problem(playing.problem).A.toarray()[0, 0] == corner
            assert not {"entries", "file", "b"} & address(playing).keys()
            assert len(address(playing)["deck"]) < 20
        assert len(playing.kept) == 2
    restarted = tab.restore(State(), tab.packed(playing.problem))
    restarted = tab.restore_deck(restarted, tab.packed_deck(playing))
    assert slides.playing_deck(opened(urlencode(address(playing)), "residual", restarted)) == own
    assert "does not have" in opened(urlencode(address(playing))).complaints[0]


def packed(slides):
    return "1." + base64.urlsafe_b64encode(zlib.compress(json.dumps(slides).encode())).decode()


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (deck.packed(CLASS)[:-40], "cut short"),
        ("2.abc", "newer version"),
        ("1." + "A" * LONGEST_LINK, "at most 6,000"),
        (packed([CLASS[0]] * (MOST_SLIDES + 1)), "41 slides"),
        (packed([Slide("", "", "n=" + "0" * 10**6)]), "damaged"),
        (packed([]), "damaged"),
        (packed({"a": 1}), "damaged"),
        (packed([CLASS[0]._replace(page="../app")]), "damaged"),
        (packed([CLASS[0]._replace(part="player")]), "damaged"),
        (packed([CLASS[0]._replace(caption="x" * 151)]), "damaged"),
        (packed([CLASS[0]._replace(stops=["a"])]), "damaged"),
        (packed([CLASS[0]._replace(caption="\ud800")]), "damaged"),
    ],
    ids=range(12),
)
def test_a_link_that_is_damaged_or_past_a_limit_is_refused_and_plays_nothing(text, reason):
    now = open_link(with_slides("a"), "", [("deck", text), ("slide", "2")])
    assert reason in now.complaints[0]
    assert (now.view, captions(now)) == ({}, "A")


def test_a_slide_with_bad_options_names_them():
    slide = Slide("X", "", "n=0&step=z&slide=9&nonsense=1", steps=("what=1&order=q",))
    text = said(visit(query=link_to(slide)), "warning")
    assert all(f"has {name} =" in text for name in ("n", "step", "order"))


def test_a_link_of_format_1_plays_its_slides():
    now = opened(
        "deck=1.eNqLjlaKKTUwTjJW0lECotzEkqLMCtvyjPycVLU8WzO14pLUAlsjsGS0kY6xjqEBGMTqRMcCxYCUUk"
        "hGah5Qvii1ODOlNDEHYUhSamIu0AxLoEhBTn6JEkhLtBJEIM_W0EgJbEIsAH4HJMs&slide=2"
    )
    assert slides.playing_deck(now) == (
        Slide("γ", "", "matrix=whole&n=6&step=2", stops=(2, 3, LAST_STEP)),
        Slide("Then", "residual", "matrix=beam&n=9", "plot", steps=("n=9", "n=12")),
    )


def test_slides_are_saved_opened_forgotten_and_shared_between_tabs():
    one = edit_slides(with_slides("a", "b", "c"), "move", "c", "-2")
    saved = work.read_file(work.as_file(work.work_of(one)).encode())
    assert captions(work.add(with_slides("z"), saved)) == "ZCAB"
    assert captions(work.add(one, saved)) == "CAB"
    assert captions(work.forget(one)) == ""
    other = work.follow_storage(with_slides("a", "b", "c", "d"), saved, ["slide b"])
    assert captions(other) == captions(edit_slides(other, "undo", "", "")) == "CAD"
