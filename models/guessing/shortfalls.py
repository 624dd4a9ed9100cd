"""What holds of one strategy and any packing for as long as the gain alone falls short of the claim."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from models.encoding.faults import Fault
from models.guessing.guarantees import owned_by
from models.guessing.surviving import never_broken, with_their_reasons
from models.logic.budget import Budget
from models.logic.formulas import Formula, any_of, at_most, less, negation
from models.logic.smt import Solver
from models.proofs.systems import System

SHARES = Fraction(1, 2), Fraction(1, 3)


def _guesses(system: System, ratio: Any) -> Iterator[Formula]:
    """The packing is no better than the gain, or it has no light item."""
    machines: list[Any] = system.machines
    player, packer = machines
    packed = owned_by(1, packer.worth)
    heavy = [any_of([at_most(packed, 0), less(share, packed)]) for share in SHARES]
    for flag, at in system.locations[0].items():
        if isinstance(at.shape, Fault):
            yield negation(flag)
        else:
            gain = owned_by(0, player.gain(at.shape))
            enough = any_of([negation(flag), at_most(packer.game.capacity, gain * ratio)])
            yield from (any_of([enough, each]) for each in (at_most(packed, gain), *heavy))


def shortfall_lemmas(system: System, ratio: Fraction, budget: Budget) -> tuple[Formula, ...] | None:
    """An invariant that excludes the bad states of one strategy beside a `Packer`, if the guesses hold one."""
    first = Solver(simplex=True)
    first.add(system.initial)
    later = Solver(after=first, simplex=True)
    later.add(system.step)
    bad = Solver(after=later, simplex=True)
    bad.add(system.bad)
    lemmas = never_broken(first, list(_guesses(system, ratio)), budget, assume=False)
    lemmas = never_broken(later, lemmas, budget, assume=True)
    return None if bad.satisfiable(budget, lemmas) else with_their_reasons(bad.core(), [(later, lemmas)], budget)
