"""Chromium from the system, driven against the product on loopback."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import FLAGS, TABLET

expect.set_options(timeout=20_000)


def pytest_collection_modifyitems(items):
    for item in items:
        if "playwright" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def chromium_options():
    found = (
        shutil.which(name) for name in (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    )
    path = next(filter(None, found), None)
    if path is None:
        pytest.skip("Install Chromium, or set CHROMIUM to its path, to run the browser tests.")
    return {"executable_path": path, "args": FLAGS}


@pytest.fixture
def playwright(transactional_db, chromium_options, monkeypatch):
    # Playwright keeps an event loop running in this thread, which Django would take for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    with sync_playwright() as running:
        yield running


@pytest.fixture
def page(live_server, playwright, chromium_options):
    """A tablet-sized page. A script error or a blocked resource fails the test."""
    browser = playwright.chromium.launch(**chromium_options)
    page = browser.new_context(viewport=TABLET, base_url=live_server.url).new_page()
    page.set_default_timeout(60_000)
    faults = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    yield page
    browser.close()
    assert faults == []
