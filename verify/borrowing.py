"""The caller's modules, as a load uses them. A package has the load's submodules, which the caller must not gain."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType
from typing import Any

from verify.finding import imports_in, is_library


def callers_have_helpers() -> bool:
    """Whether the calling program has imported anything but libraries. The command line has not."""
    ignored = {"__main__", "__mp_main__", *sys.stdlib_module_names}
    tops = (each for name, each in sys.modules.copy().items() if name.isidentifier() and name not in ignored)
    specs = (getattr(each, "__dict__", {}).get("__spec__") for each in tops)
    return not all(is_library(spec) for spec in specs if spec)


def imported_by(module: Any) -> Iterator[ModuleType]:
    """The author's modules in `sys.modules` that this one's file imports."""
    with suppress(OSError, SyntaxError, ValueError, ImportError):  # the file may have changed since
        for name in imports_in(Path(module.__file__)):
            parts = resolve_name(name, module.__package__).split(".")
            if (top := getattr(sys.modules.get(parts[0]), "__spec__", None)) and not is_library(top):
                names = (".".join(parts[:length]) for length in range(1, len(parts) + 1))
                yield from filter(None, map(sys.modules.get, names))


def missing_submodules(names: Iterable[str]) -> Iterator[tuple[str, ModuleType, str]]:
    """Those of these names that a package of the caller's does not have: each with that package, and its last part."""
    for name in names:
        parent, _, child = name.rpartition(".")
        if (package := sys.modules.get(parent)) and child not in vars(package):
            yield name, package, child


def lacks(name: str) -> str:
    return (
        f"a module that your program has imported reads {name}, which only the algorithm's file imports; "
        f"import {name} in your program first, or use the command line"
    )


class Borrowed:
    """`module` is a copy of the package. While it `follows`, each sees what is set in the other."""

    def __init__(self, original: ModuleType, name: str) -> None:
        self.module, self._original = ModuleType(name), original
        self._names, self._own = vars(self.module), set[str]()
        self._names.update(vars(original), __name__=name, __spec__=None)

        def read(module: ModuleType, name: str) -> Any:
            self._refresh()
            return ModuleType.__getattribute__(module, name)

        def write(module: ModuleType, name: str, value: Any) -> None:
            self._names[name] = value
            if not (name.startswith("__") or name in self._own):
                setattr(original, name, value)

        self._following = type("module", (ModuleType,), {"__getattribute__": read, "__setattr__": write})

    def set_apart(self, name: str) -> None:
        """This name is the load's own from now on."""
        self._own.add(name)
        self._names.pop(name, None)

    def follows(self, following: bool) -> None:
        self._refresh()
        ModuleType.__setattr__(self.module, "__class__", self._following if following else ModuleType)

    def _refresh(self) -> None:
        shared = vars(self._original).items()
        self._names.update({name: x for name, x in shared if not (name.startswith("__") or name in self._own)})
