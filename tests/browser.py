"""Opens report pages in the system's Chromium, and notes all that they should not do."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_FLAGS = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]


@contextmanager
def chromium():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    if not path:
        reason = "needs Chromium on PATH, or its path in CHROMIUM (Debian: apt-get install chromium)"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        yield browser
        browser.close()


@contextmanager
def opened(browser, path, reduced_motion="reduce", script=""):
    """Fails on any error in the console, and on any request but for the file itself."""
    page, faults = (
        browser.new_page(viewport={"width": 1100, "height": 600}, reduced_motion=reduced_motion),
        [],
    )
    page.set_default_timeout(90_000)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: _is_own(request.url, path) or faults.append(request.url))
    page.add_init_script(script)
    try:
        page.goto(path.as_uri())
        page.frames[-1].wait_for_selector("body.ready")
        yield page.frames[-1]
    finally:
        page.close()
        assert faults == []


def _is_own(url, path):
    return url == path.as_uri() or url.startswith(("blob:", "data:"))
