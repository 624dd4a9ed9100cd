"""What a load shares with `sys.modules`, where libraries look.

A library may import a helper on the file's behalf, as `pickle.load` does. Left to Python, that helper would come from
bytecode, stay in `sys.modules`, and pass for the caller's next time. So the load's own is lent until the load ends.
"""

import os
import sys
import threading
from collections import ChainMap
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import TYPE_CHECKING, Any

from hoard.errors import BadInput
from hoard.watching import modules_read
from verify.finding import PRODUCT, is_library, same_file, search

if TYPE_CHECKING:
    from verify.importing import Importer


class Lender:
    """A finder and loader for `sys.meta_path`. It answers only the `thread` that is loading, if there is one."""

    def __init__(self, importer: "Importer") -> None:
        self._importer, self.thread, self._lent = importer, 0, list[str]()

    @contextmanager
    def lending(self) -> Iterator[None]:
        with modules_read() as read:
            self.thread, sys.meta_path = threading.get_ident(), [self, *sys.meta_path]
            try:
                yield
                self._refuse_namesakes(read.copy())
            finally:
                self.thread, sys.meta_path = 0, [finder for finder in sys.meta_path if finder is not self]
                while self._lent:
                    parent, _, child = (name := self._lent.pop()).rpartition(".")
                    sys.modules.pop(name, None)
                    if parent in sys.modules and parent not in self._lent:  # the caller's package has gained it
                        vars(sys.modules[parent]).pop(child, None)

    def is_lending(self) -> bool:
        return self.thread == threading.get_ident()

    def lend(self, name: str, module: ModuleType) -> None:
        self._lent.append(name)
        sys.modules[name] = module

    def _refuse_namesakes(self, read: set[ModuleType]) -> None:
        """A module in `sys.modules` cannot be lent over, so a library gets the caller's in place of the helper."""
        importer = self._importer
        for name, file in sorted((each.__name__, str(each.__file__)) for each in read):
            if name in PRODUCT or importer.files.get(os.path.realpath(file)) or not importer.is_authors(name):
                continue
            if (spec := importer.find(name)) and spec.origin and not same_file(spec.origin, file):
                raise BadInput(
                    f"it got your program's module {name}, from {file}, in place of {spec.origin}; "
                    f"write `import {name}`, or rename one of the two"
                )

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        top = name.partition(".")[0]
        if not self.is_lending() or top in (*PRODUCT, *sys.stdlib_module_names):
            return None
        if not self._importer.is_authors(top) or ((usual := search(top, sys.path)) and is_library(usual)):
            return None
        return (spec := self._importer.find(name)) and ModuleSpec(name, self, origin=spec.origin)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        self._lent.append(module.__name__)  # first, since a failure may leave it behind too
        sys.modules[module.__name__] = self._importer.module(module.__name__)


class Table(ChainMap[str, Any]):
    """`sys.modules` as the author's code sees it."""

    def __init__(self, importer: "Importer", lender: Lender) -> None:
        super().__init__(importer.modules, sys.modules)
        self._importer, self._lender = importer, lender

    def _hides(self, name: Any) -> bool:
        """A module of the caller's must not pass for a helper that has yet to be imported."""
        top = getattr(sys.modules.get(str(name).partition(".")[0]), "__dict__", {}).get("__spec__")  # unwatched
        foreign = top and name not in self.maps[0] and ":" not in name and not is_library(top)
        return bool(foreign and self._importer.is_authors(name))

    def __getitem__(self, name: str) -> Any:
        return self.__missing__(name) if self._hides(name) else super().__getitem__(name)

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) and not self._hides(name)

    def __iter__(self) -> Iterator[str]:
        return (name for name in super().__iter__() if not self._hides(name))

    def __setitem__(self, name: str, module: Any) -> None:
        super().__setitem__(name.removeprefix(self._importer.prefix), module)
        if self._lender.thread and name not in sys.modules:
            self._lender.lend(name, module)

    def copy(self) -> Any:
        return dict(self)
