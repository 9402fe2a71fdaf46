"""Print a view, or save it."""

import sys
from argparse import ArgumentParser, Namespace

from rich.console import RenderableType

from thompson.cli.consoles import new_console
from thompson.terminal import write_whole
from thompson.trace import Trace
from thompson.trace.saving import as_html, as_svg


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="save as .svg or .html")


def show(view: RenderableType, options: Namespace) -> None:
    if options.output is None:
        console = new_console()
        with console.capture() as captured:
            console.print(view)
        sys.stdout.write(captured.get())
    elif options.output.lower().endswith(".svg"):
        write_whole(options.output, as_svg(view, f"thompson {options.command}"))
    elif options.output.lower().endswith((".html", ".htm")):
        write_whole(options.output, view.to_html() if isinstance(view, Trace) else as_html(view))
    else:
        raise ValueError(f"{options.output}: --output takes a .svg or .html file")
