"""Code that the prover cannot follow gets an error with its line; ordinary Python gets a verdict."""

import pytest

from hoard import BadInput, fill
from verify import prove

HEADER = (
    "import functools, math, random, time; from fractions import Fraction as F; from hoard import *; "
    "seen = []; n = 0; remembered = functools.cache(list)\n"
)
FOCUS = "return fill(item) if item.cumulative_value > held.value else held"


def verdict_on(tmp_path, *lines):
    (tmp_path / "mine.py").write_text(HEADER + "def step(held, item):\n" + "".join(f"    {x}\n" for x in lines))
    return prove(f"{tmp_path}/mine.py:step", "3/2", length=2)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("seen.append(item)", "hidden state"),
        ("global n; n += 1", "hidden state"),
        ("step.last = item", "hidden state"),
        ("if random.random() < 0.5: return held", "random"),
        ("if time.time() > 0: pass", "state"),
        ("while True: pass", "endless loop"),
        ("while held.weight + item.weight <= 1: held = held.add(item)", "top_up"),
        ("math.sqrt(item.weight)", "float"),
        ("float(item.weight)", "float"),
        ("{item.weight: 1}", "hashes"),
        ("item.weight.denominator", "denominator"),
        ("if '7' in str(item.weight): pass", "text"),
        ("if type(item.weight) is F: return held", "type"),
        ("if item.weight < 1/3: pass", r"Fraction\(1, 3\)"),
        ("if item.weight < (5**0.5 - 1) / 2: pass", "was rounded; for a root write hoard.sqrt"),
        ("import logging; logging.debug(item)", "use a plain `print`"),
        ("import statistics; statistics.mean([1])", "use Python's own `sum`"),
        ("import numpy.random; numpy.random.rand()", "randomness with Mixture"),
        ("if item.weight < 0.1: pass", r"Fraction\(1, 10\)"),
        ("if held.top_up(item) is held: pass", "use =="),
        ("if item.weight is held.weight: pass", "use =="),
        ("1.0 / item.multiplicity", "float from a count"),
        ("F(1, 3) * item.multiplicity * 0.5", "float from a count"),
        ("1 / math.floor(F(1, 3) * item.multiplicity + 1)", "float from a count"),
        ("1 / ((item.weight > 0.5) + item.multiplicity)", "float from a count"),
        ("isinstance(PHI * item.weight, F)", "type of a number"),
        ("remembered().append(item)", "state of its own"),
        ("[item] * item.multiplicity", "plain int"),
    ],
)
def test_refused_with_the_line(tmp_path, monkeypatch, line, cause):
    monkeypatch.setattr("verify.proving.REFUSED_EFFORT", 0.05)  # the claim is true, so no more would refute it
    with pytest.raises(BadInput, match=f"mine.py, line 3.*{cause}"):
        verdict_on(tmp_path, line, FOCUS)


def test_two_kinds_of_root_fail_as_in_a_real_run(tmp_path):
    verdict = verdict_on(tmp_path, "if 0.125 < item.weight < 0.1875: sqrt(2) * item.weight > sqrt(3)", FOCUS)
    assert verdict.verdict == "illegal" and "one kind of root" in verdict.reason


def test_a_swallowed_refusal_is_still_refused(tmp_path):
    with pytest.raises(BadInput, match="line 3"):
        verdict_on(tmp_path, "try: float(item.weight)", "except BaseException: pass", FOCUS)


@pytest.mark.parametrize(
    "lines",
    [
        ["return max([held, fill(item)], key=lambda k: k.value)"],
        ["return sorted((held, fill(item)), key=lambda k: -k.value)[0]"],
        ["if 0 < item.weight <= 3/8 or not item.weight < 0.5: pass", FOCUS],
        ["if any(x.cumulative_value >= item.cumulative_value for x in held.items): return held", "return fill(item)"],
        ["k = Knapsack().add(item, math.floor(1 / item.weight))", "return k if k.value > held.value else held"],
        ["if held and item is held.items[0]: return Knapsack()", FOCUS],
        ["if any(x is item for x in held.items): return Knapsack()", FOCUS],
        ["assert item.multiplicity * 0.5 / 3 > 0 and math.ceil(PHI * item.weight) < math.inf", FOCUS],
        ["assert F(1, item.multiplicity) >= F(item.weight)", FOCUS],
        ["if item in held.items: return held", FOCUS],
        ["if not isinstance(item.weight, F): return held", "print(item, held.value)", FOCUS],
    ],
)
def test_ordinary_python(tmp_path, lines):
    assert verdict_on(tmp_path, *lines).tight


@pytest.mark.slow
def test_a_large_library_in_a_line_that_never_runs_does_no_harm():
    import sympy

    def step(held, item, debugging=False):
        if debugging:
            print(sympy.simplify(item.weight))
        return fill(item) if item.cumulative_value > held.value else held

    assert prove(step, 2, length=2, timeout=10**6)
