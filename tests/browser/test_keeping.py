"""What a reload, a new tab and a restart keep, and what stays out of the address."""

import io
import json
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving, settle
from tests.browser.navigation import (
    choose,
    downloaded_x,
    follow,
    give_file,
    open_menu,
    teach,
    type_entry,
    unfold,
)
from tests.browser.test_lab import downloaded
from tests.browser.test_links import copied_link
from tests.browser.test_upload import cell, press, role
from tests.reading.planted import workbook

SYSTEM = "4321,1,0,8765\n2,5,1,8\n1,1,6,8\n"
ROWS, B = "4,1,0\n2,5,1\n1,2,7\n", "6\n15\n26\n"
RELEASED_TRIALS = Path(__file__).parents[1] / "data" / "trials-1.json"


@pytest.fixture
def computer(browser, url):
    """Each call gives a browser whose tabs share their storage, as a function that opens one."""
    opened, faults = [], []

    def new(script=""):
        context = browser.new_context(
            viewport={"width": 1366, "height": 768},
            permissions=["clipboard-read", "clipboard-write"],
        )
        context.add_init_script(f"if (location.host) {{ {script} }}")
        context.on("weberror", faults.append)
        opened.append(context)

        def tab(path=""):
            page = context.new_page()
            page.goto(path if path.startswith("http") else url + path)
            settle(page)
            return page

        return tab

    yield new
    for context in opened:
        faults += [x for page in context.pages for x in page.get_by_test_id("stException").all()]
        context.close()
    assert not faults


def reload(page):
    page.reload()
    settle(page)


def stored(page, text):
    """Wait until the lasting storage holds this text."""
    page.wait_for_function("(text) => JSON.stringify(localStorage).includes(text)", arg=text)


def stored_entries(page):
    items = page.evaluate("Object.entries(localStorage)")
    return [json.loads(text) for key, text in items if key.startswith("darboux-work-1 ")]


def trial_rows(page):
    return page.get_by_role("table", name="Trials").first.locator("tbody tr")


def typed_matrices(page):
    open_menu(page.get_by_role("combobox", name="Matrix"))
    expect(page.get_by_role("option").first).to_be_visible()
    names = page.get_by_role("option", name="Typed ").all_inner_texts()
    page.keyboard.press("Escape")
    return names


def test_only_copy_link_puts_an_upload_into_a_link(computer):
    page, sent = computer()("solve"), []
    page.on(
        "request", lambda request: sent.append(request.url + request.headers.get("referer", ""))
    )
    give_file(page, "salaries.csv", SYSTEM)
    x, address, link = downloaded_x(page), page.url, copied_link(page)
    expect(page.get_by_test_id("stToast")).to_contain_text("name and the numbers of A and b")
    follow(page, "γ table")
    type_entry(page, "9753", "1,1")
    teach(page, "Give it with this matrix")
    page.get_by_label("Slide", exact=True).select_option("2")
    expect(page).to_have_url(re.compile("slide=2"))
    expect(page.locator('[data-entry="1,1"]')).to_have_text("9753")
    reload(page)
    expect(page.locator('[data-entry="1,1"]')).to_have_text("9753")
    sent += page.evaluate("navigation.entries().map((entry) => entry.url)")
    # Random ids may hold these digits, but only among others.
    assert not [x for x in sent if re.search(r"salaries|[=,;](4321|8765|9753)\b", unquote(x))]

    other = computer()
    expect(other(address).get_by_text("an upload that this tab does not have")).to_be_visible()
    reader = other(link)
    assert downloaded_x(reader).tolist() == x.tolist()
    expect(reader).to_have_url(re.compile("private="))


def savetxt(n):
    A, text = 61 / 7 * np.eye(n) + np.eye(n, k=-2) / 3 - np.eye(n, k=1) / 11, io.StringIO()
    np.savetxt(text, np.column_stack([A, A @ np.arange(n)]))
    return text.getvalue()


@pytest.mark.parametrize("n", [25, 700])  # The larger file is past the tab's own copy.
def test_a_reload_keeps_an_upload_of_any_size(visit, n):
    page = visit("solve", new=True)
    give_file(page, "saved.txt", savetxt(n))
    for _ in range(2):
        reload(page)
    np.testing.assert_allclose(downloaded_x(page), np.arange(n), atol=1e-11)


def test_two_uploads_of_one_name_stay_apart_after_a_reload_and_back(visit):
    page = visit("solve", new=True)
    press(page, "A loaded beam")
    reload(page)
    expect(page.get_by_text("N = 40,")).to_be_visible()
    for n in (35, 36):
        give_file(page, "same.txt", savetxt(n))
        expect(page.get_by_text(f"N = {n},")).to_be_visible()
    reload(page)
    for n in (35, 40):
        page.go_back()
        expect(page.get_by_text(f"N = {n},")).to_be_visible()
        settle(page)


def test_an_upload_and_the_trials_outlive_a_restart(computer):
    with serving() as first:
        page = computer()(first.url + "stability")
        press(page, "Record all presets")
        follow(page, "Solve your matrix")
        give_file(page, "a.txt", "0 7 1 5\n2 9 4 7\n-1 8 -2 1\n3 6 0 6\n")
        press(page, "Use reading 2")
        x = downloaded_x(page)
    with serving(port=urlsplit(first.url).port):
        reload(page)
        assert downloaded_x(page).tolist() == x.tolist()
        follow(page, "Stability lab")
        expect(trial_rows(page)).to_have_count(5)


def frame(changed=0.0):
    n, random = 200, np.random.RandomState(1)
    A = 61 / 7 * np.eye(n) + sum(np.diag(random.randn(n - abs(k)), k) for k in (-2, -1, 1, 2))
    A[100, 100] += changed
    names, loads = [f"Knoten ä{k}" for k in range(n)], random.randn(n, 3) * 1e-4
    rows = [[name, *a, *b] for name, a, b in zip(names, A.tolist(), loads.tolist(), strict=True)]
    data = workbook(Frame=[["Node", *names, "Dead load", "Wind", "Snow"], *rows])
    return {"name": "frame.xlsx", "mimeType": "", "buffer": data}, names, np.linalg.solve(A, loads)


def test_a_workbook_is_solved_reloaded_corrected_and_pasted_back(visit):
    page = visit("solve", new=True)
    for changed in (0.0, 3.0):
        file, names, x = frame(changed)
        page.locator("[class*=st-key-matrix-file] input").set_input_files(file)
        press(page, "Use reading 1")
        reload(page)
    moved = abs(x - frame()[2]).max()
    said = page.get_by_text("1 entry of A changed")
    expect(said).to_contain_text(f"x moved by up to {moved:.2e}".partition("e-")[0])
    first_screen = [
        said,
        page.get_by_text("Solved from the Darboux factors"),
        page.get_by_role("button", name="x as Excel"),
        *(page.get_by_role("group", name=f"{part} as read") for part in "Ab"),
        page.get_by_test_id("stDataFrame"),
        page.get_by_test_id("stPlotlyChart").first,
    ]
    for part in first_screen:
        expect(part).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    expect(page.get_by_text("What was tried")).to_be_hidden()

    press(page, "Copy x")
    pasted = np.loadtxt(
        io.StringIO(page.evaluate("navigator.clipboard.readText()")), delimiter="\t"
    )
    np.testing.assert_allclose(pasted, x, rtol=1e-9)
    saved = downloaded(page, page.get_by_role("button", name="x as Excel")).read_bytes()
    header, *rows = openpyxl.load_workbook(io.BytesIO(saved))["x"].values
    assert header == ("Unknown", "Dead load", "Wind", "Snow")
    assert rows == [(name, *row) for name, row in zip(names, pasted.tolist(), strict=True)]


def test_no_b_is_dropped_in_silence(visit):
    page = visit("solve", new=True)
    give_file(page, "b.csv", B, "rhs")
    give_file(page, "typo.csv", ROWS.replace("5", "5o"))
    reload(page)
    give_file(page, "a.csv", ROWS)
    np.testing.assert_allclose(downloaded_x(page), [1, 2, 3])

    give_file(page, "new b.csv", "4\n7\n", "rhs")
    expect(page.get_by_text("has 2 entries, but A has 3 rows")).to_be_visible()
    give_file(page, "new a.csv", "2,1\n1,3\n")
    np.testing.assert_allclose(downloaded_x(page), [1, 2])

    give_file(page, "other.csv", "1,1\n0,7\n")
    expect(page.get_by_text("“new b.csv” is set aside")).to_be_visible()
    expect(page.get_by_test_id("stAlertContentSuccess")).to_have_count(0)
    press(page, "Use this b")
    np.testing.assert_allclose(downloaded_x(page), [3, 1])

    page.get_by_text("Point at A and b").click()
    cell(page, 1, 1).click()
    cell(page, 2, 1).click(modifiers=["Shift"])
    role(page, "b").click()
    expect(page.get_by_text("“new b.csv” is set aside")).to_be_visible()
    settle(page)
    np.testing.assert_allclose(downloaded_x(page), [0, 1])
    press(page, "Use this b")
    np.testing.assert_allclose(downloaded_x(page), [3, 1])


def test_work_is_there_tomorrow_travels_as_a_file_and_is_forgotten(computer):
    tab = computer()
    page = tab("?matrix=typed")
    for text in ("71", "72"):
        type_entry(page, text)
    reload(page)
    type_entry(page, "73")
    choose(page, "Matrix", "Cubic spline")
    settle(page)
    type_entry(page, "81")
    page.go_back()
    expect(page.locator('[data-entry="0,0"]')).to_have_text("4")
    choose(page, "Matrix", "Beam")
    settle(page)
    follow(page, "Stability lab")
    press(page, "Record all presets")
    stored(page, "golden")
    trials = trial_rows(page).all_inner_texts()
    page.close()

    def has_all(page):
        expect(trial_rows(page)).to_have_count(len(trials))
        assert trial_rows(page).all_inner_texts() == trials
        assert [name[:13] for name in typed_matrices(page)] == ["Typed 5×5: 73", "Typed 5×5: 81"]

    has_all(page := tab("stability"))
    page.get_by_text("My work: save").click()
    file = downloaded(page, page.get_by_role("button", name="Save my work"))
    other = computer()("stability")
    unfold(other)
    other.get_by_text("My work: save").click()
    other.locator("[class*=st-key-work-file] input").set_input_files(file)
    has_all(other)

    second = tab("stability")
    press(page, "Forget my work")
    expect(trial_rows(second)).to_have_count(0)
    assert not typed_matrices(second)
    assert not stored_entries(page)
    press(page, "Bring it back")
    has_all(tab("stability"))


def test_two_tabs_add_without_overwriting_each_other(computer):
    # A hidden tab does not listen, so both of these give their trial the number 1.
    tab = computer("Object.defineProperty(document, 'hidden', {get: () => true})")
    pages = [tab(f"stability?n={n}") for n in (11, 12)]
    for page in pages:
        page.get_by_role("button", name="Record", exact=True).click()
    for n in (11, 12):
        stored(pages[0], f"n={n}")
    rows = trial_rows(tab("stability"))
    expect(rows.locator("td:first-child")).to_have_text(["1", "2"])
    assert sorted(rows.locator("td:nth-child(3)").all_inner_texts()) == ["11, 3, 1", "12, 3, 1"]


def test_the_trials_of_the_last_release_are_taken_over(computer):
    tab, text = computer(), RELEASED_TRIALS.read_text("utf-8")
    page = tab("factors")
    page.evaluate("(text) => sessionStorage.setItem('darboux-trials', text)", text)
    reload(page)
    stored(page, "trial")
    assert sorted(stored_entries(page), key=lambda trial: trial["number"]) == [
        trial | {"condition": "", "lapack_error": "", "note": ""}
        for trial in json.loads(text)["trials"]
    ]
    page = tab("stability")
    press(page, "Open trial 3")
    expect(page.get_by_label("N, the number of rows")).to_have_value("3")
    assert "entries" not in page.url


FULL = """const setItem = Storage.prototype.setItem;
Storage.prototype.setItem = function (key, value) {
  if (key.startsWith("darboux-work")) throw new DOMException("", "QuotaExceededError");
  setItem.call(this, key, value);
};"""
WITHHELD = """for (const name of ["localStorage", "sessionStorage"]) {
  Object.defineProperty(window, name, {get() { throw new DOMException("", "SecurityError"); }});
}"""


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (FULL, "storage is full"),
        (WITHHELD, "withholds its storage"),
        ("""localStorage["darboux-work-1 trial a"] = '{"numb'""", "is damaged"),
        ("""localStorage["darboux-work-1 trial a"] = '{"n": 5}'""", "1 entry could not be read"),
    ],
    ids=["full", "withheld", "cut short", "no trial"],
)
def test_a_storage_that_fails_is_named_and_the_file_is_offered(computer, script, words):
    page = computer(script)("stability")
    page.get_by_role("button", name="Record", exact=True).click()
    expect(trial_rows(page)).to_have_count(1)
    expect(page.get_by_text(words)).to_be_visible()
    settle(page)
    file = downloaded(page, page.get_by_role("button", name="Save my work"))
    assert len(json.loads(file.read_text())["entries"]) == 1
    if script.startswith("localStorage"):
        press(page, "Discard what cannot be read")
        expect(page.get_by_text(words)).to_have_count(0)
        stored(page, "matrix=whole")
