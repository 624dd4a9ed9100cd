"""Searches that take turns, so that Z3 works on the query of one while Python handles the answer to another.

The turns are in a fixed order, so the course of a run does not depend on which query is the quicker.
"""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from models.logic.budget import Budget
from models.logic.formulas import Formula
from models.logic.smt import Solver

Result = TypeVar("Result")
Search = Generator[tuple[Solver, Sequence[Formula]], bool, Result | None]
"""It yields a solver with assumptions, and is sent whether they are satisfiable."""


def first_result(lanes: int, next_search: Callable[[int], Search[Result] | None], budget: Budget) -> Result | None:
    """Run searches until one returns something, or none is left. Those in different lanes must not share a solver."""
    waiting: deque[tuple[int, Search[Result], Solver, Future[Any]]] = deque()
    with ThreadPoolExecutor(lanes) as pool:

        def resume(lane: int, search: Search[Result], answer: Any) -> Result | None:
            try:
                solver, assumed = search.send(answer)
            except StopIteration as end:
                return end.value
            waiting.append((lane, search, solver, pool.submit(solver.question(budget, assumed))))
            return None

        while True:
            for lane in sorted({*range(lanes)} - {each[0] for each in waiting}):
                if (search := next_search(lane)) and (result := resume(lane, search, None)):
                    return result
            if not waiting:
                return None
            lane, search, solver, reply = waiting.popleft()
            if result := resume(lane, search, solver.answer(reply.result(), budget)):
                return result
