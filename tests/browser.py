"""Open a page in headless Chromium."""

import os
import re
import shutil
from contextlib import contextmanager

import pytest

BROWSER_MARKS = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium"),
]
PHONE = {"viewport": {"width": 390, "height": 700}, "has_touch": True, "is_mobile": True}
PRESS = 'const press = key => document.dispatchEvent(new KeyboardEvent("keydown", { key }));'


def needs_browser(test):
    for mark in BROWSER_MARKS:
        test = mark(test)
    return test


@contextmanager
def opened(path, **device):
    """The page must load nothing from outside, and its scripts must raise no error."""
    from playwright.sync_api import sync_playwright

    assert not re.search(r"<[^<]*(?:src|href)=|url\(", path.read_text("utf-8"))
    plain = os.environ | {"LD_PRELOAD": ""}  # it hangs under a sanitizer's library
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), env=plain)
        page = browser.new_page(**device)
        errors = []
        page.on("pageerror", lambda error: errors.append(error.message))
        page.goto(path.as_uri())
        yield page
        assert errors == []


def result_of(path, script):
    """What the body of a function returns. It can `press` a key."""
    with opened(path) as page:
        return page.evaluate(f"() => {{ {PRESS} {script} }}")
