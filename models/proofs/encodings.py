"""An algorithm in a game, with each view of it that a proof can speak of. All are derived from the code, on demand."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from hoard.rules import Game
from hoard.strategies import Algorithm, probabilities_of, strategies
from hoard.surds import Surd
from models.encoding.players import EDITION, Player
from models.encoding.world import World
from models.encoding.world.traces import Traces
from models.logic.budget import Budget
from models.proofs.fractional import FractionalPacker, FractionalRatio, require_scaling
from models.proofs.lemmas import Measured
from models.proofs.measures import Greatest, Measure
from models.proofs.monitors import NOTHING_ALLOWED, CountedRatio, CountingPacker, Monitor, Packer, Watch, Watcher
from models.proofs.pairs import AnyPair, Picker
from models.proofs.ranking import Ranked, Ranking
from models.proofs.systems import System, product
from models.proofs.unrolling import Unrolling

Monitored = Watch | AnyPair | FractionalRatio | CountedRatio | Fraction | Surd
Goal = Monitored | Measured
"""What is to hold in every state. A number says that no packing is worth more than so many times the gain."""


class Encoding:
    """`copied` has the worlds of strategies that have been run since, by the strategy's id."""

    def __init__(
        self, algorithm: Algorithm, game: Game, copied: Mapping[int, World] | None = None, edition: int = EDITION
    ) -> None:
        self._copied, self.edition = copied or {}, edition
        self.algorithm, self.game, self.probabilities = algorithm, game, probabilities_of(algorithm)
        self._players: list[Player] = []
        self._traces: Traces | None = None
        self._runs: dict[Ranking | None, Unrolling] = {}
        self._systems: dict[tuple[Goal, tuple[Measure, ...], int, int | None], System] = {}

    @cached_property
    def worlds(self) -> list[World]:
        self._traces = self._traces or Traces(strategy for _, strategy in strategies(self.algorithm))
        worlds = [self._copied.get(id(strategy)) or World(strategy) for _, strategy in strategies(self.algorithm)]
        self._traces.follow(each for world in worlds for each in world.originals())
        return worlds

    def undo_runs(self) -> None:
        """After real runs, so that no later proof takes what they left for a constant."""
        if self._traces:
            self._traces.undo()

    def players(self, budget: Budget) -> list[Player]:
        for index, (_, strategy) in list(enumerate(strategies(self.algorithm)))[len(self._players) :]:
            budget.report("encoding the algorithm")
            self._players.append(Player(strategy, self.game, budget, self.worlds[index], edition=self.edition))
        return [player.prepared(budget) for player in self._players]

    def summaries(self, budget: Budget) -> list[Player]:
        """The players for runs of every length. Their moves may include some that no real run makes."""
        return [player.for_every_length(budget) for player in self.players(budget)]

    def runs(self, length: int, budget: Budget, ranking: Ranking | None = None) -> Unrolling:
        if ranking not in self._runs:
            given = self.players(budget), self.probabilities, self.game
            self._runs[ranking] = Ranked(*given, ranking) if ranking else Unrolling(*given)
        self._runs[ranking].extend(length, budget)
        return self._runs[ranking]

    def system(self, goal: Goal, exact_counts: int, budget: Budget, horizon: int | None = None) -> System:
        if isinstance(goal, Measured):
            watch = AnyPair() if goal.paired else NOTHING_ALLOWED
            return self._system(watch, goal.measures, exact_counts, horizon, budget).only_where(goal.violated)
        return self._system(goal, (), exact_counts, horizon, budget)

    def _system(
        self, goal: Monitored, measures: tuple[Measure, ...], exact_counts: int, horizon: int | None, budget: Budget
    ) -> System:
        if (key := (goal, measures, exact_counts, horizon)) not in self._systems:
            machines: list[Player | Greatest] = [
                *self.summaries(budget),
                *(Greatest(each, self.game, budget) for each in measures),
            ]
            self._systems[key] = product(machines, self._monitor(goal, budget), exact_counts, budget, horizon)
        return self._systems[key]

    def _monitor(self, goal: Monitored, budget: Budget) -> Monitor:
        if isinstance(goal, Watch):
            return Watcher(goal, self.game, budget)
        if isinstance(goal, AnyPair):
            return Picker(self.game, budget)
        if isinstance(goal, FractionalRatio):
            require_scaling(self.game, self.summaries(budget), budget)
            return FractionalPacker(self.probabilities, goal.ratio, self.game, budget)
        if isinstance(goal, CountedRatio):
            return CountingPacker(self.probabilities, goal, self.game, budget)
        return Packer(self.probabilities, goal, self.game, budget)
