"""The rich console on which the commands print."""

from rich.console import Console


def new_console(stderr: bool = False, force_terminal: bool | None = None) -> Console:
    # rich takes redirected output for a sign of an old Windows, and then steers the wrong stream.
    return Console(stderr=stderr, force_terminal=force_terminal, legacy_windows=False)
