"""Ten lessons. Each shows a picture and asks, lets the learner guess, and explains."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.course import LESSONS
from pages.course.lesson import Illustration, Lesson, Player
from pages.model import link
from pages.model.built import BuiltProblem, build_problem
from pages.model.parsers import one_of, whole
from pages.model.problem import Problem
from pages.model.problem_file import problem_file
from pages.model.subject import describe
from pages.model.upload import ReadRequest
from pages.player.component import show_player
from pages.state import events
from pages.upload.events import ask_to_read
from pages.widgets import controls, session, slides
from pages.widgets.chart import chart

_NO_GUESS = 0


def show() -> None:
    key = session.option("lesson", one_of(LESSONS))
    lesson = LESSONS[key]
    session.set_view(lesson=key)  # The first lesson gets a link of its own too.
    if not slides.current():
        titles = {k: f"{k} of {len(LESSONS)} · {each.title}" for k, each in LESSONS.items()}
        menu = controls.view("lesson", key)
        controls.select("Lesson", menu, titles, label_visibility="collapsed", width=440)
    st.write(lesson.question)
    guess = session.option("guess", whole(_NO_GUESS, len(lesson.guesses)))
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.pills(
            "Your guess",
            controls.view("guess", guess or None),
            dict(enumerate(lesson.guesses, start=1)),
            label_visibility="collapsed",
            wrap=True,
        )
        if guess is None:
            st.button(
                "Just show me",
                type="tertiary",
                on_click=session.set_view,
                kwargs={"guess": _NO_GUESS},
            )
        elif guess != _NO_GUESS or _shows_the_questions_case(lesson):
            answer = f"The answer is “{lesson.guesses[lesson.right - 1]}”."
            replies = {_NO_GUESS: answer, lesson.right: "**✓ Right.**"}
            st.markdown(replies.get(guess, f"**✗ Not so.** {answer}"), width="content")
    left, right = st.columns([7, 4], gap="small")
    frame = left.container(border=True, key="lesson-figure")
    if guess is None:
        with frame:
            _illustrate(lesson, *lesson.opening)
        right.write(f"{lesson.opening.caption} **Choose an answer above** to see what happens.")
    else:
        _reveal(key, lesson, frame, right)


def _shows_the_questions_case(lesson: Lesson) -> bool:
    """The answer belongs to one setting, and could contradict the figure of another."""
    return session.state().view.get("setting", _first(lesson)) == _first(lesson)


def _first(lesson: Lesson) -> str:
    return lesson.first or next(iter(lesson.settings))


def _illustrate(
    lesson: Lesson, query: str, draw: Callable[[BuiltProblem], Illustration], caption: str = ""
) -> tuple[str, Problem]:
    """Draw a problem's figures. Return their caption, and the problem as it has been dragged."""
    problem = link.problem_at(query)
    built = session.cached("lesson's problem", query, lambda: build_problem(problem))
    with st.spinner("Computing"):
        illustration = session.cached("illustration", (built, draw), lambda: draw(built))
    caption = caption or illustration.caption
    if html := "".join(figure for figure in illustration.figures if isinstance(figure, str)):
        st.html(f'<div class="scene">{html}</div>')
    for figure in illustration.figures:
        if isinstance(figure, Player):
            problem = _drag_start(figure, problem)
        elif not isinstance(figure, str):
            alt = f"{lesson.title}. {caption.replace('**', '')}"
            chart(figure, "scene", alt, illustration.about or describe(built), fitted=True)
    return caption, problem


def _reveal(key: str, lesson: Lesson, frame: DeltaGenerator, beside: DeltaGenerator) -> None:
    with frame:
        labels = {name: setting.label for name, setting in lesson.settings.items()}
        name = session.option("setting", one_of(labels), _first(lesson))
        controls.buttons(lesson.control, controls.view("setting", name), labels)
        setting = lesson.settings[name]
        caption, problem = _illustrate(lesson, setting.query, lesson.illustration)
    with beside:
        st.write(caption)
        st.write(lesson.explanation)
        if slides.current():
            return
        if lesson.definitions:
            st.container(key="extras").caption(" ".join(lesson.definitions))
        with st.container(horizontal=True):
            if st.button("Open in the full pages", icon=":material/open_in_full:"):
                _open_in_page(problem, setting.page or lesson.page, setting.view)
            if (following := str(int(key) + 1)) in LESSONS:
                onward = {"lesson": following}
                st.button("Next lesson", type="primary", on_click=session.set_view, kwargs=onward)


def _drag_start(player: Player, problem: Problem) -> Problem:
    """Draw a figure whose slider moves the start, and return the problem that it shows."""
    start = session.option("dragged", one_of(player.starts), player.first)

    def report() -> None:
        if (dragged := st.session_state[player.name].get("start")) in player.starts:
            session.set_view(dragged=dragged)

    data = {"content": player.content, "starts": player.starts, "start": start}
    show_player(player.name, data, on_start_change=report)
    return replace(problem, start=start)


def _open_in_page(problem: Problem, page: str, view: Mapping[str, str]) -> None:
    if page == "solve":  # As a sample, it leaves the user's own typed matrix alone.
        text = problem_file(replace(problem, rhs="known"))
        request = ReadRequest("the lesson’s matrix", text, origin="sample")
        session.dispatch(ask_to_read, request)
        session.dispatch(events.switch_page, page)
    else:
        session.dispatch(events.open_example, problem, page)
        session.set_view(**{"law": None, **view})
    st.rerun()


show()
