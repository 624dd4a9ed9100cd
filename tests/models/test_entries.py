"""Knapsacks whose equal items stay apart, and counts of earlier items: few paths, and the moves of the real runs."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hoard import BadInput, Item, Knapsack, Mixture, fill, play, remembers
from hoard.algorithms.focus import focus
from hoard.rules import DEFAULT_RULES, game_named
from models.encoding.players import Detail, Player
from models.logic.budget import Budget
from models.logic.formulas import all_of, any_of, equal, negation
from models.logic.polynomials import term
from models.logic.variables import UNIT
from models.proofs.unrolling import arrivals
from verify import prove
from verify.prover.subject import Subject

GAME = game_named(DEFAULT_RULES, "general")


def worth(knapsack):
    return knapsack.value


def by_knapsacks(*sizes, join=lambda parts: sum(parts, Knapsack())):
    @remembers((Knapsack(),) * len(sizes))
    def step(held, item, parts):
        offers = (Knapsack().add(item, size // item.weight) for size in sizes)
        parts = tuple(max(pair, key=worth) for pair in zip(parts, offers, strict=True))
        return join(parts), parts

    return step


def item_by_item(parts):
    packed = Knapsack()
    for part in parts:
        for x in part.items:
            packed = packed.add(x, part.count(x))
    return packed


def by_items(*sizes, extra=0):
    @remembers((None,) * len(sizes))
    def step(held, item, kept):
        packed, chosen = Knapsack(), []
        for size, old in zip(sizes, kept, strict=True):
            best = max(old or item, item, key=lambda x, size=size: size // x.weight * x.value)
            packed, chosen = packed.add(best, size // best.weight + extra * (best is not item)), [*chosen, best]
        return packed, tuple(chosen)

    return step


def by_counts(*sizes):
    @remembers(((None, 0),) * len(sizes))
    def step(held, item, kept):
        packed, chosen = Knapsack(), []
        for size, (old, count) in zip(sizes, kept, strict=True):
            if (offer := size // item.weight) * item.value > (count * old.value if old else 0):
                old, count = item, offer
            packed, chosen = packed.add(old, count) if old else packed, [*chosen, (old, count)]
        return packed, tuple(chosen)

    return step


SPELLINGS = {
    "counts": by_counts(F(2, 3), F(1, 3)),
    "sums": by_knapsacks(F(2, 3), F(1, 3)),
    "loops": by_knapsacks(F(2, 3), F(1, 3), join=item_by_item),
    "items": by_items(F(2, 3), F(1, 3)),
}


def prepared(step, **options):
    return Player(step, GAME, Budget.of(60), **options).prepared(Budget.of(60))


def test_three_compartments_take_few_paths():
    player = prepared(by_knapsacks(F(1, 2), F(1, 3), F(1, 6)))
    assert player.detail is Detail.ENTRIES and sum(map(len, player.explored.values())) < 150


def test_the_first_edition_merges_equal_items():
    assert prepared(SPELLINGS["sums"], edition=1).detail is Detail.ITEMS


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_spelling_is_proved_and_a_smaller_ratio_is_not(only_net, spelling):
    only_net("world")
    split = Mixture([(F(2, 3), focus), (F(1, 3), SPELLINGS[spelling])])
    assert prove(split, "31/20", length="all").verdict == "proved"
    assert prove(split, "1.52", length="all").verdict == "refuted"


SUBJECTS = {name: Subject(step, GAME, Budget.of(3600)) for name, step in SPELLINGS.items()}
ITEMS = st.builds(Item, st.sampled_from("1/9 1/6 1/3 34/100 1/2 2/3 7/10".split()), st.integers(1, 2))


@settings(max_examples=25)
@given(st.sampled_from(list(SUBJECTS)), st.lists(ITEMS, min_size=3, max_size=3))
def test_the_encoding_gains_what_the_real_run_does(spelling, items):
    subject, budget = SUBJECTS[spelling], Budget.of(60)
    *_, (held,) = play(subject.algorithm, items)
    search, pinned = subject.refinement(3, budget), [equal(term(UNIT), 1)]
    for item, unknown in zip(items, arrivals(3, GAME), strict=True):
        pinned += [equal(unknown.weight, item.weight), equal(unknown.value, item.value)]
    gain, meaning = search.runs.gain(3)
    wrong = any_of([all_of([meaning, negation(equal(gain, held.value))]), search.runs.faulty(3)])
    list(search.candidates("wrong", all_of([*pinned, wrong]), budget))  # this ends only in `unsat`
    assert search.runs.solver.satisfiable(budget, [all_of([*pinned, meaning, equal(gain, held.value)])])


@pytest.mark.parametrize(
    ("step", "rules", "cause"),
    [
        (by_knapsacks(F(2, 3), F(2, 5)), DEFAULT_RULES, "weighs more than 1"),
        (by_knapsacks(F(1, 4), F(1, 4), join=lambda x: x[0] + x[1] + x[0]), "unbounded", "removes an item"),
        (by_items(F(1, 8), F(1, 9), extra=1), DEFAULT_RULES, "neither held nor arriving"),
    ],
)
def test_illegal_moves_are_found(only_net, step, rules, cause):
    only_net("world")
    verdict = prove(step, rules=rules, length=3, assume="weight <= 1/9")
    assert verdict.verdict == "illegal" and cause in verdict.reason


@pytest.mark.parametrize("length", [2, "all"])
@pytest.mark.parametrize("setting", ["proportional", "general"])
def test_a_run_that_stops_with_no_copies_gains_nothing(only_net, setting, length):
    @remembers(False)
    def step(held, item, done):
        if done:
            return held, True
        if held and held.items[0].weight == F(3, 5) and item.weight > F(1, 3):
            return Knapsack().add(item, F(1, 3) // item.weight), True
        return max(held, fill(item), key=worth), False

    only_net("world")
    assert prepared(step).detail is Detail.ENTRIES
    assert prove(step, 2, setting=setting, length=length).gain == 0


def test_a_proof_about_no_copies_can_be_explained():
    def step(held, item):
        return held if held.items else Knapsack().add(item, 0)

    assert prove(Mixture([(0.5, step), (0.5, focus)]), 3, length="all", setting="proportional", explain=True).cases


def test_comparing_methods_is_refused(only_net):
    def step(held, item):
        empty, offer = Knapsack(), max(held, fill(item), key=worth)
        return empty if held.items and empty.add == empty.add else offer

    only_net("world")
    with pytest.raises(BadInput, match="compares or inspects a method"):
        prove(step, 2)


def test_a_removal_by_the_class_is_no_entry(only_net):
    def step(held, item):
        if held and item.weight == held.items[0].weight == F(1, 7):
            return Knapsack.remove(held, held.items[0], held.count(held.items[0]))
        return max(held, Knapsack().top_up(item), key=worth)

    only_net("world")
    assert prepared(step).detail is Detail.ITEMS
    assert prove(step, 2, length=3).gain == 0


def test_a_step_that_merges_items_itself_is_not_explored_in_advance():
    def step(held, item):
        return max(fill(item), Knapsack(*held.items, item), key=lambda k: (k.weight <= 1, k.value))

    budget = Budget.of(600).at_most(1)
    assert Player(step, GAME, budget).prepared(budget).detail is Detail.ITEMS


def test_a_step_that_looks_among_several_entries_gets_the_items():
    def step(held, item):
        return max(fill(item), held, *(Knapsack(x).top_up(item) for x in held.items), key=worth)

    assert prepared(step).detail is Detail.ITEMS
