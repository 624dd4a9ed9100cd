"""A verdict as text and as JSON."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from hoard.files import item_json
from hoard.files.numerals import numeral
from verify.notation import LONGEST_FRACTION, gain_label, readable, rounded, step_cells, with_decimal
from verify.ratios import any_ratio, sylvester_name
from verify.replay import ratio_of
from verify.text import aligned

if TYPE_CHECKING:  # a verdict prints itself with this module, which only reads its fields
    from verify.verdicts import Verdict, Worst

RULES_IN_WORDS = {
    "unbounded-removal": "any number of copies, free removal",
    "unbounded": "any number of copies, no removal",
    "removal": "one copy of each item, free removal",
    "classic": "one copy of each item, no removal",
}


def _fraction(text: str) -> Fraction | None:
    if not re.fullmatch(r"[0-9]+(/[0-9]+)?", text):
        return None
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))


def ratio_name(ratio: str) -> str:
    """The ratio as it is, or by its name in Sylvester's sums if it is long."""
    number = _fraction(ratio)
    return ratio if number is None or len(ratio) <= LONGEST_FRACTION else sylvester_name(number) or readable(number)


def _with_size(ratio: str) -> str:
    if (number := _fraction(ratio)) is not None:
        name = ratio_name(ratio)
        return (
            with_decimal(number) if name == ratio or name[0].isdigit() or "≈" in name else f"{name} ≈ {rounded(number)}"
        )
    named = re.fullmatch(r"phi|[ST]_\w+|.{0,99}sqrt.*", ratio)
    return f"{ratio} ≈ {rounded(any_ratio(ratio).enclosure()[0])}" if named else ratio


def scope(verdict: Verdict) -> str:
    items = "any length" if verdict.length == "all" else f"at most {verdict.length} item{'s' * (verdict.length != 1)}"
    values = "value = weight" if verdict.setting == "proportional" else "all positive values"
    words = f"every instance of {items}: all real weights in ]0,{1 / verdict.augmentation}], {values}"
    return "; ".join([words, *beyond_the_rules(verdict.assume, verdict.augmentation), RULES_IN_WORDS[verdict.rules]])


def beyond_the_rules(promises: Iterable[object], augmentation: Fraction) -> list[str]:
    """A game's promises and augmentation, for a scope."""
    kept = " and ".join(map(str, promises)).replace("<=", "≤").replace(">=", "≥").replace("==", "=")
    room = f"weights as the algorithm sees them: its capacity is 1, and the optimum's {1 / augmentation}"
    return [f"only items with {kept}"] * bool(kept) + [f"augmentation {augmentation}, {room}"] * (augmentation != 1)


def gain_name(verdict: Verdict) -> str:
    return gain_label(verdict.strategies)


def headline(verdict: Verdict) -> str:
    if verdict.verdict == "illegal":
        return f"illegal: {verdict.algorithm} breaks the rules"
    if verdict.ratio == "inf":
        return f"{verdict.verdict}: {'no ratio holds for' if verdict else 'the worst ratio of'} {verdict.algorithm}"
    if verdict.verdict == "unknown" and verdict.worst and verdict.worst.upper == verdict.ratio:
        return f"unknown: the exact worst ratio of {verdict.algorithm}"
    return f"{verdict.verdict}: OPT ≤ {ratio_name(verdict.ratio)} · {gain_name(verdict)} for {verdict.algorithm}"


def _worst(worst: Worst, shown: bool) -> str:
    if worst.lower != worst.upper:
        return f"at least {_with_size(worst.lower)}" + f", at most {_with_size(worst.upper)}" * (worst.upper != "inf")
    if worst.lower == "inf":
        return "unbounded" + ": the instance below gains nothing" * (worst.attained and shown)
    size = _with_size(worst.lower)
    exactly = f"{size}; --json has the exact fraction" if size.startswith("≈") else f"exactly {size}"
    return exactly + (", reached below" if worst.attained else ", approached below") * shown


def _instance(verdict: Verdict) -> str:
    count = len(verdict.instance or ())
    items = f"{count} item{'s' * (count != 1)}" + ", the fewest possible" * bool(verdict.shortest and count > 1)
    if verdict.gain is None or verdict.optimum is None:
        last = (verdict.instance or ())[-1]
        value = f" and value {readable(last.value)}" * (verdict.setting == "general")
        return f"{items}; the move on #{count}, of weight {readable(last.weight)}{value}, is illegal"
    ratio = with_decimal(ratio_of(verdict.optimum, verdict.gain))
    return f"{items}: optimum {readable(verdict.optimum)}, {gain_name(verdict)} {readable(verdict.gain)}, ratio {ratio}"


def facts(verdict: Verdict) -> dict[str, str]:
    said = {}
    if verdict.ratio != "inf" and verdict.verdict in ("proved", "refuted"):
        said["ratio"] = _with_size(verdict.ratio)
    said["scope" if verdict else "asked"] = scope(verdict)
    if verdict:
        said["moves"] = "all legal"
    if verdict and verdict.ratio != "inf" and (verdict.tight is not None or not verdict.worst):
        said["tight"] = {
            True: "yes: every smaller ratio is beaten",
            False: "no: a smaller ratio holds too",
            None: "not settled; --worst looks for the exact ratio",
        }[verdict.tight]
    if verdict.worst:
        said["worst"] = _worst(verdict.worst, bool(verdict.steps))
    said |= {name: text for name, text in (("method", verdict.method), ("reason", verdict.reason)) if text}
    if verdict.proved_length:
        said["so far"] = f"proved for at most {verdict.proved_length} item{'s' * (verdict.proved_length != 1)}"
    if verdict.instance:
        said["hardest" if verdict.advice else "instance"] = _instance(verdict)
    if verdict.notes:
        said["note"] = "; ".join(verdict.notes)
    if verdict.advice:
        said["try"] = verdict.advice
    if verdict.files:
        said["files"] = ", ".join(each.path + " (as in memory)" * each.in_memory for each in verdict.files)
    said["time"] = f"{verdict.seconds:.2f} s"
    return said


def as_text(verdict: Verdict, explain: bool = False) -> str:
    lines = [headline(verdict), *(f"  {name:8}  {text}" for name, text in facts(verdict).items())]
    if verdict.steps:
        lines += ["", aligned(step_cells(verdict.strategies, verdict.steps))]
    if explain and verdict.explanation:
        lines += ["", *(textwrap.fill(line, 116, subsequent_indent="    ") for line in verdict.explanation)]
    if explain and verdict.cases:
        lines += ["", aligned(verdict.cases)]
    return "\n".join(lines)


def as_json(verdict: Verdict, explain: bool = False) -> dict[str, Any]:
    always = {key: getattr(verdict, key) for key in ("verdict", "algorithm", "setting", "rules", "length", "ratio")}
    others = {
        "assume": list(verdict.assume) or None,
        "augmentation": None if verdict.augmentation == 1 else numeral(verdict.augmentation),
        "method": verdict.method,
        "reason": verdict.reason,
        "worst": verdict.worst and asdict(verdict.worst),
        "instance": verdict.instance and [item_json(item) for item in verdict.instance],
        "proved_length": verdict.proved_length,
        "advice": verdict.advice,
        "notes": list(verdict.notes) or None,
        "shortest": verdict.shortest,
        "gain": None if verdict.gain is None else numeral(verdict.gain),
        "optimum": None if verdict.optimum is None else numeral(verdict.optimum),
        "files": [asdict(each) for each in verdict.files] or None,
        "explanation": list(verdict.explanation) if explain else None,
        "cases": [list(row) for row in verdict.cases] if explain and verdict.cases else None,
    }
    always |= {"seconds": round(verdict.seconds, 3), "scope": scope(verdict)} | {"tight": verdict.tight}
    return always | {key: value for key, value in others.items() if value is not None}
