"""Nine lessons. Each asks, lets the learner guess, shows, and explains."""

import streamlit as st

from pages.course import LESSONS
from pages.course.lesson import Lesson, Player
from pages.model import link
from pages.model.built import build_problem
from pages.model.problem import Problem
from pages.model.problem_file import problem_file
from pages.model.upload import ReadRequest
from pages.player.component import show_player
from pages.widgets import controls, session, slides
from pages.widgets.chart import chart
from pages.widgets.upload_form import read_again

_NO_GUESS = 0


def show() -> None:
    key = session.option("lesson", "1", link.one_of(LESSONS))
    lesson = LESSONS[key]
    session.viewer().view["lesson"] = key  # The first lesson gets a link of its own too.
    if not slides.current():
        names = {k: f"{k} · {LESSONS[k].name}" for k in LESSONS}
        binding = controls.bind("lesson", key, _open, names)
        st.segmented_control("Lesson", required=True, label_visibility="collapsed", **binding)
        st.container(key="lesson-title").header(lesson.title, anchor=False)
    st.container(key="question").write(lesson.question)
    guess = session.option("guess", None, link.whole(_NO_GUESS, len(lesson.guesses)))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.pills(
            "Your guess",
            label_visibility="collapsed",
            wrap=True,
            **controls.bind(
                "guess",
                guess or None,
                lambda i: session.set_view(guess=i),
                dict(enumerate(lesson.guesses, start=1)),
            ),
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
    if guess is None:
        st.caption("Guess first. The figure and the explanation follow.")
    else:
        _reveal(key, lesson)


def _shows_the_questions_case(lesson: Lesson) -> bool:
    """The answer belongs to one setting, and could contradict the figure of another."""
    first = lesson.first or next(iter(lesson.settings))
    return session.viewer().view.get("setting", first) == first


def _open(key: str) -> None:
    session.set_view(lesson=key, setting=None, guess=None)


def _reveal(key: str, lesson: Lesson) -> None:
    left, right = st.columns([7, 4], gap="small")
    with left.container(border=True, key="lesson-figure"):
        labels = {name: setting.label for name, setting in lesson.settings.items()}
        name = controls.choice(lesson.control, "setting", labels, first=lesson.first)
        setting = lesson.settings[name]
        problem = link.problem_at(setting.query, session.problem())
        illustration = session.cached(
            "illustration", (key, name), lambda: lesson.illustration(build_problem(problem))
        )
        if html := "".join(figure for figure in illustration.figures if isinstance(figure, str)):
            st.html(f'<div class="scene">{html}</div>')
        for figure in illustration.figures:
            if isinstance(figure, Player):
                show_player(figure.name, {"content": figure.content})
            elif not isinstance(figure, str):
                chart(figure, "scene", illustration.caption.replace("**", ""), fitted=True)
    with right:
        st.write(illustration.caption)
        st.write(lesson.explanation)
        if slides.current():
            return
        if lesson.definitions:
            st.container(key="extras").caption(" ".join(lesson.definitions))
        with st.container(horizontal=True):
            if st.button("Open in the full pages", icon=":material/open_in_full:"):
                _open_in_page(problem, setting.page or lesson.page)
            if (following := str(int(key) + 1)) in LESSONS:
                st.button("Next lesson", type="primary", on_click=_open, args=(following,))


def _open_in_page(problem: Problem, page: str) -> None:
    session.adopt(problem)
    if page == "solve.py":  # That page solves only what it has read.
        read_again(ReadRequest("the lesson’s matrix", problem_file(problem)))
    st.switch_page(page)


show()
