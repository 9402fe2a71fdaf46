"""Run a script in a page, in headless Chromium."""

import json
import os
import re
import shutil
import subprocess
from urllib.parse import unquote

import pytest

needs_browser = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")


def result_of(page, script):
    """What the body of a function returns. The browser's storage lasts from call to call."""
    source = page.read_text("utf-8")
    assert not re.search(r"<[^<]*(?:src|href)=|url\(", source)
    driver = f"""<script>
      const press = key => document.dispatchEvent(new KeyboardEvent("keydown", {{ key }}));
      const result = JSON.stringify((() => {{ {script} }})());
      document.body.append("SE" + "EN" + encodeURIComponent(result) + "!!");
    </script>"""
    (driven := page.with_name("driven.html")).write_text(source + driver, "utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --dump-dom"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    profile = f"--user-data-dir={page.with_name('profile')}"
    browser = ["chromium", *flags.split(), profile, driven.as_uri()]
    plain = os.environ | {"LD_PRELOAD": ""}  # it hangs under a sanitizer's library
    dom = subprocess.run(browser, capture_output=True, text=True, timeout=120, env=plain).stdout
    return json.loads(unquote(re.search("SEEN(.*)!!", dom)[1]))
