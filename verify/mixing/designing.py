"""Choose a few members of a family by turns with the falsifier, and hand them to the prover."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from hoard import BadInput, Item, Mixture
from models.encoding.world.traces import Traces
from models.falsifying.instances import Falsifier
from models.logic.budget import Budget, Undecided
from verify.calls import Call
from verify.mixing.choosing import NOTICEABLE, Chooser, Team
from verify.mixing.members import Family, members_of
from verify.mixing.odds import conceded, simplest_near
from verify.mixing.results import FamilyBound, Mix
from verify.mixing.rounds import Mixer
from verify.mixing.shares import IllegalMember, Shares
from verify.prover.shrinking import shortened
from verify.prover.subject import Instance

EFFORTS = (0.03, 0.1, 0.3, 1)
"""The falsifier's turns against one team. It gets the next only if the team has withstood the last."""
LONG_EFFORTS = (2, 4, 8)
"""One more turn for each member after the second: a larger team hides its faults better, and costs the prover more."""
SEARCH_EFFORT, SEARCH_TIME = 0.5, 0.75
"""The parts of the time limit that choosing may take: in counted work, and on a slow machine by the clock."""
LONGEST, NEW, KNOWN, HANDED_OVER, MOST_TEAMS = 10, 2, 30, 12, 4


class Designer:
    """`so_far` gets each better result, in case the work is cut short."""

    def __init__(
        self,
        call: Call,
        family: Family,
        keep: int,
        budget: Budget,
        so_far: Callable[[Mix], None] = lambda mix: None,
    ) -> None:
        self._call, self._family, self._keep, self._budget, self._so_far = call, family, keep, budget, so_far
        named, _ = members_of(family)
        self._shares = Shares([strategy for _, strategy in named], call.game, budget)
        self._traces = Traces(self._shares.members)
        self._chooser = Chooser(self._shares)
        self._bound = FamilyBound(len(named))
        self._result = Mix(call.verdict("unknown", "time ran out"), (), (), family=self._bound)
        self._leader: tuple[int, ...] = ()

    def mix(self, tolerance: Fraction, timeout: float) -> Mix:
        """If the prover beats a team with instances that the falsifier missed, the choice is made again."""
        self._so_far(self._result)
        search = self._budget.share(SEARCH_TIME).at_most(SEARCH_EFFORT * timeout)
        proved: list[tuple[int, ...]] = []
        try:
            while len(proved) < MOST_TEAMS:
                team = self._team(float(tolerance), search)
                if team is None or team.members in proved:
                    break
                proved.append(team.members)
                mix = self._mixer(team.members).mix(tolerance, self._hardest(team, HANDED_OVER))
                self._offer(mix)
                if not mix or _holds(team, float(1 / mix.lower) if mix.lower else 0, float(tolerance)):
                    break
                for _, witness in mix.witnesses:
                    self._shares.add(witness.items)
        except IllegalMember as fault:
            return replace(self._mixer((fault.member,)).mix(tolerance, [fault.items]), family=self._bound)
        finally:
            self._traces.undo()
        return replace(self._result, family=self._bound)

    def _mixer(self, members: tuple[int, ...]) -> Mixer:
        """The family is loaded anew, since the runs of one member could have changed what another reaches."""
        self._traces.undo()
        named, loads = members_of(self._family)
        if len(named) != self._bound.size:
            raise BadInput("the family is not the same on every load")
        chosen = [named[member] for member in members]
        call = replace(self._call, name=" and ".join(name for name, _ in chosen))
        return Mixer(call, chosen, self._budget, self._offer, loads)

    def _offer(self, mix: Mix) -> None:
        old = self._result
        if not old or mix.verdict.verdict == "illegal" or (mix and _ratio(mix) <= _ratio(old)):
            self._result = replace(mix, family=self._bound)
            self._so_far(self._result)

    def _team(self, tolerance: float, budget: Budget) -> Team | None:
        """The best that has withstood the falsifier, once no other promises more or the budget is spent."""
        self._shares.budget, best = budget, 0.0
        with suppress(Undecided):
            self._shares.add((self._call.game.nearest(Item(1)),))
            while True:
                team = self._chooser.limited(self._keep)
                if self._leader:
                    best = self._chooser.solved(self._leader).share
                    if _holds(team, best, tolerance):
                        break
                self._challenge(team, best, tolerance)
        self._shares.budget = self._budget
        with suppress(Undecided):
            if self._leader:
                self._shares.budget = self._budget.share(0.3).at_most(max(1, self._budget.meter.effort / 5))
                self._bound = self._family_bound(self._leader)
        self._shares.budget = replace(self._budget, deadline=math.inf)
        return self._chooser.solved(self._leader) if self._leader else None

    def _challenge(self, team: Team, best: float, tolerance: float) -> None:
        """Adjust the team's probabilities until it withstands the falsifier and leads, or falls to the best share."""
        members, leading = team.members, f"best ratio so far {1 / best:.4f}" if best > 0 else "none is competitive yet"
        self._shares.budget.report(f"choosing strategies, on {len(self._shares.instances)} instances: {leading}")
        while self._is_beaten(team, tolerance):
            team = self._chooser.solved(members)
            if self._leader and _holds(team, best, tolerance):
                return
        self._leader = team.members

    def _hardest(self, team: Team, count: int) -> list[Instance]:
        order = np.argsort(self._shares.columns(team.members) @ team.probabilities, kind="stable").tolist()
        rows = dict.fromkeys([*np.flatnonzero(team.weights).tolist(), *order])
        return [self._shares.instances[row] for row in rows][:count]

    def _is_beaten(self, team: Team, tolerance: float) -> bool:
        """If so, there are new instances."""
        shares, known = self._shares, len(self._shares.instances)

        def beats(most: float, items: Instance) -> bool:
            return bool(shares.on(items, team.members) @ team.probabilities <= most)

        for found in self._falsified(team):
            for items in found:
                if not _holds(team, share := float(shares.on(items, team.members) @ team.probabilities), tolerance):
                    shares.add(shortened(items, partial(beats, share + NOTICEABLE)))
            if len(shares.instances) > known:
                return True
        return False

    def _falsified(self, team: Team) -> Iterator[list[Instance]]:
        """After each turn of the falsifier, its hardest instances. It starts from those that are known to be hard."""
        budget = self._shares.budget
        odds = [Fraction(max(1, round(each * 10**6))) for each in team.probabilities]
        mixture = Mixture((p / sum(odds), self._shares.members[m]) for p, m in zip(odds, team.members, strict=True))
        falsifier = Falsifier(mixture, self._call.game, min(self._call.length or LONGEST, LONGEST), budget)
        falsifier.begin_with(self._hardest(team, KNOWN))
        for effort in (*EFFORTS, *LONG_EFFORTS[: max(0, len(team.members) - 2)]):
            hardest = falsifier.hardest(budget.at_most(effort))
            budget.left()
            yield [each for each in dict.fromkeys([hardest, *falsifier.summits(NEW)]) if each]

    def _family_bound(self, start: tuple[int, ...]) -> FamilyBound:
        """The floats suggest the weights. The bound is computed from them in fractions, on every member."""
        suggested = self._chooser.unlimited(start).weights
        rows = np.flatnonzero(suggested).tolist()
        table = [tuple(self._shares.exact(row, member) for member in range(self._bound.size)) for row in rows]
        weights = tuple(Fraction(suggested[row]) for row in rows)
        weights = tuple(each / sum(weights) for each in weights)
        columns = [tuple(-share for share in column) for column in set(zip(*table, strict=True))]
        weights = simplest_near(weights, columns, -conceded(weights, table) - Fraction(1, 10**5))
        share = conceded(weights, table)
        drawn = tuple(
            (weight, self._shares.instances[row]) for weight, row in zip(weights, rows, strict=True) if weight
        )
        return FamilyBound(self._bound.size, 1 / share if share else None, drawn)


def _holds(team: Team, share: float, tolerance: float) -> bool:
    """Whether an instance with this share raises the team's ratio by less than half the tolerance."""
    return team.share - share <= tolerance / 2 * share * team.share


def _ratio(mix: Mix) -> float | Fraction:
    return Fraction(mix.verdict.ratio) if mix.lower else math.inf
