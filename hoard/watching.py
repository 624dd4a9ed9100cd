"""Notice when a load reads one of the caller's modules, by whatever way it got hold of it."""

import sys
import sysconfig
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

Readers = dict[ModuleType, set[threading.Thread]]
_watches: list[Readers] = []


class _Watched(ModuleType):
    """Python's own import shows only as a look at `__spec__`."""

    def __getattribute__(self, name: str) -> Any:
        if name == "__spec__" or not name.startswith("__"):
            for read in _watches[-1:]:
                read.setdefault(self, set()).add(threading.current_thread())
        return super().__getattribute__(name)


PLAIN_MODULES = (ModuleType, _Watched)
"""The types of a module that has no class of its author's."""


@contextmanager
def modules_read() -> Iterator[Readers]:
    """Who reads or imports each top-level module meanwhile, but for libraries. One thread may watch at a time."""
    installed = tuple(map(sysconfig.get_path, ("stdlib", "purelib", "platlib")))
    plain = (each for name, each in sys.modules.copy().items() if type(each) is ModuleType and "." not in name)
    watched = [each for each in plain if not str(vars(each).get("__file__") or installed[0]).startswith(installed)]
    read: Readers = {}
    _watches.append(read)
    for each in watched:
        each.__class__ = _Watched
    try:
        yield read
    finally:
        _watches.pop()
        for each in watched:
            each.__class__ = ModuleType if type(each) in PLAIN_MODULES else type(each)
