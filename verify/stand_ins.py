"""The standard modules that look a helper up by its name, as the author's code sees them.

The real ones search the caller's `sys.path` and `sys.modules`, where that name may be another file's.
"""

import builtins
import importlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

RESOURCES = ("files", "path", "contents", "is_resource", "open_binary", "open_text", "read_binary", "read_text")
_BUILTINS = vars(builtins)
Adopt = Callable[[str], dict[str, Any]]
"""Lists a file as the author's, and gives the globals that its code starts with."""


def view(module: ModuleType, lookup: Callable[[str], Any] | None = None, /, **own: Any) -> Any:
    """The module with some attributes of its own."""
    new = ModuleType(module.__name__)
    vars(new).update(own, __getattr__=lookup or partial(getattr, module))
    return new


class System(ModuleType):
    """A view of `sys`. While it is `shown`, libraries too see what the author's code assigns, such as `sys.argv`."""

    __slots__ = ("_replaced",)

    def __init__(self, **own: Any) -> None:
        super().__init__("sys")
        super().__setattr__("_replaced", None)
        for name, value in own.items():
            super().__setattr__(name, value)

    def __getattr__(self, name: str) -> Any:
        return getattr(sys, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if self._replaced is None or name in ("path", "modules"):
            super().__setattr__(name, value)
        else:
            self._replaced.setdefault(name, [getattr(sys, name)] if hasattr(sys, name) else [])
            setattr(sys, name, value)

    @property
    def __dict__(self) -> dict[str, Any]:  # type: ignore[override]
        return vars(sys) | super().__dict__

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Afterwards the real module is as before, and only this view has the new values."""
        outer, replaced = self._replaced, dict[str, list[Any]]()
        super().__setattr__("_replaced", replaced)
        try:
            yield
        finally:
            super().__setattr__("_replaced", outer)
            for name, before in replaced.items():
                super().__setattr__(name, getattr(sys, name, None))
                setattr(sys, name, *before) if before else vars(sys).pop(name, None)


class Builtins(dict[str, Any]):
    """Python's builtins as they are at each moment, but for `__import__`. Its own entries serve compiled code."""

    def __init__(self, importing: Callable[..., Any]) -> None:
        super().__init__(_BUILTINS, __import__=importing)

    def __getitem__(self, name: str) -> Any:
        return super().__getitem__(name) if name == "__import__" else _BUILTINS[name]

    def __contains__(self, name: object) -> bool:
        return name in _BUILTINS

    def __setitem__(self, name: str, value: Any) -> None:
        _BUILTINS[name] = value


def add_site(system: Any, folder: Any) -> None:
    """`site.addsitedir`, for the `path` of a view of `sys`. Lines of code in a `.pth` file are not run."""
    system.path.append(os.path.abspath(folder))
    for file in sorted(Path(folder).glob("[!.]*.pth")):
        lines = (line.rstrip() for line in file.read_text("utf-8-sig").splitlines())
        places = (os.path.abspath(file.parent / line) for line in lines if line and not line.startswith("#"))
        system.path += filter(os.path.exists, places)


class _AuthorsLoader(SourceFileLoader):
    """It reads no bytecode, and what the module imports is looked for among the author's files."""

    def __init__(self, name: str, path: str, adopt: Adopt) -> None:
        super().__init__(name, path)
        self._adopt = adopt

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(self._adopt(self.path))
        super().exec_module(module)


def by_name(name: str, find: Callable[[str, str | None], ModuleSpec | None], adopt: Adopt) -> ModuleType:
    """The library of this name. `find` takes a module's name and package, and gives the spec of the author's file."""
    real = importlib.import_module(name)

    def resource(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        anchor, *rest = arguments or [options.pop("package", None) or options.pop("anchor", None)]
        if isinstance(anchor, str) and (spec := find(anchor, None)):
            if not spec.origin and spec.submodule_search_locations:  # a folder without `__init__.py`
                spec = spec_from_file_location(anchor, os.path.join(spec.submodule_search_locations[0], "__init__.py"))
            anchor = spec and module_from_spec(spec)
        return function(anchor, *rest, **options)

    def get_data(package: str, resource: str) -> Any:
        if not ((spec := find(package, None)) and spec.origin):
            return real.get_data(package, resource)
        return spec.loader.get_data(os.path.join(os.path.dirname(spec.origin), resource))  # type: ignore[union-attr]

    def run_module(mod_name: str, init_globals: Any = None, run_name: Any = None, alter_sys: bool = False) -> Any:
        if (spec := find(mod_name, None)) and spec.submodule_search_locations:
            spec = find(f"{mod_name}.__main__", None)
        if not (spec and spec.origin):
            return real.run_module(mod_name, init_globals, run_name, alter_sys)
        return run_path(spec.origin, init_globals, run_name or mod_name)

    def run_path(path_name: Any, init_globals: Any = None, run_name: Any = None) -> Any:
        own = adopt(os.fspath(path_name)) if os.path.isfile(path_name) else {}
        return real.run_path(path_name, {**(init_globals or {}), **own}, run_name)

    def adopted(spec: ModuleSpec | None) -> ModuleSpec | None:
        if spec and type(spec.loader) is SourceFileLoader:
            spec.loader = _AuthorsLoader(spec.loader.name, spec.loader.path, adopt)
        return spec

    def from_file(*arguments: Any, **options: Any) -> ModuleSpec | None:
        return adopted(real.spec_from_file_location(*arguments, **options))

    def find_spec(name: str, package: str | None = None) -> Any:
        try:
            spec = find(name, package)
        except ModuleNotFoundError:
            return None
        return adopted(spec) or real.find_spec(name, package)

    match name:
        case "importlib.resources":
            return view(real, **{each: partial(resource, getattr(real, each)) for each in RESOURCES})
        case "importlib.util":
            return view(real, find_spec=find_spec, spec_from_file_location=from_file)
        case "pkgutil":
            return view(real, get_data=get_data)
        case "runpy":
            return view(real, run_module=run_module, run_path=run_path)
    return real
