"""What a researcher would write without this product: python peers.py z3|cvc5|crosshair ALGORITHM RATIO LENGTH.

Each step is encoded by hand, once, over the operations of `Terms` or of `Plain`. It prints the verdict.
"""

import subprocess
import sys
import tempfile
from fractions import Fraction as F
from functools import partial
from pathlib import Path

CUTS = [F(cut) for cut in ("0", "5/8", "3/5", "13/20", "7/12", "2/3")]


class Plain:
    """Ordinary Python, for CrossHair to run on its symbolic floats."""

    number, Not = float, staticmethod(lambda a: not a)
    And, Or = staticmethod(lambda *parts: all(parts)), staticmethod(lambda *parts: any(parts))
    If = staticmethod(lambda condition, a, b: a if condition else b)
    filling = staticmethod(lambda room, w, v=None: room // w * (w if v is None else v))


class Terms:
    """Z3 terms. In the proportional setting they are linear: up to three copies are exact, and more are bounded."""

    def __init__(self):
        import z3

        self.z3, self.facts, self.variables = z3, [], []
        self.And, self.Or, self.Not, self.If, self.number = z3.And, z3.Or, z3.Not, z3.If, z3.RealVal

    def fresh(self, sort="Real"):
        self.variables.append(getattr(self.z3, sort)(f"x{len(self.variables)}"))
        return self.variables[-1]

    def filling(self, room, w, v=None):
        if v is not None:
            copies = self.z3.ToReal(self.fresh("Int"))
            self.facts += [copies * w <= room, room < (copies + 1) * w]
            return copies * v
        total = self.fresh()
        self.facts += [total <= room, room < total + w, self.Or(*(total == k * w for k in range(4)), total >= 4 * w)]
        return total

    def arrival(self, general):
        """An item, and the weight and value of the copies that the optimum takes."""
        w = self.fresh()
        self.facts += [0 < w, w <= 1]
        if general:
            v, copies = self.fresh(), self.z3.ToReal(self.fresh("Int"))
            self.facts += [v > 0, copies >= 0]
            return w, v, copies * w, copies * v
        taken = self.fresh()
        self.facts.append(self.Or(*(taken == k * w for k in range(4)), taken >= 4 * w))
        return w, None, taken, taken


def cases(o, state, *branches):
    """The state of the first branch whose condition holds, or the old one."""
    for condition, new in reversed(branches):
        state = [o.If(condition, a, b) for a, b in zip(new, state, strict=True)]
    return state


# A state is three numbers, all 0 at first. The first is the gain; x is the arriving weight, and `full` its filling.
def focus(o, state, x, full):
    return cases(o, state, (full > state[0], (full, 0, 0)))


def simple(o, state, x, full):
    gain, done, _ = state
    return cases(o, state, (done == 1, state), (2 * x <= 1, (full, 1, 0)), (x > gain, (x, 0, 0)))


def classes(o, x):
    return o.And(3 * x > 1, 8 * x < 3), o.And(2 * x > 1, 8 * x < 5), o.And(8 * x >= 5, 4 * x < 3)


def randchoice_half(first, o, state, x, full):
    """y is the lighter item held, or 2 after the return; z is the heavier one of a pair, or 0."""
    _, y, z = state
    (sx, mx, lx), (sy, my, ly) = classes(o, x), classes(o, y)
    alone, fits = (full, x, 0), x + y <= 1
    start = [(y == 2, state), (o.Not(o.Or(sx, mx, lx)), (full, 2, 0)), (y == 0, alone)]
    if first:
        paired = [(o.And(z > 0, x < y), (x + z, x, z)), (o.And(z > 0, x > z, fits), (x + y, y, x)), (z > 0, state)]
        pairs = o.And(sy, o.Not(sx), fits), o.And(sx, o.Not(sy), fits)
        better = o.Or(o.And(sx, x < y), o.And(mx, my, x > y), o.And(ly, x < y))
    else:
        paired, pairs = [(z > 0, state)], (o.And(sy, lx, fits), o.And(sx, ly, fits))
        better = o.Or(o.And(lx, o.Or(o.Not(ly), x < y)), o.And(sx, o.Not(ly), x < y), o.And(mx, my, x > y))
    return cases(o, state, *start, *paired, (pairs[0], (x + y, y, x)), (pairs[1], (x + y, x, y)), (better, alone))


def bettor(cut, o, state, x, full):
    gain, y, _ = state
    pair, cut = y + o.filling(1 - y, x), o.number(cut)
    better = o.Or(y == 0, o.And(x >= cut, y < cut), o.And(x < y, o.Or(x >= cut, y < cut)))
    enough = [(4 * gain >= 3, state), (4 * full >= 3, (full, 0, 0)), (4 * pair >= 3, (pair, 0, 0))]
    return cases(o, state, *enough, (better, (full, x, 0)))


ALGORITHMS = {
    "focus": [(1, focus)],
    "simple": [(1, simple)],
    "randchoice": [(F(1, 2), partial(randchoice_half, first)) for first in (True, False)],
} | {
    f"mix{size}": [(F(1, 2 * (size - 1)) if cut else F(1, 2), partial(bettor, cut)) for cut in CUTS[:size]]
    for size in range(2, 7)
}


def advanced(o, name, states, w, v):
    full = o.filling(1, w, v)
    return [step(o, state, w, full) for (_, step), state in zip(ALGORITHMS[name], states, strict=True)]


def allowed(o, name, ratio, states):
    return sum(o.number(ratio * p) * state[0] for (p, _), state in zip(ALGORITHMS[name], states, strict=True))


def unrolled(name, ratio, length):
    o = Terms()
    states, weight, value, beaten = [[o.number(0)] * 3 for _ in ALGORITHMS[name]], 0, 0, []
    for _ in range(length):
        w, v, more_weight, more_value = o.arrival(name == "focus")
        terms, weight, value = advanced(o, name, states, w, v), weight + more_weight, value + more_value
        states = [[o.fresh() for _ in state] for state in states]
        o.facts += [new == term for new, term in zip(sum(states, []), sum(terms, []), strict=True)]
        beaten.append(value > allowed(o, name, ratio, states))
    solver = o.z3.Solver()
    solver.add(*o.facts, weight <= 1, o.Or(beaten))
    return solver


def by_z3(name, ratio, length):
    if length != "all":
        return str(unrolled(name, ratio, int(length)).check())
    o = Terms()
    z3, states, weight, value = o.z3, [[o.fresh() for _ in range(3)] for _ in ALGORITHMS[name]], o.fresh(), o.fresh()
    reached = z3.Function("reached", *[z3.RealSort()] * len(o.variables), z3.BoolSort())
    before, (w, v, more_weight, more_value) = reached(*o.variables), o.arrival(name == "focus")
    after = reached(*sum(advanced(o, name, states, w, v), []), weight + more_weight, value + more_value)
    solver = z3.SolverFor("HORN")
    solver.add(reached(*[0] * reached.arity()))
    solver.add(z3.ForAll(o.variables, z3.Implies(o.And(before, *o.facts, weight + more_weight <= 1), after)))
    solver.add(z3.ForAll(o.variables, z3.Implies(before, value <= allowed(o, name, ratio, states))))
    return {"sat": "unsat", "unsat": "sat"}.get(str(solver.check()))


def by_cvc5(name, ratio, length):
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setLogic("QF_NIRA" if name == "focus" else "QF_LRA")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, unrolled(name, ratio, int(length)).sexpr(), "query")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, parser.getSymbolManager())
    return str(solver.checkSat())


def holds(name, ratio, items):
    """The claim on floats, for CrossHair. Each item is a weight, a value and the optimum's copies."""
    states, weight, value = [[0.0] * 3 for _ in ALGORITHMS[name]], 0.0, 0.0
    for w, v, copies in items:
        if not (1e-9 < w <= 1 and 0 < v < 1e9 and 0 <= copies < 10**9 and weight + copies * w <= 1):
            return True
        weight, value = weight + copies * w, value + copies * (v if name == "focus" else w)
        states = advanced(Plain, name, states, w, v if name == "focus" else None)
        if value > allowed(Plain, name, ratio, states) * (1 + 1e-9):
            return False
    return True


def by_crosshair(name, ratio, length):
    arguments = ", ".join(f"w{i}: float, v{i}: float, k{i}: int" for i in range(int(length)))
    items = ", ".join(f"(w{i}, v{i}, k{i})" for i in range(int(length)))
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "claim.py")).write_text(
            f"import sys; sys.path.append({str(Path(__file__).parent)!r})\nfrom peers import F, holds\n"
            f"def claim({arguments}) -> bool:\n    '''post: _'''\n    return holds({name!r}, F('{ratio}'), [{items}])\n"
        )
        options = ["--report_all", "--per_condition_timeout=3600", "--per_path_timeout=10"]
        said = subprocess.run([sys.executable, "-m", "crosshair", "check", *options, file], capture_output=True).stdout
    return "unsat" if b"Confirmed over all paths" in said else "sat" if b"false when calling" in said else None


if __name__ == "__main__":
    peer, name, ratio, length = sys.argv[1:]
    print({"unsat": "proved", "sat": "refuted"}.get(globals()[f"by_{peer}"](name, F(ratio), length), "unknown"))
