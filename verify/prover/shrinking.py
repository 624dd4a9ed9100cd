"""Make an instance short and its numbers simple, keeping what it shows. Every candidate is replayed."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

from hoard import BadInput, Item
from hoard.rationals import runs_toward, simplest_between
from models.logic.budget import Budget
from verify.prover.subject import Instance

Shows = Callable[[Instance], bool]
PER_CANDIDATE, FEW, MOST_WORK = 1e-4, 32, 12_000
SMALL = sorted({Fraction(n, d) for d in range(1, 7) for n in range(1, 7)}, key=lambda x: x.numerator + x.denominator)


def shortened(items: Instance, shows: Shows) -> Instance:
    """The instance without the items that it does not need. Of a long one, only some are tried."""
    size, work = len(items) // 2, 0
    while len(items) > FEW and size and work < MOST_WORK:
        for end in range(len(items), 0, -size):
            if (work := work + len(items)) < MOST_WORK and (fewer := items[: max(0, end - size)] + items[end:]):
                items = fewer if shows(fewer) else items
        size //= 2
    return items if len(items) > FEW else _minimal(items, shows)


def _minimal(items: Instance, shows: Shows) -> Instance:
    for index in reversed(range(len(items))):
        if len(items) > 1 and shows(fewer := items[:index] + items[index + 1 :]):
            return _minimal(fewer, shows)
    return items


def _size(number: Fraction) -> int:
    return number.numerator + number.denominator


def _cost(items: Instance) -> int:
    return sum(_size(item.weight) ** 2 + _size(item.value) ** 2 for item in items)


def _simplest(number: Fraction, works: Callable[[Fraction], bool]) -> Fraction:
    """A small fraction that works, or else the simplest in the stretch around the number where all do."""
    if small := next((each for each in SMALL if _size(each) < _size(number) and works(each)), None):
        return small
    return next(
        filter(None, (_first_working(run, lambda x: x == number or works(x)) for run in runs_toward(number))), number
    )


def _first_working(run: tuple[Callable[[int], Fraction], int], works: Callable[[Fraction], bool]) -> Fraction | None:
    at, high = run
    if not (high and works(at(high))):
        return None
    low = 0
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if works(at(middle)) else (middle, high)
    return at(high)


def _base(number: Fraction) -> Fraction:
    return simplest_between(number - Fraction(1, 300), number + Fraction(1, 300))


def _tidied(numbers: list[Fraction]) -> Iterator[dict[Fraction, Fraction]]:
    """Each as a simple fraction plus a multiple of one ε, for ever smaller ε."""
    bases = {x: _base(x) for x in numbers}
    offsets = sorted({abs(x - base) for x, base in bases.items()} | {Fraction(0)})
    for step in (Fraction(1, digit * 10**power) for power in range(1, 8) for digit in (1, 3)):
        yield {x: base + offsets.index(abs(x - base)) * (step if x > base else -step) for x, base in bases.items()}


def _together(items: Instance, general: bool) -> Iterator[Instance]:
    """All numbers at once: rounded to one denominator, tidied with their values or densities, or rescaled."""
    for grid in (*range(2, 25), 30, 40, 50, 60, 100, 120, 200, 500, 1000, 10**4, 10**5, 10**6):
        weights = [Fraction(max(1, round(item.weight * grid)), grid) for item in items]
        yield tuple(Item(w, item.value if general else w) for w, item in zip(weights, items, strict=True))
    for tidy in _tidied([x for item in items for x in (item.weight, item.value)]):
        with suppress(BadInput):
            yield tuple(Item(tidy[item.weight], tidy[item.value]) for item in items)
    if not general:
        return
    greatest = max(item.density for item in items)
    pairs = [(item.weight, item.density / greatest) for item in items]
    for tidy in _tidied([x for pair in pairs for x in pair]):
        with suppress(BadInput):
            yield tuple(Item(tidy[weight], tidy[weight] * tidy[density]) for weight, density in pairs)
    for unit in {item.value for item in items}:
        for worth in (1, 2, 3, 4, 6, 10, 12, 100):
            values = [item.value / unit * worth for item in items]
            for each in (values, [Fraction(max(1, round(value))) for value in values]):
                yield tuple(Item(item.weight, value) for item, value in zip(items, each, strict=True))


def _changes(item: Item, general: bool) -> list[tuple[Fraction, Callable[[Fraction], Item]]]:
    """A number to simplify, and the item to make of it: the value stays, or follows the weight."""
    by_density = (item.weight, lambda weight: Item(weight, item.density * weight))
    by_value = (item.weight, lambda weight: Item(weight, item.value))
    return [by_value, by_density, (item.value, lambda value: Item(item.weight, value))] if general else [by_density]


def simplified(items: Instance, shows: Shows, general: bool, budget: Budget) -> Instance:
    """The simplest instance found within the budget."""

    def better(candidate: Instance) -> bool:
        budget.charge(PER_CANDIDATE)
        return not budget.spent() and _cost(candidate) < _cost(items) and shows(candidate)

    def with_item(old: Item, make: Callable[[Fraction], Item], number: Fraction) -> Instance:
        """Items that were equal stay so, and an item that filled the room beside this one still does."""
        with suppress(BadInput):
            new = make(number)
            beside = {1 - k * old.weight: 1 - k * new.weight for k in (1, 2)}
            weights = [beside.get(each.weight, each.weight) for each in items]
            return tuple(
                new if each == old else Item(weight, each.value if general else weight)
                for each, weight in zip(items, weights, strict=True)
            )
        return items

    before = 2 * _cost(items)
    while 5 * _cost(items) < 4 * before and not budget.spent():
        before = _cost(items)
        items = next(filter(better, sorted(_together(items, general), key=_cost)), items)
        for index in sorted(range(len(items)), key=lambda index: -_cost(items[index : index + 1])):
            for change in range(3 if general else 1):
                number, make = _changes(items[index], general)[change]
                changed = partial(with_item, items[index], make)
                items = changed(_simplest(number, lambda x, changed=changed: better(changed(x))))  # type: ignore[misc]
    return items
