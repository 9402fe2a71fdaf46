"""Have a function called on a module once the program imports it, if it ever does."""

import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any


class ImportWatch:
    """A finder for `sys.meta_path`, which finds only what the other finders do."""

    def __init__(self, name: str, on_import: Callable[[ModuleType], None]) -> None:
        self.name = name
        self.on_import = on_import

    def start(self) -> None:
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        if sys.modules.get(self.name) is not None:
            self.on_import(sys.modules[self.name])

    def stop(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name != self.name:
            return None
        others = [each for each in sys.meta_path if each is not self and hasattr(each, "find_spec")]
        spec = next(filter(None, (each.find_spec(name, path, target) for each in others)), None)
        if spec is not None and spec.loader is not None:
            spec.loader = _WatchedLoader(spec.loader, self.on_import)  # type: ignore[assignment]
        return spec


class _WatchedLoader:
    """It steps aside as the module is run. The loader itself may serve other modules too."""

    def __init__(self, loader: Any, on_import: Callable[[ModuleType], None]) -> None:
        self._loader = loader
        self._on_import = on_import

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        self._on_import(module)
