"""What `select`, `evict`, `best`, `+` and `-` do to knapsacks of any number of single copies.

A knapsack is a list of pieces: items, and aggregates of light items. An operation may split an aggregate, in all
knapsacks at once, so pieces never overlap. It guesses its result, and then requires what is true of the real one.
Some path therefore follows each real run, whichever way its ties fall. Other paths may follow none.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from itertools import count
from typing import Any

from hoard.items import Entries, Item, Knapsack
from hoard.rules import Game
from models.encoding.abstraction import AbstractKnapsack, Holders, aggregates_of, entered, look_inside
from models.encoding.faults import Ending
from models.encoding.paths import Fork
from models.encoding.promises import promised
from models.encoding.purity import is_pure
from models.encoding.shapes import Aggregate, Dense
from models.encoding.symbols import MOST_CASES, Number, SymbolicItem, number, polynomial_of, root_of
from models.encoding.unknowns import ARRIVING, Unknown
from models.encoding.world.attributes import NUMBERS
from models.encoding.world.running import now
from models.logic.formulas import (
    Formula,
    all_of,
    any_of,
    at_most,
    equal,
    implies,
    less,
    negation,
    substitution,
    variables,
)
from models.logic.polynomials import ZERO, Polynomial, term, total
from models.logic.variables import Kind, Role, Variable, declared

Piece = Aggregate | Unknown
Key = Callable[[Item], Any]
MOST_LISTED = 4


def by_density(item: Unknown) -> list[tuple[Formula, Dense]]:
    """An item is denser than 1, as dense, or less so. Each case is stated for its density and for its value."""
    density, weight, value = item.density, item.weight, item.value
    return [
        (all_of([less(1, density), less(weight, value)]), Dense(weight, weight, value - weight, value)),
        (all_of([equal(1, density), equal(weight, value)]), Dense(ZERO, weight, ZERO, value)),
        (all_of([less(density, 1), less(value, weight)]), Dense(ZERO, ZERO, ZERO, value)),
    ]


@lru_cache(256)
def _said_of(light: Formula, item: Unknown) -> Formula:
    return substitution({ARRIVING: item.weight})(light)


def _without(whole: Aggregate, part: Aggregate) -> Aggregate:
    dense = None
    if whole.dense and part.dense:
        (a, b, c, dearest), (x, y, z, _) = whole.dense, part.dense
        dense = Dense(a - x, b - y, c - z, dearest)
    return Aggregate(whole.weight - part.weight, whole.value - part.value, dense)


def _components(rank: Any) -> tuple[Any, ...]:
    return rank if type(rank) is tuple else (rank,)


class Contracts:
    """For one path. `light` speaks of the arriving item's weight, and is true of every item in an aggregate."""

    def __init__(self, path: Fork, game: Game, light: Formula, ranks_tuples: bool) -> None:
        self._ranks_tuples = ranks_tuples
        self._path, self._game, self._general, self.light = path, game, game.general, light
        self._parts: dict[Piece, list[Piece]] = {}
        self._size, self._labels, self._calling = cache(self._new_size), count(), False

    def select(self, knapsack: Knapsack, predicate: Key) -> Knapsack:
        return self._knapsack([piece for piece in self._pieces(knapsack) if self._satisfies(piece, predicate)])

    def best(self, knapsack: Knapsack, key: Key) -> Item:
        """It is one of the items, and no other is greater by the key."""
        best, others = self._one_of(knapsack)
        bar = self._bar(key, best)
        for piece in others:
            self._require(self._rank(key, self._witness(piece, densest=True)) <= bar)
        return SymbolicItem(self._path, best)

    def evict(self, knapsack: Knapsack, key: Key) -> Knapsack:
        """What is kept fits, but not with the last item dropped, whose key lies between theirs and the rest's."""
        if knapsack.weight <= 1:
            return knapsack
        last, others = self._one_of(knapsack)
        bar, kept = self._bar(key, last), []
        for piece in others:
            halved = isinstance(piece, Aggregate) and self._path.choose()
            for part, keep in self._halves(piece) if halved else [(piece, self._path.choose())]:
                rank = self._rank(key, self._witness(part, densest=not keep))
                self._require(rank >= bar if keep else rank <= bar)
                kept += [part] * keep
        weight = total(piece.weight for piece in kept)
        self._assume(at_most(weight, 1), less(1, weight + last.weight))
        return self._knapsack(kept)

    def listed(self, knapsack: Knapsack, ordered: bool) -> list[Item]:
        """Each copy, if none is in an aggregate. No order is known, so if it matters every one is tried."""
        pieces = self._pieces(knapsack)
        if len(pieces) > MOST_LISTED or not all(isinstance(piece, Unknown) for piece in pieces):
            look_inside(self._path)
        items = []
        while pieces:
            piece = pieces.pop(next((i for i in range(len(pieces) - 1) if ordered and self._path.choose()), -1))
            items.append(SymbolicItem(self._path, piece))  # type: ignore[arg-type]
        return items  # type: ignore[return-value]

    def joined(self, one: Knapsack, other: Knapsack) -> Knapsack:
        return self._knapsack(self._pieces(one) + self._pieces(other))

    def without(self, whole: Knapsack, part: Knapsack) -> Knapsack:
        there, needed = Counter(self._pieces(whole)), Counter(self._pieces(part))
        return self._knapsack((there - needed).elements()) if needed <= there else look_inside(self._path)

    def heavy(self, item: Unknown) -> Formula:
        return negation(_said_of(self.light, item))

    def refined(self, knapsack: Knapsack) -> Knapsack:
        """The same, in the pieces that there are by now."""
        return self._knapsack(self._pieces(knapsack))

    def regrouped(
        self, knapsacks: Sequence[Knapsack], apart: set[Unknown]
    ) -> tuple[dict[Holders, Aggregate], list[Entries]]:
        """As `abstraction.regrouped`, with the items that are not light kept apart too, the lightest first."""
        holders: dict[tuple[Piece, int], list[int]] = defaultdict(list)
        for position, knapsack in enumerate(knapsacks):
            for piece, copies in Counter(self._pieces(knapsack)).items():
                for copy in range(copies):
                    holders[piece, copy].append(position)
        groups, items = defaultdict(list), [list[Piece]() for _ in knapsacks]
        for (piece, _), positions in holders.items():
            if isinstance(piece, Aggregate) or (piece not in apart and self._path.decide(_said_of(self.light, piece))):
                groups[tuple(positions)].append(self._size(piece))
            else:
                for position in positions:
                    items[position].append(piece)
        merged = {key: self._merged(group) for key, group in sorted(groups.items())}
        by_weight = (sorted(each, key=lambda item: number(self._path, item.weight)) for each in items)
        return merged, [entered(self._knapsack(each)) for each in by_weight]

    def _pieces(self, knapsack: Knapsack) -> list[Piece]:
        pieces: list[Piece] = list(aggregates_of(knapsack))
        for item, copies in entered(knapsack):
            times = polynomial_of(copies).rational
            if self._calling or type(item) is not SymbolicItem or times is None or not 0 <= times <= MOST_CASES:
                look_inside(self._path)
            pieces += [item.unknown] * int(times)
        while any(piece in self._parts for piece in pieces):
            pieces = [part for piece in pieces for part in self._parts.get(piece, [piece])]
        return look_inside(self._path) if self._calling else pieces

    def _knapsack(self, pieces: Iterable[Piece]) -> Knapsack:
        path, pieces = self._path, list(pieces)
        weight, value = total(piece.weight for piece in pieces), total(piece.value for piece in pieces)
        items = Counter(piece for piece in pieces if isinstance(piece, Unknown))
        entries = tuple((SymbolicItem(path, item), number(path, ZERO + n, whole=True)) for item, n in items.items())
        aggregates = tuple(piece for piece in pieces if isinstance(piece, Aggregate))
        return AbstractKnapsack(path, number(path, weight), number(path, value), aggregates, entries, False)

    def _require(self, holds: bool) -> None:
        if not holds:
            self._path.abandon(Ending.WRONG_GUESS, "")

    def _assume(self, *conditions: Formula) -> None:
        self._require(self._path.assume(all_of(conditions)))

    def _fresh(self, kind: Kind) -> Variable:
        return declared(kind, f"c{next(self._labels)}", Role.LOCAL)

    def _fresh_dense(self, dearest: Polynomial) -> Dense:
        return Dense(term(self._fresh(Kind.REAL)), term(self._fresh(Kind.REAL)), term(self._fresh(Kind.VALUE)), dearest)

    def _new_size(self, piece: Piece) -> Aggregate:
        if isinstance(piece, Aggregate):
            return piece
        if not self._general:
            return Aggregate(piece.weight, piece.value)
        dense = self._fresh_dense(piece.value)
        self._assume(any_of(all_of([case, *map(equal, dense, sums)]) for case, sums in by_density(piece)))
        return Aggregate(piece.weight, piece.value, dense)

    def _merged(self, sizes: list[Aggregate]) -> Aggregate:
        dense = None
        if self._general:
            above, level, surplus, bounds = zip(*(size.dense or () for size in sizes), strict=True)
            dearest = term(self._fresh(Kind.VALUE))
            self._assume(*(at_most(each, dearest) for each in bounds), any_of(equal(each, dearest) for each in bounds))
            dense = Dense(total(above), total(level), total(surplus), dearest)
        return Aggregate(total(size.weight for size in sizes), total(size.value for size in sizes), dense)

    def _member(self, aggregate: Aggregate) -> Unknown:
        """Any of its items."""
        item = Unknown(self._fresh(Kind.WEIGHT), self._general)
        bounds = [at_most(item.weight, aggregate.weight), at_most(item.value, aggregate.value)]
        dearest = [at_most(item.value, aggregate.dense.dearest)] if aggregate.dense else []
        self._assume(_said_of(self.light, item), promised(self._game, item), *bounds, *dearest)
        return item

    def _witness(self, piece: Piece, densest: bool) -> Unknown:
        """Its densest item, or its least dense. What is true of all its items is true of this one."""
        if isinstance(piece, Unknown):
            return piece
        item = self._member(piece)
        if dense := piece.dense:
            side, weight = (item.density - 1, ZERO) if densest else (-item.density + 1, piece.weight)
            weak, strict = (dense.above, dense.level) if densest else (dense.level, dense.above)
            self._assume(implies(at_most(side, 0), equal(weak, weight)), implies(less(side, 0), equal(strict, weight)))
        return item

    def _one_of(self, knapsack: Knapsack) -> tuple[Unknown, list[Piece]]:
        """Any one item of a knapsack that is not empty, and the rest."""
        pieces = self._pieces(knapsack)
        if any(isinstance(piece, Aggregate) and copies > 1 for piece, copies in Counter(pieces).items()):
            look_inside(self._path)
        piece = pieces.pop(next((i for i in range(len(pieces) - 1) if self._path.choose()), -1))
        if isinstance(piece, Unknown):
            return piece, pieces
        item = self._member(piece)
        rest = _without(piece, self._size(item))
        if self._path.choose():
            self._assume(rest.well_formed)
            self._parts[piece] = [item, rest]
            return item, [*pieces, rest]
        self._assume(*(equal(each, 0) for each in (rest.weight, rest.value, *(rest.dense or ())[:3])))
        self._parts[piece] = [item]
        return item, pieces

    def _halves(self, whole: Any) -> list[tuple[Piece, bool]]:
        """Any part of an aggregate, to be kept; and the rest, of one item or more."""
        weight = term(self._fresh(Kind.POSITIVE))
        value = term(self._fresh(Kind.POSITIVE_VALUE)) if self._general else weight
        part = Aggregate(weight, value, whole.dense and self._fresh_dense(whole.dense.dearest))
        self._parts[whole] = [part, rest := _without(whole, part)]
        self._assume(part.well_formed, rest.well_formed)
        return [(part, True), (rest, False)]

    def _call(self, function: Key, item: Unknown) -> Any:
        """A real run calls it more often and in another order, so it must have no effect, and raise no error.

        Nor may it go through a set: each call gets an order of its own, so no guess might be the greatest.
        """
        self._calling, pick = True, now.pick
        now.pick = lambda among: look_inside(self._path) if among > 1 else 0
        try:
            pure = is_pure(function)
            result = function(SymbolicItem(self._path, item)) if pure else None
            pure = pure and is_pure(function)
        except Exception:
            pure = False
        finally:
            now.pick = pick
        self._calling = False
        return result if pure else look_inside(self._path)

    def _rank(self, key: Key, item: Unknown) -> Any:
        rank = self._call(key, item)
        kinds = set(map(type, _components(rank) if self._ranks_tuples else [rank]))
        return rank if kinds <= {*NUMBERS, Number} - {float} else look_inside(self._path)

    def _bar(self, key: Key, item: Unknown) -> Any:
        """Every item is ranked on some path, as the one that is picked. Its rank must compare with that of any other.

        Exact numbers with one kind of root are totally ordered, and so are tuples of them.
        """
        if type(rank := self._rank(key, item)) is tuple or root_of(rank):
            other = self._rank(key, Unknown(self._fresh(Kind.WEIGHT), self._general))
            roots = set(filter(None, map(root_of, (*_components(rank), *_components(other)))))
            if (type(rank) is tuple) != (type(other) is tuple) or len(roots) > 1:
                look_inside(self._path)
        return rank

    def _satisfies(self, piece: Piece, predicate: Key) -> bool:
        """For an aggregate, the predicate must take one course on all light items."""
        if isinstance(piece, Unknown):
            return bool(self._call(predicate, piece))
        item, guard = Unknown(self._fresh(Kind.WEIGHT), self._general), self._path.guard
        position = len(guard)
        guard.append(_said_of(self.light, item))
        answer = bool(self._call(predicate, item))
        del guard[position]
        return answer if variables(all_of(guard[position:])).isdisjoint(item.variables) else look_inside(self._path)
