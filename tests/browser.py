"""Open a page in headless Chromium or Firefox, with real mouse, key and touch events."""

import atexit
import io
import json
import os
import re
import shutil
import time
from contextlib import contextmanager
from functools import cache

import pytest

DESKTOP, PHONE = (1000, 700), (390, 700)
PRESS = 'const press = key => document.dispatchEvent(new KeyboardEvent("keydown", { key }));'
LEFT_BUTTON, RIGHT_BUTTON = 0, 2
POLL_SECONDS = 0.002
PATIENCE_SECONDS = 30


def plain_environment():
    return os.environ | {"LD_PRELOAD": ""}  # a browser hangs under a sanitizer's library


class Chromium:
    """A browser says how it is started, and how it imitates a device; WebDriver does the rest."""

    programs = "chromium", "chromedriver"

    def __init__(self):
        from selenium import webdriver

        options = webdriver.ChromeOptions()
        options.binary_location, driver = map(shutil.which, self.programs)
        options.enable_bidi = True
        for flag in (
            "--headless",
            "--disable-gpu",
            "--hide-scrollbars",
            "--disable-background-networking",
            "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ):
            options.add_argument(flag)
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            options.add_argument("--no-sandbox")  # it will not start as root otherwise
        service = webdriver.ChromeService(driver, env=plain_environment())
        self.driver = webdriver.Chrome(options, service)

    def imitate(self, *, touch=False, dark=False, forced_colors=False, darkens_sites=False):
        media = {
            "prefers-color-scheme": "dark" if dark else "light",
            "forced-colors": "active" if forced_colors else "none",
        }
        features = [{"name": name, "value": value} for name, value in media.items()]
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": touch})
        self.driver.execute_cdp_cmd("Emulation.setAutoDarkModeOverride", {"enabled": darkens_sites})


class Firefox:
    programs = "firefox", "geckodriver"
    SET_PREFERENCES = """for (const [name, value] of Object.entries(arguments[0]))
        Services.prefs.setIntPref(name, value);"""

    def __init__(self):
        from selenium import webdriver

        options = webdriver.FirefoxOptions()
        options.binary_location, driver = map(shutil.which, self.programs)
        options.enable_bidi = True
        options.add_argument("-headless")
        # As users have it. The driver would let all files share one origin.
        options.set_preference("security.fileuri.strict_origin_policy", True)
        options.set_preference("network.dns.disabled", True)
        options.set_preference("datareporting.policy.dataSubmissionEnabled", False)
        options.set_preference("toolkit.telemetry.enabled", False)
        service = webdriver.FirefoxService(
            driver, service_args=["--allow-system-access"], env=plain_environment()
        )
        self.driver = webdriver.Firefox(options, service)

    def imitate(self, *, touch=False, dark=False, forced_colors=False):
        coarse, fine_and_hovering = 1, 6
        never, always = 1, 2
        preferences = {
            "ui.primaryPointerCapabilities": coarse if touch else fine_and_hovering,
            "ui.systemUsesDarkTheme": int(dark),
            "browser.display.document_color_use": always if forced_colors else never,
        }
        with self.driver.context(self.driver.CONTEXT_CHROME):
            self.driver.execute_script(self.SET_PREFERENCES, preferences)


def case_for(browser):
    """Its id lets `-k "not browser"` leave the test out."""
    is_missing = not all(map(shutil.which, browser.programs))
    skip = pytest.mark.skipif(is_missing, reason=f"needs {' and '.join(browser.programs)}")
    return pytest.param(
        browser, id=f"{browser.programs[0]}-browser", marks=[pytest.mark.slow, skip]
    )


needs_browser = pytest.mark.parametrize("browser", [case_for(Chromium), case_for(Firefox)])


@cache
def running(browser):
    """One for each process, since starting it takes longer than most tests."""
    started = browser()
    atexit.register(started.driver.quit)
    started.driver.command_executor.client_config.websocket_interval = POLL_SECONDS
    started.errors = []
    started.driver.script.add_javascript_error_handler(lambda log: started.errors.append(log.text))
    return started


def move_to(point):
    x, y = map(round, point)
    return {"type": "pointerMove", "x": x, "y": y, "duration": 0}


class Page:
    """The tab that is in front. Points are pixels from the corner of its window."""

    def __init__(self, started):
        self.driver = started.driver
        self.imitate = started.imitate

    def run(self, body, *arguments):
        """Only through `eval` does Firefox let a test see the page's constants."""
        call = f"(function () {{ {body} }})(...{json.dumps(arguments)})"
        return self.driver.execute_script("return window.eval(arguments[0])", call)

    def value(self, expression):
        return self.run(f"return {expression}")

    def wait_until(self, expression):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self.value(expression):
            assert time.monotonic() < deadline, f"never true: {expression}"
            time.sleep(POLL_SECONDS)

    def element(self, selector):
        return self.driver.find_element("css selector", selector)

    def text(self, selector):
        return self.run("return document.querySelector(arguments[0]).textContent", selector)

    def box(self, selector):
        script = "return document.querySelector(arguments[0]).getBoundingClientRect().toJSON()"
        return self.run(script, selector)

    def middle(self, selector):
        box = self.box(selector)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def screenshot(self, selector=None):
        """Of one element, or else of the window."""
        from PIL import Image

        if selector:
            png = self.element(selector).screenshot_as_png
        else:
            png = self.driver.get_screenshot_as_png()
        return Image.open(io.BytesIO(png)).convert("RGB")

    def resize(self, width, height):
        tab, viewport = self.driver.current_window_handle, {"width": width, "height": height}
        self.driver.browsing_context.set_viewport(context=tab, viewport=viewport)

    def reload(self):
        self.driver.refresh()

    @contextmanager
    def second_tab(self):
        """Opens the same page again. Gives a function that switches from one tab to the other."""
        address, first = self.driver.current_url, self.driver.current_window_handle
        self.driver.switch_to.new_window("tab")
        second = self.driver.current_window_handle
        self.resize(*DESKTOP)
        self.driver.get(address)

        def switch():
            is_first = self.driver.current_window_handle == first
            self.driver.switch_to.window(second if is_first else first)

        try:
            yield switch
        finally:
            self.driver.switch_to.window(second)
            self.driver.close()
            self.driver.switch_to.window(first)

    @contextmanager
    def running_first(self, body):
        """Pages that load meanwhile run this before their own scripts."""
        added = self.driver.script.add_preload_script(f"() => {{ {body} }}")
        try:
            yield
        finally:
            self.driver.script.remove_preload_script(script=added["script"])

    def act(self, *devices):
        self.driver.execute("actions", {"actions": devices})

    def press(self, *chords):
        """Each is like `z`, `ARROW_UP` or `CONTROL+z`, with the names of Selenium's `Keys`."""
        from selenium.webdriver import Keys

        actions = []
        for chord in chords:
            keys = [getattr(Keys, name, name) for name in chord.split("+")]
            actions += [{"type": "keyDown", "value": key} for key in keys]
            actions += [{"type": "keyUp", "value": key} for key in reversed(keys)]
        self.act({"type": "key", "id": "keyboard", "actions": actions})

    def mouse(self, *actions):
        self.act({"type": "pointer", "id": "mouse", "actions": actions})

    def drag(self, first, *others, button=LEFT_BUTTON, release=True):
        down, up = ({"type": kind, "button": button} for kind in ("pointerDown", "pointerUp"))
        self.mouse(move_to(first), down, *map(move_to, others), *[up] * release)

    def release(self, point):
        self.mouse(move_to(point), {"type": "pointerUp", "button": LEFT_BUTTON})

    def click(self, selector):
        self.drag(self.middle(selector))

    def touch(self, *paths):
        """Each path is the points that one finger passes, from touching to lifting."""
        down, up = ({"type": kind, "button": LEFT_BUTTON} for kind in ("pointerDown", "pointerUp"))
        fingers = [
            {
                "type": "pointer",
                "id": f"finger {number}",
                "parameters": {"pointerType": "touch"},
                "actions": [move_to(first), down, *map(move_to, others), up],
            }
            for number, (first, *others) in enumerate(paths)
        ]
        self.act(*fingers)


@contextmanager
def opened(browser, path, size=DESKTOP, **theme):
    """The page must load nothing from outside, and its scripts must raise no error."""
    assert not re.search(r"<[^<]*(?:src|href)=|url\(", path.read_text("utf-8"))
    started = running(browser)
    started.errors.clear()
    started.imitate(touch=size == PHONE, **theme)
    page = Page(started)
    page.resize(*size)
    page.driver.get(path.as_uri())
    try:
        yield page
    finally:
        page.driver.execute("clearActionState")
        page.run("localStorage.clear()")  # in Chromium, all files share it
    assert started.errors == []


def result_of(browser, path, script):
    """What the body of a function returns. It can `press` a key."""
    with opened(browser, path) as page:
        return page.run(f"{PRESS} {script}")
