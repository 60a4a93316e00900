"""The user's lasting work, which is their trials, typed matrices and slides, as one document.

The browser stores its entries one by one. docs/your-work.md describes it.
"""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from darboux.base import InputError
from pages.model import link
from pages.model.catalogue import sized_entries
from pages.model.deck import Slide, read_slide
from pages.model.limits import WORK_BYTES, WORK_ENTRIES
from pages.model.problem import Problem, new_lineage
from pages.model.trials import Trial, read_trial
from pages.state import trials
from pages.state.state import State, change, menu_key

FORMAT = 1
Entries = Mapping[str, Any]  # In a list of changes, None stands for an entry that was removed.


class PlacedSlide(NamedTuple):
    position: int
    key: str
    slide: Slide


class Work(NamedTuple):
    trials: list[Trial]
    matrices: list[Problem]
    slides: list[PlacedSlide]
    damaged: int = 0  # So many entries could not be read.


def work_of(state: State) -> Work:
    matrices = [own for own in state.kept.values() if own.lineage]
    slides = [PlacedSlide(k, *item) for k, item in enumerate(state.slides.items())]
    return Work(list(state.trials), matrices, slides)


def entries_of(work: Work) -> Entries:
    entries: dict[str, Any] = {_trial_key(trial): trial._asdict() for trial in work.trials}
    for problem in work.matrices:
        # A smaller N only hides the outer entries, so all of them are stored.
        query = urlencode(link.to_options(problem) | {"entries": problem.entries}, safe=",;/")
        fields = {"query": query, "lineage": problem.lineage, "from_upload": problem.from_upload}
        entries[_matrix_key(problem)] = fields
    for position, key, slide in work.slides:
        entries[f"slide {key}"] = {"position": position, "slide": slide}
    return entries


def read_entries(entries: Entries) -> Work:
    found, matrices, slides, damaged = [], [], [], 0
    for key, entry in entries.items():
        try:
            if key.startswith("trial "):
                found.append(read_trial(entry))
            elif key.startswith("slide "):
                position, slide = int(entry["position"]), read_slide(entry["slide"])
                slides.append(PlacedSlide(position, key.removeprefix("slide "), slide))
            else:
                matrices.append(_read_matrix(entry))
        except (ValueError, TypeError, KeyError, OverflowError):
            damaged += 1
    return Work(sorted(found), matrices, sorted(slides), damaged)


def as_file(work: Work) -> str:
    return json.dumps({"darboux_work": FORMAT, "entries": entries_of(work)}, indent=1) + "\n"


def read_file(data: bytes) -> Work:
    if len(data) > WORK_BYTES:
        raise InputError(f"It has over {WORK_BYTES // 10**6} MB, which no file of work has.")
    try:
        document = json.loads(data)
        version, entries = document["darboux_work"], dict(document["entries"])
    except (ValueError, TypeError, KeyError, RecursionError):
        raise InputError(
            "It is damaged, or it is no file from Save my work. Save it again. "
            "A matrix or a problem file opens on the page Solve your matrix."
        ) from None
    if version != FORMAT:
        raise InputError("It comes from a newer version of Darboux. Open it there, or upgrade.")
    if len(entries) > WORK_ENTRIES:
        raise InputError(f"It holds over {WORK_ENTRIES:,} entries. Remove some.")
    return read_entries({str(key): entry for key, entry in entries.items()})


def add(state: State, work: Work) -> State:
    """Add work from elsewhere. What is here already stays as it is, with its numbers."""
    new = {key: own for own in work.matrices if (key := menu_key(own)) not in state.kept}
    most = len(state.trials) + len(work.trials)
    slides = {key: slide for _, key, slide in work.slides if key not in state.slides}
    state = _with_slides(replace(state, kept={**state.kept, **new}), {**state.slides, **slides})
    return trials.record(state, work.trials, most)


def follow_storage(state: State, stored: Work, removed: list[str]) -> State:
    """Take in what an earlier visit or another tab has changed in the browser's storage."""
    kept = {key: own for key, own in state.kept.items() if _matrix_key(own) not in removed}
    kept |= {menu_key(own): own for own in stored.matrices}
    own = [trial for trial in state.trials if _trial_key(trial) not in removed]
    merged = {trial.identity: trial for trial in (*own, *stored.trials)}
    # Two tabs may have used one number. Each settles that in the same way.
    numbered: dict[int, Trial] = {}
    highest = max((trial.number for trial in merged.values()), default=0)
    for trial in sorted(merged.values()):
        number = max(highest, *numbered) + 1 if trial.number in numbered else trial.number
        numbered[number] = trial._replace(number=number)
    state = replace(state, kept=kept, trials=tuple(sorted(numbered.values())))
    placed = {each.key: each for each in (*work_of(state).slides, *stored.slides)}.values()
    slides = {key: slide for _, key, slide in sorted(placed) if f"slide {key}" not in removed}
    state = _with_slides(state, slides)
    if not state.problem.lineage and (found := recognized(state, state.problem)).lineage:
        state = replace(state, problem=found, kept=_other_matrices(state))
    return trials.compare(state, state.compared)


def recognized(state: State, problem: Problem) -> Problem:
    """Give a link's typed matrix the lineage of a stored one with its entries, or else none.

    So an edit after a reload makes no copy, and Back replaces no stored matrix by an older version.
    """
    if problem.matrix != "typed" or (problem.lineage and menu_key(problem) in state.kept):
        return problem
    shown = sized_entries(problem.entries, problem.n), problem.from_upload
    for own in work_of(state).matrices:
        if (sized_entries(own.entries, own.n), own.from_upload) == shown:
            return replace(problem, entries=own.entries, lineage=own.lineage)
    return replace(problem, lineage="")


def keep_matrix(state: State) -> State:
    """Store an upload that was typed over, which would otherwise end with its tab."""
    own = replace(state.problem, lineage=new_lineage())
    return replace(state, problem=own, kept=_other_matrices(state) | {menu_key(own): own})


def remove_matrix(state: State) -> State:
    """Undo brings the matrix back."""
    return change(replace(state, kept=_other_matrices(state)), Problem())


def forget(state: State) -> State:
    state = change(state, Problem()) if state.problem.lineage else state
    state = replace(state, trials=(), compared=(), kept=state.tab_matrices, earlier=(), decks={})
    return _with_slides(state, {})


def _with_slides(state: State, slides: Mapping[str, Slide]) -> State:
    """Undo must not take back what has come from elsewhere."""
    is_same = list(slides.items()) == list(state.slides.items())
    return state if is_same else replace(state, slides=slides, earlier_slides=())


def _other_matrices(state: State) -> dict[str, Problem]:
    present = menu_key(state.problem)
    return {key: own for key, own in state.kept.items() if key != present}


def _trial_key(trial: Trial) -> str:
    return " ".join(["trial", *trial.identity])


def _matrix_key(problem: Problem) -> str:
    return f"matrix {menu_key(problem)}"


def _read_matrix(entry: Any) -> Problem:
    options = dict(parse_qsl(str(entry["query"])))
    if options.get("matrix") != "typed" or not entry["lineage"]:
        raise ValueError("This is no typed matrix.")
    problem, complaints = link.from_options(options)
    if complaints:
        raise ValueError(complaints[0])
    return replace(problem, lineage=str(entry["lineage"]), from_upload=str(entry["from_upload"]))
