"""The general setting at every length: what each strategy guarantees about one item, and what that leaves a packing."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice, permutations

from hoard import Item, sylvester
from hoard.rationals import simplest_between
from hoard.ratios import Ratio, sylvester_sum
from models.guessing.branching import Branching
from models.guessing.guarantees import Guarantees, measures_of
from models.guessing.induction import Induction
from models.logic.budget import Budget, OutOfTime, Undecided
from models.logic.formulas import FALSE, TRUE, Formula
from models.logic.relaxation import EXACT_COUNTS
from models.logic.smt import Solver
from models.proofs.checking import check_goal
from models.proofs.classes import Case
from models.proofs.invariants import Invariant
from models.proofs.lemmas import Classes, Lemma, Measured, amounts, keeping_up
from models.proofs.measures import Measure
from models.proofs.systems import System, gain_of, graph
from verify.prover.by_invariant import Attempt
from verify.prover.subject import Beaten, Instance, Subject

MOST_ORDERS = 24


@dataclass(frozen=True)
class _Search:
    """For invariants of all runs, or of those up to a `horizon`. The subject keeps what is found, for later claims."""

    subject: Subject
    horizon: int | None = None
    obvious: bool = False

    def _system(self, goal: Measured, budget: Budget) -> System:
        return self.subject.encoding.system(goal, EXACT_COUNTS, budget, self.horizon)

    def _guarantees(self, measures: tuple[Measure, ...], budget: Budget) -> Guarantees:
        if (key := (measures, self.horizon, self.obvious)) not in self.subject.lemmas:
            system = self._system(Measured(measures, TRUE), budget)
            self.subject.lemmas[key] = Guarantees(system, measures, self.obvious)
        return self.subject.lemmas[key]

    def _bad_states(self, goal: Measured, budget: Budget) -> Solver:
        solver = Solver(simplex=True)
        solver.add(self._system(goal, budget).bad)
        return solver

    def _excluding(self, goal: Measured, budget: Budget) -> list[Formula] | None:
        """Guarantees that imply the goal, if some do."""
        lemmas, solver = self._guarantees(goal.measures, budget).lemmas(budget), self._bad_states(goal, budget)
        return None if solver.satisfiable(budget, lemmas) else solver.core()

    def _implying(self, measures: tuple[Measure, ...], wanted: list[Formula], budget: Budget) -> Invariant:
        lemmas = self._guarantees(measures, budget).needed_for(wanted, budget)
        return Invariant(lemmas, EXACT_COUNTS, horizon=self.horizon)

    def invariant(self, goal: Measured, budget: Budget) -> Invariant:
        subject = self.subject
        if (self.horizon or goal not in subject.lemmas) and (enough := self._excluding(goal, budget)) is not None:
            return self._implying(goal.measures, enough, budget)
        if self.horizon:
            raise Undecided
        if search := subject.lemmas.setdefault(goal, Induction(subject.encoding, goal, None, subject.learned)):
            try:
                if isinstance(found := search.attempt(budget), Invariant):
                    return found
            except OutOfTime:
                raise
            except Undecided:
                subject.lemmas[goal] = None
        raise Undecided  # it was only a guess, so there is no reason to give

    def by_cumulative_value(self, ratio: Ratio, length: int | None, budget: Budget) -> Lemma:
        times = sylvester_sum(length if length and length < 7 else None).enclosure()[1]
        share = times / ratio.enclosure()[0]
        share = simplest_between(share, share + Fraction(1, 10**4)) if share.denominator > 10**4 else share
        share = min(share, Fraction(1))
        goal = keeping_up(share, self.subject.encoding.probabilities, self.subject.game)
        return Lemma(share, self.invariant(goal, budget))

    def by_classes(self, ratio: Ratio | None, length: int | None, budget: Budget) -> Classes | Instance:
        subject = self.subject
        for player in (players := subject.encoding.players(budget)):
            graph(player, budget, self.horizon)
        measures = tuple(dict.fromkeys(measure for player in players for measure in measures_of(player)))
        if (legal := self._excluding(Measured(measures, FALSE), budget)) is None:
            raise Undecided
        if ratio is None:
            return Classes(measures, (), self._implying(measures, legal, budget))
        if (key := (Branching, measures, ratio, length, self.horizon)) not in subject.lemmas:
            possible, greatest = amounts(subject.encoding.probabilities, measures, subject.game)
            solver = self._bad_states(Measured(measures, TRUE), budget)
            lemmas, least = self._guarantees(measures, budget).lemmas(budget), ratio.enclosure()[0]
            subject.lemmas[key] = Branching(solver, lemmas, [x * least for x in possible], greatest, length)

        def attempt(items: Instance) -> None:
            for order in islice(permutations(items), MOST_ORDERS) if items else ():
                if subject.legally_beats(ratio, order):
                    raise Beaten(order)

        gains = [gain_of(index, subject.game) for index in range(len(players))]
        try:
            tree, used = subject.lemmas[key].closed(Case.of(subject.game), gains, attempt, budget)
        except Beaten as beaten:
            return beaten.items
        return Classes(measures, tree, self._implying(measures, [*legal, *used], budget))


def by_lemmas(
    subject: Subject, ratio: Ratio | None, length: int | None, horizon: int | None = None
) -> Iterator[Attempt]:
    if subject.game.general and subject.game.rules.unbounded:
        search = _Search(subject, horizon)
        if ratio and sylvester_sum(length) <= ratio:  # this one also reaches Sylvester's sums exactly
            if horizon:
                yield partial(_Search(subject, horizon, obvious=True).by_cumulative_value, ratio, length)
            yield partial(search.by_cumulative_value, ratio, length)
        yield partial(search.by_classes, ratio, length)


def sylvester_instances(length: int) -> Iterator[Instance]:
    """Items that fit together, each of cumulative value 1, worth S_length in all; in both orders."""
    excess = Fraction(1, length * (sylvester.a(length + 1) - 1))
    items = tuple(Item(Fraction(1, a) + excess, Fraction(1, a - 1)) for a in map(sylvester.a, range(1, length + 1)))
    return iter(dict.fromkeys((items, items[::-1])))


def never_above_one_item(subject: Subject, budget: Budget) -> bool:
    """If the gain never exceeds the greatest cumulative value, the instances above have ratio S_N or more for all N."""
    if not subject.game.plain:
        return False
    goal = keeping_up(Fraction(1), subject.encoding.probabilities, subject.game, at_most=True)
    try:
        return bool(check_goal(subject.encoding, goal, _Search(subject).invariant(goal, budget), budget))
    except Undecided:
        return False
