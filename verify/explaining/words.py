"""A proof in words, with a key to its names."""

from collections.abc import Sequence
from typing import cast

from models.encoding.faults import Fault
from models.encoding.players import Player
from models.encoding.shapes import Aggregate, Amount, Constant, Finished, Holding, Packing, Record, Shape
from models.encoding.unknowns import Unknown
from models.logic.formulas import Flag, Formula, Junction, negation
from models.logic.polynomials import Polynomial
from models.logic.variables import OF_ITEM, Kind, Variable
from models.proofs.checking import Checked, Unrolled
from models.proofs.classes import cases_of
from models.proofs.fractional import Fractional, FractionalPacker
from models.proofs.invariants import Invariant
from models.proofs.lemmas import Classes, Lemma, Pairs
from models.proofs.measures import ANY_WEIGHT, NO_WEIGHT, Cut, Greatest, Measure
from models.proofs.monitors import CountingPacker, Packer
from models.proofs.pairs import Picker
from models.proofs.systems import Location, System

KEY = (
    "NAME@3 says that NAME is in the state 3 listed here. NAME.w1, .m1 and .d1 are the weight, multiplicity and "
    "density of its item 1."
)
PACKINGS = (
    "A packing of N kinds of item is worth at most S_N times their greatest cumulative value. Z3 checks each step of",
    "that induction over Sylvester's sequence; the induction principle that joins them is not machine-checked.",
)
CLASSES = (
    "The invariant below ties each strategy to the greatest measures of an item so far. Those bound the value of a "
    "copy in each class of weights, and the density of all lighter ones. No packing then beats the ratio."
)
PAIRS = (
    "It also ties them to any two items that fit together, such as the dearest of a packing's two heaviest classes. "
    "The proof's guarantees follow from it, and their sums close each case."
)
FRACTIONAL = (
    "No packing is worth more than the best fractional one, which takes all items above some density, a part of those "
    "at it, and none below. The strategies move alike when all values are scaled, so that density is taken to be 1."
)


def _lemma(lemma: Lemma) -> str:
    return f"gain ≥ {f'{lemma.share} of ' * (lemma.share != 1)}the greatest cumulative value so far"


def weights_between(low: Cut, high: Cut) -> str:
    return f"{']' if low.closed else '['}{low.weight}, {high.weight}{']' if high.closed else '['}"


def distinct(names: Sequence[str]) -> list[str]:
    return [name if names.count(name) == 1 else f"{name}{index + 1}" for index, name in enumerate(names)]


def measure_name(measure: Measure) -> str:
    parts = [
        (factor, f"⌊{room if room.denominator == 1 else f'({room})'}/weight⌋ · value") for room, factor in measure.fills
    ]
    parts += [(measure.value, "value"), (measure.density, "density")]
    words = " + ".join(f"{factor} · " * (factor != 1) + name for factor, name in parts if factor)
    low, high = measure.low, measure.high
    return words + f", among weights in {weights_between(low, high)}" * ((low, high) != (NO_WEIGHT, ANY_WEIGHT))


def method_of(checked: Checked) -> str:
    match checked.argument:
        case Invariant(lemmas, horizon=horizon):
            reach = f"up to length {horizon}" if horizon else "for every length"
            return f"an inductive invariant of {len(lemmas)} lemma{'s' * (len(lemmas) != 1)}, {reach}"
        case Lemma() as lemma:
            return f"{_lemma(lemma)}, by induction; and a bound on all packings"
        case Classes(_, tree):
            cases = (
                f"{len(cases_of(tree, checked.claim.game))} cases of packings" if tree else "a bound on all packings"
            )
            about = "one item or a pair" if isinstance(checked.argument, Pairs) else "one item"
            return f"what each strategy guarantees about {about}, by induction; and {cases}"
        case Fractional():
            return "an inductive invariant beside the best fractional packing, for every length"
        case Unrolled(ranking=ranking):
            return "all runs of each length, unrolled" + (f" with the items ranked by {ranking.key}" if ranking else "")
    return "no path of the step ends without a legal move"


def words_of(checked: Checked) -> tuple[str, ...]:
    match checked.argument:
        case Invariant() as invariant if checked.system:
            return _invariant(checked.system, invariant)
        case Pairs(_, _, invariant) if checked.system:
            return (CLASSES, PAIRS, *_invariant(checked.system, invariant))
        case Classes(_, _, invariant) if checked.system:
            return (CLASSES, *_invariant(checked.system, invariant))
        case Fractional(invariant) if checked.system:
            return (FRACTIONAL, *_invariant(checked.system, invariant))
        case Lemma(_, invariant) as lemma if checked.system:
            first = f"Lemma, by the invariant below: {_lemma(lemma)}."
            return (first, *PACKINGS, *_invariant(checked.system, invariant))
        case Unrolled():
            return (
                f"For each length from 1 to {checked.claim.length}, Z3 found no run with an illegal move and none "
                "that beats the ratio.",
                "Products such as copies × weight were replaced by true linear facts, which keep every real instance.",
                "A proof for every length comes with a case analysis: try --length all.",
            )
    return ()


def _short(name: Variable) -> str:
    if name.kind is Kind.ROOT:
        return f"sqrt({name.label})"
    if name.label in ("first", "second"):
        return f"{name.label}_{'value' if name.kind is Kind.VALUE else 'weight'}"
    if name.label == "packed":
        return "value" if name.kind is Kind.VALUE else "weight"
    return (
        name.label
        if name.label in ("gain", "greatest", "light")
        else name.kind + (name.label if name.kind in OF_ITEM else name.label[1:])
    )


def _sum(polynomial: Polynomial, owners: Sequence[str] = ()) -> str:
    def named(name: Variable) -> str:
        return f"{owners[int(name.owner)]}.{_short(name)}" if name.owner else _short(name)

    return str(Polynomial((tuple(map(named, monomial)), c) for monomial, c in polynomial.terms))  # type: ignore[arg-type]


def _aggregate(aggregate: Aggregate) -> str:
    weight, value, dense = aggregate
    words = f"items weighing {_sum(weight)}" + f", worth {_sum(value)}" * (value != weight)
    if not dense:
        return words
    above, level, surplus, dearest = map(_sum, dense)
    return (
        f"{words} (each at most {dearest}; those of density 1 or more weigh {level} and are worth {surplus} more than "
        f"that; those above 1 weigh {above})"
    )


def _shape(shape: Shape) -> str:
    match shape:
        case Packing(entries, aggregates):
            sums = list(map(_aggregate, aggregates))
            return " + ".join(sums + [f"{_sum(copies)} × {_shape(item)}" for item, copies in entries]) or "nothing"
        case Record(_, fields):
            return f"({', '.join(map(_shape, fields))})"
        case Unknown(name):
            return f"item {name.label}"
        case Amount(name):
            return _short(name)
        case Holding(held, memory):
            return f"holds {_shape(held)}" + f", remembers {_shape(memory)}" * (memory != Constant(None))
        case Finished():
            return "keeps its gain for ever"
    return constant_name(shape.value)


def constant_name(value: object) -> str:
    """Without running any code of the author's."""
    if isinstance(name := getattr(value, "__dict__", {}).get("_name_"), str):
        return f"{type(value).__name__}.{name}"
    if "_value_" in getattr(value, "__dict__", {}):
        return f"{type(value).__name__}({vars(value)['_value_']})"
    return str.__str__(value) if isinstance(value, str) else str(value)


def state_of(location: Location) -> str:
    if isinstance(location.shape, Fault):
        return "has failed"
    if isinstance(location.machine, Greatest):
        return f"the greatest {measure_name(location.machine.measure)}"
    if isinstance(location.machine, Picker):
        return "any two items that fit together, in their order of arrival"
    if isinstance(location.machine, FractionalPacker):
        return "the items so far above density 1, and any part of those at it"
    if isinstance(location.machine, CountingPacker):
        count = ("no item", "one item", "two or more items")[cast(Constant, location.shape).value]
        return f"any packing with {count} above {location.machine.light}, in `weight`, and the rest in `light`"
    if isinstance(location.machine, Packer):
        return "any packing so far"
    return "remembers " * (not isinstance(location.machine, Player)) + _shape(location.shape)


def _invariant(system: System, invariant: Invariant) -> tuple[str, ...]:
    owners = distinct([machine.name for machine in system.machines])

    def words(formula: Formula, nested: bool = False) -> str:
        if isinstance(formula, Flag):
            _, machine, place = formula.name.split(".")
            return "not " * (not formula.positive) + f"{owners[int(machine)]}@{place}"
        if isinstance(formula, Junction):
            parts = sorted(formula.parts, key=lambda part: not isinstance(part, Flag))
            text = f" {formula.connective} ".join(words(part, True) for part in parts)
            return f"({text})" if nested else text or str(formula.connective == "and").lower()
        left, right = (Polynomial((m, sign * c) for m, c in formula.left.terms if sign * c > 0) for sign in (1, -1))
        return f"{_sum(left, owners)} {formula.relation} {_sum(right, owners)}"

    states = [f"  {words(flag)}: {state_of(at)}" for locations in system.locations for flag, at in locations.items()]
    never = sorted(f"  {words(negation(lemma))}" for lemma in invariant.lemmas)
    when = f"true within {invariant.horizon} steps" if invariant.horizon else "ever true"
    return (KEY, *states, f"Invariant: none of these is {when}.", *never)
