"""Undo what this program's real runs did to the author's objects. To a later copy, it would look like a constant."""

import builtins
import dis
import functools
import sys
import threading
import types
from collections import OrderedDict, defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from importlib.machinery import SourceFileLoader
from typing import Any

from hoard.errors import BadInput
from hoard.items import Item, Knapsack
from hoard.playing import in_site_packages, is_authors
from hoard.silence import silenced
from hoard.strategies import Remembering
from hoard.watching import PLAIN_MODULES
from models.encoding.world.attributes import NUMBERS
from models.encoding.world.contents import attributes_of, read, slots_of
from models.encoding.world.copying import MOST_INSTALLED
from models.encoding.world.origins import is_installed, is_library, is_librarys, is_open

_INERT = (*NUMBERS, types.NoneType, str, bytes, Item, Knapsack)
_LINKS = ("__func__", "__self__", "fget", "fset", "func", "args", "keywords", "step", "initial")
_NAMES = ("__name__", "__qualname__")
_METHODS = (types.MethodType, types.BuiltinMethodType, staticmethod, classmethod, property)
_LINKED = (*_METHODS, partial, functools.partialmethod, Remembering)
_IN_USE = ("numpy", "sympy", "mpmath", "z3", "matplotlib", "pytest", "_pytest", "IPython")
"""These change while a proof runs, and not through the step."""
_FILLS: dict[Any, str] = {OrderedDict: "update", dict: "update", list: "extend", deque: "extend", set: "update"}
Watch = Callable[[], Iterator[Callable[[], Any]]]
"""For each change to one object, the call that takes it back."""


def _same(one: Iterable[Any], other: Iterable[Any]) -> bool:
    return list(map(id, one)) == list(map(id, other))


def codes_in(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for each in code.co_consts:
        yield from codes_in(each) if type(each) is types.CodeType else ()


@functools.lru_cache(256)
def mentions(outer: types.CodeType) -> tuple[list[str], list[tuple[str, Any, int]]]:
    """The words that may be names, and the module, names and level of each `import`."""
    words, imports = [], []
    for code in codes_in(outer):
        words += [x for x in (*code.co_names, *code.co_consts) if type(x) is str and not x.startswith("@")]  # pytest's
        steps = [each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG"]
        triples = zip(steps, steps[1:], steps[2:], strict=False)
        imports += [(x.argval, names.argval, level.argval) for level, names, x in triples if x.opname == "IMPORT_NAME"]
    return words, imports


def _own_dict(thing: Any) -> dict[str, Any] | None:
    """Not a new one, which the walk would never finish with."""
    return found if (found := attributes_of(thing)) is attributes_of(thing) else None


def _contents(native: Any, thing: Any) -> list[Any]:
    return list(native.items(thing) if issubclass(native, dict) else native.__iter__(thing))


def _flat(native: Any, contents: list[Any]) -> list[Any]:
    return [each for pair in contents for each in pair] if issubclass(native, dict) else contents


class Traces:
    """All that the strategies can reach, as it is before any real run. It also looks behind a library's wrappers."""

    def __init__(self, strategies: Iterable[Any]) -> None:
        self._watches: list[Watch] = []
        self._scopes: dict[int, dict[str, Any]] = {}
        self._modules: list[dict[str, Any]] = [vars(builtins)]
        self._words: set[str] = set()
        self._lazy: set[str] = set()
        self._imports: list[tuple[Any, str, Any, int]] = []
        self._seen: dict[int, Any] = {}
        self._kept_words: dict[int, int] = {}  # how many there were when a scope was last looked at
        self._installed, self._alone, self._imported = 0, _is_alone(), set(sys.modules)
        self._walk(strategies, first=True)
        self.follow(())

    def follow(self, things: Iterable[Any]) -> None:
        """These too, and the modules that the functions import."""
        self._walk(things)
        while self._imports:
            self._walk(self._run_import(*self._imports.pop(0)))

    def reached(self) -> list[Any]:
        return list(self._seen.values())

    def undo(self) -> None:
        """Unless another thread of the caller's may have made the change, whose work would then be lost."""
        if not (self._alone and _is_alone()):
            return
        changed = False
        for restore in self._changes():
            restore()
            changed = True
        # A new helper must run again if what it did is undone; and one that is left would miss a later edit.
        for name in set(sys.modules) - self._imported:
            module, (parent, _, child) = sys.modules[name], name.rpartition(".")
            if _is_helper(module) and (changed or name in self._lazy):
                del sys.modules[name]
                getattr(sys.modules.get(parent), "__dict__", {}).pop(child, None)

    def _changes(self) -> Iterator[Callable[[], Any]]:
        return (restore for watch in reversed(self._watches) for restore in watch())

    def _walk(self, things: Iterable[Any], first: bool = False) -> None:
        pending = list(things)
        while pending:
            while pending:
                if type(thing := pending.pop()) not in _INERT and id(thing) not in self._seen:
                    self._seen[id(thing)] = thing
                    pending += self._reached_from(thing)
            named = (scope.get(word) for scope in self._modules for word in self._words)
            pending = [each for each in named if type(each) not in _INERT and id(each) not in self._seen]
        for scope in (*self._scopes.values(), *self._modules):
            if self._kept_words.get(id(scope)) != len(self._words):
                self._kept_words[id(scope)] = len(self._words)
                submodules = first and _is_uninstalled(scope)
                self._keep_names(scope, set(self._words), scope.__setitem__, scope.__delitem__, submodules)

    def _run_import(self, function: Any, name: str, wanted: Any, level: int) -> list[Any]:
        """A real run may reach that line late or never, so running it now must change nothing for the step."""
        found, before = [], set(sys.modules)
        with suppress(Exception, SystemExit), silenced():
            found.append(function.__builtins__["__import__"](name, function.__globals__, None, wanted, level))
        new = {each: module for each in set(sys.modules) - before if _is_helper(module := sys.modules.get(each))}
        if all(
            (vars(each).get("__file__") or ".py").endswith(".py") for each in new.values()
        ):  # else it runs only once
            self._lazy.update(each for each in new if ":" not in each)  # a load keeps its own
        for stale in (vars(x) for each, x in new.items() if ":" not in each and _is_from_stale_bytecode(x)):
            self.undo()
            raise BadInput(f"cached bytecode misses an edit of {stale['__file__']}; delete {stale['__spec__'].cached}")
        if new and any(self._changes()):
            self.undo()
            raise BadInput(
                f"{function.__code__.co_filename}: {function.__name__} imports {'.' * level}{name}, and that import "
                "changes something that the step reads; move it to the top of the file"
            )
        return found

    def _reached_from(self, thing: Any) -> list[Any]:
        kind = type(thing)
        if kind in PLAIN_MODULES:
            self._modules += [vars(thing)] if is_open(thing) and not _in_use(thing.__name__) else []
            return []
        if kind is types.FunctionType:
            return self._function(thing)
        if kind in _LINKED:
            return [_own_dict(thing), *(getattr(thing, name, None) for name in _LINKS)]
        if issubclass(kind, type):
            if is_librarys(thing) or _in_use(thing.__module__):
                return []
            write, delete = (partial(each, thing) for each in (type.__setattr__, type.__delattr__))
            self._keep_names(vars(thing), None, write, delete)
            self._keep_attributes(thing, ("__bases__", *_NAMES))
            return [*thing.__bases__, *vars(thing).values()]
        plain = kind.__module__ in ("builtins", "collections", "types")
        if not plain and (is_librarys(kind) or _in_use(kind.__module__)):
            return [each for each in attributes_of(thing).values() if callable(each)]
        return self._data(thing)

    def _function(self, function: Any) -> list[Any]:
        code, scope, cells = function.__code__, function.__globals__, function.__closure__ or ()
        self._installed += (installed := is_installed(code))
        beyond = installed and (self._installed > MOST_INSTALLED or _in_use(scope.get("__name__")))
        if beyond or not is_authors(code.co_filename):
            held = (each for cell in cells for each in read(types.CellType.cell_contents, cell))
            return [vars(function).get("__wrapped__"), *filter(callable, held)]
        words, imports = mentions(code)
        self._scopes[id(scope)] = scope
        self._words.update(words)
        self._keep_attributes(function, ("__code__", "__defaults__", "__kwdefaults__", "__dict__", *_NAMES))
        self._imports += [(function, *each) for each in imports]
        return [*cells, function.__defaults__, function.__kwdefaults__, vars(function), *map(scope.get, words)]

    def _data(self, thing: Any) -> list[Any]:
        kind: Any = type(thing)
        slots = slots_of(thing)
        if kind is types.CellType:
            slots = [(kind.cell_contents, read(kind.cell_contents, thing))]
        if issubclass(kind, defaultdict):
            slots.append((factory := vars(defaultdict)["default_factory"], read(factory, thing)))
        attributes = _own_dict(thing)
        native = next((each for each in (*_FILLS, tuple, frozenset) if issubclass(kind, each)), None)
        contents = _contents(native, thing) if native else []

        def refill() -> None:
            native.clear(thing)  # type: ignore[union-attr]
            getattr(native, _FILLS[native])(thing, contents)

        def watch() -> Iterator[Callable[[], Any]]:
            if type(thing) is not kind:
                yield partial(object.__setattr__, thing, "__class__", kind)
            if attributes is not None and attributes_of(thing) is not attributes:
                yield partial(object.__setattr__, thing, "__dict__", attributes)
            for slot, before in slots:
                if not _same(read(slot, thing), before):
                    yield partial(slot.__set__, thing, *before) if before else partial(slot.__delete__, thing)
            if native in _FILLS and not _same(_flat(native, _contents(native, thing)), _flat(native, contents)):
                yield refill

        self._watches.append(watch)
        own = [kind, attributes, *(each for _, before in slots for each in before)]
        return [*own, *(_flat(native, contents) if native else ())]

    def _keep_attributes(self, thing: Any, names: Iterable[str]) -> None:
        before = {name: getattr(thing, name) for name in names}
        self._watches.append(
            lambda: (partial(setattr, thing, x, old) for x, old in before.items() if getattr(thing, x) is not old)
        )

    def _keep_names(
        self, names: Mapping[str, Any], words: set[str] | None, write: Any, delete: Any, submodules: bool = False
    ) -> None:
        """All of them, or only the `words`. A name that is new and holds a module counts only with `submodules`."""
        before = {name: [names[name]] for name in (names if words is None else words) if name in names}

        def watch() -> Iterator[Callable[[], Any]]:
            for name in {*before, *(names if words is None else words)}:
                now, old = [names[name]] if name in names else [], before.get(name, [])
                if not _same(now, old) and (submodules or old or type(now[0]) not in PLAIN_MODULES):
                    yield partial(write, name, *old) if old else partial(delete, name)

        self._watches.append(watch)


def _is_helper(module: Any) -> bool:
    return type(module) in PLAIN_MODULES and not is_library(module) and _is_uninstalled(vars(module))


def _is_from_stale_bytecode(module: Any) -> bool:
    """Python takes a file for unchanged if it keeps its size, and its date to the second."""
    if type(loader := module.__loader__) is not SourceFileLoader:
        return False
    return loader.get_code(loader.name) != loader.source_to_code(loader.get_data(loader.path), loader.path)


def _is_uninstalled(scope: dict[str, Any]) -> bool:
    place = scope.get("__file__") or scope.get("__path__")
    return bool(place and not in_site_packages(str(place)))


def _is_alone() -> bool:
    others = (each for each in threading.enumerate() if each is not threading.current_thread())
    return all(each.daemon or each.name.startswith("HiGHS") for each in others)


def _in_use(module: object) -> bool:
    return str(module).partition(".")[0] in _IN_USE
