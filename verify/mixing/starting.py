"""From a user's arguments to a mix."""

import time
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from hoard.errors import BadInput
from hoard.numbers import exact
from hoard.strategies import Advice, Algorithm, Mixture, name_of, strategies
from verify.calls import DEFAULT_LENGTH, DEFAULT_TIMEOUT, Assume, Call, call_of
from verify.catalogue import BUILT_INS, rules_of
from verify.copies import same_strategy
from verify.limits import time_limit
from verify.loading import Loaded, loaded
from verify.mixing.members import Family, Named, family_name
from verify.mixing.results import Mix

MOST_STRATEGIES, DEFAULT_KEEP, DEFAULT_TOLERANCE = 32, 3, Fraction(1, 1000)
MIXTURE_OF = "a mixture of "


def mix(
    *algorithms: Algorithm | str,
    family: Family | None = None,
    keep: int | None = None,
    length: int | Literal["all"] = DEFAULT_LENGTH,
    setting: str | None = None,
    rules: str | None = None,
    assume: Assume = (),
    augmentation: Fraction | float | str = 1,
    tolerance: Fraction | str = DEFAULT_TOLERANCE,
    timeout: float = DEFAULT_TIMEOUT,
) -> Mix:
    """The best probabilities for the strategies of these algorithms, found in this process. Raises `BadInput`.

    With a `family` in place of the algorithms, at most `keep` of its members are chosen first.
    """
    from models.logic.budget import Budget
    from verify.mixing.rounds import Mixer

    started, budget = time.time(), Budget.of(limit := min(time_limit(timeout, "timeout"), 10**6))
    if not 0 < (gap := Fraction(exact(tolerance))) <= 1:
        raise BadInput("the tolerance must be above 0 and at most 1")
    keep = team_size(algorithms, family, keep)
    if family is not None:
        from verify.mixing.designing import Designer

        call = call_for([family_name(family)], length, setting, rules, assume, augmentation)
        return finished(Designer(call, family, keep, budget).mix(gap, limit), time.time() - started)
    call = call_for(algorithms, length, setting, rules, assume, augmentation)
    named, loads = named_strategies(algorithms)
    return finished(Mixer(call, named, budget, loads=loads).mix(gap), time.time() - started)


def team_size(algorithms: Sequence[Algorithm | str], family: Family | None, keep: int | None) -> int:
    if family is None and keep is not None:
        raise BadInput("keep says how many members of a family to choose, and no family is given")
    if family is not None and algorithms:
        raise BadInput("give either algorithms or a family; to use both, add the strategies to the family")
    if keep is not None and (type(keep) is not int or not 1 <= keep <= MOST_STRATEGIES):
        raise BadInput(f"keep must be a whole number from 1 to {MOST_STRATEGIES}, not {keep!r}")
    return keep or DEFAULT_KEEP


def _name(algorithm: Algorithm | str) -> str:
    return algorithm if isinstance(algorithm, str) else name_of(algorithm)


def call_for(
    algorithms: Sequence[Algorithm | str],
    length: int | Literal["all"],
    setting: str | None,
    rules: str | None,
    assume: Assume = (),
    augmentation: object = 1,
) -> Call:
    """Built-ins bring their rules and their setting."""
    names = [each for each in algorithms if isinstance(each, str)]
    narrow = any(name in BUILT_INS and "general" not in BUILT_INS[name].claims for name in names)
    setting, rules = setting or ("proportional" if narrow else "general"), rules or rules_of(names)
    return call_of(
        MIXTURE_OF + ", ".join(map(_name, algorithms)), None, length, setting, rules, False, assume, augmentation
    )


def named_strategies(algorithms: Sequence[Algorithm | str]) -> tuple[Named, list[Loaded]]:
    named: Named = []
    loads: list[Loaded] = []
    for index, given in enumerate(algorithms):
        if given in algorithms[:index]:
            continue
        loads.append(loaded(given) if isinstance(given, str) else Loaded(given, ()))
        if isinstance(algorithm := loads[-1].algorithm, Advice):
            raise BadInput(f"{_name(given)} takes advice, and a mixture draws without it; name its strategies instead")
        prefix = f"{given}/" if isinstance(given, str) else ""
        for _, strategy in strategies(algorithm):
            if all(not same_strategy(strategy, other) for _, other in named):
                named.append((prefix + name_of(strategy) if isinstance(algorithm, Mixture) else _name(given), strategy))
    if not named:
        raise BadInput("there is no strategy to mix")
    if len(named) < 2:
        how = f"run hoard-verify {algorithms[0]} --worst" if isinstance(algorithms[0], str) else "call prove"
        raise BadInput(f"there is only one strategy to mix; for its ratio, {how}")
    if len(named) > MOST_STRATEGIES:
        raise BadInput(f"{len(named)} strategies are more than the {MOST_STRATEGIES} that can be mixed")
    return named, loads


def finished(mix: Mix, seconds: float) -> Mix:
    parts = mix.verdict.strategies or tuple(zip(mix.probabilities, mix.names, strict=True))
    return replace(mix, verdict=replace(mix.verdict, strategies=parts, seconds=seconds))
