"""Refutation of claims about mixtures, from tables of each strategy's moves."""

from hoard.ratios import Ratio
from models.falsifying.replays import guard_constants
from models.falsifying.tabulating import harder_and_harder
from models.logic.budget import Budget, Undecided
from verify.prover.subject import Instance, Subject

DEPTH, MOST_EFFORT = 2, 0.5


def suits_tables(subject: Subject) -> bool:
    return not subject.game.general and len(subject.encoding.probabilities) > 1


def by_tables(subject: Subject, ratio: Ratio, length: int | None, budget: Budget) -> Instance:
    """An instance that beats the ratio, or `Undecided`. Those on the way are played, so the prover climbs from them."""
    if length not in subject.tabulated:
        for player in (players := subject.encoding.players(budget)):
            player.shapes_within(DEPTH, budget)
        constants, part = guard_constants(players), budget.at_most(MOST_EFFORT)
        for items in harder_and_harder(subject.algorithm, subject.game, length, constants, part):
            if subject.legally_beats(ratio, items):
                return items
        budget.left()
        subject.tabulated.add(length)
    raise Undecided
