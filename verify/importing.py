"""Imports for one algorithm alone, so that it meets no module of another folder, an earlier load or an older file.

The author's modules get an `__import__` of their own, with its own search path and table of modules. Swapping
`sys.path` and `sys.modules` instead would show in every other thread, and miss what a function imports later.
"""

import importlib
import os
import site
import sys
import threading
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from functools import partial
from importlib.machinery import BuiltinImporter, FrozenImporter, ModuleSpec, PathFinder
from importlib.util import module_from_spec, resolve_name, spec_from_file_location
from itertools import count, takewhile
from pathlib import Path
from types import ModuleType
from typing import Any

from verify.borrowing import Borrowed, imported_by
from verify.finding import PRODUCT, imports_in, is_library, path_of_a_new_python, refuse_if_hidden, same_file, search
from verify.lending import Lender, Table
from verify.locking import ModuleLocks
from verify.stand_ins import Builtins, System, add_site, by_name, view

__all__ = ["PRODUCT", "Importer", "imports_in"]
_loads, _one_load = count(1), threading.RLock()


def _run(spec: Any, module: ModuleType) -> None:
    """Source is compiled anew: cached bytecode misses an edit that keeps the file's size within the same second."""
    if spec.origin.endswith(".py"):
        shown = getattr(spec.loader, "path", spec.origin)
        exec(compile(spec.loader.get_data(spec.origin), shown, "exec", dont_inherit=True), vars(module))
    elif spec.origin.endswith(".pyc"):  # shipped without source
        exec(spec.loader.get_code(spec.name), vars(module))
    else:
        spec.loader.exec_module(module)


class Importer:
    """`files` says of each file used whether a module `in_memory`, the caller's, came from it. `main` is run anew."""

    def __init__(self) -> None:
        self.files: dict[str, bool] = {}
        self.in_memory: list[ModuleType] = []
        self.pinned: dict[str, ModuleSpec] = {}
        self.main: ModuleSpec | None = None
        # Dataclasses look a class's module up in `sys.modules`, so ours stand there, under names that nobody imports.
        self.prefix = f"load {next(_loads)}:"
        self.modules: dict[str, Any] = {}
        self._borrowed: dict[str, Borrowed] = {}
        self._libraries = {"hoard", "__main__", "encodings"}  # it starts with those that no helper can hide
        self._named: str | None = None
        self._callers_path, self._folder = sys.path.copy(), ""
        self._callers_finders = sys.meta_path.copy()
        self._locks, self._lender = ModuleLocks(), Lender(self)
        self.sys = System(path=path_of_a_new_python(), modules=Table(self, self._lender))
        self._views = {
            "sys": self.sys,
            "site": view(site, addsitedir=partial(add_site, self.sys)),
            "importlib": view(
                importlib, self._of_importlib, import_module=self.module, __import__=self._import, reload=self._reload
            ),
        }

    def _of_importlib(self, name: str) -> Any:
        return self.module(f"importlib.{name}") if name in ("resources", "util") else getattr(importlib, name)

    def _authors(self, name: str, package: str | None) -> ModuleSpec | None:
        """A helper that is missing must not be looked for among the caller's modules."""
        name = resolve_name(name, package).removeprefix(self.prefix)
        if not self.is_authors(name):
            return None
        if not (spec := self.find(name)):
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        return spec

    def adopt(self, file: str | None) -> dict[str, Any]:
        if file:
            self.files.setdefault(os.path.realpath(file), False)
        return {"__builtins__": Builtins(self._import)}

    def named(self, name: str) -> ModuleType:
        """The module that the caller means by this name. It is the author's even if it is installed."""
        self._named, self.sys.path = name.partition(".")[0], [*sys.path, ""]
        module = self.module(name)
        if not self.files and self._named not in self._libraries:  # it is in the caller's memory, and not on the path
            self.note(module)
        return module

    def pin(self, name: str, folder: Path) -> None:
        """Let the name mean this package, whatever else is on the path."""
        spec = spec_from_file_location(name, folder / "__init__.py")
        if not spec or not (folder / "__init__.py").is_file():
            spec, places = ModuleSpec(name, None), [os.path.join(entry, *name.split(".")) for entry in sys.path]
            spec.submodule_search_locations = [str(folder), *places]
        self.pinned[name] = spec

    def find(self, name: str) -> ModuleSpec | None:
        if spec := BuiltinImporter.find_spec(name) or FrozenImporter.find_spec(name) or self.pinned.get(name):
            return spec
        if self._lender.is_lending() and sys.path != self._callers_path:
            self._follow_path()
        parent = name.rpartition(".")[0]
        inside = getattr(self._package(parent), "__path__", []) if parent else None
        ahead = takewhile(lambda each: each is not PathFinder, sys.meta_path)  # of these, the load's own come first
        own = (each for each in ahead if each not in self._callers_finders and not isinstance(each, Lender))
        spec = next(filter(None, (finder.find_spec(name, inside) for finder in own)), None)
        spec = spec or search(name, self.sys.path if inside is None else inside)
        for finder in sys.meta_path:  # some editable installs are found by one of their own
            if not spec and finder is not PathFinder and not isinstance(finder, Lender):
                spec = finder.find_spec(name, inside)
        # The caller's folders are a last resort: they fill a gap, and never take the place of what Python would find.
        return spec or (None if parent else search(name, [*sys.path, ""]))

    def _follow_path(self) -> None:
        """What a library puts in front of `sys.path` for the file, as `os.sys.path.insert` does, is searched first."""
        before, self._callers_path = self._callers_path, sys.path.copy()
        for added in range(1, len(sys.path) - len(before) + 1):
            if sys.path[added : added + len(before)] == before:
                self.sys.path[:0] = sys.path[:added]

    def is_authors(self, name: str) -> bool:
        top = name.partition(".")[0]
        if top in self._libraries or top in self.modules:
            return top not in self._libraries
        if not (spec := self.find(top)):
            # The caller's module of that name is another file's code, unless the caller asks for it.
            return hasattr(sys.modules.get(top), "__file__") and top != self._named
        is_named = top == self._named and top not in (*PRODUCT, *sys.stdlib_module_names)
        if is_library(spec) and not is_named and spec is not self.pinned.get(top):
            refuse_if_hidden(spec)
            self._libraries.add(top)
        return top not in self._libraries

    def module(self, name: str, package: str | None = None) -> ModuleType:
        """Stands in for `importlib.import_module`."""
        name = resolve_name(name, package).removeprefix(self.prefix)
        if name not in self.modules and (mock := self._lender.put_in(name)):
            return mock
        if not self.is_authors(name):
            return self._views.get(name) or by_name(name, self._authors, self.adopt)
        parent, _, child = name.rpartition(".")
        above = parent and self._package(parent)  # which may import this one
        with self._locks.holding(name):
            if name not in self.modules:
                if not (spec := self.find(name)):
                    raise ModuleNotFoundError(f"No module named {name!r}", name=name)
                callers = self._callers(spec)
                self.modules[name] = module = callers or self.executed(spec)
                if above and not (callers and hasattr(above, child)):  # a package may have rebound the name
                    if parent in self._borrowed:
                        self._borrowed[parent].set_apart(child)
                    setattr(above, child, module)
            return self.modules[name]

    def _package(self, name: str) -> Any:
        """As in Python, a submodule does not wait for a package that another thread is still running."""
        return self.modules.get(name) or self.module(name)

    def _import(self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
        """Stands in for `__import__`."""
        name = resolve_name("." * level + name, globals["__package__"].removeprefix(self.prefix) if level else None)
        module = self.module(name)
        if fromlist == [] and self._lender.is_lending():
            importlib.import_module(name)  # the mark of C code, such as pickle's, which then looks in `sys.modules`
        name = name.removeprefix(self.prefix)
        if not fromlist:
            return self.module(name.partition(".")[0])
        # A submodule is imported if it is missing; and if it is the caller's, so that it is listed.
        for child in getattr(module, "__all__", ()) if "*" in fromlist else fromlist:
            whole = f"{name}.{child}"
            if not hasattr(module, child) or getattr(module, child) is sys.modules.get(whole, self):
                try:
                    self.module(whole)
                except ModuleNotFoundError as error:
                    if error.name != whole:
                        raise
        return module

    def executed(self, spec: Any, module: ModuleType | None = None) -> ModuleType:
        """The module is in the table while it runs, for circular imports, and leaves it if it fails."""
        if not module:
            module = module_from_spec(spec)
            module.__name__, module.__package__ = self.prefix + spec.name, spec.parent and self.prefix + spec.parent
            vars(module).update(self.adopt(None))
        self.modules[spec.name] = sys.modules[module.__name__] = module
        try:
            if spec.origin:  # a namespace package has none
                module.__file__ = spec.origin
                self.files.setdefault(os.path.realpath(spec.origin), False)
                _run(spec, module)
        except BaseException:
            self.modules.pop(spec.name, None)
            raise
        return self.modules.get(spec.name, module)

    def _reload(self, module: ModuleType) -> ModuleType:
        name = module.__name__.removeprefix(self.prefix)
        if not self.is_authors(name):
            return importlib.reload(module)
        return self.executed(self.find(name), module if module.__name__ != name and module.__spec__ else None)

    def _callers(self, spec: ModuleSpec) -> ModuleType | None:
        """The module that the caller has imported from this very file, if any."""
        file = getattr(module := sys.modules.get(spec.name), "__file__", None)
        if not same_file(file, spec.origin) or (self.main and same_file(file, self.main.origin)):
            return None
        if getattr(module, "__name__", None) != spec.name:  # it is lent by a load
            return None
        self.note(module := importlib.import_module(spec.name))  # this waits if another thread is still importing it
        if not hasattr(module, "__path__"):
            return module
        self._borrowed[spec.name] = package = Borrowed(module, self.prefix + spec.name)
        sys.modules[self.prefix + spec.name] = package.module
        package.follows(self._lender.active)
        if self.main and self.main.name.rpartition(".")[0] == spec.name:  # the caller's may be out of date
            package.set_apart(self.main.name.rpartition(".")[2])
        return package.module

    def owns(self, scope: dict[str, Any]) -> bool:
        """Whether these are the globals of code that this load has run."""
        names = scope.get("__builtins__")
        return isinstance(names, dict) and names.get("__import__") == self._import

    def has_run(self, module: Any) -> bool:
        return self.owns(getattr(module, "__dict__", {}))

    def note(self, module: Any) -> None:
        """List a module of the caller's, and the author's modules that it has imported in turn."""
        file = getattr(module, "__file__", None)
        if not file or module in self.in_memory or self.has_run(module):
            return
        self.files[os.path.realpath(file)] = True
        self.in_memory.append(module)
        for each in imported_by(module):
            self.note(each)

    @contextmanager
    def loading(self) -> Iterator[None]:
        with _one_load, self._own_folder(), self._lender.lending(), self.sys.shown():
            self._callers_path = sys.path.copy()
            for package in self._borrowed.values():
                package.follows(True)
            try:
                yield
            finally:
                for package in self._borrowed.values():
                    package.follows(False)

    @contextmanager
    def _own_folder(self) -> Iterator[None]:
        """A file may change the working folder. That must not change what the caller's next name means."""
        with chdir(self._folder or os.curdir):
            start = os.getcwd()
            yield
            if os.getcwd() != start:
                self._folder, self.sys.path = os.getcwd(), [os.path.abspath(each) for each in self.sys.path]
