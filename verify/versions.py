"""Refuse an algorithm that would be made of two programs: the load's files, and the caller's modules.

A module of the caller's keeps what it has imported, and imports by Python's own rules. So it may see an older copy of
one of the load's files, a second copy, another file of that name, or none. Every load ends with this check.
"""

import ast
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.util import resolve_name
from itertools import dropwhile, product
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from hoard.errors import BadInput
from models.encoding.world.traces import Traces, codes_in, mentions
from verify.borrowing import lacks, missing_submodules
from verify.copies import alike
from verify.finding import imports_a_computed_name, is_authors_file, is_library, same_file
from verify.importing import Importer
from verify.slicing import Statement, behind, taken_by

OTHERWISE = "or use the command line"


def require_one_version(importer: Importer, roots: Iterable[Any]) -> None:
    """For the code that the `roots` reach. The imports within its functions are made, and then forgotten."""
    traces = Traces(roots)
    try:
        reach = _Reach(importer, traces.reached())
        if not reach.own:  # all of it is the caller's, as it stands
            return
        reach.require_one_copy()
        reach.require_same_files()
        reach.require_submodules()
        reach.require_up_to_date()
        reach.require_one_identity()
    finally:
        traces.undo()


def _file(module: Any) -> str | None:
    return getattr(module, "__dict__", {}).get("__file__")


def _callers_helpers() -> list[str]:
    tops = {name: _file(each) for name, each in sys.modules.copy().items() if name.isidentifier()}
    return [name for name, file in tops.items() if file and not name.startswith("__") and is_authors_file(file)]


def _imported(statement: Statement) -> Iterator[Any]:
    """The caller's modules that it names. `from a import b` names a, and may name a.b."""
    for name in statement.imports:
        with suppress(ImportError):
            whole = resolve_name(name, statement.module.__package__)
            yield from filter(None, map(sys.modules.get, (whole, whole.rpartition(".")[0])))


def _reads_submodule(statement: Statement, package: ModuleType, child: str) -> bool:
    """Without importing it. The file may have called such a function while it was loaded."""
    if any(child in name.split(".") for name in statement.imports):
        return False
    holders = {name for name, each in vars(statement.module).items() if each is package}
    reads = (each for each in ast.walk(statement.code) if isinstance(each, ast.Attribute | ast.Call))
    texts = [ast.unparse(each) for each in reads]
    return any(text == f"{x}.{child}" or f"attr({x}, {child!r}" in text for x in holders for text in texts)


class _Reach:
    """What an algorithm takes from outside the load's `own` modules.

    The `words` are those of the functions that its step reaches there. The `names` also count what was read at the top
    levels, in the load's files and in the `statements` that those depend on.
    """

    def __init__(self, importer: Importer, reached: list[Any]) -> None:
        self._importer = importer
        self.own = {name: each for name, each in importer.modules.items() if importer.has_run(each) and _file(each)}
        self._in_memory = {file for file, callers in importer.files.items() if callers}
        self._functions = [x for x in reached if type(x) is FunctionType and not importer.owns(x.__globals__)]
        self._reached = set(map(id, reached))
        homes = (sys.modules.get(x.__module__) if issubclass(type(x), type) else x for x in reached)
        modules = [x for x in homes if issubclass(type(x), ModuleType) and not importer.has_run(x)]
        scopes = [*(each.__globals__ for each in self._functions), *map(vars, modules)]
        self._scopes = {id(scope): scope for scope in scopes}
        self._words = {word for each in self._functions for word in mentions(each.__code__)[0]}
        self._names = self._words.union(*map(taken_by, self.own.values()))
        borrowed = (x for x in importer.in_memory if not any(same_file(_file(x), _file(y)) for y in self.own.values()))
        self._statements = behind(self._names, borrowed)
        self._names.update(*(each.reads for each in self._statements))

    def require_one_copy(self) -> None:
        """What the file sets in its copy of a helper would not show in the other."""
        main = self._importer.main.origin if self._importer.main else None
        for name, module in self.own.items():
            file, other = str(_file(module)), sys.modules.get(name)
            twice = other is not module and same_file(file, _file(other)) and not same_file(file, main)
            if twice and self._in_memory - {os.path.realpath(file)}:
                raise BadInput(
                    f"{file} was loaded twice: for the algorithm's file, and for a module that your program has "
                    f"imported; import or reload {name} in your program first, {OTHERWISE}"
                )

    def require_same_files(self) -> None:
        """An import in one of the caller's modules must mean the file that it means in the load."""
        made = [(x.module.__file__, name) for x in self._statements for name in x.imports]
        imports = {(file, top) for file, name in made if (top := name.partition(".")[0]) in sys.modules}
        for file in {x.module.__file__ for x in self._statements if imports_a_computed_name(x.code)}:
            imports |= {(file, name) for name in _callers_helpers()}  # it may have got any of them
        for function in self._functions:
            if os.path.realpath(file := function.__code__.co_filename) in self._in_memory:
                _, within = mentions(function.__code__)
                imports |= {(file, name.partition(".")[0]) for name, _, level in within if not level}
        for file, name in sorted(imports):
            spec = None if name == "hoard" or name in sys.stdlib_module_names else self._importer.find(name)
            got = _file(sys.modules.get(name))
            if spec and spec.has_location and not is_library(spec) and not same_file(spec.origin, got):
                raise BadInput(
                    f"{file}, which your program has imported, gets {got or 'no module'} for `{name}`, where the "
                    f"algorithm's file gets {spec.origin}; import that one in your program first, {OTHERWISE}"
                )

    def require_submodules(self) -> None:
        """The caller's package does not gain what the load imports, so its functions would fail to find that."""
        for name, package, child in missing_submodules(self._importer.modules):
            reached = id(vars(package)) in self._scopes and child in self._words
            if reached or any(_reads_submodule(each, package, child) for each in self._statements):
                raise BadInput(lacks(name))

    def require_one_identity(self) -> None:
        """In a package, Python would run the named file once. Here `is` and `isinstance` could tell two runs apart."""
        for name, module in self.own.items():
            old = vars(sys.modules[name]) if same_file(_file(sys.modules.get(name)), _file(module)) else {}
            for word, new in vars(module).items():
                pair = {id(new), id(old.get(word, new))}
                if (isinstance(new, type) or type(new) is object) and len(pair) == 2 and pair <= self._reached:
                    raise BadInput(
                        f"the algorithm reaches `{word}` twice, from {_file(module)} and from your program's {name}; "
                        f"write {name} in place of the file's path, {OTHERWISE}"
                    )

    def require_up_to_date(self) -> None:
        """Nothing records the text that an earlier copy was made from, so it is compared with the load's own."""
        for module in self.own.values():
            file = str(_file(module))
            for holder, name in self._out_of_date(file, vars(module)):
                raise BadInput(
                    f"the algorithm reaches `{name}` as your program has it in memory, which differs from {file} on "
                    f"disk; reload that file and then {holder}, {OTHERWISE}"
                )

    def _out_of_date(self, file: str, fresh: dict[str, Any]) -> Iterator[tuple[str, str]]:
        """Who holds something of this file's that differs, and its name."""
        anyone = "the modules that use it"
        takers = [(x.module, old) for x in self._statements for old in _imported(x) if same_file(_file(old), file)]
        copies = [(taker.__name__, vars(old), self._names) for taker, old in takers]
        # If no import explains how an old copy is reached, it has handed over objects that any of its names went into.
        wanted = self._words if takers else self._words | fresh.keys()
        copies += [(anyone, x, wanted) for x in self._scopes.values() if same_file(x.get("__file__"), file)]
        for holder, old, wanted in copies:
            names = sorted(name for name in wanted & old.keys() if not name.startswith("__"))
            yield from ((holder, x) for x in names if x not in fresh or not alike(old[x], fresh[x]))
        for statement in (x for x in self._statements if self._is_superseded(x, file)):
            held, taken = vars(statement.module), statement.imports[0].rpartition(".")[2]
            pairs = {(x, x) for x in self._names if x[:1] != "_"} if taken == "*" else product(statement.sets, [taken])
            for alias, name in sorted(pairs):
                if alias in held and name in fresh and not alike(held[alias], fresh[name]):
                    yield statement.module.__name__, name
        for function in (x for x in self._functions if same_file(x.__code__.co_filename, file)):
            if function.__code__ not in codes_in(compile(Path(file).read_bytes(), file, "exec", dont_inherit=True)):
                yield anyone, function.__name__

    def _is_superseded(self, statement: Statement, file: str) -> bool:
        """Whether it is `from file import name`, and that module has since been reloaded or dropped."""
        match statement.code:
            case ast.ImportFrom(module=str() as name, level=level):
                with suppress(ImportError):
                    whole = resolve_name("." * level + name, statement.module.__package__)
                    if whole not in sys.modules:
                        own = self.own.get(whole)
                        spec = own.__spec__ if own else None if "." in whole else self._importer.find(whole)
                        return bool(spec and same_file(spec.origin, file))
                    # A reload moves a module to the end of the table.
                    later = dropwhile(lambda each: sys.modules.get(each) is not statement.module, list(sys.modules))
                    return whole in later and same_file(_file(sys.modules[whole]), file)
        return False
