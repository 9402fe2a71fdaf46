"""A self-contained page with buttons, keys and a slider, which steps through frames."""

import json
from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import Any


def page_part(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def stepping_page(
    title: str, body: str, frames: Sequence[Mapping[str, Any]], data: object = None
) -> str:
    """Each frame has a `kind` and a `text`, as plain text, and perhaps a `panel`, as HTML.

    `body` is HTML. Its scripts can read `data`, and can set `onFrame(frame, index)`.
    """
    return Template(page_part("player.html")).substitute(
        script=page_part("player.js"),
        title=escape(title),
        body=body,
        data=json.dumps([frames, data], separators=(",", ":")).replace("<", "\\u003c"),
    )
