"""First drafts: algorithms that were written with no thought for the prover."""

from fractions import Fraction
from itertools import combinations

from hoard import PHI, Knapsack, Mixture, fill, optimum, remembers


def worth(knapsack):
    return knapsack.value


def load(items):
    return sum(x.weight for x in items)


def by_score(score):
    def step(held, item):
        return held if any(score(x) >= score(item) for x in held.items) else fill(item)

    return step


def pairs(held, item):
    """One copy of an old item may stay beside the arrival."""
    return max(held, fill(item), *(Knapsack(old).top_up(item) for old in held.items), key=worth)


def clears(held, item):
    """One kind of old item may make way for the arrival. It can come to hold any number of kinds."""
    rests = [held, Knapsack(), *(held.remove(old, held.count(old)) for old in held.items)]
    return max((rest.top_up(item) for rest in rests), key=worth)


def stacks(held, item):
    """A loop over copies, which can be refuted but not encoded."""
    pile = Knapsack()
    while pile.weight + item.weight <= 1:
        pile = pile.add(item)
    return max(held, pile, key=worth)


generous = by_score(lambda x: x.cumulative_value + x.value / 4)
two_scores = Mixture([(0.5, by_score(lambda x: x.cumulative_value)), (0.5, by_score(lambda x: x.density))])


def shelves(*sizes):
    @remembers((Knapsack(),) * len(sizes))
    def step(held, item, parts):
        offers = (Knapsack().add(item, size // item.weight) for size in sizes)
        parts = tuple(max(pair, key=worth) for pair in zip(parts, offers, strict=True))
        return sum(parts, Knapsack()), parts

    return step


three_shelves = Mixture([(0.75, shelves(1)), (0.25, shelves(Fraction(1, 2), Fraction(1, 3), Fraction(1, 6)))])


def heaviest(held, item):
    items = sorted([*held, item], key=lambda x: -x.weight)
    while load(items) > 1:
        items.pop()
    return Knapsack(*items)


def sorted_golden(held, item):
    if held.weight * PHI >= 1 or item.weight * PHI >= 1:
        return held if held.weight * PHI >= 1 else Knapsack(item)
    items = sorted([*held, item], key=lambda x: -x.weight)
    if load(x for x in items if x.weight > 2 - PHI) > 1:
        del items[0]
    while load(items) > 1:
        items.pop()
    return Knapsack(*items)


def subsets(held, item):
    items = [*held, item]
    choices = (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))
    return max((Knapsack(*chosen) for chosen in choices if load(chosen) <= 1), key=worth)


def offline(held, item):
    return optimum([*held, item], "removal")


def densest_first(held, item):
    packed = Knapsack()
    for x in sorted([*held, item], key=lambda x: -x.density):
        packed = packed.add(x) if packed.weight + x.weight <= 1 else packed
    return packed


sorted_toss = Mixture([(Fraction(1, 2), densest_first), (0.5, lambda held, item: max(held, Knapsack(item), key=worth))])
