"""Follow real runs through the moves that contracts give.

Such a path guesses what an operation returns, so it cannot be replayed by itself. But each real run must be among the
encoded ones: the solver is asked for one with the same items and the same gains.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from random import Random
from typing import Any

from hoard.items import Item
from hoard.playing import IllegalMove, play
from hoard.rules import Game
from hoard.silence import silenced
from models.encoding.faults import Unencodable
from models.encoding.players import Player
from models.falsifying.branches import on_known_branches
from models.logic.budget import Budget
from models.logic.formulas import Formula, all_of, any_of, equal
from models.logic.polynomials import term
from models.logic.variables import UNIT
from models.proofs.unrolling import Unrolling, arrivals

RUNS, LENGTH, GRID = 6, 4, 20
WATCHED_RUNS = 40
"""These are only watched for their branches, which needs no solver."""


def _instances(game: Game, count: int) -> Iterator[list[Item]]:
    """On a coarse grid, so that ties and exact fits are common."""
    random = Random(0)
    for _ in range(count):
        heaviest = random.choice([GRID * 2 // 5, GRID * 3 // 5, GRID])
        weights = [Fraction(random.randint(1, heaviest), GRID) for _ in range(LENGTH)]
        items = [Item(weight, weight * Fraction(random.randint(1, 4) if game.general else 2, 2)) for weight in weights]
        yield list(map(game.nearest, items))


def _as_played(runs: Unrolling, items: Sequence[Item]) -> Formula:
    """The run has these items; and the real gains, unless it ends in a fault, which a proof rules out."""
    facts, faults = [equal(term(UNIT), 1)], []
    with silenced():
        states = list(play(runs.players[0].strategy, items, runs.game.rules.name))
    for length, (unknown, item, (held,)) in enumerate(
        zip(arrivals(len(items), runs.game), items, states, strict=True), 1
    ):
        gain, meaning = runs.gain(length)
        faults.append(runs.faulty(length))
        facts += [equal(unknown.weight, item.weight), equal(unknown.value, item.value)]
        facts += [equal(unknown.density, item.density), any_of([all_of([meaning, equal(gain, held.value)]), *faults])]
    return all_of(facts)


def follow_runs(player: Player, done: set[Any], budget: Budget, count: int = RUNS) -> None:
    """Raises `Unencodable` if a real run is missing. `done` gathers the players that were followed."""
    if player in done:
        return
    runs = Unrolling([player], [Fraction(1)], player.game)
    runs.extend(LENGTH, budget)
    for items in _instances(player.game, count):
        try:
            missing = not runs.solver.satisfiable(budget, [_as_played(runs, items)])
        except IllegalMove:
            missing = True
        if missing:
            raise Unencodable(f"cannot encode {player.name}: on {items} it does what its encoding does not")
    with on_known_branches(player.world), silenced():
        for items in _instances(player.game, WATCHED_RUNS):
            budget.left()
            with suppress(IllegalMove):  # the falsifier's business
                list(play(player.strategy, items, player.game.rules.name))
    done.add(player)
