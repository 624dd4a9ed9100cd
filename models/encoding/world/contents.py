"""What an object holds, read without running any of its code."""

import collections
import sys
import types
import typing
from contextlib import suppress
from typing import Any

from hoard.items import Item
from models.encoding.world.attributes import (
    CONTAINERS,
    NUMBERS,
)
from models.encoding.world.running import refuse
from models.encoding.world.sets import Set, members

IMMUTABLE = (*NUMBERS, types.NoneType, str, bytes, range, object, Item, typing.TypeVar, typing.NewType)
NATIVE = (*CONTAINERS, int, float, str, types.SimpleNamespace, object)
_CACHES = ("_inverted_", "__slotnames__", "__annotations_cache__", "__annotate_func__")
"""Python fills these when they are first needed, and `attribute` does not hand them out."""


def slots_in(kind: type) -> list[Any]:
    classes = [each for each in kind.__mro__ if "__slots__" in vars(each)]
    return [slot for each in classes for slot in vars(each).values() if type(slot) is types.MemberDescriptorType]


def read(slot: Any, thing: Any) -> list[Any]:
    try:
        return [slot.__get__(thing)]
    except (AttributeError, ValueError):  # it is empty
        return []


def slots_of(thing: Any) -> list[tuple[Any, list[Any]]]:
    return [(slot, read(slot, thing)) for slot in slots_in(type(thing))]


def attributes_of(thing: Any) -> dict[str, Any]:
    with suppress(AttributeError):  # some of Python's classes have room for a dict, and do not show it
        return object.__getattribute__(thing, "__dict__") if type(thing).__dictoffset__ else {}
    return {}


def native_of(kind: type) -> Any:
    """The class of Python's that lays out the instances."""
    return next(each for each in kind.__mro__ if each in NATIVE)


class Filed(dict[Any, Any]):
    """A Flag's members by value. It files its combinations as they come up, which must not show."""

    def __getitem__(self, value: Any) -> Any:
        if not isinstance(value, int | str):
            refuse("looks a flag up by something other than an int, which works only once that flag has come up")
        return super().__getitem__(value)

    def noted(self) -> list[Any]:
        return [x for x in self.values() if attributes_of(x).keys() - {"_value_", "_name_", "_inverted_"}]


def contents_of(thing: Any) -> list[Any]:
    """All that a step could change about a copy, one level deep."""
    if type(thing) is types.CellType:
        return read(types.CellType.cell_contents, thing)
    if type(thing) is Set:
        return members(thing)
    if type(thing) is Filed:
        return thing.noted()
    native = native_of(type(thing))
    found = [each for slot, content in slots_of(thing) for each in (slot, *content)]
    found += [each for pair in attributes_of(thing).items() if pair[0] not in _CACHES for each in pair]
    if issubclass(native, dict):
        found += [thing.default_factory] if native is collections.defaultdict else []
        return [*found, *dict.keys(thing), *(each for pair in native.items(thing) for each in pair)]
    if native is collections.deque:
        found.append(sys.intern(str(thing.maxlen)))
    if native in (list, collections.deque):
        return found + list(native.__iter__(thing))
    return found


def has_lost_a_key(table: Any) -> bool:
    """Its copy would find that key again."""
    native: Any = next(each for each in (dict, set, frozenset) if issubclass(type(table), each))
    return not all(type(key) in IMMUTABLE or native.__contains__(table, key) for key in native.__iter__(table))
