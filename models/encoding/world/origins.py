"""Whether a module, class or function is the author's or a library's."""

import sys
import types
from typing import Any

from hoard.playing import in_site_packages, is_authors
from models.encoding.world.admitted import MODULES


def is_library(module: Any) -> bool:
    if module.__name__ in sys.builtin_module_names:
        return True
    return not is_authors(file) if (file := vars(module).get("__file__")) else False


def is_open(module: Any) -> bool:
    """Whether a step may read from it."""
    return not is_library(module) or module in MODULES or module.__name__.partition(".")[0] == "hoard"


def is_installed(code: types.CodeType) -> bool:
    return in_site_packages(code.co_filename) and is_authors(code.co_filename)


def is_librarys(kind: type) -> bool:
    module = sys.modules.get(kind.__module__)
    compiled = not kind.__flags__ & 1 << 9 or kind.__flags__ & 1 << 8  # not on the heap, or immutable
    return bool(compiled or (module and vars(module).get(kind.__name__) is kind and is_library(module)))
