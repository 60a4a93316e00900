"""What must hold after any action of a wandering visitor, and the systems that they give."""

import io
import re
from contextlib import suppress
from urllib.parse import parse_qsl, urlsplit

import numpy as np

from darboux.base import InputError, gamma_name
from darboux.factor import start_indices
from pages.model import link
from pages.model.built import build_problem
from pages.model.catalogue import CATALOGUE
from pages.model.limits import PLAYER_P
from pages.model.problem import parse_checked, parse_list, parse_rows
from pages.model.upload import ORDERINGS
from pages.player.data import player_data
from pages.state import tab
from pages.state.state import State

WITHOUT_SIDEBAR = ("solve", "lessons", "method")


def banded(n, p, q):
    return 9 * np.eye(n) + sum((1 + k % 3) * np.eye(n, k=k) for k in range(-p, q + 1))


def shuffled(A):
    order = np.random.RandomState(0).permutation(len(A))
    return A[np.ix_(order, order)]


def csv(rows):
    return "".join(",".join(f"{x:g}" for x in row) + "\n" for row in rows)


FILES = {
    "small.csv": csv(banded(5, 2, 1)),
    "same-size.csv": csv(np.column_stack([banded(5, 1, 2), [3, 1, 4, 1, 5]])),
    "with-b.csv": csv(np.column_stack([banded(7, 3, 2), np.arange(7) ** 2])),
    "large.csv": csv(banded(36, 2, 2)),
    "small-shuffled.csv": csv(shuffled(banded(12, 2, 2))),
    "large-shuffled.csv": csv(shuffled(banded(44, 1, 1))),
    "singular.csv": "1,2,3\n2,4,6\n1,1,1\n",
    "unreadable.csv": "Nothing but words\n",
}


def rhs_file(n):
    return f"b{n}.csv", csv(7 - 2 * np.arange(n)[:, None])


# A player writes its place into the address a moment after it has drawn it.
ADDRESS_IS_WRITTEN = """() => {
  const [place, query] = [window.darbouxPlace, new URLSearchParams(location.search)];
  return `/${place?.page}` !== location.pathname
    || Object.entries(place.options).every(([name, value]) => query.get(name) === value);
}"""

# One call reads everything, so that the parts belong to the same moment.
SNAPSHOT = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((node) => node.innerText.replaceAll('\\u2060', ''));
  const inputs = all('[data-testid=stSidebar] input[aria-label]:not([type=checkbox])');
  const fields = inputs.map((input) => [
    input.getAttribute('aria-label'),
    input.value || input.closest('[data-baseweb=select]')?.innerText || '',
  ]);
  const cells = all('[data-testid=stMain] *')
    .flatMap((node) => [...(node.shadowRoot?.querySelectorAll('[data-gamma]') ?? [])])
    .concat(all('[data-gamma]'))
    .filter((cell) => cell.checkVisibility());
  const byCell = (read) => Object.fromEntries(cells.map((c) => [c.dataset.gamma, read(c)]));
  const chip = (name) => all(`[class*=st-key-${name}-file] [data-testid=stFileChipName]`);
  return {
    url: location.href,
    copy: sessionStorage.getItem('darboux-upload'),
    tracebacks: texts('[data-testid=stException]'),
    text: texts('[data-testid=stMain]')[0],
    fields: Object.fromEntries(fields),
    cells: byCell((cell) => cell.querySelector('.value').textContent),
    states: byCell((cell) => cell.dataset.state),
    files: ['matrix', 'rhs'].map((name) => chip(name)[0]?.title),
    pasted: all('[class*=st-key-matrix-text] textarea, [class*=st-key-rhs-text] textarea')
      .map((area) => area.value),
    title: texts('h1'),
    results: texts('table.matrix, [data-testid=stMetric], [data-testid=stAlertContentSuccess]'),
    pressed: texts('[data-testid=stMain] :is([aria-checked=true], [aria-pressed=true])'),
  };
}"""


def address(seen):
    parts = urlsplit(seen["url"])
    return parts.path.strip("/"), dict(parse_qsl(parts.query))


def check_one_problem(seen):
    """The sidebar, the address and the table show one problem. Return it."""
    path, options = address(seen)
    assert "matrix" in options
    known = tab.restore(State(), seen["copy"] or "").known_problems
    problem, complaints = link.from_options(options, known)
    if problem.secret or options["matrix"] == "upload":
        assert not options.keys() & {"file", "entries", "file_b", "b"}
    assert not complaints
    if path not in WITHOUT_SIDEBAR:
        built = build_problem(problem)
        check_sidebar(seen["fields"], problem, built)
        if path == "" and "tour" not in options:  # The tour covers the table.
            check_table(seen["cells"], built)
    return problem


def check_sidebar(fields, problem, built):
    def field(name):
        found = [text for label, text in fields.items() if re.match(rf"{name}\b", label)]
        assert found, f"The sidebar has no {name}: {fields}"
        return found[0]

    entry = CATALOGUE.get(problem.matrix)
    names = [entry.title, f"Typed {problem.n}×"] if entry else [f"“{problem.upload.name}”"]
    assert any(name in field("Matrix") for name in names)
    assert int(field("N")) == built.A.n
    for name in "pq":
        asked = entry and name in entry.options
        assert int(field(name)) == getattr(problem if asked else built.A, name), name
    # While More is off, the sidebar stands for the default.
    assert fields.get("Arithmetic", "exact") == problem.arithmetic
    expected = {
        gamma_name(k, side): complex(value)
        for side, p, values in (
            ("lower", built.A.p, built.start),
            ("upper", built.A.q, built.upper_start),
        )
        if p <= PLAYER_P
        for k, value in zip(start_indices(p), values, strict=True)
    }
    starts = {k: complex(parse_checked(text)) for k, text in fields.items() if k[0] == "γ"}
    assert starts.keys() == expected.keys()
    for name, value in expected.items():
        # A value that is too long for its field is shown to six digits.
        assert starts[name] in (value, complex(f"{value:.6g}"))


def check_table(cells, built):
    network = {}
    with suppress(InputError):
        network = player_data(built).get("network", {})
    expected = [cell for cell in network.get("cells", ()) if cell["side"] == "lower"]
    assert len(cells) == len(expected)
    for cell in expected:
        # From A, a pivot is blank until its step.
        if cell["kind"] == "start" or (cell["kind"] == "pivot" and cells[str(cell["k"])]):
            assert cells[str(cell["k"])] in cell["value"], cell


def shown_system(seen, problem):
    """Return the A and b that the form shows, from the files and the text that it names.

    Where the form names none, as after a reload, they are those of the address.
    """
    name = re.search(r"“([^”]*)” \([^)]*\): N =", seen["text"])[1]
    b_name = next(iter(re.findall("b is from “(.*?)”", seen["text"])), None)
    text, b_text = FILES.get(name), None
    if "The previous answer" not in seen["text"]:  # Otherwise the form holds what was refused.
        assert seen["files"][0] in (None, name)
        assert seen["files"][1] in (None, b_name) or "waits for" in seen["text"]
        assert name == "pasted text" or not any(seen["pasted"])
        text, b_text = seen["pasted"][0] or text, seen["pasted"][1]
    if text:
        table = np.loadtxt(io.StringIO(text), delimiter=",")
        A, b = table[:, : len(table)], table[:, len(table) :].ravel()
    elif problem.upload:
        A, b = problem.upload.matrix.toarray(), []
    else:
        A, b = np.array(parse_rows(problem.entries), float), []
        if problem.rhs == "typed":  # An edited upload has kept its b.
            return A, np.array(parse_list(problem.b), float)
    if b_name or (b_text and "b is pasted" in seen["text"]):
        return A, np.loadtxt(io.StringIO(b_text or rhs_file(len(A))[1]))
    if "A test, not your answer" in seen["text"]:
        assert not len(b)
        return A, A.sum(axis=1)
    return A, b if text and "from a link" not in seen["text"] else problem.upload.b


def view(seen):
    """Return what a link must bring to another visitor."""
    # While More is off, its fields are left out and have their defaults.
    defaults = {"Seed": "1", "Arithmetic": "exact", "Padding": "None"}
    fields = defaults | {"Order of rows and columns": ORDERINGS["stored"]} | seen["fields"]
    fields.pop("Matrix", None)  # The menu tells apart the matrices that this visitor has.
    fields.pop("Starting data", None)  # A link spells out the start that the solver chose.
    # A field keeps the user's spelling, and the link has its number.
    fields |= {name: parse_checked(text) for name, text in fields.items() if name[0] == "γ"}
    parts = ("cells", "states", "title", "results", "pressed")
    return fields, *(seen[part] for part in parts)
