"""The algorithm under examination, with the real code and the encoding side by side."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from hoard import IllegalMove, Item, Knapsack, gain
from hoard.offline import bracket_in
from hoard.ratios import Ratio
from hoard.rules import Game
from hoard.silence import silenced
from hoard.strategies import Algorithm
from models.encoding.players import EDITION
from models.encoding.world import World
from models.falsifying.tabulating import Tables
from models.guessing.refinement import Refinement
from models.logic.budget import Budget
from models.logic.smt import Query
from models.proofs.checking import Bound, Checked, Unrolled
from models.proofs.encodings import Encoding
from verify.prover.rivals import Rival
from verify.replay import ratio_of

Instance = tuple[Item, ...]
PER_MOVE, PER_OPTIMUM, MOST_BITS = 2e-5, 2.5e-4, 400


def is_unwieldy(items: Sequence[Item]) -> bool:
    return any(max(x.weight.denominator, x.value.denominator).bit_length() > MOST_BITS for x in items)


class Illegal(Exception):
    """On these items the real code makes an illegal move."""

    def __init__(self, items: Instance) -> None:
        self.items = items


class Beaten(Exception):
    """Ends a search for a proof: these items beat the claim."""

    def __init__(self, items: Instance) -> None:
        self.items = items


class Subject:
    """What the searches learn about one claim is kept here for the next. Real runs are charged to the `budget`."""

    def __init__(
        self,
        algorithm: Algorithm,
        game: Game,
        budget: Budget,
        learned: dict[Any, Any] | None = None,
        copied: dict[int, World] | None = None,
        edition: int = EDITION,
    ) -> None:
        self.algorithm, self.game, self._budget = algorithm, game, budget
        self.encoding = Encoding(algorithm, game, copied, edition)
        self.learned = {} if learned is None else learned
        self.lemmas: dict[Any, Any] = {}
        self.bounds: dict[int, list[Bound]] = {}
        self.ranked: Unrolled | None = None
        self.shorter: dict[Ratio, Checked] = {}  # the longest proof up to a horizon, which has passed the nets
        self.asked: dict[str, Query] = {}
        self.rival: Rival | None = None
        self.refuted = False  # all that is left is to look for a shorter instance
        self.climbed: set[Instance] = set()
        self.falsified: set[int | None] = set()
        self.tables: Tables | None = None
        self.tabulated: set[int | None] = set()
        self.replayed: set[Any] = set()
        self._refinement: Refinement | None = None
        self._worst: dict[tuple[int, bool], tuple[Fraction | None, Instance]] = {}
        self._illegal: Instance = ()

    def refinement(self, length: int, budget: Budget) -> Refinement:
        runs = self.encoding.runs(length, budget)
        self._refinement = self._refinement or Refinement(runs)
        return self._refinement

    def gain_on(self, items: Sequence[Item]) -> Fraction:
        """Raises `Illegal`. Items that the game rules out are not played, and gain 0."""
        self._budget.charge(PER_MOVE * (1 + len(items) * len(self.encoding.probabilities)))
        if not self.game.admits(items):
            return Fraction(0)
        try:
            with silenced():
                return gain(self.algorithm, items, self.game.rules.name)
        except IllegalMove as error:
            found = tuple(items[: error.arrival])
            self._illegal = min(self._illegal or found, found, key=len)
            raise Illegal(found) from None

    def packing(self, items: Sequence[Item]) -> Knapsack:
        """The optimum. Tiny items can make that a hard subset sum, and then a good packing has to do."""
        self._budget.charge(PER_OPTIMUM)
        return bracket_in(self.game, items, work=2).packing

    def ratio_on(self, items: Sequence[Item]) -> Fraction | None:
        """OPT/gain, exactly. None is infinity, and 0 is for items that the game rules out. Raises `Illegal`."""
        if not self.game.admits(items):
            return Fraction(0)
        gained = self.gain_on(items)
        ratio = ratio_of(self.packing(items).value, gained)
        key = len(items), is_unwieldy(items)
        before = self._worst.get(key, (Fraction(0), ()))[0]
        if before is not None and (ratio is None or ratio > before):
            self._worst[key] = ratio, tuple(items)
        return ratio

    def in_hand(self, ratio: Ratio | None, length: int | None) -> Instance | None:
        """An instance of at most this length that was played, and beat the ratio. Raises `Illegal` for one that is."""
        if self._illegal and len(self._illegal) <= (length or len(self._illegal)):
            raise Illegal(self._illegal)
        short = (each for (n, _), each in sorted(self._worst.items()) if ratio and n <= (length or n))
        return next((items for found, items in short if found is None or (ratio and ratio < Ratio(found))), None)

    def beaten_at_all(self, ratio: Ratio) -> bool:
        """By an instance of any length that was played."""
        return any(found is None or ratio < Ratio(found) for found, _ in self._worst.values())

    def hardest(self, length: int | None) -> Instance:
        """Of those of at most this length that were played, in numbers fit to be read; empty if none was."""
        short = [each for (n, long), each in sorted(self._worst.items()) if n <= (length or n) and not long]
        return max(short, key=lambda each: math.inf if each[0] is None else each[0], default=(None, ()))[1]

    def listen(self, effort: float = 0) -> None:
        """Play what the rival has found by now, or with so much `effort`. Raises `Illegal`."""
        if self.rival and (items := self.rival.news(max(effort, self.rival.due(self._budget.meter.effort)))):
            self.ratio_on(items)

    def beats(self, ratio: Ratio, items: Sequence[Item]) -> bool:
        found = self.ratio_on(items)
        return found is None or ratio < Ratio(found)

    def legally_beats(self, ratio: Ratio, items: Sequence[Item]) -> bool:
        try:
            return self.beats(ratio, items)
        except Illegal:
            return False

    def is_illegal(self, items: Sequence[Item]) -> bool:
        try:
            self.gain_on(items)
        except Illegal:
            return True
        return False
