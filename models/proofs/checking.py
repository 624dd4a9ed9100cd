"""The checker. A search, or a file, gives it an argument as plain data. Nothing else makes a `Checked`."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from hoard.ratios import Ratio
from hoard.rules import Game
from hoard.surds import Surd
from models.encoding.faults import Fault
from models.encoding.machines import Machine
from models.encoding.players import Player
from models.logic.budget import Budget
from models.logic.facts import Fact, NoFact
from models.logic.formulas import Formula
from models.logic.smt import Query
from models.proofs.conditions import check_conditions
from models.proofs.encodings import Encoding, Goal
from models.proofs.fractional import Fractional, FractionalRatio
from models.proofs.invariants import Invariant, check_invariant
from models.proofs.lemmas import Classes, Lemma, Pairs, by_classes, check_packings, keeping_up, links_of
from models.proofs.monitors import NOTHING_CLAIMED, CountedRatio
from models.proofs.prices import shown_by_prices
from models.proofs.ranking import Ranking
from models.proofs.rejection import Rejected
from models.proofs.systems import System, TooManyStates
from models.proofs.unrolling import Unrolling


@dataclass(frozen=True)
class Claim:
    """On every instance of at most `length` items, all moves are legal and OPT ≤ ratio · gain. None is no limit."""

    game: Game
    ratio: Ratio | None
    length: int | None


@dataclass(frozen=True)
class Bound:
    """The ratio that is shown at one length, and whether packings are bounded `by_prices` for that."""

    ratio: Fraction | Surd
    by_prices: bool = False


@dataclass(frozen=True)
class Unrolled:
    """No run of each length goes wrong, given some `facts` about products, and conditions that are `impossible`."""

    bounds: tuple[Bound, ...]
    facts: tuple[Fact, ...]
    impossible: tuple[Formula, ...]
    ranking: Ranking | None = None


@dataclass(frozen=True)
class NoFault:
    """No shape that is reached has a path that ends in a fault. It shows legality alone."""


Argument = Invariant | Lemma | Classes | Fractional | Unrolled | NoFault


@dataclass(frozen=True)
class Checked:
    """The claim is true of the encoding's algorithm. Z3 found all `queries` unsatisfiable."""

    encoding: Encoding
    claim: Claim
    argument: Argument
    queries: tuple[Query, ...]
    system: System | None  # the one that an invariant speaks of


def check(encoding: Encoding, claim: Claim, argument: Argument, budget: Budget) -> Checked:
    """Raises `Rejected` if the argument does not show the claim, and `Undecided` if that stays open."""
    if claim.game != encoding.game:
        raise Rejected("same-game", "the claim is about other rules or another setting")
    players, system = encoding.players(budget), None
    if isinstance(argument, NoFault):
        players = players if claim.length else encoding.summaries(budget)
        _check_no_fault(players, claim, budget)
        queries = _pruning(players)
    elif isinstance(argument, Unrolled):
        queries = _check_unrolled(encoding, claim, argument, budget) + _pruning(players)
    else:
        bound = (
            check_packings(argument, claim.ratio, claim.length) if isinstance(argument, Lemma) and claim.ratio else []
        )
        system, apart = system_of(encoding, claim, argument, budget), len(players) * isinstance(argument, Pairs)
        if isinstance(argument, Pairs) and claim.ratio:
            links = links_of(argument, claim.ratio, claim.length, encoding.probabilities, claim.game)
            bound = check_conditions(links, budget)
        queries = check_invariant(system, invariant_of(argument).lemmas, budget, apart)
        queries += bound + _pruning(system.machines)
    return Checked(encoding, claim, argument, tuple(queries), system)


def check_goal(encoding: Encoding, goal: Goal, invariant: Invariant, budget: Budget) -> list[Query]:
    """For a claim that is no ratio. It returns only if the goal holds, and all moves are legal, for ever."""
    system = encoding.system(goal, invariant.exact_counts, budget)
    return check_invariant(system, invariant.lemmas, budget) + _pruning(system.machines)


def _pruning(machines: Sequence[Machine]) -> list[Query]:
    return [query for i, each in enumerate(machines, 1) for query in each.pruner.queries(f"branches-left-out-{i}")]


def goal_of(ratio: Ratio | None, light: Fraction | None = None) -> Goal:
    """A sum that is too long to write is shown by a smaller number."""
    if not ratio:
        return NOTHING_CLAIMED
    number = ratio.value or ratio.enclosure()[0]
    return number if light is None else CountedRatio(number, light)


def invariant_of(argument: Invariant | Lemma | Classes | Fractional) -> Invariant:
    return argument if isinstance(argument, Invariant) else argument.invariant


def system_of(
    encoding: Encoding, claim: Claim, argument: Invariant | Lemma | Classes | Fractional, budget: Budget
) -> System:
    goal = goal_of(claim.ratio, argument.light if isinstance(argument, Invariant) else None)
    if isinstance(argument, Lemma):
        goal = keeping_up(argument.share, encoding.probabilities, claim.game)
    elif isinstance(argument, Classes):
        goal = by_classes(argument, claim.ratio, claim.length, encoding.probabilities, claim.game)
    elif isinstance(argument, Fractional) and isinstance(goal, Fraction | Surd):
        goal = FractionalRatio(goal)
    if not (isinstance(argument, Invariant) or claim.game.general):
        raise Rejected("same-game", "this kind of proof is for the general setting")
    invariant = invariant_of(argument)
    if invariant.horizon is not None and not (claim.length and claim.length <= invariant.horizon):
        raise Rejected("lengths-are-covered", "the proof stops at a shorter length than the claim")
    try:
        return encoding.system(goal, invariant.exact_counts, budget, invariant.horizon)
    except TooManyStates as reason:
        raise Rejected("states-are-few", str(reason)) from None


def _check_no_fault(players: list[Player], claim: Claim, budget: Budget) -> None:
    if claim.ratio:
        raise Rejected("ratio-holds", "this kind of proof shows no ratio")
    for player in players:
        depths = {player.start: 0}
        for shape in (shapes := [player.start]):
            for move in player.moves(shape, budget) if claim.length is None or depths[shape] < claim.length else ():
                if isinstance(move.target, Fault):
                    raise Rejected("moves-are-legal", move.target.reason)
                if move.target not in depths:
                    depths[move.target] = depths[shape] + 1
                    shapes.append(move.target)


def _check_unrolled(encoding: Encoding, claim: Claim, proof: Unrolled, budget: Budget) -> list[Query]:
    if claim.length is None or (claim.ratio and len(proof.bounds) < claim.length):
        raise Rejected("lengths-are-covered", "the proof stops at a shorter length than the claim")
    up_to = proof.ranking and proof.ranking.up_to
    if up_to and (up_to < 0 or (claim.ratio and claim.ratio < Ratio(up_to))):
        raise Rejected("enough-is-kept", "a gain that the proof calls enough may beat the ratio")
    solver = encoding.runs(0, budget, proof.ranking).solver
    try:
        for fact in proof.facts:
            solver.learn(fact)
        for conditions in proof.impossible:
            solver.exclude(conditions, budget)
    except NoFact as reason:
        raise Rejected("facts-are-true", str(reason)) from None
    queries = []
    for n in range(1, claim.length + 1):
        runs, name = encoding.runs(n, budget, proof.ranking), f"length-{n}-moves-are-legal"
        if not (legal := runs.refutation(name, [runs.faulty(n)], budget)):
            raise Rejected(name, f"the move on item {n} may not be legal")
        queries.append(legal)
        if claim.ratio:
            queries.append(_check_bound(runs, claim.ratio, n, proof.bounds[n - 1], budget))
    return [*queries, *solver.impossible.values()]


def _check_bound(runs: Unrolling, ratio: Ratio, length: int, bound: Bound, budget: Budget) -> Query:
    name = f"length-{length}-ratio-holds"
    if ratio < Ratio(bound.ratio):
        raise Rejected(name, f"the proof is for the ratio {Ratio(bound.ratio)}, which is more than the claim")
    if bound.by_prices and (query := shown_by_prices(runs, bound.ratio, length, budget)):
        return query
    if not bound.by_prices and (query := runs.refutation(name, [runs.exceeding(bound.ratio, length)], budget)):
        return query
    raise Rejected(name, f"an instance of length {length} may beat the ratio")
