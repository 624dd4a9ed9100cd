"""The proof by a lemma, alone: `decide` may refute a false claim before this path has its turn."""

from contextlib import suppress

import pytest

from hoard.rules import DEFAULT_RULES, game_named
from models.logic.budget import Budget, OutOfTime, Undecided
from models.proofs.lemmas import Lemma
from tests import samples
from verify.prover.by_lemma import by_lemmas, never_above_one_item
from verify.prover.subject import Subject
from verify.ratios import parse_ratio


def subject_of(algorithm):
    return Subject(algorithm, game_named(DEFAULT_RULES, "general"), Budget.of(600))


def test_neither_lemma_proves_a_false_claim():
    """On three items the ratio is 49/24, and the lemma gives 25/12."""
    attempts = list(by_lemmas(subject_of(samples.reluctant), parse_ratio("2.04"), 3))
    assert len(attempts) == 2
    for attempt in attempts:
        with pytest.raises(Undecided) as failure:
            attempt(Budget.of(60))
        assert not isinstance(failure.value, OutOfTime)
    by_cumulative_value, _ = by_lemmas(subject_of(samples.reluctant), parse_ratio("25/12"), 3)
    assert isinstance(by_cumulative_value(Budget.of(60)), Lemma)


@pytest.mark.parametrize(("ratio", "length"), [("1.69", 4), ("S_39", 40), ("1.69103", None)])
def test_no_lemma_reaches_below_the_bound_on_packings(ratio, length):
    (by_classes,) = by_lemmas(subject_of(samples.by_cumulative_value), parse_ratio(ratio), length)
    with suppress(Undecided):
        assert isinstance(by_classes(Budget.of(60).at_most(0.3)), tuple)  # an instance


def test_the_lower_bound_for_long_instances_needs_its_lemma():
    assert never_above_one_item(subject_of(samples.by_cumulative_value), Budget.of(60))
    assert not never_above_one_item(subject_of(samples.tops_up), Budget.of(60))
