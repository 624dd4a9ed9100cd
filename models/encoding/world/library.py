"""The library's modules are read while real runs go on, and not copied beforehand. So they must not change."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from hoard.watching import PLAIN_MODULES
from models.encoding.world.admitted import MODULES


class Library:
    """Their attributes as they are now."""

    def __init__(self) -> None:
        own = (module for name, module in sys.modules.copy().items() if name.partition(".")[0] == "hoard")
        self._before = [(each, dict(vars(each))) for each in dict.fromkeys((*MODULES, *own))]

    def changes(self, names: set[str]) -> Iterator[tuple[str, Callable[[], Any]]]:
        """Each of these names that has changed somewhere, with the call that takes that back. An import may add one."""
        for thing, before in self._before:
            now = vars(thing)
            for name in sorted((now.keys() & names) | (before.keys() & names)):
                if name not in before and type(now[name]) not in PLAIN_MODULES and not name.startswith("__"):
                    yield name, partial(delattr, thing, name)
                elif name in before and now.get(name, self) is not before[name]:
                    yield name, partial(setattr, thing, name, before[name])
