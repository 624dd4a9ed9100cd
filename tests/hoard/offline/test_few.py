"""The packing that `optimum` picks among a few items: on real runs, and within a step on symbols."""

from fractions import Fraction as F
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hoard import BadInput, Item, Knapsack, optimum
from hoard.offline import bracket
from verify import prove

ITEMS = st.builds(lambda weight, value: Item(F(weight, 12), value), st.integers(1, 12), st.integers(1, 3))


@given(st.lists(ITEMS, max_size=9), st.sampled_from(["removal", "unbounded"]))
def test_it_is_worth_what_the_solvers_find(items, rules):
    best = optimum(iter(items), rules)
    assert best.weight <= 1 and best.value == bracket(items, rules).packing.value
    assert all(x in items and (rules != "removal" or best.count(x) <= items.count(x)) for x in best)


@given(st.lists(ITEMS, max_size=5))
def test_ties_go_to_the_earlier_item(items):
    subsets = (
        [x for x, taken in zip(items, mask, strict=True) if taken] for mask in product([1, 0], repeat=len(items))
    )
    packings = [packing for packing in (Knapsack(*each) for each in subsets) if packing.weight <= 1]
    assert list(optimum(items, "removal")) == list(max(packings, key=lambda packing: packing.value))


def repack(held, item):
    return optimum([*held, item], "removal")


def test_a_step_may_repack_single_copies():
    assert prove(repack, 2, length=3, setting="proportional", rules="removal")
    assert prove(repack, "1.9", length=3, setting="proportional", rules="removal").verdict == "refuted"


def test_a_step_may_repack_any_number_of_copies_of_large_items():
    def step(held, item):
        return optimum([item]) if item.weight <= F(1, 3) or held.weight >= F(2, 3) else optimum([*held.items, item])

    assert prove(step, 2, length=2, setting="proportional")


@pytest.mark.slow
def test_two_tiny_items_are_refused_with_the_line():
    with pytest.raises(BadInput, match=r"test_few.py, line \d+.*less than 1/8.*top_up"):
        prove(lambda held, item: optimum([*held.items, item]), 2, length=2, setting="proportional")
