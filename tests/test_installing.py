"""The wheel, installed outside the checkout."""

import json
import os
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.serving import ROOT, serving, settle


def output(*command, cwd):
    done = subprocess.run(
        command, cwd=cwd, env=environment(), capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def environment():
    return {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A new environment with the wheel. It borrows the dependencies, so it needs no network."""
    folder = tmp_path_factory.mktemp("installed")
    output(
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target=wheel",
        f"--directory={folder}",
        cwd=ROOT,
    )
    venv.create(folder / "env")
    places = {"base": folder / "env", "platbase": folder / "env"}
    scripts, packages = (
        Path(sysconfig.get_path(name, "venv", places)) for name in ("scripts", "purelib")
    )
    (wheel,) = folder.glob("*.whl")
    pip = (sys.executable, "-m", "pip", "--python", folder / "env")
    output(*pip, "install", "--no-deps", "--no-index", wheel, cwd=folder)
    # A folder named here is searched, but its own .pth files, the checkout's among them, are not.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return folder, scripts, packages


def test_the_library_and_the_command_work(installed):
    folder, scripts, packages = installed
    program = "import darboux, sys; print(darboux.__file__, *sys.modules, sep='\\n')"
    place, *modules = output(scripts / "python", "-c", program, cwd=folder).splitlines()
    assert Path(place).parent.samefile(packages / "darboux")
    assert not {"streamlit", "plotly", "numba", "pages"} & set(modules)
    assert (packages / "darboux" / "py.typed").is_file()
    (folder / "a.csv").write_text("2,1,4\n1,3,7\n")
    assert json.loads(output(scripts / "darboux", "solve", "a.csv", "--json", cwd=folder))["x"] == [
        1,
        2,
    ]


def test_the_app_has_its_theme_its_player_and_its_deep_links(installed, browser):
    folder, scripts, _ = installed
    with (
        serving((scripts / "darboux", "app"), folder, environment()) as server,
        browser.new_page() as page,
    ):
        page.goto(server.url + "method")
        settle(page)
        page.get_by_role("link", name="γ table").click()
        expect(page.locator("[data-gamma]")).to_have_count(29, timeout=30_000)
        expect(page.get_by_role("button", name="Play", exact=True)).to_have_css(
            "background-color", "rgb(36, 86, 199)"
        )


def test_requirements_agree_with_the_project():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert (ROOT / "requirements.txt").read_text().splitlines() == project["dependencies"]


def test_the_app_keeps_to_this_machine_by_default():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text("utf-8"))
    assert (config["server"]["address"], config["browser"]["gatherUsageStats"]) == (
        "127.0.0.1",
        False,
    )
