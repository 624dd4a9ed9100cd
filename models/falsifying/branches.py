"""A real run must not get to any place in the author's code that no run on symbols got to.

Equal moves at a few points say little about a branch that only fractions take: what it does may show at one weight
alone. But that it is taken shows at any point.
"""

import dis
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType, FrameType
from typing import Any

from hoard.playing import is_authors
from models.encoding.faults import Unencodable
from models.encoding.world import World
from models.encoding.world.rewriting import is_landmark
from models.encoding.world.traces import codes_in


def _unreached(world: World) -> dict[int, dict[int, str]]:
    """By the id of each piece of code, and then by offset: the file and line."""
    found: dict[int, dict[int, str]] = {}
    outermost = (each for each in world.originals() if type(each) is CodeType and is_authors(each.co_filename))
    for code in (inner for outer in outermost for inner in codes_in(outer)):
        for each in dis.get_instructions(code):
            at = each.positions
            if is_landmark(each.opname) and at and at.lineno and (code.co_filename, *at) not in world.reached:
                found.setdefault(id(code), {})[each.offset] = f"{code.co_filename}, line {at.lineno}"
    return found


@contextmanager
def on_known_branches(world: World) -> Iterator[None]:
    """Watches the real runs of this thread meanwhile. Raises `Unencodable` afterwards if one has strayed."""
    unreached = _unreached(world)
    strayed: list[str] = []

    def on_instruction(frame: FrameType, event: str, _: Any) -> Callable[..., Any]:
        if event == "opcode" and (place := unreached[id(frame.f_code)].get(frame.f_lasti)):
            strayed.append(place)
        return on_instruction

    def on_call(frame: FrameType, *_: Any) -> Callable[..., Any] | None:
        if id(frame.f_code) not in unreached:
            return None
        frame.f_trace, frame.f_trace_opcodes = on_instruction, True
        return on_instruction

    usual = sys.gettrace()
    if unreached:
        sys._getframe().f_trace_opcodes = True  # Python 3.12 reports none unless some frame has asked beforehand
        sys.settrace(on_call)
    try:
        yield
    finally:
        if unreached:
            sys.settrace(usual)
    if strayed:
        raise Unencodable(f"{strayed[0]}: cannot encode this: it runs on fractions, and never on symbols")
