"""Replay each symbolic path on the real function: at one of its points, and on each boundary of a comparison.

The states are made up from a shape, so they need not be reachable. Encoding and function must agree there as well.
"""

import math
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from hoard.errors import BadInput
from hoard.items import EMPTY, Item, Knapsack
from hoard.numbers import Count, Exact
from hoard.rules import objection
from hoard.silence import silenced
from hoard.strategies import move
from hoard.surds import Surd
from models.encoding.faults import Unencodable
from models.encoding.machines import Move
from models.encoding.players import Player
from models.encoding.shapes import Amount, Constant, Holding, Packing, Record, Shape, items_in, parts
from models.encoding.unknowns import Unknown, arriving
from models.falsifying.branches import on_known_branches
from models.guessing.refinement import rounded
from models.guessing.solutions import model_of
from models.logic.budget import Budget
from models.logic.formulas import (
    Formula,
    all_of,
    at_most,
    atom,
    atoms,
    conjuncts,
    equal,
    implicant,
    monomials,
    negation,
    satisfied,
    variables,
)
from models.logic.polynomials import Polynomial, constant, term
from models.logic.relaxation import Relaxation
from models.logic.variables import INTEGER, UNIT, Kind, Role, Variable
from models.proofs.limits import Values

PER_REPLAY, PATHS_OF_A_SOLVER = 6e-4, 30
_ZERO, _ONE = Exact(0), Exact(1)


def guard_constants(players: Sequence[Player]) -> list[Fraction | Surd]:
    """The numbers that the steps compare a single amount with."""
    guards = (path.guard for player in players for paths in player.explored.values() for path in paths)
    found: dict[Fraction | Surd, None] = {}
    for left in dict.fromkeys(each.left.substituted({UNIT: term()}) for guard in guards for each in atoms(guard)):
        for _, coefficient in (left - left.offset).terms if left.offset.terms else ():
            with suppress(BadInput):  # two kinds of root
                found[abs(_at(left.offset, Values()) / coefficient)] = None
    return list(found)


def replay_paths(player: Player, shapes: Container[Shape], done: set[Any], budget: Budget) -> None:
    """Those from these shapes. Raises `Unencodable` on a difference. `done` gathers what need not be replayed again."""
    explored = player.idle | {shape: each for shape, each in player.explored.items() if shape in shapes}
    new = {shape: paths for shape, paths in explored.items() if (player, shape, len(paths)) not in done}
    if replays := list(_replays(player, new, budget)):
        with on_known_branches(player.world):
            for shape, path, point in replays:
                budget.left()
                _compare(player, shape, path, point)
    done.update((player, shape, len(paths)) for shape, paths in new.items())


def _replays(
    player: Player, explored: Mapping[Shape, Sequence[Move]], budget: Budget
) -> Iterator[tuple[Holding, Move, Values]]:
    solver = None
    for shape, paths in explored.items():
        if isinstance(shape, Holding):
            # A fault needs no replay: a proof shows that no run comes there.
            moves, tried = [each for each in paths if isinstance(each.target, Holding)], set[Formula]()
            for start in range(0, len(moves), PATHS_OF_A_SOLVER):
                solver, some = Relaxation(after=solver), moves[start : start + PATHS_OF_A_SOLVER]
                for path, point in _points(player, shape, some, tried, solver, budget):
                    budget.charge(PER_REPLAY)
                    yield shape, path, point


def _at(polynomial: Polynomial, point: Values) -> Any:
    """As `Polynomial.at`, in the numbers of a real run, which are also quicker."""
    value: Any = _ZERO
    for monomial, coefficient in polynomial.terms:
        product = _ONE * coefficient if coefficient != 1 or not monomial else None
        for name in monomial:
            product = point[name] if product is None else product * point[name]
        value += product
    return value


def _holds(formula: Formula, point: Values) -> bool:
    def true(literal: Any) -> bool:
        return satisfied(literal.relation, _at(literal.left, point))

    return implicant(formula, true) is not None


def _names(player: Player, shape: Holding) -> list[Variable]:
    names = {
        name for item in [*items_in(shape), arriving(player.game)] for name in (*item.variables, *item.counts.values())
    }
    for part in parts(shape):
        if isinstance(part, Packing):
            names |= part.weight.variables | part.value.variables
        elif isinstance(part, Amount):
            names.add(part.name)
    return sorted(name for name in names if name.role is not Role.CONSTANT)


def _points(
    player: Player, shape: Holding, paths: Sequence[Move], tried: set[Formula], solver: Relaxation, budget: Budget
) -> Iterator[tuple[Move, Values]]:
    """With few copies the relaxation is exact, so that its solutions are mostly real points of the path."""
    names, given = _names(player, shape), player.before(shape)
    solver.add(all_of([given, equal(term(UNIT), 1)]))
    known = set(names)
    for name in (each for each in names if each.kind is not Kind.MULTIPLICITY):  # those follow from the weights
        solver.symbol((name,))

    def solutions(wishes: Sequence[Formula]) -> list[Values]:
        """Where the model's products are wrong, either its values or its densities may be right."""
        if not solver.satisfiable(budget, wishes):
            return []
        model = model_of(solver, (m for m in solver.monomials if len(m) < 3 and known.issuperset(m)))
        point = Values({name: _ONE * x for name, x in rounded(names, model).items()} | {UNIT: _ONE})
        densities = {name: _ONE * model.numbers[name,] for name in names if name.kind is Kind.DENSITY}
        return [point, *[Values(point | densities)] * bool(densities)]

    def real(path: Move, points: list[Values]) -> Values | None:
        return next(filter(None, (_followed(path, point) for point in points if _holds(given, point))), None)

    def point_on(path: Move, wishes: Sequence[Formula]) -> Values | None:
        """If the products are wrong, keep the weights and counts. What is left is linear."""
        conditions = conjuncts(path.guard)
        with suppress(BadInput):  # two kinds of root
            points = solutions([*conditions, *wishes])
            if (found := real(path, points)) or not points:
                return found
            fixed = {name: constant(points[0][name]) for name in names if name.kind in (Kind.WEIGHT, *INTEGER)}
            products = [term(*m) for m in monomials(all_of([given, path.guard])) if not fixed.keys().isdisjoint(m)]
            return real(path, solutions([*conditions, *wishes, *(equal(x, x.substituted(fixed)) for x in products)]))
        return None

    for path in paths:
        counts = [name for name in sorted(variables(all_of([given, path.guard]))) if name.kind in INTEGER]
        few = all_of(at_most(term(name), solver.exact_counts) for name in counts)
        boundaries = dict.fromkeys(atom("=", each.left) for each in atoms(path.guard) if each.relation == "<=")
        points: list[Values | None] = []
        for boundary in (each for each in boundaries if each not in tried):
            if point := point_on(path, [few, boundary]):
                points.append(point)
                tried.update(each for each in boundaries if _holds(each, point))
        points.append(point_on(path, [few, *map(negation, boundaries)]) or (None if points else point_on(path, [])))
        yield from ((path, point) for point in points if point)


def _followed(path: Move, point: Values) -> Values | None:
    """The point with the path's own variables, if the path is taken there."""
    point = Values(point)
    try:
        for name, top, bottom, floor in path.locals:
            exact = _at(top, point) / _at(bottom, point)
            point[name] = _ONE * math.floor(exact) if floor else exact
        return point if _holds(path.guard, point) else None
    except (ZeroDivisionError, BadInput):
        return None


class _Real:
    """The real value of a shape at a point. An aggregate becomes copies of one item."""

    def __init__(self, player: Player, point: Values) -> None:
        self._original, self._point = player.world.original, point
        self._items: dict[Unknown, Item] = {}

    def of(self, shape: Shape) -> Any:
        match shape:
            case Constant(value):
                return self._original(value)
            case Amount(name, whole):
                return Count(self._point[name]) if whole else self._point[name]
            case Unknown():
                weight, value = _at(shape.weight, self._point), _at(shape.value, self._point)
                return self._items.setdefault(shape, Item(weight, value) if shape.general else Item(weight))
            case Record(kind, fields):
                return tuple.__new__(self._original(kind), map(self.of, fields))
            case Packing(entries, aggregates):
                packed = EMPTY
                for weight, value in ((_at(w, self._point), _at(v, self._point)) for w, v, _ in aggregates):
                    packed = packed.add(Item(weight / math.ceil(weight), value / math.ceil(weight)), math.ceil(weight))
                for item, copies in entries:
                    packed = packed.add(self.of(item), _at(copies, self._point))
                return packed

    def matches(self, shape: Shape, real: Any) -> bool:
        if isinstance(shape, Record):
            alike = type(real) is self._original(shape.kind) and len(shape.fields) == tuple.__len__(real)
            return alike and all(map(self.matches, shape.fields, tuple.__iter__(real)))
        if isinstance(shape, Packing) and not shape.listed and shape.least:
            sums = _at(shape.weight, self._point), _at(shape.value, self._point)
            return isinstance(real, Knapsack) and (real.weight, real.value) == sums
        expected = self.of(shape)
        if isinstance(shape, Packing):
            return type(real) is Knapsack and real == expected and real.items == expected.items
        return type(real) is type(expected) and (real is expected or real == expected)


def _compare(player: Player, shape: Holding, path: Move, point: Values) -> None:
    before = _Real(player, point)
    try:
        held, item, memory = map(before.of, (shape.held, arriving(player.game), shape.memory))
    except BadInput:  # no real state, such as items that are worth less than nothing
        return
    try:
        with silenced():
            after, remembered = move(player.strategy, held, item, memory)
        difference = objection(player.game.rules, held, item, after)
    except (Exception, SystemExit) as error:
        difference = f"it raises {type(error).__name__}"
    if not difference and isinstance(target := path.target, Holding):
        expected = _Real(player, Values({name: _at(value, point) for name, value in path.bindings}))
        if not (expected.matches(target.held, after) and expected.matches(target.memory, remembered)):
            difference = "it makes another move"
    if difference:
        raise Unencodable(
            f"cannot encode {player.name}: it does one thing on symbols and another on fractions. With {held} held "
            f"and {item} arriving, {difference}"
        )
