"""Runs of a given length: every player's moves, one copy for each arrival.

A place is a shape together with what its variables stand for, such as "filled with the second item". A held item
keeps the variables that it arrived with, so a fact about one of its products is found once.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from hoard.playing import possible_gains
from hoard.rules import Game
from hoard.surds import Surd
from models.encoding.faults import Fault
from models.encoding.machines import Bindings, Move
from models.encoding.players import Player
from models.encoding.promises import fixes_the_unit, multiplied, promised
from models.encoding.shapes import Shape
from models.encoding.unknowns import ARRIVING, Unknown, value_kind
from models.logic.budget import Budget
from models.logic.formulas import (
    FALSE,
    TRUE,
    Flag,
    Formula,
    all_of,
    any_of,
    at_most,
    equal,
    implies,
    less,
    substitution,
    variables,
)
from models.logic.polynomials import ONE, Polynomial, term, total
from models.logic.relaxation import Relaxation
from models.logic.smt import Query
from models.logic.variables import INTEGER, UNIT, Kind, Role, Variable, declared

PER_MOVE = 3e-4


@dataclass(frozen=True)
class Place:
    shape: Shape
    bindings: Bindings


Step = tuple[Bindings, Formula, Move]
"""What the source's variables stand for, the condition for being there, and a move from there."""
Way = tuple[Place | Fault, Formula]
Layer = tuple[list[dict[Place, Flag]], dict[Fault, Formula]]


def arrivals(length: int, game: Game) -> list[Unknown]:
    return [Unknown(declared(Kind.WEIGHT, str(i), Role.SHARED), game.general) for i in range(1, length + 1)]


class Unrolling:
    """`places[n][j]` maps the places of player j after n arrivals to flags. A true flag implies a run to there.

    Besides these definitions the `solver` learns true facts only, so each real run satisfies what it holds.
    """

    def __init__(self, players: Sequence[Player], probabilities: Sequence[Fraction], game: Game) -> None:
        self.players, self.probabilities, self.game = players, probabilities, game
        self.solver = Relaxation()
        self._unit = {UNIT: ONE} if fixes_the_unit(game) else {}
        self.definitions: dict[Flag, Formula] = {}
        self.places: list[list[dict[Place, Flag]]] = []
        self.faults: list[dict[Fault, Formula]] = []
        self._refuted: dict[tuple[Formula, ...], Query] = {}
        first = (self._followed([((), TRUE, player.initially)], index, 0) for index, player in enumerate(players))
        self._add_layer(*self._joined("0", first))

    def extend(self, length: int, budget: Budget) -> None:
        while len(self.places) <= length:
            budget.left()
            self._add_layer(*self._next_layer(budget))

    def _next_layer(self, budget: Budget) -> Layer:
        arrival = len(self.places)
        layer = [
            [(at.bindings, flag, move) for at, flag in places.items() for move in player.moves(at.shape, budget)]
            for player, places in zip(self.players, self.places[-1], strict=True)
        ]
        budget.charge(PER_MOVE * sum(map(len, layer)))
        clock = Budget(budget.deadline)  # the effort is paid. What is built before an interruption is built alike again
        ways = ((way for way in self._followed(own, j, arrival) if clock.left()) for j, own in enumerate(layer))
        return self._joined(str(arrival), ways)

    def _add_layer(self, places: list[dict[Place, Flag]], faults: dict[Fault, Formula]) -> None:
        for item in arrivals(len(self.places), self.game)[-1:] if not self.game.plain else ():
            promise = substitution(self._unit)(promised(self.game, item))
            self.solver.add(all_of([promise, multiplied(self.game, [m for m, _ in self._packed(item)[1].terms])]))
        self.places.append(places)
        self.faults.append(faults)

    def _defined(self, name: str, formula: Formula) -> Flag:
        self.definitions[flag := Flag(name)] = formula
        self.solver.add(implies(flag, formula))
        return flag

    def _joined(self, name: str, of_players: Iterable[Iterable[Way]]) -> Layer:
        places, faults = [], dict[Fault, Formula]()
        for index, own in enumerate(of_players):
            ways: dict[Place | Fault, list[Formula]] = defaultdict(list)
            for target, way in own:
                ways[target].append(way)
            flags: dict[Place, Flag] = {}
            for target, alternatives in ways.items():
                if isinstance(target, Fault):
                    faults[target] = any_of([faults.get(target, FALSE), *alternatives])
                else:
                    flags[target] = self._defined(f"at.{index}.{name}.{len(flags)}", any_of(alternatives))
            places.append(flags)
        return places, faults

    def _followed(self, steps: Sequence[Step], index: int, arrival: int) -> Iterator[Way]:
        return _followed(steps, arrival, f"{index}.{arrival}", self._unit)

    def refutation(self, name: str, goal: Sequence[Formula], budget: Budget) -> Query | None:
        """The query that shows that no run meets the goal. If there is none, the solver is left with its solution."""
        if (key := tuple(goal)) not in self._refuted and not self.solver.satisfiable(budget, goal):
            self._refuted[key] = self.solver.query(name)
        return self._refuted.get(key)

    def faulty(self, length: int) -> Formula:
        """Some player has no legal move at this arrival."""
        return any_of(self.faults[length].values())

    def gain(self, length: int) -> tuple[Polynomial, Formula]:
        """The algorithm's gain after so many arrivals, and the formula that gives its variables their values."""
        gains, meanings = [], []
        for index, (player, places) in enumerate(zip(self.players, self.places[length], strict=True)):
            gains.append(gain := term(declared(value_kind(self.game), "gain", owner=f"{index}.{length}")))
            there = ((flag, player.gain(at.shape).substituted(dict(at.bindings))) for at, flag in places.items())
            meanings.append(any_of(all_of([flag, equal(gain, value)]) for flag, value in there))
        gain, *others = possible = possible_gains(self.probabilities, gains)
        if others:
            gain = term(declared(value_kind(self.game), "best", owner=str(length)))
            meanings += [*(at_most(each, gain) for each in possible), any_of(equal(each, gain) for each in possible)]
        return gain, all_of(meanings)

    def exceeding(self, ratio: Fraction | Surd, length: int, or_equal: bool = False) -> Formula:
        """Some packing of the first `length` items is worth more than `ratio` times the expected gain."""
        gain, meaning = self.gain(length)
        weights, values, allowed = zip(*(self._packed(item) for item in arrivals(length, self.game)), strict=True)
        value = total(values)
        # Every comparison survives scaling all values and their unit together, so a positive gain may be 1.
        scale = any_of([equal(gain, 1), equal(gain, 0)]) if self.game.general and not self._unit else TRUE
        beaten = all_of([at_most(gain * ratio, value), less(0, value)]) if or_equal else less(gain * ratio, value)
        return all_of([meaning, *allowed, at_most(total(weights), self.game.capacity), beaten, scale])

    def _packed(self, item: Unknown) -> tuple[Polynomial, Polynomial, Formula]:
        """Weight and value of the optimum's copies of the item, and what the rules say of them."""
        if self.game.rules.unbounded:
            copies = term(item.name.sibling(Kind.COUNT))
            return copies * item.weight, copies * item.value, at_most(0, copies)
        weight, value = (term(item.name.sibling(kind)) for kind in (Kind.REAL, value_kind(self.game)))
        left_out, taken = [equal(weight, 0), equal(value, 0)], [equal(weight, item.weight), equal(value, item.value)]
        return weight, value, any_of([all_of(left_out), all_of(taken)])


def _followed(steps: Sequence[Step], arrival: int, owner: str, unit: dict[Variable, Polynomial]) -> Iterator[Way]:
    def renamed(name: Variable) -> Variable:
        if name.role is not Role.SHARED:
            return name.owned_by(owner)
        of_the_item = name.label == ARRIVING.label
        return declared(name.kind, str(arrival), Role.SHARED) if of_the_item else name.owned_by(str(arrival))

    for state, there, move in steps:
        names = variables(move.guard).union(*(value.variables for _, value in move.bindings))
        renaming = dict(state) | {name: term(renamed(name)) for name in names if name.role in (Role.SHARED, Role.LOCAL)}
        renaming |= unit
        if (guard := substitution(renaming)(move.guard)) == FALSE:
            continue
        if isinstance(move.target, Fault):
            yield move.target, all_of([there, guard])
            continue
        bindings, definitions = [], []
        for name, value in move.bindings:
            value = value.substituted(renaming)
            summed = name.kind in (Kind.POSITIVE, Kind.POSITIVE_VALUE)
            if summed or (name.kind not in INTEGER and len(value.terms) > 1):
                # A new variable for a sum, so that all ways to it meet in one place.
                definitions.append(equal(term(renamed(name)), value))
                value = term(renamed(name))
            bindings.append((name, value))
        yield Place(move.target, tuple(bindings)), all_of([there, guard, *definitions])
