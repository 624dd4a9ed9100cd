"""`python -m verify mix A B ...`: the best probabilities for given strategies."""

import argparse
import re
import time
from dataclasses import replace
from fractions import Fraction

from verify.calls import DEFAULT_TIMEOUT, Call
from verify.cli.options import Parser, positive
from verify.cli.pictures import add_picture_options, write_pictures
from verify.cli.prove import EXIT_CODES
from verify.cli.sweeping import Table, finish, side_by_side
from verify.cli.terminal import Status, print_json, say, status_line
from verify.cli.worker import GRACE, Send, messages
from verify.mixing.results import Mix
from verify.mixing.starting import (
    DEFAULT_KEEP,
    DEFAULT_TOLERANCE,
    MIXTURE_OF,
    call_for,
    finished,
    named_strategies,
    team_size,
)
from verify.mixing.wording import as_json, as_text, from_below, strategy_cells
from verify.ratios import Ratio, any_ratio
from verify.sweeps.claims import is_passed, planned
from verify.sweeps.results import Finding, Point
from verify.text import aligned

DESCRIPTION = """\
Find the best probabilities for drawing one of the given strategies before the first item.

It ends with a proved ratio, and with instances that show how much better any other mixture of them could be."""
EXAMPLES = """\
  python -m verify mix a1 a2 --length all
  python -m verify mix hedge simple
  python -m verify mix focus mine.py:step --setting general --length 3
  python -m verify mix --family mine.py:family --keep 4 --setting proportional --length all"""


def _tolerance(text: str) -> Fraction:
    if not re.fullmatch(r"0?\.[0-9]{1,9}|1/[1-9][0-9]{0,9}", text) or not Fraction(text):
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not a positive number like 0.001 or 1/1000")
    return Fraction(text)


def _parser() -> Parser:
    parser = Parser("mix", DESCRIPTION, EXAMPLES)
    add = parser.add_argument
    add(
        "algorithms",
        nargs="*",
        metavar="ALGORITHM",
        help="a built-in, path/file.py:name or module:name; a mixture stands for its strategies",
    )
    add("--family", metavar="FILE.py:NAME", help="a dict or list of many strategies to choose from, in place of those")
    add("--keep", metavar="K", type=positive, help=f"choose at most K of the family (default: {DEFAULT_KEEP})")
    parser.add_length()
    parser.add_setting("whether value = weight (default: general, unless a built-in is for proportional only)")
    parser.add_rules()
    parser.add_vary("--assume and --augmentation, and is passed to an ALGORITHM that is a function of it alone")
    add(
        "--tolerance",
        metavar="T",
        type=_tolerance,
        default=DEFAULT_TOLERANCE,
        help=f"how far above the best ratio the proved one may be (default: {float(DEFAULT_TOLERANCE):g})",
    )
    parser.add_timeout(DEFAULT_TIMEOUT)
    add_picture_options(parser)
    return parser


def _work(send: Send, call: Call, names: list[str], tolerance: Fraction, deadline: float) -> None:
    from models.logic.budget import Budget
    from verify.mixing.rounds import Mixer

    budget = Budget.of(deadline - time.time(), lambda activity: send("activity", activity))
    named, loads = named_strategies(names)
    send("mix", Mixer(call, named, budget, lambda mix: send("mix", mix), loads).mix(tolerance))


def _design(send: Send, call: Call, options: argparse.Namespace, deadline: float) -> None:
    from models.logic.budget import Budget
    from verify.mixing.designing import Designer

    budget = Budget.of(deadline - time.time(), lambda activity: send("activity", activity))
    designer = Designer(call, options.family, options.keep, budget, lambda mix: send("mix", mix))
    send("mix", designer.mix(options.tolerance, options.timeout))


def _mixed(call: Call, names: list[str], options: argparse.Namespace, status: Status) -> Mix:
    started, activity = time.time(), "starting"
    mix = Mix(call.verdict("unknown"), (), ())
    given = (options,) if options.family else (names, options.tolerance)
    work = call, *given, started + options.timeout
    for kind, content in messages(_design if options.family else _work, work, options.timeout + GRACE):
        mix, activity = content if kind == "mix" else mix, content if kind == "activity" else activity
        if kind == "stopped" and mix.verdict.verdict == "unknown":
            mix = replace(mix, verdict=replace(mix.verdict, reason=f"{content} while {activity}"))
        if (spent := time.time() - started) > 1 and mix.lower:
            progress = f"round {mix.rounds}, at least {from_below(mix.lower)}; " * bool(mix.names)
            status(f"{spent:.0f} s: {progress}{activity}")
    return finished(mix, time.time() - started)


def _swept(options: argparse.Namespace) -> int:
    parameters, plain = options.vary, call_for(options.algorithms, options.length, options.setting, options.rules)
    passed = {name: is_passed(name, parameters) for name in options.algorithms}
    game = plain.game.setting, plain.game.rules.name, False, options.assume, options.augmentation or 1
    sweep, calls = planned(parameters, any(passed.values()), plain.name, None, options.length, *game)

    def names(given: object) -> list[str]:
        return [name + f"({given})" * passed[name] for name in passed]

    title = MIXTURE_OF + ", ".join(names(sweep.parameter))
    table = Table(replace(sweep, subject=title, labels=("best mixture",)), parameters, options.json)

    def point(index: int, tell: Status) -> Point:
        own = names(parameter := parameters[index])
        mix = _mixed(call := replace(calls[index], name=MIXTURE_OF + ", ".join(own)), own, options, tell)
        upper = any_ratio(mix.verdict.ratio) if mix and mix.lower else None
        found = Finding(Ratio(mix.lower) if mix.lower else None, upper, infinite=bool(mix) and not mix.lower)
        return Point(parameter, call.game, mix.verdict.verdict, mix, (found,), None, mix.verdict.seconds)

    for each in side_by_side(point, parameters):
        table.add(each)
    drawn = (f"At {x.parameter}:\n{aligned(strategy_cells(x.result))}" for x in table.sweep if x.result.names)
    return finish(options, table.sweep, lambda each: as_json(each.result), list(drawn))


def main(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if not (options.algorithms or options.family):
        parser.error("the following arguments are required: ALGORITHM, or --family")
    if options.family and options.vary:
        parser.error("--vary does not go with --family; put the parameter's values into the family")
    options.keep = team_size(options.algorithms, options.family, options.keep)
    if options.vary:
        return _swept(options)
    game = options.setting, options.rules, options.assume, options.augmentation or 1
    with status_line() as status:
        names = options.algorithms or [options.family]
        mix = _mixed(call_for(names, options.length, *game), names, options, status)
    if not options.json:
        say(as_text(mix))
    write_pictures(options, mix)
    if options.json:
        print_json(as_json(mix))
    return EXIT_CODES[mix.verdict.verdict]
