"""A family of strategies, and the names by which its members are written down."""

from collections.abc import Mapping, Sequence
from typing import Any

from hoard.errors import BadInput
from hoard.strategies import Advice, Mixture, Remembering, Strategy
from verify.loading import Loaded, loaded_anything

Family = Mapping[Any, Strategy] | Sequence[Strategy] | str
Named = list[tuple[str, Strategy]]
MOST_MEMBERS = 100_000


def family_name(family: Family) -> str:
    return family if isinstance(family, str) else "family"


def members_of(family: Family) -> tuple[Named, list[Loaded]]:
    """Each with the expression that picks it out, and their load. A name is loaded afresh on every call.

    >>> [name for family in ({"a": max, (1, 2): min}, [max]) for name, _ in members_of(family)[0]]
    ["family['a']", 'family[(1, 2)]', 'family[0]']
    """
    code = loaded_anything(family) if isinstance(family, str) else None
    name, found = family_name(family), code.algorithm if code else family
    if not isinstance(found, Mapping | Sequence) or isinstance(found, str):
        raise BadInput(f"{name} must be a dict or a list of strategies, not a {type(found).__name__}")
    if not 1 <= len(found) <= MOST_MEMBERS:
        raise BadInput(f"{name} has {len(found)} members; a family has from 1 to {MOST_MEMBERS}")
    pairs = found.items() if isinstance(found, Mapping) else enumerate(found)
    named = [(f"{name.rpartition(':')[2]}[{key!r}]", member) for key, member in pairs]
    for label, member in named:
        if isinstance(member, Mixture | Advice) or not (callable(member) or isinstance(member, Remembering)):
            raise BadInput(f"{label} must be one deterministic strategy, not a {type(member).__name__}")
    return named, [code] if code else []
