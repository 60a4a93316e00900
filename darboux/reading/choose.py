"""Read a file if it gives just one system. Otherwise ask, or say why it gives none."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from darboux.base.errors import AmbiguousInputError, InputError
from darboux.base.notation import short
from darboux.reading.accounting import accounted
from darboux.reading.assemble import LoadedSystem, assemble
from darboux.reading.build import build
from darboux.reading.places import place_text
from darboux.reading.proposals import Proposal
from darboux.reading.sheets import Sheet
from darboux.reading.survey import Survey

_MOST_COMPLETE, _MOST_OFFERED = 24, 6
_MOST_TRIED = 60  # Of the proposals that leave numbers over, only so many are built.


class Reading:
    """This is a proposal with its system, which is built only when it is needed."""

    def __init__(
        self,
        proposal: Proposal,
        files: Sequence[Survey],
        exact: bool,
        symmetric: bool | None,
    ) -> None:
        """All numbers in these files need an account. One in which the user points needs none."""
        self.proposal, self.exact, self.symmetric = proposal, exact, symmetric
        self.sheets = list(dict.fromkeys(place.sheet for place in proposal.parts.values()))
        for file, sheet in product(files, self.sheets):
            if sheet in file.sheets and not sheet.error and not sheet.array:
                self.proposal = accounted(self.proposal, file.outline(sheet), self._figures)

    @cached_property
    def outcome(self) -> LoadedSystem | InputError:
        try:
            A, b = build(self.proposal)
            return assemble(A, b, self.sheets[0].format, self.exact, self.symmetric)
        except InputError as error:
            return error

    @property
    def system(self) -> LoadedSystem:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        return self.outcome

    @property
    def is_built(self) -> bool:
        return isinstance(self.outcome, LoadedSystem)

    @property
    def may_be_padded(self) -> bool:
        """Tell whether a matrix has a zero where its diagonals would have their padding."""
        return "A" in self.proposal.parts and not self.system.matrix.diagonal()[[0, -1]].all()

    @cached_property
    def lines(self) -> range:
        """These lines hold A."""
        spans = [place.lines for role, place in self.proposal.parts.items() if role != "b"]
        return range(min(x.start for x in spans), max(x.stop for x in spans))

    def surrounds(self, other: "Reading") -> bool:
        """Tell whether its A takes more lines than the other's, or the same in a plainer form."""
        if self.sheets[0] is not other.sheets[0]:
            return False
        if self.lines == other.lines:
            return not other.proposal.is_stated and "A" not in other.proposal.parts
        return self.lines.start <= other.lines.start and other.lines.stop <= self.lines.stop

    def _figures(self) -> set[int]:
        """These describe the system: its shape, its band and its number of entries."""
        if not isinstance(system := self.outcome, LoadedSystem):
            return set()
        n, (p, q) = system.orderings.n, system.orderings.widths("stored")
        k = 0 if system.rhs is None else system.rhs.size // n
        parts = self.proposal.parts
        if "row" in parts:
            listed = parts["row"].sheet.grid.rows_in(parts["row"].lines)
            return {n + k, len(listed)}
        own = max(k, self.proposal.has_b)
        return {n + own, own or n, p, q, p + q + 1}

    def described(self, sheets: Sequence[Sheet]) -> LoadedSystem:
        """Return the system with all that is known of how it was read."""
        found, system = self.proposal, self.system
        notes = [note for sheet in self.sheets for note in sheet.notes]
        notes += [note for sheet in self.sheets if not sheet.array for note in sheet.grid.notes]
        notes += [*found.notes, *found.b_notes]
        places = {
            role: x for role, x in found.parts.items() if x.sheet in sheets and role != "imaginary"
        }
        doubts = tuple(dict.fromkeys(map(str, found.doubts)))
        return replace(
            system,
            notes=tuple(dict.fromkeys([system.notes[0], *notes, *system.remarks])),
            reading=found.name,
            parts={role: place_text(place, sheets) for role, place in places.items()},
            doubts=doubts,
            warning=" ".join(doubts),
        )


def choose(readings: Sequence[Reading]) -> tuple[list[Reading], InputError | None]:
    """Return the one reading, or else those to offer with the reason for asking."""
    complete = [x for x in readings if not x.proposal.left_over]
    contenders, fault = _contenders(complete)
    # A sheet that may hold another A has a say, even if numbers around that A are left over.
    heard = {sheet for x in contenders for sheet in x.sheets}
    unheard = _worth_offering([x for x in readings if x.sheets[0] not in heard])
    found = _distinct(contenders, _MOST_COMPLETE)
    has_clean = any(not x.proposal.doubts for x in found)
    if len(found) == 1 and has_clean and not fault and not unheard:
        return found, None

    others = [*(x for x in complete if "A" in x.proposal.parts), *unheard]
    others += [] if has_clean else _worth_offering(readings)
    offered = _distinct([*found, *others[:_MOST_TRIED]], max(len(found), _MOST_OFFERED))
    if not offered and (error := _first_fault(others[:1])):
        raise error
    if len(offered) == 1 and offered[0].proposal.doubts:
        return offered, fault or offered[0].proposal.doubts[0]
    ways = f"can be read in {len(offered)} ways" if offered[1:] else "holds more than A and b"
    return offered, fault if fault and fault.spot else InputError(f"The file {ways}.")


def _contenders(complete: list[Reading]) -> tuple[list[Reading], InputError | None]:
    """Those in a stated form come first. If they all have faults, that speaks against the rest."""
    stated = [x for x in complete if x.proposal.is_stated]
    found = [x for x in stated if x.is_built]
    fault = None if found else _first_fault(stated)
    if fault and any(x.proposal.fault is fault for x in stated):
        raise fault
    if not found or any(x.may_be_padded for x in found):
        found = [x for x in (*stated, *complete) if x.is_built]
    if not found and (error := fault or _first_fault(complete)):
        raise error
    # A first row that counts the others may be their size, whatever their form.
    sizes = {x.proposal.n - 1 for x in found if x.proposal.may_begin_with_size}
    found += [x for x in complete if x.proposal.n in sizes and not x.proposal.doubts]
    return sorted(found, key=lambda x: bool(x.proposal.doubts)), fault


def _worth_offering(readings: Sequence[Reading]) -> list[Reading]:
    """Part of a table fits some form by chance. That is no reading, if the whole fits a better."""
    stated = [x for x in readings if x.proposal.is_stated][:_MOST_TRIED]

    def is_outdone(x: Reading) -> bool:
        own = x.proposal
        if own.n == 1 or (not own.is_stated and own.left_over > own.n):
            return True
        better = (y for y in stated if y.proposal.left_over <= own.left_over and y.surrounds(x))
        return any(y.is_built and not y.may_be_padded for y in better)

    found = [x for x in readings if not is_outdone(x)]
    found.sort(key=lambda x: x.proposal.left_over)
    # Each table is offered once before any is offered with another b.
    firsts = {(x.sheets[0], x.lines): x for x in reversed(found) if x.proposal.is_stated}
    return sorted(found, key=lambda x: (not x.proposal.is_stated, x not in firsts.values()))


def _first_fault(readings: Iterable[Reading]) -> InputError | None:
    return next((x.outcome for x in readings if isinstance(x.outcome, InputError)), None)


def _distinct(readings: Iterable[Reading], most: int) -> list[Reading]:
    """Proposals that give the same system count once."""
    found: list[Reading] = []
    for reading in readings:
        is_new = len(found) < most and reading.is_built
        if is_new and not any(x.system.is_same(reading.system) for x in found):
            found.append(reading)
    return found


def question(systems: Sequence[LoadedSystem], reason: InputError) -> AmbiguousInputError:
    """List the readings, each with a few of its entries."""
    lines = [str(reason)]
    for system in systems:
        lines += [f"  {system.number}. {system.reading}", f"     {_first_entries(system)}"]
        if warning := system.doubts_besides(str(reason)):
            lines.append(f"     {warning}")
    error = AmbiguousInputError("\n".join(lines)).at(reason.spot)
    error.alternatives, error.reason = tuple(systems), str(reason)
    return error


def _first_entries(system: LoadedSystem) -> str:
    n = system.orderings.n
    more = ["…"] if n > 3 else []
    rows = [" ".join([*map(short, row), *more]) for row in system.corner(3).tolist()]
    shown = f"N = {n:,}, A = [{'; '.join([*rows, *more])}]"
    if system.rhs is None:
        return f"{shown}, no b"
    return f"{shown}, b = [{' '.join([*map(short, system.rhs.reshape(n, -1)[:3, 0]), *more])}]"
