"""Machines that run beside the players, see the same items, and say when a claim is violated."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from hoard.items import Item
from hoard.playing import possible_gains
from hoard.rules import Game
from hoard.strategies import remembered
from hoard.surds import Surd
from models.encoding.machines import Machine, Move
from models.encoding.paths import Exploration, Fork
from models.encoding.shapes import Constant, Shape
from models.encoding.states import Builder, Describer
from models.encoding.symbols import number
from models.encoding.unknowns import ARRIVING, arriving, value_kind
from models.logic.budget import Budget, Undecided
from models.logic.formulas import TRUE, Formula, all_of, any_of, at_most, less
from models.logic.polynomials import ONE, ZERO, Polynomial, term, total
from models.logic.variables import Kind, declared
from models.proofs.rejection import Rejected


@dataclass(frozen=True)
class Watch:
    """A claim about every run, in plain Python: `holds(memory, gains)` is true after each arrival, and before any.

    `update(memory, item, choose)` gives the next memory, and `choose()` is a bool that the adversary picks.
    `gains` holds the value of each strategy's knapsack. Watches are this program's own code, and run unguarded.
    """

    initial: Any
    update: Callable[[Any, Item, Callable[[], bool]], Any]
    holds: Callable[[Any, Sequence[Any]], bool]


NOTHING_CLAIMED = Watch(None, lambda memory, item, choose: None, lambda memory, gains: True)
NOTHING_ALLOWED = replace(NOTHING_CLAIMED, holds=lambda memory, gains: False)


class Monitor(Machine):
    def violated(self, shape: Shape, gains: Sequence[Polynomial], budget: Budget) -> Formula:
        """When the claim is false in a state of this shape. The gains' variables are shared ones."""
        raise NotImplementedError


class Watcher(Monitor):
    """The machine of a `Watch`."""

    def __init__(self, watch: Watch, game: Game, budget: Budget) -> None:
        self._watch = watch
        super().__init__("claim", game, budget)

    def first(self, describer: Describer) -> Shape:
        return describer.describe(remembered(self._watch.initial))

    def step(self, path: Fork, shape: Shape, describer: Describer) -> Shape:
        builder = Builder(path, abstract=False)
        after = self._watch.update(builder.build(shape), builder.build(arriving(self.game)), path.choose)
        return describer.describe(remembered(after))

    def violated(self, shape: Shape, gains: Sequence[Polynomial], budget: Budget) -> Formula:
        def holds(path: Fork) -> bool:
            memory = Builder(path, abstract=False).build(shape)
            return bool(self._watch.holds(memory, [number(path, gain) for gain in gains]))

        paths = Exploration(holds, self.given(shape), self.pruner).paths(budget)
        if fault := next((path.fault for path, _ in paths if path.fault), None):
            raise Undecided(f"the claim cannot be encoded: {fault.reason}")
        return any_of(all_of(path.guard) for path, result in paths if not result)


class Packer(Monitor):
    """Takes any allowed number of copies of each arrival, so its runs reach every packing, the optimum among them."""

    def __init__(self, probabilities: Sequence[Fraction], ratio: Fraction | Surd, game: Game, budget: Budget) -> None:
        super().__init__("packing", game, budget)
        self.probabilities, self._ratio = probabilities, ratio
        self._weight, self.value = declared(Kind.REAL, "packed"), declared(value_kind(game), "packed")
        self.worth = term(self.value)
        added = {self._weight: arriving(game).weight, self.value: arriving(game).value}
        self.initially = Move(TRUE, self.start, tuple((name, ZERO) for name in added))
        self._moves = []
        for copies in [term(ARRIVING.sibling(Kind.COUNT))] if game.rules.unbounded else [ZERO, ONE]:
            after = {name: term(name) + copies * each for name, each in added.items()}
            guard = all_of([at_most(0, copies), at_most(after[self._weight], game.capacity)])
            self._moves.append(Move(guard, self.start, tuple(after.items())))

    def first(self, describer: Describer) -> Shape:
        return Constant(None)

    def given(self, shape: Shape) -> Formula:
        return all_of([at_most(0, term(self._weight)), at_most(term(self._weight), self.game.capacity)])

    def moves(self, shape: Shape, budget: Budget) -> list[Move]:
        return self._moves

    def violated(self, shape: Shape, gains: Sequence[Polynomial], budget: Budget) -> Formula:
        return all_of(less(x * self._ratio, self.worth) for x in possible_gains(self.probabilities, gains))


@dataclass(frozen=True)
class CountedRatio:
    """The goal that no packing of a `CountingPacker` beats the ratio."""

    ratio: Fraction | Surd
    light: Fraction


class CountingPacker(Packer):
    """For single copies whose value is their weight. It weighs the `light` ones apart, and counts the others up to 2.

    It reaches the same packings whatever `light` is, but lemmas are simpler if the strategies draw the same line.
    """

    def __init__(self, probabilities: Sequence[Fraction], goal: CountedRatio, game: Game, budget: Budget) -> None:
        if game.general or game.rules.unbounded:
            raise Rejected("same-game", "this kind of proof is for single copies in the proportional setting")
        super().__init__(probabilities, goal.ratio, game, budget)
        self.light, self._parts = goal.light, (self.value, declared(Kind.REAL, "light"))
        self.worth = total(map(term, self._parts))
        self.initially = Move(TRUE, self.start, tuple((name, ZERO) for name in self._parts))

    def first(self, describer: Describer) -> Shape:
        return Constant(0)

    def given(self, shape: Shape) -> Formula:
        return all_of([*(at_most(0, term(name)) for name in self._parts), at_most(self.worth, self.game.capacity)])

    def moves(self, shape: Shape, budget: Budget) -> list[Move]:
        weight, (heavy, light) = arriving(self.game).weight, map(term, self._parts)
        fits, more = at_most(self.worth + weight, self.game.capacity), Constant(1 if shape == self.start else 2)
        moves = (
            (TRUE, shape, (heavy, light)),
            (all_of([fits, at_most(weight, self.light)]), shape, (heavy, light + weight)),
            (all_of([fits, less(self.light, weight)]), more, (heavy + weight, light)),
        )
        return [Move(guard, target, tuple(zip(self._parts, after, strict=True))) for guard, target, after in moves]
