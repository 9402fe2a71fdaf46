"""Patterns work until the process ends, as those of `re` do.

At exit Python sets the globals of the modules in `sys.modules` to None, and a program's `__del__`
may search after that. So Python is given copies of our modules to empty.
"""

import sys
from types import ModuleType


def leave_copies() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("thompson.") and module is not None:
            copy = ModuleType(name)
            vars(copy).update(vars(module))
            sys.modules[name] = copy
