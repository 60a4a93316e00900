"""A visit of random actions. After each, the app shows one problem, solves it, and links to it.

DARBOUX_SEEDS=1,2,3 takes other walks.
"""

import os
import random
import re
from contextlib import suppress
from urllib.parse import urlencode, urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.serving import settle
from darboux.base import InputError
from pages.model.limits import PLAYER_P
from pages.model.link import to_link
from pages.model.options import VIEW_OPTIONS
from pages.model.upload import ReadRequest, Upload
from pages.upload.samples import SAMPLES
from tests.browser.navigation import (
    downloaded_x,
    follow,
    follow_link,
    give_file,
    open_menu,
    teach,
    type_entry,
    unfold,
)
from tests.browser.wandering_checks import (
    ADDRESS_IS_WRITTEN,
    FILES,
    SNAPSHOT,
    WITHOUT_SIDEBAR,
    address,
    check_one_problem,
    rhs_file,
    shown_system,
    view,
)

SEEDS = os.environ.get("DARBOUX_SEEDS", "0").split(",")
LEAST_ACTIONS, MOST_ACTIONS = 45, 200  # A walk goes on until it has taken each action that matters.
TITLES = (
    *("γ table", "Factors", "Residual", "Stability lab", "Solve your matrix"),
    *("Lessons", "The method", "Eigenvalues"),
)


def problem_options(url):
    return {k: v for k, v in address({"url": url})[1].items() if k not in VIEW_OPTIONS}


class Walk:
    def __init__(self, page, other, seed):
        """The `other` visitor follows each link, and knows nothing else."""
        self.page, self.other, self.random, self.log = page, other, random.Random(seed), []
        self.sidebar, self.main = page.get_by_test_id("stSidebar"), page.get_by_test_id("stMain")
        self.problem = None  # The last check found this one.
        self.given = None  # The last action gave this A and b.
        self.replaced = None  # The last action replaced the problem with these options.
        self.taken = set()
        self.first_entry = page.evaluate("navigation.currentEntry.index")

    def offered(self):
        """Weigh the actions that this page offers."""
        if "slide=" in self.page.url:  # Back has led into the class, which has no navigation.
            return {self.leave_class: 1}
        weights = {self.switch_page: 3, self.reload: 0.7, self.give_class: 1}
        if self.page.evaluate("navigation.currentEntry.index") > self.first_entry:
            weights[self.back] = 2
        if self.replaced:
            weights[self.undo] = 3
        if self.links_onward().count():
            weights[self.open_in] = 2
        if self.path() not in WITHOUT_SIDEBAR:
            weights |= {self.choose: 2, self.type_number: 2}
            if self.path() == "" and self.main.locator("[data-entry]").count():
                weights[self.type_matrix] = 4
            if self.starting_fields().count():
                weights |= {self.type_start: 1, self.choose_preset: 1}
        if self.path() == "solve":
            weights |= {self.send_file: 5, self.sample: 2, self.paste: 3}
            if self.main.get_by_text("How it was read").count():
                weights[self.send_rhs] = 3
        else:
            weights[self.go_to_solve] = 5
        if self.path() != "":
            weights[self.go_to_table] = 2
        return weights

    def act(self):
        """Take one action, and prefer one that has not been taken yet."""
        weights = {a: w * (1 if a in self.taken else 10) for a, w in self.offered().items()}
        (action,) = self.random.choices(list(weights), list(weights.values()))
        self.taken.add(action)
        before, self.given = problem_options(self.page.url), None
        action()
        self.check()
        # These take several steps, or leave nothing to undo.
        is_one_step = action not in (self.reload, self.undo)
        has_changed = problem_options(self.page.url) != before
        self.replaced = before if is_one_step and has_changed else None

    def path(self):
        return urlsplit(self.page.url).path.strip("/")

    def links_onward(self):
        return self.main.get_by_role("button", name=re.compile("Open in"))

    def options(self):
        return self.page.get_by_role("listbox").get_by_role("option")

    def starting_fields(self):
        return self.sidebar.get_by_role("textbox", name=re.compile("^γ"))

    def pick(self, verb, controls):
        controls.first.wait_for()
        control = self.random.choice(controls.all())
        self.log.append(f"{verb} {control.get_attribute('aria-label') or control.inner_text()!r}")
        return control

    def switch_page(self):
        name = self.random.choice(TITLES)
        self.log.append(f"go to {name}")
        follow(self.page, name)

    def go_to_solve(self):
        self.pick("go to", self.page.get_by_test_id("stHeader").locator("[href$=solve]")).click()

    def go_to_table(self):
        self.log.append("go to γ table")
        follow(self.page, "γ table")

    def open_in(self):
        self.pick("press", self.links_onward()).click()

    def back(self):
        self.log.append("Back")
        self.page.go_back()

    def reload(self):
        self.log.append("reload")
        self.page.reload()

    def undo(self):
        self.log.append("Undo")
        self.main.get_by_role("button", name="Undo").click()
        self.page.wait_for_url(lambda url: problem_options(url) == self.replaced)

    def give_class(self):
        before, slide = self.page.url, self.random.randint(1, 13)
        self.log.append(f"give the class, at slide {slide}")
        teach(self.main, "Give the class")
        self.page.get_by_label("Slide", exact=True).select_option(str(slide))
        self.page.keyboard.press("PageUp")
        self.page.keyboard.press("PageDown")
        expect(self.page).to_have_url(re.compile(rf"slide={slide}\b"))
        self.check()
        self.leave_class()
        expect(self.page).to_have_url(before)

    def leave_class(self):
        self.log.append("leave the class")
        self.page.keyboard.press("Escape")
        expect(self.page).not_to_have_url(re.compile("slide="))

    def choose(self):
        unfold(self.page)
        open_menu(self.pick("open", self.sidebar.get_by_role("combobox", disabled=False)))
        self.pick("  choose", self.options()).click()

    def choose_preset(self):
        open_menu(self.pick("open", self.sidebar.get_by_role("combobox", name="Starting data")))
        self.pick("  choose", self.options()).click()

    def type_number(self):
        unfold(self.page)
        fields = self.sidebar.get_by_role("spinbutton", disabled=False)
        if not fields.count():
            return self.choose()
        field = self.pick("in", fields)
        least, most = (int(field.get_attribute(name)) for name in ("min", "max"))
        self.enter(field, self.random.randint(least, min(most, 40 if most > PLAYER_P else 4)))

    def type_start(self):
        self.enter(
            self.pick("in", self.starting_fields()), self.random.choice(["0", "7 / 3", "-.5"])
        )

    def type_matrix(self):
        value = str(self.random.randint(10, 99))
        self.log.append(f"type {value} into A")
        type_entry(self.page, value)
        expect(self.page).to_have_url(re.compile(f"matrix=typed.*entries=[^&]*{value}|private="))
        # A reordered upload returns to its file's order, so the entry may have moved.
        expect(
            self.main.locator("[data-entry]").get_by_text(value, exact=True).first
        ).to_be_attached()

    def enter(self, field, value):
        self.log.append(f"  type {value}")
        field.fill(str(value))
        field.press("Enter")

    def send_file(self):
        name = self.random.choice(list(FILES))
        self.log.append(f"upload {name}")
        give_file(self.page, name, FILES[name])
        self.expect_upload(ReadRequest(name, FILES[name]))

    def send_rhs(self):
        name, text = rhs_file(self.problem.n)
        self.log.append(f"upload {name}")
        give_file(self.page, name, text, "rhs")
        if self.problem.upload and isinstance(
            data := self.problem.upload.request.data, str | bytes
        ):
            self.expect_upload(ReadRequest(self.problem.upload.name, data, text))

    def sample(self):
        title = self.random.choice(list(SAMPLES))
        self.log.append(f"sample {title!r}")
        self.main.get_by_role("button", name=title).click()
        name, make = SAMPLES[title]
        self.expect_upload(ReadRequest(name, make()))

    def paste(self):
        name = self.random.choice(list(FILES))
        self.log.append(f"paste {name}")
        self.main.get_by_role("tab", name="Paste").click()
        self.main.locator("textarea").first.fill(FILES[name])
        self.main.get_by_role("button", name="Solve", exact=True).click()
        self.expect_upload(ReadRequest("pasted text", FILES[name]))

    def expect_upload(self, request):
        with suppress(InputError):  # A refused file leaves the last one in place.
            upload = Upload(request)
            upload.solve()
            self.given = upload

    def check(self):
        seen, problem = self.agreement(self.page, check_one_problem)
        self.problem = problem
        if self.main.get_by_role("button", name="x as CSV").count():
            x = downloaded_x(self.page)
            systems = [shown_system(seen, problem)]
            if self.given and "The previous answer" not in seen["text"]:
                # An A without a b of its own may have taken one that the page names.
                has_taken_b = self.given.b is None and "A test, not your" not in seen["text"]
                b = systems[0][1] if has_taken_b else self.given.system.rhs_or_row_sums()
                systems.append((self.given.matrix, b))
            for A, b in systems:
                assert abs(A @ x - b).max() <= 1e-13 * (abs(A) @ abs(x)).max()
        (path, options), (numbers, is_whole) = address(seen), to_link(problem)
        if is_whole and options.pop("private", None):  # This is what Copy link does.
            options |= numbers
        follow_link(self.other, f"http://host/{path}?{urlencode(options)}")

        def check_same_view(linked):
            if is_whole:
                assert view(linked) == view(seen)
            else:
                assert "an upload that this tab does not have" in linked["text"]

        self.agreement(self.other, check_same_view)

    def agreement(self, page, check):
        """Wait until the check holds, since a player writes the address later. A fault stays."""
        for tries_left in reversed(range(12)):
            settle(page)
            page.wait_for_function(ADDRESS_IS_WRITTEN)
            seen = page.evaluate(SNAPSHOT)
            assert not seen["tracebacks"]
            try:
                return seen, check(seen)
            except AssertionError:
                if not tries_left:
                    raise


@pytest.mark.parametrize("seed", SEEDS)
def test_a_wandering_visitor_always_sees_one_problem(visit, seed):
    walk = Walk(visit("solve", height=1100, new=True), visit(height=1100, new=True), int(seed))
    needed = {
        walk.send_file,
        walk.send_rhs,
        walk.paste,
        walk.type_matrix,
        walk.give_class,
        walk.undo,
    }
    try:
        for done in range(1, MOST_ACTIONS + 1):
            walk.act()
            if done >= LEAST_ACTIONS and walk.taken >= needed:
                break
    except Exception:
        print(f"DARBOUX_SEEDS={seed}", *walk.log, f"at {walk.page.url}", sep="\n")
        raise
    assert walk.taken >= needed
