"""The events of the lab's trials. Undo leaves them alone, since each can be restored by itself."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from darboux.base import InputError
from pages.model.limits import LONGEST_NOTE, MOST_TRIALS
from pages.model.problem import Problem
from pages.model.trials import Trial, problem_of
from pages.state.state import State, change


def record(state: State, new: Iterable[Trial], most: int = MOST_TRIALS) -> State:
    """Number the new trials. One that is there already keeps its number, and is restored."""
    trials = {trial.identity: trial for trial in state.trials}
    for trial in new:
        if known := trials.get(trial.identity):
            trials[trial.identity] = known._replace(
                is_removed=known.is_removed and trial.is_removed,
                condition=known.condition or trial.condition,
                lapack_error=known.lapack_error or trial.lapack_error,
                note=known.note or trial.note,
            )
            continue
        number = max((other.number for other in trials.values()), default=0) + 1
        if sum(not other.is_removed for other in trials.values()) >= most:
            complaint = f"The table holds {most} trials. Remove some to record more."
            state = replace(state, complaints=(complaint,))
            break
        if len(trials) >= most:
            del trials[next(other for other in trials.values() if other.is_removed).identity]
        trials[trial.identity] = trial._replace(number=max(number, trial.number))
    return replace(state, trials=tuple(trials.values()))


def set_removed(state: State, numbers: Collection[int]) -> State:
    trials = tuple(trial._replace(is_removed=trial.number in numbers) for trial in state.trials)
    return compare(replace(state, trials=trials), state.compared)


def set_note(state: State, number: int, text: str) -> State:
    note = text[:LONGEST_NOTE]
    trials = (t._replace(note=note) if t.number == number else t for t in state.trials)
    return replace(state, trials=tuple(trials))


def compare(state: State, numbers: Collection[int]) -> State:
    """Choose up to two trials of one matrix."""
    chosen = [trial for trial in kept_trials(state) if trial.number in numbers]
    alike = [trial.number for trial in chosen if trial.matrix_id == chosen[0].matrix_id]
    return replace(state, compared=tuple(alike[:2]))


def reopen(state: State, number: int) -> State:
    for trial in state.trials:
        if trial.number == number:
            try:
                return change(state, trial_problem(state, trial))
            except InputError as error:
                return replace(state, complaints=(str(error),))
    return state


def kept_trials(state: State) -> list[Trial]:
    return [trial for trial in state.trials if not trial.is_removed]


def trial_problem(state: State, trial: Trial) -> Problem:
    return problem_of(trial, [known.upload for known in state.known_problems if known.upload])
