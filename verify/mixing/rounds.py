"""Take the probabilities that do best on the instances so far, and ask the prover for an instance that beats them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from hoard import Item, Mixture
from hoard.rationals import simplest_between
from hoard.ratios import Ratio
from hoard.strategies import Strategy
from models.logic.budget import Budget, Undecided
from models.proofs.checking import Checked
from verify.calls import Call
from verify.granting import proved
from verify.loading import Loaded
from verify.mixing.odds import Vector, assured, best_probabilities, conceded, dot, hardest_weights, simplest_near
from verify.mixing.results import Mix, Witness
from verify.mixing.witnesses import climbed, replayed, tidied
from verify.prover.by_lemma import sylvester_instances
from verify.prover.deciding import decide, look_for_faults, shown_legal
from verify.prover.nets import Clash
from verify.prover.shrinking import shortened, simplified
from verify.prover.subject import Illegal, Instance, Subject
from verify.proving import Examination
from verify.sources import files_behind
from verify.verdicts import Verdict

LONGEST_SEED = 4
QUICK_LENGTHS = (2, 3)
"""Counterexamples of these lengths are looked for first; they are cheap, and make the best witnesses."""

EXACT_ROUNDS, EXACT_EFFORT = 12, 10
"""The optimum may be irrational, so closing the last gap gets these rounds, and this effort or that so far."""


class Mixer:
    """`so_far` gets each better result, in case the work is cut short. The `loads` are those of the strategies."""

    def __init__(
        self,
        call: Call,
        named: Sequence[tuple[str, Strategy]],
        budget: Budget,
        so_far: Callable[[Mix], None] = lambda mix: None,
        loads: Sequence[Loaded] = (),
    ) -> None:
        self._call, self._budget, self._so_far = call, budget, so_far
        self._parts = [Subject(strategy, call.game, budget) for _, strategy in named]
        # Before any real run, which could change what a strategy reaches.
        self._copied = {id(part.algorithm): part.encoding.worlds[0] for part in self._parts}
        reached = (name for world in self._copied.values() for name in world.files)
        self._files = files_behind((file for each in loads for file in each.files_by_now()), reached)
        self._learned: dict[Any, Any] = {}
        self._best = self._even = (Fraction(1, len(named)),) * len(named)
        self._result = Mix(call.verdict("unknown", "time ran out"), tuple(name for name, _ in named), self._best)
        self._witnesses: list[Witness] = []

    def mix(self, tolerance: Fraction, hard: Sequence[Instance] = ()) -> Mix:
        """A proved ratio at most `tolerance` above the best of any mixture, and that best itself if it can be had.

        Instances that are known to be `hard` save rounds.
        """
        try:
            for items in hard:
                self._note(replayed(self._parts, items))
            for part in self._parts:
                look_for_faults(part, self._call.length, self._budget.share(0.2).at_most(5))
            self._note(replayed(self._parts, (self._call.game.nearest(Item(1)),)))
            self._seed()
            for items in [witness.items for _, witness in self._result.witnesses] if hard else ():
                self._note_worst(self._subject(self._even), self._best, items, self._budget)
            self._approach(tolerance)
            budget = self._budget.share(0.8).at_most(max(EXACT_EFFORT, self._budget.meter.effort))
            for _ in range(EXACT_ROUNDS):
                if self._result.optimal or self._round(Fraction(0), Fraction(0), budget):
                    break
        except Illegal:
            return replace(self._result, verdict=replace(self._fault(), files=self._files), witnesses=())
        except Clash:
            self._update(verdict=self._call.verdict("unknown", Clash.REASON))
        except Undecided as reason:
            if not self._result.verdict:
                self._update(verdict=self._call.verdict("unknown", str(reason)))
        finally:
            for part in self._parts:
                part.encoding.undo_runs()
        budget = self._budget.share(0.5).at_most(1 + len(self._result.witnesses) / 2)
        shown = tuple((weight, tidied(self._parts, witness, budget)) for weight, witness in self._result.witnesses)
        return replace(self._result, witnesses=shown)

    def _seed(self) -> None:
        """With values, counterexamples creep toward Sylvester's weights; starting there saves the rounds."""
        if self._call.game.general and self._call.game.rules.unbounded and self._call.game.plain:
            for items in sylvester_instances(min(self._call.length or LONGEST_SEED, LONGEST_SEED)):
                self._note_worst(self._subject(self._even), self._even, items, self._budget)

    def _approach(self, tolerance: Fraction) -> None:
        """The simplest ratio within the tolerance is often the best one, but one with slack can be easier to prove."""
        try:
            budget = self._budget.share(0.6)
            while not self._round(Fraction(0), tolerance, budget):
                pass
        except Undecided:
            budget = self._budget.share(0.9)
            while not self._round(tolerance / 2, tolerance, budget):
                pass

    def _update(self, **changes: Any) -> None:
        verdict = replace(changes.pop("verdict", self._result.verdict), files=self._files)
        self._result = replace(self._result, verdict=verdict, **changes)
        self._so_far(self._result)

    def _rows(self) -> list[Vector]:
        return [witness.shares for witness in self._witnesses]

    def _subject(self, probabilities: Vector) -> Subject:
        mixture = Mixture(zip(probabilities, (part.algorithm for part in self._parts), strict=True))
        return Subject(mixture, self._call.game, self._budget, self._learned, self._copied)

    def _fault(self) -> Verdict:
        everyone = self._subject(self._even).algorithm
        verdict = Examination(replace(self._call, worst=True), Loaded(everyone, ()), self._budget).verdict()
        return verdict if verdict.verdict == "illegal" else self._call.verdict("unknown", "an illegal move was lost")

    def _note(self, witness: Witness) -> None:
        """Solve the game anew. The bound is computed from the weights alone, whatever the program's own value is."""
        self._witnesses.append(witness)
        self._best = best_probabilities(self._rows(), self._budget)
        share = assured(self._best, self._rows())
        tight = [each for each in self._witnesses if dot(self._best, each.shares) == share]
        weights = hardest_weights(rows := [each.shares for each in tight], self._budget)
        if sum(weights) != 1 or min(weights) < 0 or conceded(weights, rows) != share:
            raise Undecided("the game between strategies and instances was not solved")
        witnesses = tuple((weight, each) for weight, each in zip(weights, tight, strict=True) if weight)
        probabilities = self._result.probabilities if self._result.verdict else self._best
        self._update(lower=1 / share if share else None, witnesses=witnesses, probabilities=probabilities)

    def _note_worst(self, subject: Subject, probabilities: Vector, items: Instance, budget: Budget) -> None:
        candidates = [replayed(self._parts, items), *climbed(subject, self._parts, items, budget)]
        self._note(min(candidates, key=lambda each: (dot(probabilities, each.shares), not each.attained)))

    def _counterexample(self, subject: Subject, ratio: Ratio, budget: Budget) -> Checked | Instance:
        length = self._call.length
        for short in (each for each in QUICK_LENGTHS if length is None or each < length):
            with suppress(Undecided):
                if not isinstance(found := decide(subject, ratio, short, budget.share(0.2).at_most(5)), Checked):
                    return found
        return decide(subject, ratio, length, budget)

    def _round(self, least: Fraction, most: Fraction, budget: Budget) -> bool:
        """Whether a ratio so far above the lower bound is now proved. If not, there is a new witness."""
        if (lower := self._result.lower) is None:
            subject = self._subject(self._even)
            if not (legal := shown_legal(subject, self._call.length, budget)):
                raise Undecided("the strategies' moves were not all shown to be legal")
            method = "instances on which every strategy's share of the optimum tends to 0"
            verdict = proved(replace(self._call, ratio=None), subject, legal)
            self._update(verdict=replace(verdict, method=method, explanation=()))
            return True
        ratio = Ratio(claim := simplest_between(lower + least, lower + most))
        probabilities = simplest_near(self._best, self._rows(), 2 / (lower + claim))
        subject = self._subject(probabilities)
        self._update(rounds=self._result.rounds + 1)
        found = self._counterexample(subject, ratio, budget)
        if isinstance(found, Checked):
            self._update(verdict=proved(replace(self._call, ratio=ratio), subject, found), probabilities=probabilities)
            return True
        items = found = shortened(found, lambda items: subject.beats(ratio, items))
        with suppress(Illegal):  # long numbers would grow from round to round
            general = self._call.game.general
            items = simplified(found, lambda items: subject.beats(ratio, items), general, budget.at_most(0.3))
        self._note_worst(subject, probabilities, items, budget)
        return False
