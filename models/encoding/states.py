"""From a shape to the Python value that stands for all its states, and back."""

import enum
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from typing import Any

from hoard.items import EMPTY, Item, Knapsack
from hoard.numbers import Count, Exact, exact
from hoard.rules import Game
from hoard.surds import Surd
from models.encoding.abstraction import AbstractKnapsack, Holders, entered, is_listed, leaves, regrouped
from models.encoding.paths import Fork
from models.encoding.shapes import NOTHING, Aggregate, Amount, Constant, Dense, Entry, Packing, Record, Shape
from models.encoding.symbols import MOST_CASES, Number, SymbolicItem, fraction_of, number, polynomial_of, root_of
from models.encoding.unknowns import Unknown
from models.logic.formulas import TRUE, Formula, all_of, at_most, substitution
from models.logic.polynomials import ONE, Polynomial, constant, degree, term, total
from models.logic.variables import SCALING, Kind, Variable, declared

FEWEST_TO_ORDER = 3


class Builder:
    """If `abstract`, its knapsacks show only their weight and value."""

    def __init__(self, path: Fork, abstract: bool) -> None:
        self._path, self._abstract = path, abstract
        self._items: dict[Unknown, SymbolicItem] = {}

    def build(self, shape: Shape) -> Any:
        match shape:
            case Constant(value):
                return value
            case Amount(name, whole, root):
                return Number(self._path, term(name), whole=whole, root=root)
            case Unknown():
                return self._items.setdefault(shape, SymbolicItem(self._path, shape))
            case Record(kind, fields):
                return tuple.__new__(kind, map(self.build, fields))
            case Packing():
                return self._knapsack(shape)
        raise TypeError(f"{shape} is no Python value")

    def _knapsack(self, shape: Packing) -> Knapsack:
        if shape == NOTHING and not self._abstract:
            return EMPTY
        weight, value = number(self._path, shape.weight), number(self._path, shape.value)
        entries = tuple((self.build(item), number(self._path, copies, whole=True)) for item, copies in shape.entries)
        if self._abstract or not shape.listed:
            return AbstractKnapsack(self._path, weight, value, shape.aggregates, entries, shape.listed)
        return object.__new__(Knapsack)._hold(entries, weight, value)


class Describer:
    """Finds a value's shape, and in `bindings` what the shape's variables stand for."""

    def __init__(self, path: Fork, game: Game) -> None:
        self.bindings: dict[Variable, Polynomial] = {}
        self.rooms: tuple[Fraction, ...] = ()
        self._path, self._game = path, game
        self._items: dict[Unknown, Unknown] = {}
        self._numbers = 0
        self._counts: dict[Polynomial, Variable] = {}
        self._aggregated: Iterator[tuple[Knapsack, Packing]] | None = None

    def _bind(self, kind: Kind, value: Polynomial) -> Variable:
        if kind is Kind.COUNT and self._path.unmerged and value in self._counts:
            return self._counts[value]
        self._numbers += 1
        self.bindings[name := declared(kind, f"n{self._numbers}")] = value
        self._counts |= {value: name} if kind is Kind.COUNT else {}
        return name

    def _item(self, item: Item) -> Unknown:
        if type(item) is not SymbolicItem:
            self._path.refuse("keeps an item that it made itself; remember its weight and value as numbers instead")
        next_one = Unknown(declared(Kind.WEIGHT, str(len(self._items) + 1)), self._game.general, self.rooms)
        kept = self._items.setdefault(item.unknown, next_one)
        self.bindings.update(zip(kept.variables, map(term, item.unknown.variables), strict=True))
        for room, count in kept.counts.items():
            self.bindings[count] = self._path.floor(constant(room), item.unknown.weight)
        return kept

    def _amounts(self, kind: Kind, sizes: dict[Holders, Polynomial]) -> dict[Holders, Polynomial]:
        """The first variable is the sum over the first knapsack, so one lemma about it serves however that is split."""
        first, *others = [holders for holders in sizes if 0 in holders] or [()]
        whole = term(self._bind(kind, total(sizes[each] for each in (first, *others)))) if first else ONE
        amounts = {holders: term(self._bind(kind, size)) for holders, size in sizes.items() if holders != first}
        return amounts | ({first: whole - total(amounts[each] for each in others)} if first else {})

    def aggregate(self, state: Any, always: bool) -> None:
        """Prepare to describe this state. Its items are merged once an abstract knapsack was added to, or `always`."""
        knapsacks = [leaf for leaf in leaves(state) if isinstance(leaf, Knapsack)]
        contracts = self._path.contracts
        always = (always and len(knapsacks) > 1) or (contracts and contracts.light != TRUE)
        if all(map(is_listed, knapsacks)) and not always:
            return
        remembered = {leaf.unknown for leaf in leaves(state) if type(leaf) is SymbolicItem}
        sizes, entries = (contracts.regrouped if contracts else partial(regrouped, self._path))(knapsacks, remembered)
        values = weights = self._amounts(Kind.POSITIVE, {holders: size.weight for holders, size in sizes.items()})
        if self._game.general:
            values = self._amounts(Kind.POSITIVE_VALUE, {holders: size.value for holders, size in sizes.items()})
        kinds = Kind.REAL, Kind.REAL, Kind.VALUE, Kind.VALUE
        aggregates = {
            key: Aggregate(
                weights[key], values[key], size.dense and Dense(*map(term, map(self._bind, kinds, size.dense)))
            )
            for key, size in sizes.items()
        }
        packings = []
        for position, others in enumerate(entries):
            own = tuple(each for holders, each in aggregates.items() if position in holders)
            listing = tuple(self._entry(*entry) for entry in others)
            items = [entry.item for entry in listing] if contracts else []
            facts = [*(contracts.heavy(x) for x in items), *(at_most(x.weight, y.weight) for x, y in pairwise(items))]
            packings.append(Packing(listing, own, not (own or others), self._implied(facts)))
        self._aggregated = zip(knapsacks, packings, strict=True)

    def _implied(self, facts: Iterable[Formula]) -> Formula:
        """Those of them that hold of the new state on this path."""
        return all_of(each for each in facts if self._path.implies(substitution(self.bindings)(each)))

    def _entry(self, item: Any, copies: int) -> Entry:
        kept, count = self._item(item), polynomial_of(copies)
        for name in (kept.name.sibling(Kind.MULTIPLICITY), *kept.counts.values()):
            if count == self.bindings[name]:
                return Entry(kept, term(name))
        few = count.rational is not None and count.rational <= MOST_CASES
        return Entry(kept, count if few else term(self._bind(Kind.COUNT, count)))

    def packing(self, knapsack: Knapsack) -> Packing:
        if self._aggregated:
            expected, packing = next(self._aggregated)
            return packing if expected is knapsack else self._path.refuse("hides a knapsack within its memory")
        entries = tuple(self._entry(item, copies) for item, copies in entered(knapsack))
        if not is_listed(knapsack):
            known = self._implied(at_most(1, copies) for _, copies in entries)
            return Packing(entries, listed=False, known=known, least=0)
        many = len(entries) >= FEWEST_TO_ORDER and type(knapsack) is Knapsack and not self._game.rules.unbounded
        return Packing(entries, known=self._order([item for item, _ in entries]) if many else TRUE)

    def _order(self, items: list[Unknown]) -> Formula:
        keys = ["density", "value", "weight"] if self._game.general else ["weight"]
        for key, listing in product(keys, (items, items[::-1])):
            order = all_of(at_most(*pair) for pair in pairwise(getattr(item, key) for item in listing))
            if self._path.implies(substitution(self.bindings)(order)):
                return order
        return TRUE

    def _number(self, value: Any) -> Shape:
        whole = value.whole if type(value) is Number else isinstance(value, int)
        if type(value) is not Number and not isinstance(value, Surd):
            # Small constants are part of the shape. There are finitely many, so a counter cannot add shapes for ever.
            if abs(value.numerator) <= MOST_CASES and value.denominator <= MOST_CASES:
                return Constant(Count(value) if whole else Exact(exact(value)))
        top, bottom = fraction_of(value)
        degrees = {degree(monomial) for monomial, _ in top.terms}
        scales = max(degrees, default=0) > max(degree(monomial) for monomial, _ in bottom.terms)
        kind = Kind.COUNT if whole else Kind.VALUE if scales else Kind.REAL
        if bottom != ONE or degrees - {int(kind in SCALING)}:
            top = self._path.define(kind, top, bottom)
        return Amount(self._bind(kind, top), whole, root_of(value))

    def describe(self, value: Any) -> Shape:
        kind = type(value)
        if value is None or kind in (bool, str, float) or issubclass(kind, enum.Enum) or _is_constant_item(value):
            return Constant(value)
        if kind in (Number, Count, Exact, int, Fraction, Surd):
            return self._number(value)
        if issubclass(kind, Item):
            return self._item(value)
        if issubclass(kind, tuple):
            return Record(kind, tuple(map(self.describe, tuple.__iter__(value))))
        if kind in (Knapsack, AbstractKnapsack):
            return self.packing(value)
        self._path.refuse(
            f"remembers a {kind.__name__}; memory is None, a bool, a string, an enum member, a number, "
            "an item, a knapsack, or a tuple or NamedTuple of these"
        )


def _is_constant_item(value: Any) -> bool:
    return type(value) is Item and Number not in (type(value.weight), type(value.value))
