"""The players and a monitor side by side, as one linear transition system whose runs include all real runs.

The state holds one flag for each shape of each machine, and those products of the shapes' variables that a later
guard can read. Machine j owns its variables. The unit of value is 1.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial

from hoard.rules import Game
from models.encoding.faults import Ending, Fault
from models.encoding.machines import Machine, Move
from models.encoding.players import Player
from models.encoding.promises import multiplied, promised
from models.encoding.shapes import Shape, items_in
from models.encoding.unknowns import arriving, value_kind
from models.logic.budget import Budget, Undecided
from models.logic.facts import product_sign, root_gap
from models.logic.formulas import (
    TRUE,
    Flag,
    Formula,
    all_of,
    any_of,
    atoms,
    equal,
    monomials,
    negation,
    rewritten,
    substitution,
    variables,
)
from models.logic.polynomials import ONE, ZERO, Monomial, Polynomial, quotient, term
from models.logic.relaxation import facts_about
from models.logic.variables import OF_ITEM, UNIT, Kind, Role, Variable, declared
from models.proofs.measures import Greatest
from models.proofs.monitors import Monitor

MOST_SHAPES, MOST_ITEMS, HIGHEST_DEGREE = 80, 5, 4
FAULT = Fault(Ending.ILLEGAL, "any fault")


class TooManyStates(Undecided):
    """No system of a fixed size describes the machine."""


@dataclass(frozen=True)
class Transition:
    guard: Formula
    target: Flag
    updates: Mapping[Variable, Polynomial]


@dataclass(frozen=True)
class Location:
    """A shape of one machine. Only the `kept` numbers mean anything while its flag is true."""

    machine: Machine
    shape: Shape | Fault
    kept: tuple[Monomial, ...]
    transitions: tuple[Transition, ...]


@dataclass(frozen=True)
class System:
    """`initial` speaks of the state after a step, as `step` does. A fault of any machine counts as `bad`."""

    numbers: tuple[Monomial, ...]
    locations: tuple[dict[Flag, Location], ...]
    starts: tuple[Transition, ...]
    initial: Formula
    known: Formula
    moves: tuple[Formula, ...]
    bad: Formula

    @cached_property
    def step(self) -> Formula:
        return all_of([self.known, *self.moves])

    def only_where(self, violated: Formula) -> "System":
        """With fewer bad states: the faults, and those that are also `violated`."""
        faults = (flag for each in self.locations for flag, location in each.items() if location.shape == FAULT)
        return replace(self, bad=all_of([self.bad, any_of([violated, *faults])]))

    @property
    def machines(self) -> list[Machine]:
        return [next(iter(each.values())).machine for each in self.locations]

    @property
    def flags(self) -> list[Flag]:
        return [flag for each in self.locations for flag in each]


def following(monomial: Monomial) -> Monomial:
    """The name of a state's number after the step. Roots do not change."""
    return tuple(
        sorted(x if x.role is Role.CONSTANT else declared(x.kind, x.label, Role.NEXT, x.owner) for x in monomial)
    )


def advanced(formula: Formula) -> Formula:
    """A formula about the state, said of the state after the step."""
    renamed = substitution({name: term(*following((name,))) for name in variables(formula)})(formula)
    return rewritten(renamed, lambda same: same, lambda flag: Flag(flag.name + Role.NEXT, flag.positive))


def require_few(machine: Machine, shapes: Sequence[Shape], shape: Shape) -> None:
    if len(shapes) > MOST_SHAPES or len(items_in(shape)) > MOST_ITEMS:
        raise TooManyStates(
            f"{machine.name} may hold more than {MOST_ITEMS} different items that it looks at, or has over "
            f"{MOST_SHAPES} kinds of state, so no invariant of fixed size describes it; for single copies, "
            "`select`, `evict` and `best` can take the place of sorting"
        )


def graph(machine: Machine, budget: Budget, horizon: int | None = None) -> dict[Shape, list[Move]]:
    """All shapes that the machine may reach, with their moves. With a `horizon`, those of its first so many steps."""
    shapes, depths, moves = [machine.start], {machine.start: 0}, {}
    for shape in shapes:
        require_few(machine, shapes, shape)
        moves[shape] = [] if depths[shape] == horizon else machine.moves(shape, budget)
        for move in moves[shape]:
            if not isinstance(move.target, Fault) and move.target not in depths:
                depths[move.target] = depths[shape] + 1
                shapes.append(move.target)
    return moves


def _is_shared(name: Variable) -> bool:
    return name.role in (Role.SHARED, Role.CONSTANT)


def _is_next(name: Variable) -> bool:
    return name.role is Role.NEXT


def _counted(formula: Formula, present: Sequence[Monomial]) -> Iterator[Formula]:
    """A comparison of two counts also orders their products with a weight or value."""
    for left in dict.fromkeys(
        left
        for _, left in atoms(formula)
        if left.integral and len(left.variables) > 1 and not any(map(_is_next, left.variables))
    ):
        name = min(left.variables)
        for unit in dict.fromkeys(quotient(m, (name,)) for m in present if name in m and len(m) > 1):
            if all(m in present for m, _ in (left * term(*unit)).terms):
                yield product_sign(left, term(*unit))


class _Part:
    """One machine's share of the system. `read` is what the claim reads of each shape."""

    def __init__(
        self, index: int, machine: Machine, read: Callable[[Shape], Formula], moves: Mapping[Shape, list[Move]]
    ) -> None:
        self.index, self.machine = index, machine
        self.read = {shape: read(shape) for shape in moves}
        faults = [FAULT] * any(isinstance(move.target, Fault) for each in moves.values() for move in each)
        self.flags: dict[Shape | Fault, Flag] = {
            shape: Flag(f"at.{index}.{i}") for i, shape in enumerate([*moves, *faults])
        }
        self._kept: dict[Shape | Fault, dict[Monomial, None]] = {shape: {} for shape in self.flags}
        for shape in moves:
            conditions = [self.read[shape], *(move.guard for move in moves[shape])]
            self._keep(shape, [m for condition in conditions for m in monomials(condition)])
            self._keep(
                shape, [m for m in monomials(machine.given(shape)) if len(m) > 1 or m[0].kind is not Kind.MULTIPLICITY]
            )
        while sum(self._keep(shape, self._sources(move)) for shape in moves for move in moves[shape]):
            pass
        self.start = self._transition(machine.initially, TRUE)
        self.locations = {flag: self._location(shape, moves) for shape, flag in self.flags.items()}

    def _location(self, shape: Shape | Fault, moves: Mapping[Shape, list[Move]]) -> Location:
        kept = tuple(tuple(sorted(map(self._name, monomial))) for monomial in self._kept[shape])
        arrival = promised(self.machine.game, arriving(self.machine.game))
        transitions = () if isinstance(shape, Fault) else tuple(self._transition(x, arrival) for x in moves[shape])
        return Location(self.machine, shape, kept, transitions)

    def _keep(self, shape: Shape, needed: Iterable[Monomial]) -> bool:
        """A product that is not kept is free at each step, which only adds runs."""
        before = len(self._kept[shape])
        for monomial in needed:
            own = tuple(name for name in monomial if name.role is Role.STATE or name.kind is Kind.ROOT)
            for each in [own, *((name.sibling(Kind.WEIGHT),) for name in own if name.kind in OF_ITEM)]:
                if 0 < len(each) <= HIGHEST_DEGREE:
                    self._kept[shape][each] = None
        return len(self._kept[shape]) > before

    def _sources(self, move: Move) -> list[Monomial]:
        kept = {} if isinstance(move.target, Fault) else self._kept[move.target]
        return [m for monomial in kept for m, _ in term(*monomial).substituted(dict(move.bindings)).terms]

    def _name(self, name: Variable) -> Variable:
        return name if _is_shared(name) else name.owned_by(str(self.index))

    def _renaming(self, names: Iterable[Variable]) -> dict[Variable, Polynomial]:
        return {name: ONE if name == UNIT else term(self._name(name)) for name in names}

    def own(self, formula: Formula) -> Formula:
        return substitution(self._renaming(variables(formula)))(formula)

    def _transition(self, move: Move, arrival: Formula) -> Transition:
        updates = {
            self._name(name): value.substituted(self._renaming(value.variables)) for name, value in move.bindings
        }
        target = self.flags[FAULT if isinstance(move.target, Fault) else move.target]
        return Transition(self.own(all_of([arrival, move.guard])), target, updates)

    def taken(self, transition: Transition) -> Formula:
        """The guard, and the state after the step."""
        kept = self.locations[transition.target].kept
        after = (equal(term(*following(m)), term(*m).substituted(transition.updates)) for m in kept)
        return all_of([advanced(transition.target), transition.guard, *after])

    def _cases(self, case: Callable[[Shape, Location], Formula], exact_counts: int, kept: bool) -> Formula:
        """One case for each location, with the facts about either the numbers that it keeps or all others."""
        cases = []
        for flag, location in self.locations.items():
            if not isinstance(location.shape, Fault):
                there = case(location.shape, location)
                present = [m for m in (*monomials(there), *location.kept) if not any(map(_is_next, m))]
                there = all_of([there, multiplied(self.machine.game, dict.fromkeys(present), there)])
                own = [m for m in monomials(there) if not (all(map(_is_shared, m)) or any(map(_is_next, m)))]
                new = [*own, *location.kept] if kept else [m for m in own if m not in location.kept]
                cases.append(
                    all_of([flag, there, facts_about(new, exact_counts), *_counted(there, [*own, *location.kept])])
                )
        return any_of(cases)

    def known(self, exact_counts: int) -> Formula:
        """What is true of the machine in every state of a real run, before a fault."""
        return self._cases(lambda shape, _: self.own(self.machine.given(shape)), exact_counts, kept=True)

    def moves(self, exact_counts: int) -> Formula:
        moves = self._cases(lambda _, at: any_of(map(self.taken, at.transitions)), exact_counts, kept=False)
        return all_of([moves, advanced(self.one_place())])

    def violated(self, exact_counts: int) -> Formula:
        return self._cases(lambda shape, _: self.own(self.read[shape]), exact_counts, kept=False)

    def one_place(self) -> Formula:
        return all_of(
            [any_of(self.locations), *(negation(all_of(pair)) for pair in itertools.combinations(self.locations, 2))]
        )


def corners_of(guards: Iterable[Formula]) -> list[Polynomial]:
    """The constants that they compare a sum with."""
    corners = {ZERO: None, ONE: None}
    for _, left in dict.fromkeys(comparison for guard in guards for comparison in atoms(guard)):
        corners |= {left.offset * Fraction(-1, c): None for _, c in (left - left.offset).terms[:1]}
    return list(corners)


def _irrational_corners(
    parts: Sequence[_Part], gains: Sequence[Polynomial], roots: list[Variable]
) -> Iterator[Formula]:
    """Facts that make root · gain exact where the gain is one of the guards' constants, as a tight claim needs."""
    guards = (step.guard for part in parts for at in part.locations.values() for step in at.transitions)
    for gain, corner, root in itertools.product(gains, corners_of(guards), roots):
        yield root_gap(gain - corner, term(root))


def gain_of(index: int, game: Game) -> Polynomial:
    """How `bad` speaks of a machine's gain."""
    return term(declared(value_kind(game), f"gain{index}", Role.SHARED))


def product(
    players: Sequence[Player | Greatest], monitor: Monitor, exact_counts: int, budget: Budget, horizon: int | None
) -> System:
    gains = [gain_of(index, monitor.game) for index in range(len(players))]

    def gain_is(index: int, shape: Shape) -> Formula:
        return equal(gains[index], players[index].gain(shape))

    parts = [_Part(i, each, partial(gain_is, i), graph(each, budget, horizon)) for i, each in enumerate(players)]
    parts.append(_Part(len(players), monitor, lambda at: monitor.violated(at, gains, budget), graph(monitor, budget)))

    def shared_facts(*formulas: Formula) -> Formula:
        return facts_about([m for each in formulas for m in monomials(each) if all(map(_is_shared, m))], exact_counts)

    def with_facts(formula: Formula) -> Formula:
        return all_of([formula, shared_facts(formula)])

    # Exactly one flag of each machine is true in every state of a run, so saying so loses none.
    placed = all_of(part.one_place() for part in parts)
    known = all_of(part.known(exact_counts) for part in parts)
    moves = tuple(part.moves(exact_counts) for part in parts)
    violated = all_of([known, *(part.violated(exact_counts) for part in parts)])
    if roots := sorted({m[0] for m in monomials(violated) if len(m) > 1 and m[0].kind is Kind.ROOT}):
        violated = all_of([violated, *_irrational_corners(parts, gains, roots)])
    numbers = tuple(dict.fromkeys(m for part in parts for location in part.locations.values() for m in location.kept))
    constants = facts_about([m for m in numbers if all(map(_is_shared, m))], exact_counts)
    return System(
        numbers,
        tuple(part.locations for part in parts),
        tuple(part.start for part in parts),
        with_facts(all_of([advanced(placed), constants, *(part.taken(part.start) for part in parts)])),
        all_of([placed, known, shared_facts(known, *moves)]),
        moves,
        with_facts(all_of([placed, any_of([violated, *(part.flags[FAULT] for part in parts if FAULT in part.flags)])])),
    )
