"""Guess an inductive invariant lemma by lemma, guided by states that are known to be reachable.

A lemma says that no state meets a cube of literals. A state that violates the claim, or steps into a lemma's cube,
is ruled out by a new lemma that all samples obey; if a sample takes that very step, the lemma was false, and its
successor joins the samples. Nothing here is trusted: the result is checked afresh.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice

from models.guessing.overlapping import Search, first_result
from models.guessing.pairs import pair_lemmas
from models.guessing.projection import projection
from models.guessing.samples import Cube, Samples, State
from models.guessing.simplifying import without_equations
from models.guessing.simulation import DENSITY, WEIGHT
from models.guessing.solutions import Model, model_of
from models.guessing.templates import stand_in
from models.logic.budget import Budget
from models.logic.formulas import FALSE, Atom, Flag, Formula, Junction, all_of, equal, implicant, implies, negation
from models.logic.polynomials import Monomial, term
from models.logic.smt import Solver
from models.logic.variables import Kind, Role
from models.proofs.monitors import CountingPacker, Packer
from models.proofs.systems import System, advanced, following

FEW_SAMPLES, MANY_SAMPLES, MORE_SAMPLES = (10, 1500), (18, 12_000), (8, 12_000)
"""So many rounds of so many runs: at first; for a large system, or once 4 lemmas were false; and after 24, 48, 96, …"""
FEW_MACHINES, SOME_SAMPLES = 8, (14, 12_000)
"""These are enough at first for a large system of so few machines."""
PATIENCE, AFRESH = 900, (20, 15_000)
"""Lemmas that creep toward a bound never end. So many in one try start another, with more samples and more patience."""
FEW_FLAGS, ROUNDS_TO_A_SUGGESTION = 11, 3
CLAIM = Flag("claim")
PER_LEMMA, LANES = 4e-3, 2


def _machines(cube: Cube) -> list[int]:
    owners = {name.owner for each in cube if isinstance(each, Atom) for name in each.left.variables if name.owner}
    return sorted(map(int, owners | {each.name.split(".")[1] for each in cube if isinstance(each, Flag)}))


class Conjectures:
    """A search that can be resumed after `OutOfTime`. A lemma is known by the flag that asserts it."""

    def __init__(self, system: System) -> None:
        self._system, self.samples = system, Samples(system)
        self._bad: Formula = FALSE
        self._made = self._retracted = self._tries = self._seen = self._dropped = 0
        large = len(system.flags) > FEW_FLAGS and type(system.machines[-1]) in (Packer, CountingPacker)
        self._true: list[Cube] | None = None if large else []
        self._lanes = LANES if large else 1
        self._due = (SOME_SAMPLES if len(system.moves) <= FEW_MACHINES else MANY_SAMPLES) if large else FEW_SAMPLES
        self._sampling = {4: MANY_SAMPLES} if not large else {}
        self._sampling |= {24 << doublings: MORE_SAMPLES for doublings in range(8)}
        self._last_lemma = -1  # of this try; none between tries
        self._lemmas: dict[Flag, Cube] = {}
        self._reasons: dict[Flag, list[Flag]] = {}
        self._stepping: list[Solver] = []  # none until the first try

    def _catch_up(self, suggest: Callable[[State], None], budget: Budget) -> None:
        """Draw the samples that are due, and drop the lemmas that they refute; after too many lemmas, drop all."""
        while self._due[0]:
            budget.left()
            budget.report("looking for an invariant: drawing sample runs")
            rounds, size = self._due
            self.samples.simulation.advance(size, budget)
            self._due = rounds - 1, size
            if rounds % ROUNDS_TO_A_SUGGESTION == 0:
                suggest(self.samples.hardest())
        if self.samples.take_simulated():
            self._drop([])
            suggest(self.samples.hardest())
        if self._last_lemma < 0:
            if self._true is None:
                self._true = pair_lemmas(self._system, self.samples, replace(budget, limit=math.inf))
            self._lemmas, self._reasons = {}, {}
            self._renew()
            for cube in self._true:
                self._assume(cube)
            self._last_lemma = self._made + (PATIENCE << self._tries)

    def _renew(self) -> None:
        """New solvers, free of the lemmas that were dropped."""
        self._stepping = [Solver(simplex=self._tries % 2 == 1) for _ in range(self._lanes)]
        self._violating, self._dropped = Solver(), 0
        roots = [name for name, *others in self._system.numbers if name.kind is Kind.ROOT and not others]
        for solver, formula in [*((each, self._system.known) for each in self._stepping), (self._violating, self._bad)]:
            solver.backend.set("arith.propagation_mode", 0)  # with so many lemmas, it costs more than it prunes
            for monomial in self._system.numbers:  # so that every model gives each a value
                solver.symbol(monomial)
            solver.add(all_of(equal(term(root), stand_in(root)) for root in roots))
            solver.add(
                all_of([without_equations(formula), *(implies(lemma, self._text(lemma)) for lemma in self._lemmas)])
            )
        moves = [without_equations(each) for each in self._system.moves]
        self._moving = [[solver.named(each) for each in moves] for solver in self._stepping]

    def search(
        self, bad: Formula, budget: Budget, suggest: Callable[[State], None] = lambda state: None
    ) -> tuple[Formula, ...] | State:
        """The lemmas of an invariant, or a bad state that the relaxation reaches. The lemmas serve later claims too.

        `suggest` gets the samples in which the packing is farthest ahead.
        """
        if bad != self._bad:
            self._bad = bad
            self._reasons.pop(CLAIM, None)
            if self._stepping:
                self._renew()
        self._catch_up(suggest, budget)
        while broken := self._settle_all(budget):
            lemma, reached = broken
            if lemma == CLAIM:
                return reached
            self._retract(lemma, reached)
            self._catch_up(suggest, budget)
        return tuple(self._text(lemma) for lemma in self._needed() if lemma != CLAIM)

    def _needed(self) -> Iterator[Flag]:
        """The claim, the lemmas that it rests on, those that they rest on, and so on."""
        needed = {CLAIM}
        for lemma in (order := [CLAIM]):
            yield lemma
            order += [reason for reason in self._reasons.get(lemma, ()) if reason not in needed]
            needed.update(self._reasons.get(lemma, ()))

    def _settle_all(self, budget: Budget) -> tuple[Flag, State] | None:
        """Until a needed lemma turns out to be false."""
        taken = set(self._reasons)

        def next_search(lane: int) -> Search[tuple[Flag, State]] | None:
            if lemma := next((each for each in self._needed() if each not in taken), None):
                taken.add(lemma)
                return self._settle(lemma, lane, budget)
            return None

        return first_result(self._lanes, next_search, budget)

    def _text(self, lemma: Flag) -> Formula:
        return negation(all_of(self._lemmas[lemma]))

    def _assume(self, cube: Cube) -> None:
        self._made += 1
        self._lemmas[lemma := Flag(f"lemma.{self._made}")] = cube
        for solver in (*self._stepping, self._violating):
            solver.add(implies(lemma, self._text(lemma)))

    def _retract(self, lemma: Flag, reached: State) -> None:
        self.samples.add(reached)
        self._drop([lemma])
        self._retracted += 1
        if self._made > self._last_lemma:
            self._tries, self._due, self._last_lemma = self._tries + 1, AFRESH, -1
        elif self._retracted in self._sampling:
            self._due = self._sampling[self._retracted]

    def _drop(self, refuted: list[Flag]) -> None:
        """These lemmas, and all that a sample breaks."""
        false = {*refuted, *(each for each, cube in self._lemmas.items() if self.samples.meets(cube, self._seen))}
        self._seen = len(self.samples)
        for each in sorted(false):
            del self._lemmas[each]
            for solver in (*self._stepping, self._violating):
                solver.add(negation(each))
        self._reasons = {each: why for each, why in self._reasons.items() if false.isdisjoint([each, *why])}
        self._dropped += len(false)
        if self._dropped > 40:
            self._renew()

    def _settle(self, lemma: Flag, lane: int, budget: Budget) -> Search[tuple[Flag, State]]:
        """Add lemmas until they imply this one after a step, or return a reachable state that breaks it."""
        solver, formula = self._violating, self._bad
        goal: list[Formula] = []
        everyone: list[Flag] = []
        if lemma != CLAIM:  # only the machines that the lemma speaks of have to move
            solver, everyone, moved = self._stepping[lane], self._moving[lane], _machines(self._lemmas[lemma])
            goal = [*(everyone[index] for index in moved), *map(advanced, self._lemmas[lemma])]
            formula = Junction("and", (self._system.known, *(self._system.moves[index] for index in moved)))
        while (yield solver, [*goal, *(known := [*self._lemmas])]):
            model = model_of(solver)
            if any(all(map(model.true, cube)) for cube in islice(self._lemmas.values(), len(known), None)):
                continue  # another lane has ruled this state out meanwhile
            state = self._state(model, Role.STATE)
            support = [*goal, *(implicant(formula, cache(model.true)) or ())]
            cause = projection([each for each in support if isinstance(each, Atom)], state.numbers, model)
            self.samples.know(cause, surcharge=1)  # they fit one state, and seldom many
            while (index := self.samples.first_meeting([*state.places, *cause])) is not None:
                sample = self.samples.state(index)
                fixed = all_of(equal(term(*monomial), value) for monomial, value in sample.numbers.items())
                if (yield solver, [*goal, *everyone, *sample.places, fixed]):
                    return lemma, sample if lemma == CLAIM else self._successor(sample, model_of(solver))
                self.samples.forget(index)
            cube = self.samples.separating(cause, state)
            self._assume(cube if all(map(model.true, cube)) else self.samples.separating([*state.places, *cause]))
            budget.charge(PER_LEMMA)
            budget.report(f"looking for an invariant: {len(self._reasons)} of {len(self._lemmas)} lemmas shown")
        self._reasons[lemma] = [each for each in solver.core() if isinstance(each, Flag) and each in self._lemmas]
        return None

    def _state(self, model: Model, suffix: Role) -> State:
        locations = [pair for each in self._system.locations for pair in each.items()]
        current = {flag: location for flag, location in locations if model.flags[flag.name + suffix]}
        kept: list[Monomial] = [monomial for location in current.values() for monomial in location.kept]
        return State(tuple(current), {m: model.numbers.get(following(m) if suffix else m, Fraction(0)) for m in kept})

    def _successor(self, sample: State, model: Model) -> State:
        weight = model.numbers.get((WEIGHT,), Fraction(1))
        arrival = weight, model.numbers.get((DENSITY, WEIGHT), weight) / weight
        after = self._state(model, Role.NEXT)
        return State(after.places, after.numbers, (*sample.history, arrival))
