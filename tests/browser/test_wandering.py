"""A visit of random actions. After each, the sidebar, the URL and the page show one problem.

DARBOUX_SEEDS=1,2,3 takes other walks.
"""

import os
import random
import re
from contextlib import suppress
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from benchmarks.serving import settle
from darboux.base import InputError, gamma_name
from darboux.factor import start_indices
from pages.model import link
from pages.model.built import build_problem
from pages.model.catalogue import CATALOGUE
from pages.model.limits import PLAYER_P
from pages.model.problem import Problem, parse_checked
from pages.model.problem_file import open_file, problem_file
from pages.model.samples import SAMPLES
from pages.model.upload import ReadRequest
from pages.player.data import player_data
from tests.effort import repeats

SEEDS = os.environ.get("DARBOUX_SEEDS", "0").split(",")
ACTIONS = repeats(45)
WITHOUT_SIDEBAR = ("lessons", "method")


def banded(n, p, q):
    return 9 * np.eye(n) + sum((1 + k % 3) * np.eye(n, k=k) for k in range(-p, q + 1))


def shuffled(A):
    order = np.random.RandomState(0).permutation(len(A))
    return A[np.ix_(order, order)]


def csv(rows):
    return "".join(",".join(f"{x:g}" for x in row) + "\n" for row in rows)


FILES = {
    "small.csv": csv(banded(5, 2, 1)),
    "with-b.csv": csv(np.column_stack([banded(7, 3, 2), np.arange(7)])),
    "large.csv": csv(banded(36, 2, 2)),
    "small-shuffled.csv": csv(shuffled(banded(12, 2, 2))),
    "large-shuffled.csv": csv(shuffled(banded(44, 1, 1))),
    "singular.csv": "1,2,3\n2,4,6\n1,1,1\n",
    "unreadable.csv": "Nothing but words\n",
}

# One call reads everything, so that the parts belong to the same moment.
SNAPSHOT = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const fields = all('[data-testid=stSidebar] input[aria-label]').map((input) => [
    input.getAttribute('aria-label'),
    input.value || input.closest('[data-baseweb=select]')?.innerText || '',
  ]);
  const cells = all('[data-testid=stMain] *')
    .flatMap((node) => [...(node.shadowRoot?.querySelectorAll('[data-gamma]') ?? [])])
    .concat(all('[data-gamma]'))
    .map((cell) => [cell.dataset.gamma, cell.querySelector('.value').textContent]);
  return {
    url: location.href,
    tracebacks: all('[data-testid=stException]').map((node) => node.innerText),
    text: document.querySelector('[data-testid=stMain]').innerText.replaceAll('\\u2060', ''),
    fields: Object.fromEntries(fields),
    cells: Object.fromEntries(cells),
  };
}"""


class Walk:
    def __init__(self, page, seed):
        self.page, self.random, self.log = page, random.Random(seed), []
        self.sidebar, self.main = page.get_by_test_id("stSidebar"), page.get_by_test_id("stMain")
        self.upload = None  # This is the last file that the app should have accepted.
        self.first_entry = page.evaluate("navigation.currentEntry.index")
        page.set_default_timeout(5_000)

    def act(self):
        """Take one of the actions that this page offers."""
        weights = {self.switch_page: 3, self.reload: 0.7}
        if self.page.evaluate("navigation.currentEntry.index") > self.first_entry:
            weights[self.back] = 2
        if self.links_onward().count():
            weights[self.open_in] = 2
        if self.path() not in WITHOUT_SIDEBAR:
            weights |= {self.choose: 2, self.type_number: 2}
            if self.starting_fields().count():
                weights |= {self.type_start: 1, self.choose_preset: 1}
        if self.path() == "solve":
            weights |= {self.send_file: 6, self.sample: 3, self.paste: 2}
        else:
            weights[self.go_to_solve] = 4
        self.random.choices(list(weights), list(weights.values()))[0]()

    def path(self):
        return urlsplit(self.page.url).path.strip("/")

    def links_onward(self):
        return self.main.get_by_role("button", name=re.compile("Open in"))

    def starting_fields(self):
        return self.sidebar.get_by_role("textbox", name=re.compile("^γ"))

    def pick(self, verb, controls):
        controls.first.wait_for()
        control = self.random.choice(controls.all())
        self.log.append(f"{verb} {control.get_attribute('aria-label') or control.inner_text()!r}")
        return control

    def switch_page(self):
        self.pick("go to", self.page.get_by_test_id("stHeader").get_by_role("link")).click()

    def go_to_solve(self):
        self.pick("go to", self.page.get_by_test_id("stHeader").locator("[href$=solve]")).click()

    def open_in(self):
        self.pick("press", self.links_onward()).click()

    def back(self):
        self.log.append("Back")
        self.page.go_back()

    def reload(self):
        self.log.append("reload")
        self.page.reload()
        self.upload = None

    def choose(self):
        self.pick("open", self.sidebar.get_by_role("combobox", disabled=False)).click()
        self.pick("  choose", self.page.get_by_role("option")).click()

    def choose_preset(self):
        self.pick("press", self.sidebar.get_by_label("Preset").locator("button")).click()

    def type_number(self):
        fields = self.sidebar.get_by_role("spinbutton", disabled=False)
        if not fields.count():
            return self.choose()
        field = self.pick("in", fields)
        least, most = (int(field.get_attribute(name)) for name in ("min", "max"))
        self.enter(field, self.random.randint(least, min(most, 40 if most > PLAYER_P else 4)))

    def type_start(self):
        self.enter(self.pick("in", self.starting_fields()), self.random.choice(["0", "7/3", "-.5"]))

    def enter(self, field, value):
        self.log.append(f"  type {value}")
        field.fill(str(value))
        field.press("Enter")

    def send_file(self):
        name = self.random.choice(list(FILES))
        self.log.append(f"upload {name}")
        file = {"name": name, "mimeType": "text/csv", "buffer": FILES[name].encode()}
        with self.page.expect_response(re.compile("upload_file")):
            self.page.locator("input[type=file]").first.set_input_files(file)
        self.expect_upload(name, file["buffer"])

    def sample(self):
        title = self.random.choice(list(SAMPLES))
        self.log.append(f"sample {title!r}")
        self.main.get_by_role("button", name=title).click()
        name, make = SAMPLES[title]
        self.expect_upload(name, make())

    def paste(self):
        name = self.random.choice(list(FILES))
        self.log.append(f"paste {name}")
        self.main.get_by_role("tab", name="Paste").click()
        self.main.locator("textarea").first.fill(FILES[name])
        self.main.get_by_test_id("stFormSubmitButton").get_by_role("button").click()
        self.expect_upload("pasted text", FILES[name])

    def expect_upload(self, name, data):
        with suppress(InputError):  # A refused file leaves the last one in place.
            self.upload, _ = open_file(ReadRequest(name, data))
            self.upload.solve(lambda sentence: None)

    def check(self):
        """Wait for agreement, since the browser may not have begun to draw. A fault stays."""
        for tries_left in reversed(range(12)):
            settle(self.page)
            seen = self.page.evaluate(SNAPSHOT)
            assert not seen["tracebacks"]
            try:
                return self.compare(seen)
            except AssertionError:
                if not tries_left:
                    raise

    def compare(self, seen):
        address = urlsplit(seen["url"])
        options, path = dict(parse_qsl(address.query)), address.path.strip("/")
        assert "matrix" in options
        problem, complaints = link.from_options(options, Problem(upload=self.upload))
        assert not complaints
        if path in WITHOUT_SIDEBAR:
            return
        built = build_problem(problem)
        self.compare_sidebar(seen["fields"], problem, built)
        if path == "":
            compare_table(seen["cells"], built)
        if path == "solve":
            self.compare_reading(seen["text"], problem)

    def compare_sidebar(self, fields, problem, built):
        def field(name):
            found = [text for label, text in fields.items() if re.match(rf"{name}\b", label)]
            assert found, f"The sidebar has no {name}: {fields}"
            return found[0]

        entry = CATALOGUE.get(problem.matrix)
        if field("Matrix") in [known.title for known in CATALOGUE.values()]:
            assert entry
            assert field("Matrix") == entry.title
        else:  # A small upload travels as a typed grid.
            assert problem.matrix in ("upload", "typed")
        assert int(field("N")) == built.A.n
        for name in "pq":
            asked = entry and name in entry.options
            assert int(field(name)) == getattr(problem if asked else built.A, name), name
        assert field("Arithmetic") == problem.arithmetic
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
        assert starts == expected

    def compare_reading(self, text, problem):
        _, heading, reading = text.partition("What was read")
        if "matrix from a link" in reading and problem.matrix == "typed" and not problem.reordered:
            self.expect_upload("matrix from a link", problem_file(problem))
        assert bool(heading) == bool(self.upload)
        if self.upload:
            p, q = self.upload.bands["stored"]
            assert self.upload.name in reading
            assert f"N = {self.upload.n}, p = {p}, q = {q}" in reading


def compare_table(cells, built):
    tables = []
    with suppress(InputError):
        if max(built.A.p, built.A.q) <= PLAYER_P:
            tables = player_data(built)["tables"] if built.leading_tables.tables else []
    expected = tables[0]["cells"] if tables else []
    assert len(cells) == len(expected)
    for cell in expected:
        if cell["kind"] in ("start", "pivot") and "text" in cell:
            assert cells[str(cell["k"])] == cell["text"], cell


@pytest.mark.parametrize("seed", SEEDS)
def test_a_wandering_visitor_always_sees_one_problem(visit, seed):
    walk = Walk(visit("solve", height=1100, new=True), int(seed))
    try:
        for _ in range(ACTIONS):
            walk.act()
            walk.check()
    except Exception:
        print(f"DARBOUX_SEEDS={seed}", *walk.log, f"at {walk.page.url}", sep="\n")
        raise
