"""A function as a transition relation: for each shape of state, the guarded moves that its code can make."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from hoard.rules import Game
from models.encoding.faults import Abandoned, Ending, Fault, Unencodable
from models.encoding.paths import Exploration, Fork, Local
from models.encoding.promises import promised
from models.encoding.shapes import Shape, well_formed
from models.encoding.states import Describer
from models.encoding.unknowns import arriving
from models.logic.budget import Budget
from models.logic.formulas import (
    TRUE,
    Formula,
    all_of,
    any_of,
)
from models.logic.polynomials import Polynomial
from models.logic.pruning import Pruner
from models.logic.variables import Variable

Bindings = tuple[tuple[Variable, Polynomial], ...]


@dataclass(frozen=True)
class Move:
    """If `guard` holds, go to `target`, whose variables take the values in `bindings`; or end in a fault.

    Both speak of the source shape's variables, the arriving item's, and local ones. A single path lists its `locals`,
    and says whether it was `chosen` among others that the guard allows.
    """

    guard: Formula
    target: Shape | Fault
    bindings: Bindings = ()
    locals: tuple[Local, ...] = ()
    chosen: bool = False


def merged(moves: Iterable[Move]) -> list[Move]:
    guards = defaultdict(list)
    for each in moves:
        guards[each.target, each.bindings].append(each.guard)
    return [Move(any_of(alternatives), *outcome) for outcome, alternatives in guards.items()]


class Machine:
    """The moves of any function from a state and an item to a state, found shape by shape on demand."""

    def __init__(self, name: str, game: Game, budget: Budget) -> None:
        self.name, self.game, self.pruner = name, game, Pruner()
        self.start_afresh()
        path = Fork(self.pruner, TRUE, [], budget)
        describer = Describer(path, game)
        try:
            self.start = self.first(describer)
        except Abandoned:
            raise Unencodable(f"the first memory of {name}: {path.fault and path.fault.reason}") from None
        self.initially = Move(all_of(path.guard), self.start, tuple(describer.bindings.items()))

    def start_afresh(self) -> None:
        """Whenever `step` is to run in another way."""
        self.explored: dict[Shape, list[Move]] = {}
        self._begun: dict[tuple[Shape, bool], Exploration] = {}

    def first(self, describer: Describer) -> Shape:
        raise NotImplementedError

    def step(self, path: Fork, shape: Shape, describer: Describer) -> Shape:
        raise NotImplementedError

    def given(self, shape: Shape) -> Formula:
        """What holds in every state of this shape."""
        return well_formed(shape)

    def before(self, shape: Shape) -> Formula:
        """What holds when an item arrives in such a state."""
        return all_of([self.given(shape), promised(self.game, arriving(self.game))])

    def paths(self, shape: Shape, budget: Budget) -> list[Move]:
        if shape not in self.explored:
            self.explored[shape] = self._explore(shape, budget)
        return self.explored[shape]

    def _explore(self, shape: Shape, budget: Budget, blind: bool = False) -> list[Move]:
        def run(path: Fork) -> tuple[Shape, Bindings]:
            describer, path.blind = Describer(path, self.game), blind
            return self.step(path, shape, describer), tuple(describer.bindings.items())

        paths = self._begun.setdefault((shape, blind), Exploration(run, self.before(shape), self.pruner)).paths(budget)
        del self._begun[shape, blind]
        return [
            Move(all_of(path.guard), *(outcome or (path.fault, ())), tuple(path.locals), path.chose)  # type: ignore[call-arg]
            for path, outcome in paths
            if not (path.fault and path.fault.kind is Ending.WRONG_GUESS)
        ]

    def moves(self, shape: Shape, budget: Budget) -> list[Move]:
        return merged(self.paths(shape, budget))

    def shapes_within(self, steps: int, budget: Budget) -> list[Shape]:
        """Those that it may have after at most so many steps."""
        shapes = [self.start]
        for _ in range(steps):
            targets = [move.target for shape in shapes for move in self.moves(shape, budget)]
            shapes = list(dict.fromkeys([*shapes, *(target for target in targets if not isinstance(target, Fault))]))
        return shapes
