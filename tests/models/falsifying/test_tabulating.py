import math
from fractions import Fraction as F

import pytest

from hoard import Knapsack, Mixture, gain, optimum, remembers
from hoard.algorithms.hedge import hedge
from hoard.rules import game_named
from models.falsifying.tabulating import Tables
from models.logic.budget import Budget
from tests.benchmarks.bettors import CUTS, ENOUGH, mix2, mix4
from verify import prove

GAME = game_named("unbounded-removal", "proportional")


def found(algorithm, constants, length=None, game=GAME):
    budget = Budget.of(math.inf).at_most(0.3)
    return list(Tables(algorithm, game, constants, budget).harder_and_harder(length, budget))


def ratios(algorithm, instances):
    return [optimum(items).value / gain(algorithm, items) for items in instances]


@pytest.mark.parametrize(
    ("algorithm", "constants", "least"),
    [
        (mix2, [ENOUGH, CUTS[1]], F(137, 100)),
        (mix4, [ENOUGH, *CUTS[1:4]], F(137, 100)),
        (hedge, [F(25, 32)], F(1279, 1000)),
    ],
)
def test_it_finds_the_delicate_instances_of_mixtures(algorithm, constants, least):
    assert ratios(algorithm, found(algorithm, constants))[-1] > least


@pytest.mark.parametrize("length", [1, 3, 4])
def test_no_instance_is_longer_than_asked(length):
    assert all(len(items) <= length for items in found(mix2, [ENOUGH, CUTS[1]], length))
    assert len(found(mix2, [ENOUGH, CUTS[1]])[-1]) == 5


def test_a_step_that_raises_or_remembers_a_list_ends_the_search():
    listing = remembers(())(lambda held, item, seen: (Knapsack(item), [item]))
    for strategy in (lambda held, item: 1 / 0, listing):
        assert found(Mixture([(0.5, strategy), (0.5, strategy)]), []) == []


def test_the_prover_refutes_by_it_without_a_search_for_an_invariant(monkeypatch):
    monkeypatch.setattr("verify.prover.by_invariant.Induction", None)
    verdict = prove(mix4, "1.36", length="all", setting="proportional")
    assert verdict.verdict == "refuted" and verdict.optimum > F(136, 100) * verdict.gain
