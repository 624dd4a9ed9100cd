import math

import pytest

from models.guessing.overlapping import first_result
from models.logic.budget import Budget, OutOfTime
from models.logic.formulas import Flag
from models.logic.smt import Solver

YES, NO = [Flag("a")], [Flag("a"), Flag("a", False)]


def run(plans, budget):
    solvers, log, waiting = [Solver(), Solver()], [], list(plans.items())

    def search(name, queries, lane):
        for query in queries:
            log.append((name, (yield solvers[lane], query)))
        return name if name == "last" else None

    return first_result(2, lambda lane: search(*waiting.pop(0), lane) if waiting else None, budget), log


def test_searches_take_turns_and_each_gets_its_own_answers():
    result, log = run({"a": [YES, NO, YES], "b": [NO], "c": [YES]}, Budget.of(math.inf))
    assert result is None
    assert log == [("a", True), ("b", False), ("a", False), ("c", True), ("a", True)]


def test_the_first_result_ends_the_others():
    assert run({"a": [YES] * 9, "last": [NO]}, Budget.of(math.inf)) == ("last", [("a", True), ("last", False)])


def test_a_spent_budget_ends_them_all():
    with pytest.raises(OutOfTime):
        run({"a": [YES] * 999, "b": [NO] * 999}, Budget.of(math.inf).at_most(0.01))
