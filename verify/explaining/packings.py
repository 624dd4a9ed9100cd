"""A proof by classes of weights as a table: each kind of packing, and the most that it can be worth."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, permutations

from hoard.ratios import Ratio
from models.guessing.branching import instance_of, sums_below
from models.guessing.solutions import model_of
from models.logic.budget import Budget, Undecided
from models.logic.formulas import TRUE, Formula, all_of, at_most
from models.logic.smt import Solver
from models.proofs.classes import Case, cases_of, worth_more
from models.proofs.lemmas import Classes, Measured, amounts
from models.proofs.measures import NO_WEIGHT
from models.proofs.systems import gain_of
from verify.explaining.cases import STEP
from verify.explaining.tables import ratio_cell
from verify.explaining.words import measure_name, weights_between
from verify.prover.by_lemma import MOST_ORDERS
from verify.prover.subject import Subject

MOST_ROWS = 200
KEY = (
    "Each M bounds the value of a copy by its weight, and so the density of all light copies. Every packing is of one "
    "of these kinds, and is worth at most the ratio times the gain. A ratio is an upper bound; it is tight if a real "
    "instance comes within 0.001 of the claim."
)


class Packings:
    """Raises `Undecided` unless each strategy's gain is bounded by sums of measures, and those show the claim."""

    def __init__(
        self, subject: Subject, proof: Classes, claim: Ratio, length: int | None, names: Sequence[str], budget: Budget
    ) -> None:
        self._subject, self._proof, self._claim, self._length, self._budget = subject, proof, claim, length, budget
        self._gains, self._greatest = amounts(subject.encoding.probabilities, proof.measures, subject.game)
        states, greatest = Solver(simplex=True), [most for _, most in self._greatest]
        goal, invariant = Measured(proof.measures, TRUE), proof.invariant
        states.add(subject.encoding.system(goal, invariant.exact_counts, budget, invariant.horizon).bad)
        self._arithmetic = Solver(after=states, simplex=True)
        self._arithmetic.add(all_of(at_most(0, most) for most in greatest))
        self._sums: list[tuple[str, Counter[int]]] = []
        for index, name in enumerate(names):
            facts = sums_below(states, proof.invariant.lemmas, gain_of(index, subject.game), greatest, budget)
            self._arithmetic.add(all_of(facts))
            terms = [dict(fact.left.terms) for fact in facts]  # type: ignore[union-attr]
            sums = [+Counter({i: int(x.get(most.terms[0][0], 0)) for i, most in enumerate(greatest)}) for x in terms]
            self._sums += [(name, each) for each in sums if not any(each < other for other in sums)]

    def guarantees(self) -> Iterator[str]:
        used = dict.fromkeys(index for _, each in self._sums for index in each)
        names = {index: f"M{number}" for number, index in enumerate(used, 1)}
        yield "Over the items so far, let"
        yield from (f"  {names[i]} be the greatest {measure_name(self._proof.measures[i])}" for i in used)
        horizon = self._proof.invariant.horizon
        yield "Z3 has checked by induction that after every arrival" + f" up to number {horizon}" * bool(horizon)
        for name, each in self._sums:
            yield f"  {name} gains at least {' + '.join(names[index] for index in each.elements())}"
        yield KEY

    def _beats(self, case: Case, ratio: Fraction) -> bool:
        goal: Formula = worth_more(case, [gain * ratio for gain in self._gains], self._greatest, self._length)
        return self._arithmetic.satisfiable(self._budget, [goal])

    def _is_tight(self, case: Case, most: Fraction) -> bool:
        if not self._beats(heavy := Case(case.heavy, NO_WEIGHT, case.room), most - STEP / 2):
            return False
        orders = islice(permutations(instance_of(heavy, model_of(self._arithmetic))), MOST_ORDERS)
        return any(self._subject.legally_beats(Ratio(most - STEP), items) for items in orders)

    def rows(self) -> Iterator[list[str]]:
        most = self._claim.enclosure()[0]
        cases = [
            case
            for case in cases_of(self._proof.tree, self._subject.game)
            if len(case.heavy) <= (self._length or len(case.heavy))
        ]
        if len(cases) > MOST_ROWS or any(self._beats(case, most) for case in cases):
            raise Undecided
        yield ["heavy copies", "all others weigh", "ratio"]
        for case in cases:
            steps = range(int(most / STEP) + 1)
            least = bisect_left(steps, True, key=lambda n, case=case: not self._beats(case, n * STEP)) * STEP  # type: ignore[misc]
            heavy = ", ".join(f"{n} in {weights_between(low, high)}" for n, low, high in case.heavy) or "none"
            others = f"{'≤' if case.high.closed else '<'} {case.high.weight}" if case.floor < case.high else "–"
            ratio = least if least < most else None
            yield [heavy, others, ratio_cell(ratio, self._claim, ratio is None and self._is_tight(case, most))]
