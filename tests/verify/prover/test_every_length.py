from fractions import Fraction as F

import pytest
import z3

from hoard import Knapsack, sylvester
from tests import samples
from verify import Worst, prove


def test_a_proof_comes_with_its_invariant_and_its_queries():
    queries = {}
    verdict = prove("simple", length="all", on_query=queries.__setitem__)
    assert (verdict.verdict, verdict.length, verdict.tight) == ("proved", "all", True)
    assert any("simple@" in line for line in verdict.explanation)
    assert [name.split("-")[0] for name in queries] == ["invariant"] * 3 + ["branches"]
    for text in queries.values():
        solver = z3.Solver()
        solver.from_string(text)
        assert solver.check() == z3.unsat


def test_randchoice():
    assert prove("randchoice", length="all")
    assert prove("randchoice", "1.3333", length="all").verdict == "refuted"


def test_focus_tends_to_s_inf():
    verdict = prove("focus", length="all", worst=True)
    assert (verdict.verdict, verdict.ratio, verdict.worst) == ("proved", "S_inf", Worst("S_inf", "S_inf", False))


def test_focus_just_below_s_inf_takes_six_items():
    verdict = prove("focus", "1.69103", length="all")
    assert (verdict.verdict, len(verdict.instance), verdict.shortest) == ("refuted", 6, True)


def test_a_sum_too_long_to_write_keeps_its_name():
    assert prove("focus", length=40, worst=True).worst.lower == "S_40"
    assert not prove("focus", "S_39", length=40, timeout=1)


@pytest.mark.slow
def test_a_late_failure_is_found_and_spares_shorter_lengths():
    verdict = prove(samples.tires, "3/2", setting="proportional", length="all")
    assert (verdict.verdict, len(verdict.instance)) == ("refuted", 21)
    assert prove(samples.tires, "3/2", setting="proportional", length=3)


def test_a_knapsack_of_any_number_of_different_items():
    assert prove(samples.first_fit, setting="proportional", rules="unbounded", length="all").ratio == "2"


def test_the_general_setting_by_density():
    assert prove(samples.by_density, 2, length="all").tight


def test_an_unbounded_ratio():
    verdict = prove(samples.first_fit, length="all")
    assert (verdict.ratio, verdict.worst.lower) == ("inf", "inf")
    assert verdict.optimum > 1000 * verdict.gain


@pytest.mark.slow
def test_a_bracket_holds_the_supremum_when_time_runs_out():
    worst = prove(samples.reluctant, length="all", timeout=4).worst
    # The supremum is at least 59/28, the ratio on four items, and at most 5/4 · S_inf, as gain ≥ 4/5 of any filling.
    assert F(worst.lower) <= F(5, 4) * sylvester.T(6) and (worst.upper == "inf" or F(worst.upper) >= F(59, 28))


def test_a_move_that_is_illegal_only_late():
    def hoards(held, item):
        return held.add(item) if item.weight < F(1, 9) else held or Knapsack(item)

    assert prove(hoards, 1, setting="proportional", length="all").verdict == "illegal"
