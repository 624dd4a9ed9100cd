"""The formats of a proof file, as docs/proofs.md specifies it."""

import json
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib import metadata
from typing import Any, TypeVar

import z3

from hoard.errors import BadInput
from hoard.files.lenient import loaded
from hoard.files.names import keyword
from hoard.ratios import Ratio
from hoard.rules import Game, game_named
from hoard.surds import Surd
from models.encoding.players import EDITION
from models.logic.relaxation import EXACT_COUNTS
from models.proofs.checking import Argument, Bound, Checked, Claim, NoFault, Unrolled
from models.proofs.fractional import Fractional
from models.proofs.invariants import MOST_EXACT_COUNTS, Invariant
from models.proofs.lemmas import Classes, Lemma, Pairs
from models.proofs.ranking import Ranking
from models.proofs.systems import System
from verify.built_ins import BUILT_INS
from verify.calls import LONGEST
from verify.explaining.words import state_of
from verify.proof_files.terms import (
    cut_json,
    fact_from,
    fact_json,
    formula_from,
    formula_json,
    fraction_from,
    measure_from,
    measure_json,
    shown,
    split_from,
)
from verify.ratios import any_ratio

FORMAT, FORMAT_OF_WIDER_GAMES = 1, 2
T = TypeVar("T")
_KINDS = {str: "a string", int: "a whole number", list: "a list", dict: "an object", bool: "true or false"}


@dataclass(frozen=True)
class Stored:
    """`states` says which state each flag of an invariant stood for."""

    built_in: str | None
    claim: Claim
    argument: Argument
    states: dict[str, str]
    edition: int


def states_of(system: System) -> dict[str, str]:
    """For each flag, words that tell its state from the machine's others, wherever the code puts its branches."""
    states = {}
    for locations in system.locations:
        seen: Counter[str] = Counter()
        for flag, location in locations.items():
            seen[words := state_of(location)] += 1
            states[flag.name] = words + f" ({seen[words]})" * (seen[words] > 1)
    return states


def _argument_json(argument: Argument, system: System | None) -> dict[str, Any]:
    match argument:
        case Invariant(lemmas, exact_counts, light, horizon) if system:
            kind = {"kind": "invariant"} if light is None else {"kind": "counting", "light": str(light)}
            reach = {"horizon": horizon} if horizon else {}
            head = kind | reach | {"exact_counts": exact_counts, "states": states_of(system)}
            return head | {"lemmas": [formula_json(lemma) for lemma in lemmas]}
        case Fractional(invariant):
            return _argument_json(invariant, system) | {"kind": "fractional"}
        case Lemma(share, invariant):
            return _argument_json(invariant, system) | {"kind": "lemma", "share": str(share)}
        case Pairs(measures, tree, invariant, guarantees, sums):
            chain = {"guarantees": list(map(formula_json, guarantees)), "sums": list(map(formula_json, sums))}
            return _argument_json(Classes(measures, tree, invariant), system) | {"kind": "pairs"} | chain
        case Classes(measures, tree, invariant):
            own = {
                "measures": list(map(measure_json, measures)),
                "tree": [[cut_json(cut), *more] for cut, more in tree],
            }
            return _argument_json(invariant, system) | {"kind": "classes"} | own
        case Unrolled(bounds, facts, impossible, ranking):
            return {
                "kind": "unrolled",
                "ranking": ranking and ranking._asdict() | {"up_to": ranking.up_to and str(Ratio(ranking.up_to))},
                "bounds": [{"ratio": str(Ratio(each.ratio)), "by_prices": each.by_prices} for each in bounds],
                "facts": [fact_json(fact) for fact in facts],
                "impossible": [formula_json(each) for each in impossible],
            }
    return {"kind": "no-fault"}


def _laid_out(entry: Any, depth: int = 0) -> str:
    """One lemma, fact or state on each line, which keeps a diff short."""
    if depth > 2 or not entry or not isinstance(entry, dict | list):
        return json.dumps(entry)
    if isinstance(entry, dict):
        (first, last), lines = "{}", [f"{json.dumps(key)}: {_laid_out(each, depth + 1)}" for key, each in entry.items()]
    else:
        (first, last), lines = "[]", [_laid_out(each, depth + 1) for each in entry]
    return first + ",".join(f"\n{' ' * (depth + 1)}{line}" for line in lines) + f"\n{' ' * depth}{last}"


def _own_version() -> str:
    try:
        return metadata.version("hoard-verify")
    except metadata.PackageNotFoundError:
        return "not installed"


def as_text(checked: Checked, name: str) -> str:
    claim = checked.claim
    wider = {"assume": list(map(str, claim.game.promises)), "augmentation": str(claim.game.augmentation)}
    document = {
        "format": FORMAT if claim.game.plain else FORMAT_OF_WIDER_GAMES,
        "algorithm": name if name in BUILT_INS else None,
        "ratio": str(claim.ratio or "inf"),
        "length": claim.length or "all",
        "setting": claim.game.setting,
        "rules": claim.game.rules.name,
        **({} if claim.game.plain else wider),
        "written_by": {"hoard-verify": _own_version(), "z3": z3.get_version_string()},
        "encoding": checked.encoding.edition,
        "proof": _argument_json(checked.argument, checked.system),
    }
    return _laid_out(document) + "\n"


def _field(source: object, key: str, kind: type[T]) -> T:
    if not isinstance(source, dict) or type(found := source.get(key)) is not kind:
        raise BadInput(f'a proof needs "{key}", as {_KINDS[kind]}')
    return found


def _word(source: object, key: str) -> str:
    return keyword(_field(source, key, str))


def _number(source: object, key: str) -> str:
    """With or without quotes."""
    found = source.get(key) if isinstance(source, dict) else None
    return str(found) if type(found) is int else _field(source, key, str).strip()


def _whole(source: object, key: str, least: int, most: int) -> int:
    text = _number(source, key).removesuffix(".0")
    if not (text.isascii() and text.isdigit() and len(text) < 10 and least <= int(text) <= most):
        raise BadInput(f'"{key}" is {shown(text)}, and must be a whole number from {least} to {most}')
    return int(text)


def _written_out(entry: object, key: str) -> Fraction | Surd:
    if (value := any_ratio(_number(entry, key)).value) is None:
        raise BadInput(f'"{key}" must be written out')
    return value


def _bound(entry: object) -> Bound:
    return Bound(_written_out(entry, "ratio"), _field(entry, "by_prices", bool))


def _ranking(proof: dict[str, Any]) -> Ranking | None:
    if proof.get("ranking") is None:
        return None
    entry = _field(proof, "ranking", dict)
    up_to = None if entry.get("up_to") is None else _written_out(entry, "up_to")
    return Ranking(_word(entry, "key"), _field(entry, "falling", bool), up_to)


def _argument(proof: dict[str, Any]) -> Argument:
    kind = _word(proof, "kind")
    if kind == "no-fault":
        return NoFault()
    if kind == "unrolled":
        bounds, facts, impossible = (_field(proof, key, list) for key in ("bounds", "facts", "impossible"))
        return Unrolled(
            tuple(map(_bound, bounds)),
            tuple(map(fact_from, facts)),
            tuple(map(formula_from, impossible)),
            _ranking(proof),
        )
    if kind not in ("invariant", "counting", "lemma", "classes", "pairs", "fractional"):
        raise BadInput(f"the kind of proof {shown(kind)} is unknown to this release")
    lemmas = tuple(map(formula_from, _field(proof, "lemmas", list)))
    horizon = _whole(proof, "horizon", 1, LONGEST) if "horizon" in proof else None
    invariant = Invariant(lemmas, _whole(proof, "exact_counts", EXACT_COUNTS, MOST_EXACT_COUNTS), horizon=horizon)
    if kind == "invariant":
        return invariant
    if kind == "counting":
        return replace(invariant, light=fraction_from(_number(proof, "light")))
    if kind == "fractional":
        return Fractional(invariant)
    if kind == "lemma":
        return Lemma(fraction_from(_number(proof, "share")), invariant)
    measures = tuple(map(measure_from, _field(proof, "measures", list)))
    tree = tuple(map(split_from, _field(proof, "tree", list)))
    if kind == "classes":
        return Classes(measures, tree, invariant)
    guarantees, sums = (tuple(map(formula_from, _field(proof, key, list))) for key in ("guarantees", "sums"))
    return Pairs(measures, tree, invariant, guarantees, sums)


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if twice := [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]:
        raise BadInput(f"the key {shown(twice[0])} stands twice in one object")
    return {key.strip().lower(): value for key, value in pairs if key.strip().isalpha()} | dict(pairs)


def _game(document: Any) -> Game:
    number = _number(document, "format").removesuffix(".0")
    if number not in (str(FORMAT), str(FORMAT_OF_WIDER_GAMES)):
        raise BadInput(f"format {shown(number)} is unknown; this release reads proofs of formats 1 and 2")
    rules, setting = _word(document, "rules"), _word(document, "setting")
    if number != str(FORMAT):
        return game_named(rules, setting, _field(document, "assume", list), _number(document, "augmentation"))
    if "assume" in document or "augmentation" in document:
        raise BadInput(f"a proof with promises or augmentation has the format {FORMAT_OF_WIDER_GAMES}")
    return game_named(rules, setting)


def parsed(text: str) -> Stored:
    """Raises `BadInput`. Whether the proof holds is left to the checker."""
    try:
        document, _ = loaded(text, parse_float=str, object_pairs_hook=_once_each)
    except BadInput:
        raise
    except ValueError as error:  # an integer of thousands of digits
        raise BadInput(f"not JSON: {error}") from None
    game = _game(document)
    ratio = None if keyword(written := _number(document, "ratio")) == "inf" else any_ratio(written)
    length = None if keyword(str(document.get("length"))) == "all" else _whole(document, "length", 1, LONGEST)
    proof, name = _field(document, "proof", dict), keyword(str(document.get("algorithm")))
    argument = _argument(proof)
    states = _field(proof, "states", dict) if isinstance(argument, Invariant | Lemma | Classes | Fractional) else {}
    built_in = name if name in BUILT_INS else None  # a file never causes code to be loaded
    states = {flag: _field(states, flag, str) for flag in states}
    edition = _whole(document, "encoding", 1, EDITION) if "encoding" in document else 1
    return Stored(built_in, Claim(game, ratio, length), argument, states, edition)
