"""`max` and `min` by a key. Among n options Python's own take 2^(n-1) paths, and these take n."""

from collections.abc import Callable
from operator import itemgetter
from typing import Any

from hoard.numbers import Exact
from models.encoding.symbols import Number, difference
from models.encoding.world.running import now
from models.logic.formulas import all_of, at_most
from models.logic.quadratics import unsquared

MOST_AT_ONCE = 32
Keyed = tuple[Any, Any]


def _is_rational(key: Any) -> bool:
    """Comparing two of these raises nothing and changes nothing, so it can wait."""
    return type(key) is Exact or (type(key) is Number and key.kind is Exact and not key.root)


def _first_best(rivals: list[Keyed], sign: int) -> Keyed:
    """The first that no later one beats. Had it an earlier equal, that one would have been taken."""
    for index, (key, _) in enumerate(rivals[:-1]):
        leads = (unsquared(difference(later, key)) * sign for later, _ in rivals[index + 1 :])
        if now.path.decide(all_of(at_most(lead, 0) for lead in leads)):
            return rivals[index]
    return rivals[-1]


def in_one_choice(function: Callable[..., Any]) -> Callable[..., Any]:
    sign = 1 if function is max else -1

    def call(*arguments: Any, **keywords: Any) -> Any:
        if not now.path.chooses_at_once or keywords.get("key") is None:
            return function(*arguments, **keywords)
        function(*[[0]] * len(arguments), **keywords | {"key": bool})  # raises if the call is malformed
        rivals: list[Keyed] = []
        for option in arguments[0] if len(arguments) == 1 else arguments:
            new = keywords["key"](option), option
            if not rivals or (_is_rational(rivals[0][0]) and _is_rational(new[0]) and len(rivals) < MOST_AT_ONCE):
                rivals.append(new)
            else:
                rivals = [function(_first_best(rivals, sign), new, key=itemgetter(0))]
        return _first_best(rivals, sign)[1] if rivals else function((), **keywords)

    return call
