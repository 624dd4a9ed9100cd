"""Proof for every length at once, by an invariant of the algorithm beside an arbitrary packing."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from hoard.ratios import Ratio
from models.encoding.shapes import items_in
from models.guessing.induction import Counterexample, Induction
from models.guessing.levels import Levels
from models.guessing.shortfalls import shortfall_lemmas
from models.logic.budget import Budget, Undecided
from models.logic.formulas import Atom
from models.logic.relaxation import EXACT_COUNTS
from models.proofs.checking import Argument, Claim, goal_of
from models.proofs.fractional import Fractional, FractionalRatio
from models.proofs.invariants import MOST_EXACT_COUNTS, Invariant
from models.proofs.rejection import Rejected
from models.proofs.systems import graph
from verify.prover.shrinking import shortened
from verify.prover.subject import Illegal, Instance, Subject

SEVERAL = 3
Attempt = Callable[[Budget], Argument | Instance]
"""One way to decide a claim. It raises `OutOfTime` to be called again, or `Undecided` to give up."""


def _light_bound(subject: Subject, budget: Budget) -> Fraction | None:
    """Up to which weight the strategies of a mixture know single copies by their sum alone."""
    players = subject.encoding.summaries(budget)
    if subject.game.general or len(players) < 2:
        return None
    lefts = (each.light.left for each in players if isinstance(each.light, Atom))
    return min((Fraction(-x.terms[0][1], x.terms[1][1]) for x in lefts if x.offset.rational), default=None)


def by_invariant(subject: Subject, claim: Claim) -> Attempt:
    ratio, length = claim.ratio, claim.length

    def beats(items: Instance) -> bool:
        return ratio is not None and subject.legally_beats(ratio, items)

    def refutes(items: Instance) -> bool:
        if not subject.is_illegal(items):
            return beats(items)
        if len(items := shortened(items, subject.is_illegal)) > (length or len(items)):
            raise Undecided("longer instances have an illegal move")
        raise Illegal(items)

    def suggest(items: Instance) -> None:
        """Once it is played, it is among those that the prover climbs from."""
        with suppress(Illegal):
            if ratio and (found := subject.ratio_on(items)):
                subject.ratio_on(shortened(items, lambda x: (subject.ratio_on(x) or found) >= found))

    def attempt(budget: Budget) -> Argument | Instance:
        light = _light_bound(subject, budget) if ratio else None
        if not isinstance(found := search(light).attempt(budget), Counterexample):
            return replace(found, light=light)
        if len(items := shortened(found.items, beats)) > (length or len(items)):
            raise Undecided("longer instances beat the ratio")
        return items

    @cache
    def search(light: Fraction | None) -> Induction:
        # With values, large counts leave a packing's worth unbounded, so making more of them exact rarely helps.
        most = EXACT_COUNTS if ratio and subject.game.general else MOST_EXACT_COUNTS
        return Induction(subject.encoding, goal_of(ratio, light), refutes, subject.learned, most, suggest)

    return attempt


def by_shortfalls(subject: Subject, ratio: Ratio, horizon: int | None = None) -> Iterator[Attempt]:
    """For one strategy that looks at several items, whose system is too large for the search above."""

    def attempt(bound: Fraction, budget: Budget) -> Argument:
        [player] = subject.encoding.players(budget)
        if any(len(items_in(shape)) >= SEVERAL for shape in graph(player, budget, horizon)):
            system = subject.encoding.system(bound, EXACT_COUNTS, budget, horizon)
            if (lemmas := shortfall_lemmas(system, bound, budget)) is not None:
                return Invariant(lemmas, EXACT_COUNTS, horizon=horizon)
        raise Undecided

    game = subject.game
    if game.rules.unbounded and not game.general and len(subject.encoding.probabilities) == 1:
        yield from [partial(attempt, ratio.value)] if isinstance(ratio.value, Fraction) else ()


def by_levels(subject: Subject, ratio: Ratio) -> Attempt:
    """For light items, of which it takes many to fill a knapsack."""

    def attempt(budget: Budget) -> Argument:
        system = subject.encoding.system(goal_of(ratio), EXACT_COUNTS, budget)
        search = subject.lemmas.setdefault((Levels, system.step), Levels(system))
        if (lemmas := search.excluding(system.bad, budget)) is None:
            raise Undecided
        return Invariant(lemmas, EXACT_COUNTS)

    return attempt


def by_fractions(subject: Subject, ratio: Ratio) -> Attempt:
    """Beside the best fractional packing. Only contracts say enough about densities for that."""
    goal = FractionalRatio(ratio.value or ratio.enclosure()[0])

    def attempt(budget: Budget) -> Argument:
        from models.guessing.short_sums import ShortSums  # loads NumPy

        if any(player.light is not None for player in subject.encoding.summaries(budget)):
            with suppress(Rejected):
                system = subject.encoding.system(goal, EXACT_COUNTS, budget)
                search = subject.lemmas.setdefault(system.step, ShortSums(system))
                if (lemmas := search.excluding(system.bad, budget)) is not None:
                    return Fractional(Invariant(lemmas, EXACT_COUNTS))
        raise Undecided

    return attempt
