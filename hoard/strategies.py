"""What an algorithm is: a step, a step with declared memory, or a choice among them, by chance or by advice."""

import sys
from collections.abc import Callable, Iterable
from copy import deepcopy
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from types import FunctionType, MethodType
from typing import Any

from hoard.errors import BadInput
from hoard.items import Item, Knapsack
from hoard.numbers import Count, exact, native

Step = Callable[[Knapsack, Item], Knapsack]


@dataclass(frozen=True)
class Remembering:
    """A step that also takes and returns its memory. Make one with `remembers`."""

    step: Callable[[Knapsack, Item, Any], tuple[Knapsack, Any]]
    initial: Any

    def __reduce__(self) -> tuple[Any, ...]:
        """The function goes as any other does: by name, or with cloudpickle by value where its name will not do.

        As a decorator, `remembers` takes the function's name. So the function is told where it is found now.
        """
        name, holder = _holder(self.step)
        if holder:
            self.step.__qualname__ = f"{name}.step"
        return _unpickled, (self.step, self.initial, holder is self)

    # Copying must not go through `__reduce__`: a step may copy, and may change nothing.

    def __copy__(self) -> "Remembering":
        return Remembering(self.step, self.initial)

    def __deepcopy__(self, copies: dict[int, Any]) -> "Remembering":
        return Remembering(deepcopy(self.step, copies), deepcopy(self.initial, copies))


class _Method(Remembering):
    """`remembers` on a method, which gets its object as any other does."""

    def __get__(self, instance: Any, owner: Any = None) -> Remembering:
        return self if instance is None else Remembering(MethodType(self.step, instance), self.initial)


def _is_method(step: Any) -> bool:
    return type(step) is FunctionType and step.__code__.co_argcount >= 4 and step.__code__.co_varnames[0] == "self"


def _holder(step: Any) -> tuple[str, Remembering | None]:
    """The name and the object that stand in the step's place in its module, if `remembers` has taken that place."""
    names = getattr(step, "__qualname__", "").split(".")
    found: Any = sys.modules.get(getattr(step, "__module__", ""))
    for depth, name in enumerate(names, 1):
        if isinstance(found := getattr(found, name, None), Remembering) and found.step is step:
            return ".".join(names[:depth]), found
    return "", None


def _unpickled(step: Any, initial: Any, named: bool) -> Remembering:
    return (_holder(step)[1] if named else None) or Remembering(step, initial)


Strategy = Step | Remembering


def remembers(initial: Any) -> Callable[[Callable[[Knapsack, Item, Any], tuple[Knapsack, Any]]], Remembering]:
    """Declare memory: the decorated step maps (held, item, memory) to (knapsack, memory), starting from `initial`.

    Memory is None, a bool, a string, an enum member, a number, an item, a knapsack, or a tuple of these.
    """
    return lambda step: (_Method if _is_method(step) else Remembering)(step, remembered(initial))


def remembered(memory: Any) -> Any:
    """The memory with its numbers made exact, so that later arithmetic on them cannot round."""
    if (kind := type(memory)) is bool:
        return memory
    if issubclass(kind, (Item, Knapsack, Enum)):
        return memory
    if issubclass(kind, tuple):
        return tuple.__new__(kind, map(remembered, memory))
    kind = type(memory := native(memory))
    return Count(memory) if kind is int else exact(memory) if kind is Fraction else memory


@dataclass(frozen=True, init=False)
class Mixture:
    """A randomized algorithm: one strategy is drawn before the first item. Its gain is the exact expectation."""

    parts: tuple[tuple[Fraction, Strategy], ...]

    def __init__(self, parts: Iterable[tuple[Fraction | float, "Algorithm"]]) -> None:
        flat: list[tuple[Fraction, Strategy]] = []
        for part in parts:
            if not isinstance(part, tuple | list) or len(part) != 2:
                raise BadInput("a Mixture takes a list of (probability, step) pairs")
            probability = Fraction(exact(part[0]))
            if probability < 0:
                raise BadInput(f"a probability cannot be negative: {probability}")
            if isinstance(part[1], Advice):
                raise BadInput("a Mixture cannot hold an Advice")
            flat += [(probability * share, strategy) for share, strategy in strategies(part[1]) if probability]
        if (total := sum(probability for probability, _ in flat)) != 1:
            raise BadInput(f"the probabilities of a Mixture sum to {total}, not 1")
        object.__setattr__(self, "parts", tuple(flat))


@dataclass(frozen=True, init=False)
class Advice:
    """An oracle that knows the instance picks one strategy before the first item. The gain is their greatest."""

    strategies: tuple[Strategy, ...]

    def __init__(self, steps: Iterable["Algorithm"]) -> None:
        given = list(steps) if isinstance(steps, Iterable) else []
        if not given or any(isinstance(each, Mixture) for each in given):
            raise BadInput("an Advice takes a list of one or more steps, and no Mixture")
        object.__setattr__(self, "strategies", tuple(strategy for each in given for _, strategy in strategies(each)))


Algorithm = Strategy | Mixture | Advice


def strategies(algorithm: Algorithm) -> tuple[tuple[Fraction, Strategy], ...]:
    """Any algorithm as (probability, deterministic strategy) pairs. With advice, each probability is 1."""
    if isinstance(algorithm, Advice):
        return tuple((Fraction(1), strategy) for strategy in algorithm.strategies)
    if isinstance(algorithm, Mixture):
        return algorithm.parts
    if not (callable(algorithm) or isinstance(algorithm, Remembering)):
        raise BadInput(f"an algorithm is a function, a Mixture or an Advice, not a {type(algorithm).__name__}")
    return ((Fraction(1), algorithm),)


def probabilities_of(algorithm: Algorithm) -> list[Fraction]:
    return [probability for probability, _ in strategies(algorithm)]


def is_advised(probabilities: Iterable[Fraction]) -> bool:
    """Whether these are the probabilities of an `Advice` that has a choice."""
    return sum(probabilities) > 1


def name_of(algorithm: Algorithm) -> str:
    """A name to show for the algorithm."""
    if isinstance(algorithm, Advice):
        return f"the best of {', '.join(map(name_of, algorithm.strategies))}"
    if isinstance(algorithm, Mixture):
        return f"mixture of {', '.join(name_of(strategy) for _, strategy in algorithm.parts)}"
    step = algorithm.step if isinstance(algorithm, Remembering) else algorithm
    return getattr(getattr(step, "func", step), "__name__", type(step).__name__)


def initial_memory(strategy: Strategy) -> Any:
    """A new tuple each time, so that nothing can be left on it for the next run."""
    return remembered(strategy.initial) if isinstance(strategy, Remembering) else None


def move(strategy: Strategy, held: Knapsack, item: Item, memory: Any) -> tuple[Knapsack, Any]:
    """One step, with or without memory. Whether it is legal is left to the caller."""
    if not isinstance(strategy, Remembering):
        return strategy(held, item), None
    result = strategy.step(held, item, memory)
    if not isinstance(result, tuple) or len(result) != 2:
        raise BadInput("a step with memory must return a pair (knapsack, memory)")
    return result[0], remembered(result[1])
