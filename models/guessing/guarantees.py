"""What a strategy guarantees about any one earlier item, guessed from its own guards.

A guard that weighs the arriving item against the state suggests a measure, and that the state keeps up with the
greatest measure so far. Of all such guesses, those are kept that survive a step together (Flanagan and Leino's
Houdini). Each strategy is taken by itself, so the work for a mixture is the sum of theirs.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, permutations

from models.encoding.faults import Fault
from models.encoding.players import Player
from models.encoding.shapes import Amount, Holding, Packing, items_in, parts
from models.encoding.unknowns import ARRIVING, copies_within
from models.guessing.surviving import about, never_broken, with_their_reasons
from models.logic.budget import Budget
from models.logic.formulas import (
    Atom,
    Flag,
    Formula,
    all_of,
    at_most,
    atoms,
    implies,
    negation,
)
from models.logic.polynomials import ZERO, Polynomial, term, total
from models.logic.smt import Solver
from models.logic.variables import SCALING, Kind, Role, Variable
from models.proofs.measures import ANY_WEIGHT, CUMULATIVE_VALUE, GREATEST, NO_WEIGHT, Cut, Measure
from models.proofs.systems import Location, System

DENSITY = ARRIVING.sibling(Kind.DENSITY)
MOST_CUTS, MOST_MEASURES, PER_GUESS = 3, 16, 1e-4
SHARES = [Fraction(each) for each in "1 4/5 3/4 2/3 1/2 1/3".split()]


def _rooms(player: Player) -> dict[Variable, Fraction]:
    floors = (local for paths in player.explored.values() for path in paths for local in path.locals)
    shared = {x.name: (x.top.rational or 1) / x.bottom.terms[0][1] for x in floors if x.name.role is Role.SHARED}
    return {copies_within(Fraction(1))[0]: Fraction(1), **shared}  # type: ignore[dict-item]


def _weighing(comparison: Atom, rooms: dict[Variable, Fraction]) -> tuple[Measure, Polynomial] | None:
    """If the comparison is of a measure of the arriving item with an amount of the state: those two."""
    own = [(tuple(x for x in m if x != DENSITY), c) for m, c in comparison.left.terms if DENSITY in m]
    rest = Polynomial((m, c) for m, c in comparison.left.terms if DENSITY not in m)
    if not own or any(name.role in (Role.SHARED, Role.LOCAL) for name in rest.variables):
        return None
    scale = Fraction(max(own, key=lambda each: len(each[0]))[1])
    factors = {monomial: c / scale for monomial, c in own}
    fills = [(room, factors.pop((k, ARRIVING))) for k, room in rooms.items() if (k, ARRIVING) in factors]
    value, density = (factors.pop(monomial, Fraction(0)) for monomial in ((ARRIVING,), ()))
    return None if factors else (Measure(tuple(sorted(fills)), value, density), rest * (-1 / scale))


def _cut(comparison: Atom) -> Cut | None:
    """If it compares the arriving weight with a constant: the cut between its two answers."""
    match comparison.left.terms:
        case [((), offset), ((name,), factor)] if name == ARRIVING and 0 < -Fraction(offset) / factor < 1:
            return Cut(-Fraction(offset) / factor, (comparison.relation == "<=") == (factor > 0))
    return None


def measures_of(player: Player) -> list[Measure]:
    """Those in its guards, and the cumulative value; on all weights, and between the weights that it tells apart."""
    rooms, guards = _rooms(player), [path.guard for paths in player.explored.values() for path in paths]
    comparisons = dict.fromkeys(each for guard in guards for each in atoms(guard))
    found = dict.fromkeys(weighing[0] for each in comparisons if (weighing := _weighing(each, rooms)))
    cuts = sorted({cut for each in comparisons if (cut := _cut(each))})[-MOST_CUTS:]
    ranges = sorted(combinations([NO_WEIGHT, *cuts, ANY_WEIGHT], 2), key=lambda pair: pair[0].weight - pair[1].weight)
    plain = [*found, *[CUMULATIVE_VALUE] * (CUMULATIVE_VALUE not in found)]
    return [replace(each, low=low, high=high) for low, high in ranges for each in plain][:MOST_MEASURES]


def owned_by(index: int, polynomial: Polynomial) -> Polynomial:
    return polynomial.substituted({name: term(name.owned_by(str(index))) for name in polynomial.variables})


def _guesses(
    index: int, player: Player, at: Location, greatest: dict[Measure, Polynomial], rooms: dict[Variable, Fraction]
) -> Iterator[Formula]:
    """What may hold whenever the strategy is at this location."""
    owned = partial(owned_by, index)

    def kept(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        return [each for each in dict.fromkeys(polynomials) if all(not m or m in at.kept for m, _ in each.terms)]

    shape = at.shape
    gain = owned(player.gain(shape))  # type: ignore[arg-type]
    stored = list(parts(shape.memory)) if isinstance(shape, Holding) else []
    packings = [part for part in stored if isinstance(part, Packing)]
    values = kept([ZERO, gain, *(owned(part.value) for part in packings)])
    numbers = [owned(term(part.name)) for part in stored if isinstance(part, Amount) and part.name.kind in SCALING]
    comparisons = dict.fromkeys(each for step in at.transitions for each in atoms(step.guard))
    weighings = [each for comparison in comparisons if (each := _weighing(comparison, rooms))]
    others = [each for each in kept([*numbers, *(amount for _, amount in weighings)]) if each not in values]
    yield from (at_most(most, amount) for most in greatest.values() for amount in [*values, *others])
    yield from (at_most(amount * share, gain) for amount in others for share in SHARES)
    yield from (at_most(amount, gain) for amount in kept(map(total, combinations(numbers, 2))))
    if isinstance(shape, Holding):
        yield from (at_most(left, 0) for left in kept(map(owned, _not_positive(shape, packings, rooms.values()))))


def _not_positive(shape: Holding, packings: Sequence[Packing], rooms: Iterable[Fraction]) -> Iterator[Polynomial]:
    """Remembered knapsacks may be parts of the one held, each in a room of its own. That makes moves legal."""
    yield from (each.weight - room for each in packings for room in rooms)
    yield from (n * item.weight - room for item, n in shape.held.entries for room in rooms if not shape.held.listed)
    items = items_in(shape)
    for whole in [packings, *([each] for each in packings)] if packings else ():
        yield total(each.weight for each in whole) - shape.held.weight
        yield total(each.value for each in whole) - shape.held.value
        for some in (each for size in (1, 2, 3) for each in combinations(items, size)):
            inner, outer = (total(n for k in side for x, n in k.entries if x in some) for side in (whole, [shape.held]))
            yield inner - outer
    for one, other in permutations(items, 2):
        yield from (one.weight - other.weight, one.value - other.value)


class Guarantees:
    """The lemmas about each strategy that survive. After `OutOfTime`, `lemmas` goes on with the strategy it was at.

    The `obvious` ones only say that the gain keeps up with a measure.
    """

    def __init__(self, system: System, measures: Sequence[Measure], obvious: bool = False) -> None:
        self._system, self._measures, self._obvious = system, measures, obvious
        self._players = [machine for machine in system.machines if isinstance(machine, Player)]
        self._found: list[tuple[Solver, list[Formula]]] = []

    def lemmas(self, budget: Budget, strategies: int | None = None) -> list[Formula]:
        """About all, or the first so many `strategies`."""
        while len(self._found) < len(self._players[:strategies]):
            budget.report("looking for what each strategy guarantees")
            self._found.append(self._surviving(len(self._found), budget))
        return [lemma for _, lemmas in self._found for lemma in lemmas]

    def _surviving(self, index: int, budget: Budget) -> tuple[Solver, list[Formula]]:
        system, player = self._system, self._players[index]
        own, rooms = measures_of(player), _rooms(player)
        meters = {each: i for i, each in enumerate(self._measures, len(self._players)) if each in own}
        greatest = {measure: term(GREATEST.owned_by(str(i))) for measure, i in meters.items()}
        guesses: list[Formula] = []
        for flag, location in system.locations[index].items():
            if isinstance(location.shape, Fault):
                guesses.append(negation(flag))
            elif self._obvious:
                gain = owned_by(index, player.gain(location.shape))
                guesses += [implies(flag, at_most(most, gain)) for most in greatest.values()]
            else:
                there = _guesses(index, player, location, greatest, rooms)
                guesses += [negation(flag), *(implies(flag, each) for each in there)]
        guesses = [each for each in dict.fromkeys(guesses) if isinstance(each, Flag) or any(atoms(each))]
        budget.charge(PER_GUESS * len(guesses))
        first = Solver(after=self._found[-1][0] if self._found else None, simplex=True)
        machines = {index, *meters.values()}
        first.add(about(machines, system.initial))
        guesses = never_broken(first, guesses, budget, assume=False)
        later = Solver(after=first, simplex=True)
        later.add(all_of([about(machines, system.known), *(system.moves[i] for i in sorted(machines))]))
        return later, never_broken(later, guesses, budget, assume=True)

    def needed_for(self, wanted: Iterable[Formula], budget: Budget) -> tuple[Formula, ...]:
        return with_their_reasons(wanted, self._found, budget)
