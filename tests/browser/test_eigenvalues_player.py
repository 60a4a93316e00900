import re

import numpy as np
from playwright.sync_api import expect

import darboux
from benchmarks.serving import settle
from darboux import gallery
from darboux.base import short
from tests.browser.navigation import open_link


def test_from_the_tour_to_the_eigenvalues_and_their_download(visit):
    page = visit("?tour=6")
    page.get_by_role("button", name="See the eigenvalues").click()
    first = page.locator(".chain span").first
    expect(first).to_have_text("L⁽¹⁾")
    settle(page)
    left = first.bounding_box()["x"]
    page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("frame=1"))
    expect(first).to_have_css("--place", "3")
    has_moved = "([node, left]) => node.getBoundingClientRect().x > left"
    page.wait_for_function(has_moved, arg=[first.element_handle(), left])

    page.get_by_role("button", name="Multiple Laguerre").click()
    expect(page.locator(".chain span")).to_have_count(3)
    page.get_by_role("button", name="Last", exact=True).click()
    corner = darboux.eigenvalues(gallery.multiple_laguerre(6, 2, True).matrix)[::-1]
    pivots = page.locator(".numbers").first.locator(".band").all_inner_texts()[::3]
    assert pivots == [short(x, 5) for x in corner]

    with page.expect_download() as download:
        page.get_by_role("button", name="Eigenvalues as CSV").click()
    expected = darboux.eigenvalues(gallery.multiple_laguerre(30, 2, True).matrix)
    assert (np.loadtxt(download.value.path(), skiprows=1) == expected).all()


def test_the_navigation_fits_beside_the_sidebar_and_when_presenting(visit):
    page = visit()
    for query in ("", "?present=1"):
        open_link(page, "eigenvalues" + query)
        header = page.get_by_test_id("stHeader")
        expect(header.get_by_text("Learn", exact=True).first).to_be_in_viewport(ratio=1)
        assert "more" not in header.inner_text()
