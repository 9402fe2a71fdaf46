"""Show how a pattern is compiled and matched: in a terminal, a notebook or a web page.

The examples assume `import thompson.automata` and `from thompson.trace import *`.
"""

from thompson.trace.dot import to_dot
from thompson.trace.explanation import Explanation
from thompson.trace.player import stepping_page
from thompson.trace.steps import Trace

__all__ = ["Explanation", "Trace", "stepping_page", "to_dot"]
