"""A proof for runs of every length: an invariant holds at first, survives every step, and excludes the bad states."""

from dataclasses import dataclass
from fractions import Fraction

from models.logic.budget import Budget
from models.logic.formulas import Flag, Formula, literals, negation
from models.logic.smt import Query
from models.logic.variables import Kind
from models.proofs.conditions import Condition, check_conditions, sliced
from models.proofs.rejection import Rejected
from models.proofs.systems import System, advanced

MOST_EXACT_COUNTS = 24


@dataclass(frozen=True)
class Invariant:
    """All `lemmas` together, about the system in which counts up to `exact_counts` are exact.

    With `light`, the packing beside the strategies is that of a `CountingPacker`. With a `horizon`, the system
    holds only the runs of at most that length for certain.
    """

    lemmas: tuple[Formula, ...]
    exact_counts: int
    light: Fraction | None = None
    horizon: int | None = None


def _require_state(system: System, lemmas: tuple[Formula, ...]) -> None:
    """A lemma that spoke of the arriving item, or of the next state, would restrict the steps."""
    flags, numbers = {flag.name for flag in system.flags}, set(system.numbers)
    for index, lemma in enumerate(lemmas, 1):
        for literal in literals(lemma):
            if isinstance(literal, Flag):
                strange = {literal.name} - flags
            else:
                others = (m for m, _ in literal.left.terms if any(name.kind is not Kind.ROOT for name in m))
                strange = {"*".join(m) for m in others if m not in numbers}
            if strange:
                raise Rejected(
                    "invariant-speaks-of-the-state", f"lemma {index} names {min(strange)}, which no state has"
                )


def check_invariant(system: System, lemmas: tuple[Formula, ...], budget: Budget, apart: int = 0) -> list[Query]:
    """The step is checked in slices, if so many strategies are to be taken `apart`."""
    _require_state(system, lemmas)
    broken = {f"lemma {index}": negation(advanced(lemma)) for index, lemma in enumerate(lemmas, 1)}
    at_first = {f"{what} is false before the first item": case for what, case in broken.items()}
    later = {f"{what} can be false after a step": case for what, case in broken.items()}
    bad = {"a state that it allows beats the claim, or follows a move that is not legal": system.bad}
    step = Condition("invariant-survives-a-step", [*lemmas, system.step], later)
    conditions = [
        Condition("invariant-holds-at-first", [system.initial], at_first),
        *(sliced(step, apart) if apart else [step]),
        Condition("invariant-implies-the-claim", lemmas, bad),
    ]
    return check_conditions(conditions, budget)
