"""Recognising one object in two runs of its file. A file may change its copy of a helper, and may be edited.

A mistake in `same_strategy` could leave a strategy out of a mix. What is proved is always about those that are listed.
"""

import dis
import os
import sys
from collections.abc import Callable
from logging import Logger
from types import CodeType, FunctionType, GetSetDescriptorType, MappingProxyType, MemberDescriptorType, ModuleType
from typing import Any

_BOOKKEEPING = {"__builtins__", "__module__", "__name__", "__package__", "__spec__", "__loader__", "_abc_impl"}
_BOOKKEEPING |= {"__annotations__", "__annotate__", "__annotate_func__", "__annotations_cache__", "__doc__"}
_BOOKKEEPING |= {"__dataclass_fields__", "__dataclass_params__", "__slotnames__", "__orig_bases__", "__file__"}


def same_strategy(first: Any, second: Any) -> bool:
    """Whether both are the same lines of the same files, and reach equal values. False where that is not certain."""
    return _same(first, second, _closed_parts)


def alike(first: Any, second: Any) -> bool:
    """The same, short of the modules that they reach and of what no proof can read, such as a lock."""
    return _same(first, second, _readable_parts)


def _same(first: Any, second: Any, parts: Callable[[Any], list[Any]]) -> bool:
    pairs, seen = [(first, second)], {}
    while pairs:
        a, b = pair = pairs.pop()
        if a is b or (id(a), id(b)) in seen:
            continue
        seen[id(a), id(b)] = pair  # kept alive, so that no other object gets these ids
        if type(a) in (int, float, str, bytes, CodeType):
            if type(a) is not type(b) or a != b:
                return False
            continue
        try:
            pairs += [(type(a), type(b)), *zip(parts(a), parts(b), strict=True)]
        except Exception:  # they differ in size, or cannot be taken apart
            return False
    return True


def _codes(code: CodeType) -> list[CodeType]:
    return [code, *(each for inner in code.co_consts if type(inner) is CodeType for each in _codes(inner))]


def _closed_parts(thing: Any) -> list[Any]:
    for code in _codes(thing.__code__) if isinstance(thing, FunctionType) else ():
        imported = {each.argval for each in dis.get_instructions(code) if each.opname == "IMPORT_NAME"}
        if imported - {"hoard", *sys.stdlib_module_names} or {"__import__", "import_module"} & set(code.co_names):
            raise TypeError("what it imports when it runs may differ from load to load")
    return _parts(thing)


def _readable_parts(thing: Any) -> list[Any]:
    if isinstance(thing, ModuleType):
        return [os.path.realpath(vars(thing).get("__file__") or "")]
    try:
        return [] if isinstance(thing, Logger) else _parts(thing)  # a logger is named after its module
    except TypeError:
        return []


def _parts(thing: Any) -> list[Any]:
    if isinstance(thing, FunctionType):
        code, cells = thing.__code__, [cell.cell_contents for cell in thing.__closure__ or ()]
        names = (name for each in _codes(code) for name in each.co_names if name not in _BOOKKEEPING)
        reached = {name: thing.__globals__[name] for name in names if name in thing.__globals__}
        file = os.path.realpath(code.co_filename)
        return [code, file, thing.__defaults__, thing.__kwdefaults__, vars(thing), cells, reached]
    if isinstance(thing, type | ModuleType):
        own = {name: part for name, part in vars(thing).items() if name not in _BOOKKEEPING}
        return [thing.__name__.rpartition(":")[2], getattr(thing, "__bases__", ()), own]
    if isinstance(thing, GetSetDescriptorType | MemberDescriptorType):
        return [thing.__name__]
    if isinstance(thing, staticmethod | classmethod | property):
        return [thing.fget if isinstance(thing, property) else thing.__func__]
    if type(thing) in (dict, MappingProxyType):
        return [*thing.keys(), *thing.values()]
    if type(thing) in (tuple, list):
        return list(thing)
    if isinstance(reduced := thing.__reduce_ex__(4), str):  # only its name, as for a function under `@cache`
        return [reduced, getattr(thing, "__wrapped__", None)]
    return [list(part) if hasattr(part, "__next__") else part for part in reduced]
