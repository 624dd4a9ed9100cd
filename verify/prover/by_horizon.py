"""Invariants of short runs, for a step that may hold and look at every item. It has too many states for all runs."""

from collections.abc import Iterator
from functools import partial

from hoard.ratios import Ratio
from models.encoding.shapes import items_in
from models.logic.budget import Budget, OutOfTime, Undecided
from models.proofs.checking import Argument, Claim, check
from models.proofs.systems import MOST_ITEMS, graph
from verify.prover.by_invariant import Attempt, by_shortfalls
from verify.prover.by_lemma import by_lemmas
from verify.prover.nets import netted
from verify.prover.subject import Instance, Subject

LEAST_HORIZON = 3


def _if_collecting(subject: Subject, horizon: int, attempt: Attempt, budget: Budget) -> Argument | Instance:
    players = subject.encoding.players(budget)
    if not any(len(items_in(shape)) >= horizon for each in players for shape in graph(each, budget, horizon)):
        raise Undecided
    return attempt(budget)


def by_horizon(subject: Subject, ratio: Ratio, length: int | None) -> Iterator[Attempt]:
    if length and LEAST_HORIZON <= length <= MOST_ITEMS and subject.game.rules.unbounded:
        attempts = [*by_lemmas(subject, ratio, length, length), *by_shortfalls(subject, ratio, length)]
        yield from (partial(_if_collecting, subject, length, each) for each in attempts)


def shorter_claims(subject: Subject, ratio: Ratio, most: int, budget: Budget) -> Instance:
    """This proves no long claim. But if that stays unknown, the verdict can say how far it holds."""
    done = subject.shorter[ratio].claim.length if ratio in subject.shorter else None
    for length in range((done or 0) + 1, most + 1):
        for attempt in by_horizon(subject, ratio, length):
            try:
                if isinstance(found := attempt(budget), tuple):
                    return found
            except OutOfTime:
                raise
            except Undecided:
                continue
            checked = check(subject.encoding, Claim(subject.game, ratio, length), found, budget)
            subject.shorter[ratio] = netted(subject, checked, budget)
            break
    raise Undecided
