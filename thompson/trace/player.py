"""A self-contained page with buttons, keys and a slider, which steps through frames."""

import json
from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from thompson.nfa.states import NFA
from thompson.trace.diagram import MOST_STATES, diagram

_ROOMS = {"wide": 930, "narrow": 400}  # pixels, after which a diagram goes on in another row
_LEGEND = (
    "A circle is a state, and a filled one is active. A solid arrow reads a symbol, and a dashed "
    "one is taken without reading. Where two leave a state, a dot marks the one that is preferred."
)


def page_part(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def stepping_page(
    title: str,
    body: str,
    frames: Sequence[Mapping[str, Any]],
    data: object = None,
    *,
    about: str = "",
    nfas: Sequence[NFA] = (),
) -> str:
    """Make a web page that steps through frames of your own, as the trace pages do.

    A link that ends in `#3` opens the page at frame 3.

    Args:
        title: The heading, as plain text.
        body: HTML that is always shown. Its scripts can read `data`, and can set
            `onFrame(frame, index)`.
        frames: Each has a `kind` and a `text`, as plain text. It may also have a `panel` of HTML,
            the name of its `chapter`, the index of its `nfa`, and a list of states that are `lit`.
        data: Anything that JSON can hold.
        about: A sentence under the heading, as plain text.
        nfas: Automata to draw below the body, one at a time.

    Returns:
        The HTML, which loads nothing from elsewhere.

    Example:
        >>> page = stepping_page("Counting", "", [{"kind": "one", "text": "The first frame."}])
        >>> "<h1>Counting</h1>" in page
        True
    """
    return Template(page_part("player.html")).substitute(
        script=page_part("player.js"),
        title=escape(title),
        about=escape(about),
        body=body,
        figures="".join(map(_figure, nfas)),
        legend=_LEGEND if nfas else "",
        data=json.dumps([frames, data], separators=(",", ":")).replace("<", "\\u003c"),
    )


def _figure(nfa: NFA) -> str:
    pictures = "".join(diagram(nfa, room, f'class="{name}"') or "" for name, room in _ROOMS.items())
    too_large = f"An NFA of over {MOST_STATES} states is not drawn."
    return f"<figure data-nfa>{pictures or too_large}</figure>"
