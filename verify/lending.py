"""What a load shares with `sys.modules`, where libraries look.

A library may import a helper on the file's behalf, as `pickle.load` does. Left to Python, that helper would come from
bytecode, stay in `sys.modules`, and pass for the caller's next time. So the load's own is lent until the load ends.
One that runs a helper by its path, as `pydoc.importfile` does, is met in `SourceFileLoader`.
"""

import os
import sys
import threading
from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, SourceFileLoader
from types import ModuleType
from typing import TYPE_CHECKING, Any

from hoard.errors import BadInput
from hoard.watching import modules_read
from verify.finding import PRODUCT, is_authors_file, is_library, same_file, search

if TYPE_CHECKING:
    from verify.importing import Importer


@contextmanager
def _wrapped(kind: type, name: str, wrapper: Callable[..., Any]) -> Iterator[None]:
    """Meanwhile, a call of this method goes to `wrapper`, with the usual method as its first argument."""
    usual, inherited = getattr(kind, name), name not in vars(kind)
    setattr(kind, name, lambda *arguments, **options: wrapper(usual, *arguments, **options))
    try:
        yield
    finally:
        if inherited:
            delattr(kind, name)
        else:
            setattr(kind, name, usual)


class Lender:
    """A finder and loader for `sys.meta_path`. While `active`, it answers the loading thread and those it starts."""

    def __init__(self, importer: "Importer") -> None:
        self._importer, self.active, self._lent = importer, False, list[str]()
        self._threads, self._before = set[threading.Thread](), dict[str, Any]()

    @contextmanager
    def lending(self) -> Iterator[None]:
        self._threads.add(threading.current_thread())
        before = self._before = sys.modules.copy()
        with (
            modules_read() as read,
            _wrapped(threading.Thread, "start", self._start),
            _wrapped(SourceFileLoader, "get_code", self._get_code),
            _wrapped(SourceFileLoader, "exec_module", self._exec_module),
        ):
            self.active, sys.meta_path = True, [self, *sys.meta_path]
            try:
                yield
                readers = read.copy()
                self._refuse_namesakes({each for each, threads in readers.items() if threads & self._threads})
                self._list_callers([*readers, *map(sys.modules.get, set(sys.modules) - {*before, *self._lent})])
            finally:
                self.active, sys.meta_path = False, [finder for finder in sys.meta_path if finder is not self]
                left = (name for name, each in sys.modules.copy().items() if self._importer.has_run(each))
                self._lent += [name for name in left if ":" not in name and name not in self._lent]  # by `os.sys`, say
                while self._lent:
                    parent, _, child = (name := self._lent.pop()).rpartition(".")
                    sys.modules.pop(name, None)
                    if name in before:  # a loader that is given a path takes the name, whoever had it
                        sys.modules[name] = before[name]
                    elif parent in sys.modules and parent not in self._lent:  # the caller's package has gained it
                        vars(sys.modules[parent]).pop(child, None)

    def is_lending(self) -> bool:
        return self.active and threading.current_thread() in self._threads

    def put_in(self, name: str) -> Any:
        """What a library has put into `sys.modules` for the load, with no file behind it, as `mock.patch.dict` does."""
        module = sys.modules.get(name) if self.is_lending() else None
        made_up = module is not self._before.get(name) and getattr(module, "__dict__", {}).get("__spec__") is None
        return module if made_up else None

    def _start(self, usual: Any, thread: threading.Thread) -> None:
        if self.is_lending():
            self._threads.add(thread)
        usual(thread)

    def _get_code(self, usual: Any, loader: Any, fullname: str | None) -> Any:
        """Whoever made the loader, a file of the author's is listed, and compiled from source."""
        if not (self.is_lending() and is_authors_file(loader.path)):
            return usual(loader, fullname)
        self._importer.adopt(loader.path)
        return loader.source_to_code(loader.get_data(loader.path), loader.path)

    def _exec_module(self, usual: Any, loader: Any, module: ModuleType) -> None:
        """A module that has not run before is the load's own, with its imports."""
        if self.is_lending() and "__builtins__" not in vars(module) and is_authors_file(loader.path):
            vars(module).update(self._importer.adopt(loader.path))
            if sys.modules.get(module.__name__) is module:
                self._lent.append(module.__name__)
        usual(loader, module)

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

    def _list_callers(self, modules: Iterable[Any]) -> None:
        """A library may have got a helper from `sys.modules`, or had an older thread import it there."""
        for module in modules:
            spec = getattr(module, "__dict__", {}).get("__spec__")
            if spec and spec.has_location and module.__name__ == spec.name and is_authors_file(spec.origin):
                top = spec.name.partition(".")[0]
                found, got = self._importer.find(top), getattr(sys.modules.get(top), "__file__", "")
                if found and (found.origin is got is None or same_file(found.origin, got)):  # None: a namespace package
                    self._importer.note(module)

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
        if self._lender.active and name not in sys.modules:
            self._lender.lend(name, module)

    def copy(self) -> Any:
        return dict(self)
