"""Views of each stage, for rich: `rich.print(Trace("(a|b)*c", "abc"))`."""

from thompson.trace.dot import to_dot
from thompson.trace.explanation import Explanation
from thompson.trace.player import stepping_page
from thompson.trace.steps import Trace

__all__ = ["Explanation", "Trace", "stepping_page", "to_dot"]
