from playwright.sync_api import expect

from benchmarks.serving import settle


def press(page, name):
    page.get_by_role("button", name=name).click()
    settle(page)


def upload(page, name, text):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.locator(".st-key-matrix-file input").set_input_files(file)
    expect(page.get_by_test_id("stMain")).to_contain_text(f"“{name}”")
    settle(page)


def test_a_second_upload_opens_in_the_table(visit):
    page = visit("solve")
    upload(page, "first.csv", "2,1\n1,3\n")
    upload(page, "second.csv", "4,1,0\n2,5,1\n1,2,6\n")
    press(page, "Open in the γ table")
    expect(page.get_by_role("heading", name="The γ table")).to_be_visible()
    expect(page.get_by_label("N, the number of rows")).to_have_value("3")
