"""The command line: `darboux app`, `solve`, `table` and `eigenvalues`."""

import argparse
import io
import json
import math
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, TextIO, TypeGuard

from numpy.linalg import LinAlgError

from darboux import export
from darboux.api import resolve_best
from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, Scalar
from darboux.base.banded import BandedMatrix
from darboux.base.errors import BreakdownError, InputError, LayoutError
from darboux.base.limits import UNPACKED_BYTES
from darboux.base.notation import count, full
from darboux.base.ordering import Orderings
from darboux.base.parsing import parse_number, quote, split_list
from darboux.factor.factoring import factor_band
from darboux.factor.table import GammaTable
from darboux.kernels.notices import reporting
from darboux.launch import run_app
from darboux.reading import LAYOUTS, LoadedSystem, advise, read_as, read_options, with_chosen_rhs
from darboux.solving import Solution, run_attempts, summary, verdict_rows
from darboux.spectrum import check_size, eigenvalues, lapack_accuracy, lapack_eigenvalues

SOLVED, UNSOLVABLE, BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 0, 1, 2, 130, 141

_STARTS = ("--start", "--upper-start")
_AS_WRITTEN_N = 200  # Up to here, reading a file again in fractions takes no time to speak of.


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["app"] and words[1:] not in (["-h"], ["--help"]):
        return run_app(words[1:])
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A pipe on Windows would otherwise lack γ.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    options = _parser().parse_args(_with_starts_attached(words))
    try:
        _refuse_input_as_output(options)
        if _is_workbook(options.output) and (options.command is not _solve or options.json):
            raise InputError("Only x is written as a workbook. Choose another ending with -o.")
        with reporting(_say):
            options.command(options)
    except LinAlgError as error:
        _say(*getattr(error, "attempts", ()), f"Error: {error}", *getattr(error, "__notes__", ()))
        return UNSOLVABLE
    except InputError as error:
        _say(f"Error: {error}")
        return BAD_INPUT
    except MemoryError:
        _say("Error: there is not enough memory for this system. Use a smaller one.")
        return BAD_INPUT
    except BrokenPipeError:
        return BROKEN_PIPE
    except KeyboardInterrupt:
        return INTERRUPTED
    return SOLVED


def _solve(options: argparse.Namespace) -> None:
    system = _read(options, options.rhs)
    if system.rhs is None:
        _say("No right-hand side was given, so b = A·1, and x should be all ones.")
    b = system.rhs_or_row_sums()
    solution = run_attempts(
        system.orderings, b, *_starts(system.orderings, options), options.arithmetic
    )
    _say(*solution.attempts, summary(solution))
    if solution.warning:
        _say(f"Warning: {solution.warning}")
    x = export.NamedSolution(solution.x, system.unknowns, system.rhs_names)
    if options.json:
        _output(_as_json(solution, system), options.output)
    elif _is_workbook(options.output):
        verdict = verdict_rows(solution, _name(options), system.rhs is not None, system.doubt)
        _output(x.workbook(verdict), options.output)
    elif _is_file(options.output):
        _output(x.csv(), options.output)
    else:
        header = ",".join(export.NamedSolution(x.x).headings) + "\n" if options.output else ""
        _output(header + export.numbers_csv(solution.x), options.output)


def _table(options: argparse.Namespace) -> None:
    def output(*tables: GammaTable, notes: Sequence[str] = ()) -> None:
        if options.format == "text":
            text = "\n".join(map(export.table_text, tables))
        elif options.format == "csv":
            text = export.table_csv(*tables)
        else:
            text = export.table_latex(_subject(options, A.band("stored"), tables), tables, notes)
        _output(text, options.output)

    A = _read(options, None).orderings
    if not A.fits("stored"):
        p, q = A.widths("stored")
        raise InputError(
            f"With N = {A.n:,}, p = {p:,} and q = {q:,}, the table is past the limit on band "
            "storage or work. Reorder A first, or use darboux solve, which does."
        )
    try:
        f = factor_band(A.band("stored"), *_starts(A, options), options.arithmetic)
    except BreakdownError as error:
        if _is_file(options.output) and os.path.isfile(options.output):
            kept = quote(options.output, 200)
            error.add_note(f"{kept} was left as it was. For the table so far, name a new file.")
        else:
            output(error.table, notes=[str(error)])
        raise
    output(*filter(None, (f.table, f.upper_table)))


def _eigenvalues(options: argparse.Namespace) -> None:
    if options.matrix == "-":  # It may have to be read twice. The reader reports any failure.
        with suppress(AttributeError, OSError, ValueError):
            options.stdin = getattr(sys.stdin, "buffer", sys.stdin).read(UNPACKED_BYTES + 1)
    A = _read(options, None).orderings
    # Reordering keeps the eigenvalues, and may uncover a tridiagonal matrix.
    is_hidden = max(A.widths("stored")) > 1 >= max(A.widths("rcm"))
    try:
        values, is_proved = _proved(A, "rcm" if is_hidden else "stored", options), True
    except InputError as error:
        reason = getattr(error, "reason", str(error))
        if not options.unproved:
            remedies = f"Add --unproved for LAPACK’s eigenvalues. {getattr(error, 'remedy', '')}"
            raise InputError(f"{reason} {remedies}".strip()) from None
        band = A.band(min(("stored", "rcm"), key=lambda ordering: sum(A.widths(ordering))))
        values, is_proved = lapack_eigenvalues(band), False
        _say(
            f"Warning: these eigenvalues are LAPACK’s, with no proof. {lapack_accuracy(band)}",
            f"Why there is none: {reason}",
        )
    if options.json:
        p, q = A.widths("stored")
        report = {"n": A.n, "p": p, "q": q, "eigenvalues": _json_value(values.tolist())}
        if options.unproved:
            report["proved"] = is_proved
        text = json.dumps(report) + "\n"
    elif options.output:
        text = export.column_csv(values, "eigenvalue")
    else:
        text = export.numbers_csv(values)
    _output(text, options.output)


def _proved(A: Orderings, ordering: str, options: argparse.Namespace) -> Array:
    """Prove the eigenvalues for the numbers as written, or else say that they were rounded."""
    check_size(A.n, sum(A.widths(ordering)) + 1)
    claim = f"Each of the {count(A.n, 'eigenvalue')} is proved to a relative error of 10⁻¹²"
    may_be_rounded = A.values.dtype != object and bool((A.values != A.values.round()).any())
    if may_be_rounded and A.n <= _AS_WRITTEN_N:
        with suppress(InputError):  # A complex matrix has no fractions.
            written = _system(options, None, exact=True).matrix
            values = eigenvalues(Orderings(written, A.permutation(ordering)).band(ordering))
            _say(f"{claim}, for the numbers as they are written.")
            return values
    values = eigenvalues(A.band(ordering))
    if may_be_rounded:
        remedy = "" if A.values.dtype.kind == "c" else " With --exact they are not rounded."
        _say(f"{claim}, for A with its entries rounded to float64.{remedy}")
    else:
        _say(f"{claim}.")
    return values


def _name(options: argparse.Namespace) -> str:
    return "Standard input" if options.matrix == "-" else os.path.basename(options.matrix)


def _subject(
    options: argparse.Namespace, A: BandedMatrix, tables: Sequence[GammaTable]
) -> export.Subject:
    """Name the start that the tables really have, since the default and `best` choose one."""
    starts = {table.side: table.start for table in tables}
    start = export.describe_starts(A, starts.get("lower", ()), starts.get("upper", ()))
    return export.Subject(_name(options), A, start, options.arithmetic)


def _system(options: argparse.Namespace, rhs: str | None, exact: bool) -> LoadedSystem:
    if options.matrix == rhs == "-":
        raise InputError("Standard input can be read only once. Give A or b as a file.")

    def source(name: str) -> Any:
        if name != "-":
            return name
        if options.stdin is None:
            return getattr(sys.stdin, "buffer", sys.stdin)
        return (io.StringIO if isinstance(options.stdin, str) else io.BytesIO)(options.stdin)

    try:
        return read_as(
            source(options.matrix),
            read_options(options.layout, options.band, _parts(options.part), options.reading),
            rhs=None if rhs is None else source(rhs),
            exact=exact,
            symmetric=options.symmetric,
        )
    except LayoutError as error:
        advise(error, "--reading K", "--part A=B2:E5 --part b=G2:G5")
        raise


def _parts(words: list[str]) -> dict[str, str]:
    parts: dict[str, str] = {}
    for word in words:
        role, equals, place = word.partition("=")
        if not equals:
            raise InputError(f"--part {quote(word)} has no place. Write it like --part A=B2:E5.")
        if role.strip() in parts:
            raise InputError(f"--part gives {quote(role)} twice. Keep one of them.")
        parts[role.strip()] = place
    return parts


def _read(options: argparse.Namespace, rhs: str | None) -> LoadedSystem:
    system = _system(options, rhs, options.arithmetic == "exact")
    if options.command is _solve:
        system = with_chosen_rhs(system)
    _say(*system.notes)
    if system.doubt:
        _say(f"Note: {system.doubt}")
    if system.alternatives:
        _say(
            f"Reading {system.number} of {len(system.alternatives) + 1} was used: {system.reading}."
        )
    return system


def _starts(A: Orderings, options: argparse.Namespace) -> tuple[Any, Any]:
    """Read each side's start: a name, one number for all cells, or a list of numbers."""

    def read(text: str | None) -> Any:
        if text is None or (text.isalpha() and text not in ("i", "j")):
            return text
        parts = split_list(text.replace(";", ",")) or [text]
        numbers = [parse_number(part) for part in parts]
        return numbers if len(numbers) > 1 else numbers[0]

    return resolve_best(A, read(options.start), read(options.upper_start), options.arithmetic)


def _json_value(value: Scalar) -> Any:
    if isinstance(value, list):
        return [_json_value(part) for part in value]
    if isinstance(value, complex | Fraction):
        return full(value)
    return value if math.isfinite(value) else None  # JSON has no ∞.


def _as_json(solution: Solution, system: LoadedSystem) -> str:
    p, q = system.orderings.widths("stored")
    figures = ("backward_error", "condition", "error_bound", "digits")
    report: dict[str, Any] = {
        "n": len(solution.x),
        "p": p,
        "q": q,
        "b": "A·1" if system.rhs is None else "given",
    }
    report |= {"method": solution.method}
    report |= {name: _json_value(getattr(solution, name)) for name in figures}
    report |= {"warning": solution.warning, "attempts": [str(a) for a in solution.attempts]}
    return json.dumps(report | {"x": _json_value(solution.x.tolist())}, allow_nan=False) + "\n"


def _is_file(output: str | None) -> TypeGuard[str]:
    return output not in (None, "-")


def _is_workbook(output: str | None) -> bool:
    return _is_file(output) and output.lower().endswith(".xlsx")


def _refuse_input_as_output(options: argparse.Namespace) -> None:
    """Compare the files themselves, since a path has many spellings and a link has its own."""
    target = os.path.realpath(options.output) if _is_file(options.output) else ""
    if not os.path.isfile(target):
        return
    for name in filter(None, (options.matrix, options.rhs)):
        try:
            found = os.fstat(sys.stdin.fileno()) if name == "-" else os.stat(name)
        except (AttributeError, OSError, ValueError):  # The reader says what is wrong with it.
            continue
        if os.path.samestat(found, os.stat(target)):
            raise InputError(
                f"{quote(options.output, 200)} is also an input, and would be overwritten. "
                "Choose another file with -o."
            )


def _output(content: str | bytes, path: str | None) -> None:
    try:
        if _is_file(path):
            export.write_whole(path, content.encode() if isinstance(content, str) else content)
        else:
            _write(str(content), sys.stdout)
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        name = quote(path, 200) if _is_file(path) else "Standard output"
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{name} cannot be written: {cause}. Choose another with -o.") from None


def _say(*lines: object) -> None:
    with suppress(OSError, ValueError):  # The answer matters more than the notes.
        _write("".join(f"{line}\n" for line in lines), sys.stderr)


def _write(text: str, stream: TextIO | None) -> None:
    if stream is None:
        raise ValueError("it is closed")
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # Python flushes once more as it exits, and would print that failure itself.
        with suppress(io.UnsupportedOperation), open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def _with_starts_attached(words: list[str]) -> list[str]:
    """Join --start to its value, or argparse would take -1/2 for an option."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in _STARTS and not word.startswith("--"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="darboux",
        description="Factor a banded matrix into bidiagonal ones, and solve Ax = b with them.",
        epilog="Exit status: 0 solved, 1 singular matrix or breakdown, 2 bad input.",
    )
    commands = parser.add_subparsers(required=True, metavar="{app,solve,table,eigenvalues}")

    def command(name: str, summary: str, more: str) -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}. {more}"
        return commands.add_parser(name, help=summary, description=description)

    command("app", "start the web app", "Options such as --server.port 8600 go to Streamlit.")
    solve = command(
        "solve",
        "solve Ax = b and print x",
        "-o also writes .xlsx. Notes and warnings go to standard error.",
    )
    table = command("table", "print the gamma table", "After a breakdown, the part that exists.")
    spectrum = command(
        "eigenvalues",
        "print all eigenvalues, each proved to 12 digits",
        "They are in rising order.",
    )
    for each, run in ((solve, _solve), (table, _table), (spectrum, _eigenvalues)):
        each.set_defaults(command=run, stdin=None, rhs=None)
        _add_shared(each, has_factors=each is not spectrum)
    spectrum.add_argument("--json", action="store_true", help="print them as JSON")
    spectrum.add_argument(
        "--unproved", action="store_true", help="where there is no proof, print LAPACK's"
    )
    solve.add_argument(
        "rhs",
        metavar="RHS",
        nargs="?",
        help="a file that holds b (default: the b in MATRIX, or else A times a vector of ones)",
    )
    solve.add_argument("--json", action="store_true", help="print x and its figures as JSON")
    table.add_argument("--format", choices=("text", "csv", "latex"), default="text")
    return parser


def _add_shared(parser: argparse.ArgumentParser, has_factors: bool) -> None:
    add = parser.add_argument
    add("matrix", metavar="MATRIX", help="a file that holds A or [A | b]; - is standard input")
    add("-o", "--output", metavar="FILE", help="write to FILE instead of standard output")
    arithmetic = parser.add_mutually_exclusive_group().add_argument
    if has_factors:
        add("--start", help="zeros, ones, golden, best, one number, or a list such as 1,7/3,-2")
        add("--upper-start", metavar="START", help="the same for the upper side")
        arithmetic("--arithmetic", choices=list(UNIT_ROUNDOFF), default="float64")
    arithmetic("--exact", dest="arithmetic", action="store_const", const="exact", help="fractions")
    add("--symmetric", action="store_true", default=None, help="mirror a lone triangle")
    add("--layout", choices=LAYOUTS, help="what the table in MATRIX is; diagonals: lowest first")
    add("--band", metavar="P", type=int, help="P subdiagonals; alone: SciPy's band storage")
    add(
        "--part",
        metavar="ROLE=PLACE",
        action="append",
        default=[],
        help="read only this, as in A=B2:E5, b=G:G or diag=d; the roles are A, b, lower, diag, "
        "upper, lower2, ..., row, column and value",
    )
    add("--reading", metavar="K", type=int, help="answer a question about MATRIX: its K-th reading")
