"""Proofs in two halves: an invariant ties each strategy to the greatest measures of the items so far, and those
bound every packing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from hoard.playing import possible_gains
from hoard.ratios import Ratio, sylvester_sum
from hoard.rules import Game
from models.logic.formulas import FALSE, Formula, all_of, any_of, less, negation
from models.logic.polynomials import Polynomial
from models.logic.smt import Query
from models.proofs.classes import Tree, any_worth_more, cases_of, worth_more
from models.proofs.conditions import Condition, sliced
from models.proofs.invariants import Invariant
from models.proofs.measures import CUMULATIVE_VALUE, Measure
from models.proofs.packings import packing_bound
from models.proofs.pairs import picked
from models.proofs.rejection import Rejected
from models.proofs.systems import gain_of


@dataclass(frozen=True)
class Lemma:
    """By the `invariant`, the gain is always at least this `share` of the greatest cumulative value so far."""

    share: Fraction
    invariant: Invariant


@dataclass(frozen=True)
class Classes:
    """By the `invariant` about the `measures`, no packing in any case of the `tree` beats the claim."""

    measures: tuple[Measure, ...]
    tree: Tree
    invariant: Invariant


@dataclass(frozen=True)
class Pairs(Classes):
    """The same beside a `Picker`. The invariant implies the `guarantees`, those the `sums`, and those the claim."""

    guarantees: tuple[Formula, ...]
    sums: tuple[Formula, ...]


@dataclass(frozen=True)
class Measured:
    """That `violated` is never true of the strategies' gains, the greatest `measures`, and if `paired` a pair."""

    measures: tuple[Measure, ...]
    violated: Formula
    paired: bool = False


def amounts(
    probabilities: Sequence[Fraction], measures: Sequence[Measure], game: Game
) -> tuple[list[Polynomial], list[tuple[Measure, Polynomial]]]:
    """The amounts of which the gain is the greatest, and the greatest of each measure, in the variables of a system."""
    gains = possible_gains(probabilities, (gain_of(index, game) for index in range(len(probabilities))))
    return gains, [(measure, gain_of(index, game)) for index, measure in enumerate(measures, len(probabilities))]


def keeping_up(share: Fraction, probabilities: Sequence[Fraction], game: Game, at_most: bool = False) -> Measured:
    """The gain is at least, or `at_most`, this share of the greatest cumulative value."""
    gains, ((_, greatest),) = amounts(probabilities, [CUMULATIVE_VALUE], game)
    above, below = any_of(less(greatest * share, x) for x in gains), all_of(less(x, greatest * share) for x in gains)
    return Measured((CUMULATIVE_VALUE,), above if at_most else below)


def by_classes(
    proof: Classes, ratio: Ratio | None, length: int | None, probabilities: Sequence[Fraction], game: Game
) -> Measured:
    if isinstance(proof, Pairs):
        return Measured(proof.measures, negation(all_of(proof.guarantees)), paired=True)
    if not ratio:
        return Measured(proof.measures, FALSE)
    gains, greatest = amounts(probabilities, proof.measures, game)
    least = [gain * ratio.enclosure()[0] for gain in gains]
    return Measured(proof.measures, any_worth_more(proof.tree, game, least, greatest, length))


def links_of(
    proof: Pairs, ratio: Ratio, length: int | None, probabilities: Sequence[Fraction], game: Game
) -> Iterator[Condition]:
    """Each link of the chain holds for all values of all variables, so its formulas may speak of anything."""
    gains, greatest = amounts(probabilities, proof.measures, game)
    least, picker = [gain * ratio.enclosure()[0] for gain in gains], len(probabilities) + len(proof.measures)
    for number, each in enumerate(proof.sums, 1):
        wrong = {f"sum {number} does not follow": negation(each)}
        yield from sliced(
            Condition("guarantees-imply-the-sums", proof.guarantees, wrong, f"-{number}"), len(probabilities)
        )
    for number, case in enumerate(cases_of(proof.tree, game), 1):
        if length is None or len(case.heavy) <= length:
            beats = all_of([worth_more(case, least, greatest, length), picked(case, picker)])
            yield Condition(
                "sums-imply-the-claim", proof.sums, {f"case {number} may beat the ratio": beats}, f"-{number}"
            )


def check_packings(lemma: Lemma, ratio: Ratio, length: int | None) -> list[Query]:
    times = sylvester_sum(length)
    enough = times <= ratio if lemma.share == 1 else times.enclosure()[1] <= lemma.share * ratio.enclosure()[0]
    if lemma.share <= 0 or not enough:
        how = f"a packing can be worth {times} times the greatest cumulative value, more than share times ratio"
        raise Rejected("lemma-implies-the-claim", how)
    return list(packing_bound())
