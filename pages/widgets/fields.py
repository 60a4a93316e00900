"""The record of what each widget shows, by which the user's edits are told from all else.

The browser sends every widget's value with every run, also one that the server has since
overwritten. So the server ends such a run by overwriting a hidden receipt too. Until the browser
sends that back, an overwritten value is no edit.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from uuid import uuid4

import streamlit as st

from darboux.base import InputError
from pages.state.state import State

_RECEIPT = "receipt"


class Binding(NamedTuple):
    """This ties a widget to a value of the state, and names the event that an edit is."""

    name: str
    value: Any
    event: Callable[[State, Any], State]
    parse: Callable[[Any], Any] = lambda given: given  # It raises InputError for a mistake.


@dataclass
class Field:
    key: str
    binding: Binding
    first: Any  # The widget was first drawn with this value.
    held: Any  # The widget holds this, as the user gave it.
    value: Any  # This is the last of those that was no mistake, as the state has it.
    labels: Mapping[Any, str] | None = None
    mistake: InputError | None = None
    overwritten: list[Any] = field(default_factory=list)  # The browser may still hold these.
    is_outdated: bool = False


class Fields:
    def __init__(self) -> None:
        self._fields: dict[str, Field] = {}
        self._receipt = ""
        self._is_distrusted = False

    def get(self, name: str) -> Field | None:
        return self._fields.get(name)

    def draw(self, binding: Binding, labels: Mapping[Any, str] | None = None) -> Field:
        """Return the field to draw, and overwrite its widget if the state has moved away."""
        name, value = binding.name, binding.value
        shown = self._fields.setdefault(name, Field(name, binding, value, value, value, labels))
        # The browser remembers a choice by its label, so new labels need it written again.
        if shown.is_outdated or shown.value != value or shown.labels != labels:
            self._await_receipt(shown)
            shown.held, shown.value, shown.mistake, shown.is_outdated = value, value, None, False
        shown.binding, shown.labels = binding, labels
        if shown.overwritten or self._is_distrusted:
            st.session_state[name] = shown.held
        return shown

    def draw_anew(self, binding: Binding) -> Field:
        """Like `draw`, for a widget that cannot be overwritten. It is replaced, under a new key."""
        name, value, shown = binding.name, binding.value, self._fields.get(binding.name)
        if shown is None or shown.is_outdated or shown.value != value:
            key = name if shown is None and not self._is_distrusted else f"{name}-{uuid4().hex}"
            shown = self._fields[name] = Field(key, binding, value, value, value)
        shown.binding = binding
        return shown

    def draw_receipt(self) -> None:
        """The browser takes in a run in its order, so this must be the run's last widget."""
        if self._receipt and st.session_state.get(_RECEIPT) != self._receipt:
            st.session_state[_RECEIPT] = self._receipt
        st.text_input("Receipt", self._receipt, key=_RECEIPT)

    def edits(self) -> Iterator[Field]:
        """Yield each field to which the user has given a new value since the last look."""
        if st.session_state.get(_RECEIPT) == self._receipt:
            self._is_distrusted = False
            for shown in self._fields.values():
                shown.overwritten.clear()
        if self._is_distrusted:
            return
        for shown in list(self._fields.values()):
            try:
                given = st.session_state[shown.key]
            except KeyError:  # The widget has left the page.
                shown.is_outdated = True
                continue
            if _is_edit(shown, given) and self._take(shown, given):
                yield shown

    def forget_mistakes(self) -> None:
        for shown in self._fields.values():
            if shown.mistake:
                shown.is_outdated = True

    def distrust(self) -> None:
        """Overwrite every widget, and take no edit before the receipt."""
        self._is_distrusted, self._receipt = True, uuid4().hex

    def _await_receipt(self, shown: Field) -> None:
        shown.overwritten.append(shown.held)
        self._receipt = uuid4().hex

    def _take(self, shown: Field, given: Any) -> bool:
        """Take in what the user gave, and tell whether it is a new value and no mistake."""
        if shown.overwritten:  # The server's value is on its way, and would cover this one.
            self._await_receipt(shown)
        shown.held, shown.mistake, before = given, None, shown.value
        try:
            shown.value = shown.binding.parse(given)
        except InputError as error:
            shown.mistake = error
        return bool(shown.value != before)


def _is_edit(shown: Field, given: Any) -> bool:
    is_old_label = shown.labels is not None and given is not None and given not in shown.labels
    return given != shown.held and given not in shown.overwritten and not is_old_label
