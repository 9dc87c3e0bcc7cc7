import re
import shutil
from itertools import count

import pytest
from helpers import write_rows
from hypothesis import HealthCheck, settings

import pirca

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def english_system(monkeypatch, tmp_path):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setenv("PIRCA_DEBUG", "1")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def screen(tmp_path):
    """Screens rows given as dicts. Rows without an id are numbered from 1."""
    folders = count()

    def run(buildings, method="socabaya", *, tables=None, **options):
        folder = tmp_path / f"survey{next(folders)}"
        folder.mkdir()
        write_rows(folder / "buildings.csv", [{"id": i} | row for i, row in enumerate(buildings, 1)])
        for name, rows in (tables or {}).items():
            write_rows(folder / f"{name}.csv", rows)
        return pirca.screen(folder, method, **options)

    return run


@pytest.fixture
def screen_text(tmp_path):
    """Screens a file with exactly this content."""

    def run(content, name="survey.csv", method="socabaya", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return pirca.screen(path, method, **options)

    return run


@pytest.fixture
def scenario(tmp_path):
    """Runs a scenario on rows given as dicts. Rows without an id are numbered from 1."""

    def run(buildings, **options):
        rows = [{"id": i} | row for i, row in enumerate(buildings, 1)]
        return pirca.scenario(write_rows(tmp_path / "survey.csv", rows), **options)

    return run


@pytest.fixture
def page():
    """Chromium on a laptop's screen. It reaches only this computer, and no page may try for more."""
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium on the path")
    from playwright.sync_api import sync_playwright

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    with sync_playwright() as playwright:
        browser, faults = playwright.chromium.launch(executable_path=chromium), []
        context = browser.new_context(viewport={"width": 1366, "height": 650})
        context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), refuse)
        opened = context.new_page()
        opened.on("pageerror", lambda error: faults.append(error))
        yield opened
        browser.close()
    assert faults == []
