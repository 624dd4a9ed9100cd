"""From the name that a user gives to the code that it means. Nothing is kept from one load for the next."""

import os
import re
import sys
from dataclasses import dataclass, field
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from hoard.errors import BadInput
from hoard.playing import blamed_line
from hoard.silence import silenced
from hoard.strategies import Algorithm, strategies
from verify.borrowing import callers_have_helpers, lacks, missing_submodules
from verify.built_ins import BUILT_INS, suggestion
from verify.finding import imports_in
from verify.importing import Importer
from verify.parameters import Parameter, applied, varied
from verify.sources import SourceFile


@dataclass(frozen=True)
class Loaded:
    """`files` are the author's, sorted by path. A built-in has none."""

    algorithm: Algorithm
    files: tuple[SourceFile, ...]
    importer: Importer | None = field(default=None, compare=False)

    def files_by_now(self) -> tuple[SourceFile, ...]:
        """With those that a function has imported since the load."""
        return _files_of(self.importer) if self.importer else self.files


def _files_of(importer: Importer) -> tuple[SourceFile, ...]:
    return tuple(SourceFile(*each) for each in sorted(importer.files.items()))


def load(name: str) -> Algorithm:
    return loaded(name).algorithm


def loaded(name: str) -> Loaded:
    """The algorithm for a built-in's name, `path/file.py:name` or `module:name`.

    `file.py:name(b=1/4)` is what that function returns for this value. So a name is all that another process needs.
    """
    if call := re.fullmatch(r"(.+:\w+)\(([^:]*)\)", name):
        if "=" not in call[2] or len(given := varied(call[2])) != 1:
            raise BadInput(f"cannot read {name!r}; give the parameter one value, as in {call[1]}(b=1/4)")
        return _loaded(call[1], given[0])
    return _loaded(name, None)


def _loaded(name: str, parameter: Parameter | None) -> Loaded:
    if name in BUILT_INS:
        where, attribute = BUILT_INS[name].source.split(":")
        return Loaded(getattr(import_module(f"hoard.algorithms.{where}"), attribute), ())
    where, _, attribute = name.rpartition(":")
    if not where and name.endswith(".py"):
        raise BadInput(f"say which algorithm in the file is meant: {name}:name")
    if not where:
        raise BadInput(
            f"unknown algorithm {name!r}.{suggestion(name, list(BUILT_INS))} "
            f"Give one of {', '.join(BUILT_INS)}, or path/file.py:name, or module:name"
        )
    importer = Importer()
    algorithm: Algorithm = _attribute(importer, where, attribute)
    strategies(algorithm)
    if parameter:
        with importer.loading():
            algorithm = applied(algorithm, parameter)
    _require_one_version(importer, [strategy for _, strategy in strategies(algorithm)])
    return Loaded(algorithm, _files_of(importer), importer)


def loaded_anything(name: str) -> Loaded:
    """What `path/file.py:name` or `module:name` stands for, be it an algorithm or not."""
    where, _, attribute = name.rpartition(":")
    if not where:
        raise BadInput(f"cannot read {name!r}; give path/file.py:name or module:name")
    found = _attribute(importer := Importer(), where, attribute)
    _require_one_version(importer, [found])
    return Loaded(found, _files_of(importer), importer)


def _require_one_version(importer: Importer, roots: list[Any]) -> None:
    if importer.in_memory or callers_have_helpers():
        from verify.versions import require_one_version  # loads the encoder

        require_one_version(importer, roots)


def _attribute(importer: Importer, where: str, attribute: str) -> Any:
    try:
        with silenced(sys.stderr), importer.loading():
            module = _from_file(importer, Path(where)) if where.endswith(".py") else importer.named(where)
            found = hasattr(module, attribute)
    except SyntaxError as error:
        line = f", line {error.lineno}" if error.lineno else ""
        raise BadInput(f"{error.filename or where}{line}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        cause = str(error) if isinstance(error, BadInput) else f"{type(error).__name__}: {error}"
        for name, _, child in missing_submodules(importer.modules):
            cause = lacks(name) if isinstance(error, AttributeError | NameError) and error.name == child else cause
        raise BadInput(f"{blamed_line(error, otherwise=where)}: {cause.replace(importer.prefix, '')}") from None
    if not found:
        raise BadInput(f"{where} has no {attribute!r}.{suggestion(attribute, dir(module))}")
    return getattr(module, attribute)


def _from_file(importer: Importer, given: Path) -> ModuleType:
    """As `python file.py` would run it; or as a module of its package, if it can only run as one."""
    if not given.is_file():
        raise BadInput("no such file")
    file = given.resolve()
    levels = max((len(name) - len(name.lstrip(".")) for name in imports_in(given)), default=0)
    folders = _packages_around(file, levels)
    # A dot would split a name, and `hoard` is taken.
    names = [(path.name.replace(".", "_") if path.name != "hoard" else "hoard_") for path in folders]
    is_module = bool(folders) and (levels > 0 or file.stem in ("__init__", names[0]))
    if is_module or (folders and not (file.parent / f"{names[0]}.py").exists()):
        for depth, folder in enumerate(folders, 1):
            importer.pin(".".join(names[:depth]), folder)
    if folders:
        importer.sys.path.append(str(folders[0].parent))
    first = folders[0].parent if is_module else file.parent
    importer.sys.path = [str(first), *importer.sys.path, str(file.parent)]

    # Not "__main__": what the file does as a program is not to be run.
    stem = file.stem.replace(".", "_") if is_module else "__algorithm__"
    name = ".".join(names if stem == "__init__" else [*names, stem])
    importer.main = spec = ModuleSpec(name, SourceFileLoader(name, str(given)), origin=os.path.abspath(given))
    spec.submodule_search_locations = [str(file.parent)] if stem == "__init__" else None
    importer.pinned[name] = spec
    return importer.module(name) if is_module else importer.executed(spec)


def _packages_around(file: Path, levels: int) -> list[Path]:
    """Outermost first: folders with an `__init__.py`, and at least as many as the file's relative imports climb."""
    above = list(file.parents)
    depth = min(levels, len(above) - 1)
    if depth and not (above[depth - 1] / "__init__.py").is_file():
        # Nothing marks where a namespace package starts, so take the name that it can be imported by.
        roots = {Path(entry).resolve() for entry in ["", *sys.path]}
        depth = next((more for more in range(depth, len(above)) if above[more] in roots), depth)
    while depth < len(above) - 1 and (above[depth] / "__init__.py").is_file():
        depth += 1
    return above[:depth][::-1]
