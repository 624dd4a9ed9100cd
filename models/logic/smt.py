"""Z3, spoken to in SMT-LIB: the text that it decides is the text that `--smt2` writes.

Every monomial is one real constant, named like `m@1*w@1`, so all queries are linear unless `exact` is set. Each solver
has a context of its own, and every option is set there: the caller's own solvers are left alone.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import z3

from models.logic.budget import Budget, OutOfTime, Undecided
from models.logic.formulas import Atom, Flag, Formula
from models.logic.polynomials import Monomial

STEPS_IN_A_UNIT = 4_000_000
"""So many of the steps that Z3's `rlimit` counts are one unit of effort."""
PER_QUERY, PER_ASSUMPTION, PER_CHARACTER = 2e-4, 4e-6, 4e-7
LONGEST_NUMBER = 14_000  # bits; Python writes and reads 4,300 digits
_MOST = 2**32 - 2


@dataclass(frozen=True)
class Query:
    """An SMT-LIB script, which states the answer to expect."""

    name: str
    text: str


def limits(budget: Budget, steps_in_a_unit: int = STEPS_IN_A_UNIT) -> dict[str, int]:
    """Z3's options for what is left of a budget. An `rlimit` of 0 is none."""
    milliseconds, steps = 1000 * budget.left(), steps_in_a_unit * budget.effort_left()
    return {"timeout": math.ceil(min(milliseconds, _MOST)), "rlimit": math.ceil(steps) if steps < _MOST else 0}


def steps_taken(solver: z3.Solver) -> int:
    """In its whole context so far."""
    statistics = solver.statistics()
    keys = (z3.Z3_stats_get_key(solver.ctx.ref(), statistics.stats, i) for i in reversed(range(len(statistics))))
    return next((statistics[len(statistics) - 1 - i][1] for i, key in enumerate(keys) if key == "rlimit count"), 0)


def _calling(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except z3.Z3Exception as error:
        raise Undecided(f"Z3 failed: {error}") from None


def _numeral(number: Fraction | int) -> str:
    if max(abs(number.numerator), number.denominator).bit_length() > LONGEST_NUMBER:
        raise Undecided("the numbers in a query grew too long")
    size = str(abs(number)) if number.denominator == 1 else f"(/ {abs(number.numerator)} {number.denominator})"
    return f"(- {size})" if number < 0 else size


class _Context:
    """One of Z3's, with its count of steps. A solver that does nothing tells that count soonest."""

    _steps = 0

    @cached_property
    def idle(self) -> z3.Solver:
        z3.Z3_enable_concurrent_dec_ref((context := z3.Context()).ref())  # any thread may collect garbage
        return z3.SimpleSolver(context)

    def new_steps(self) -> int:
        before, self._steps = self._steps, steps_taken(self.idle)
        return (self._steps - before) % 2**32


class Solver:
    """An incremental solver. With `exact`, products are real products and only variables are declared.

    With `simplex`, Z3 takes its older method for linear arithmetic, which is the quicker on many small queries.
    """

    def __init__(self, exact: bool = False, after: "Solver | None" = None, simplex: bool = False) -> None:
        """It takes over the context of the one that it comes `after`: a new context costs more than many a query."""
        self.exact, self._simplex = exact, simplex
        self._unit = STEPS_IN_A_UNIT * (3 if simplex else 1)
        self.monomials: dict[Monomial, str] = {}
        self._logic = "QF_NRA" if exact else "QF_LRA"
        self._context: _Context = after._context if after else _Context()
        self._flags: dict[str, None] = {}
        self._texts: dict[Atom, str] = {}
        self._named: dict[Formula, Flag] = {}
        self._literals: dict[Flag, z3.BoolRef] = {}
        self._script: list[str] = []
        self._sent = 0
        self._assumed: dict[Flag, Formula] = {}
        self._unsatisfiable = False

    @cached_property
    def backend(self) -> z3.Solver:
        solver = z3.SolverFor(self._logic, self._context.idle.ctx)
        solver.set(ctrl_c=False)  # else Z3 swallows the signal and answers "unknown"
        solver.set(compact=False, **{"arith.solver": 2} if self._simplex else {})
        return solver

    def symbol(self, monomial: Monomial) -> str:
        if self.exact and len(monomial) > 1:
            return f"(* {' '.join(self.symbol((name,)) for name in monomial)})"
        if monomial not in self.monomials:
            self.monomials[monomial] = "*".join(monomial)
            self._script.append(f"(declare-const {self.monomials[monomial]} Real)")
        return self.monomials[monomial]

    def text(self, formula: Formula) -> str:
        if isinstance(formula, Flag):
            if formula.name not in self._flags:
                self._flags[formula.name] = None
                self._script.append(f"(declare-const {formula.name} Bool)")
            return formula.name if formula.positive else f"(not {formula.name})"
        if isinstance(formula, Atom):
            if (text := self._texts.get(formula)) is None:
                text = self._texts[formula] = self._comparison(formula)
            return text
        if not formula.parts:
            return "true" if formula.connective == "and" else "false"
        return f"({formula.connective} {' '.join([self.text(part) for part in formula.parts])})"

    def _comparison(self, comparison: Atom) -> str:
        # A comparison and its negation get the same sum, so that Z3 sees one bound and not two.
        relation, left = comparison
        if left.terms[-1][1] < 0:
            relation, left = relation.replace("<", ">"), -left
        bound = 0 if left.terms[0][0] else -left.terms[0][1]
        if len(terms := [each for each in left.terms if each[0]]) == 1:
            return f"({relation} {self.symbol(terms[0][0])} {_numeral(Fraction(bound, terms[0][1]))})"
        words = [self.symbol(m) if c == 1 else f"(* {_numeral(c)} {self.symbol(m)})" for m, c in terms]
        return f"({relation} (+ {' '.join(words)}) {_numeral(bound)})"

    def add(self, formula: Formula) -> None:
        text = self.text(formula)
        self._script.append(f"(assert {text})")

    def named(self, formula: Formula) -> Flag:
        """A flag that, when assumed, asserts the formula."""
        if isinstance(formula, Flag):
            return formula
        if (flag := self._named.get(formula)) is None:
            flag = self._named[formula] = Flag(f"assume.{len(self._named)}")
            texts = self.text(flag), self.text(formula)
            self._script.append(f"(assert (=> {texts[0]} {texts[1]}))")
        return flag

    def _literal(self, flag: Flag) -> Any:
        if flag not in self._literals:
            self.text(flag)
            constant = z3.Bool(flag.name, self.backend.ctx)
            self._literals[flag] = constant if flag.positive else z3.Not(constant)
        return self._literals[flag].ast

    def satisfiable(self, budget: Budget, assumed: Sequence[Formula] = ()) -> bool:
        """False only if Z3 answers `unsat`; `Undecided` unless it answers that or `sat`."""
        return self.answer(self.question(budget, assumed)(), budget)

    def question(self, budget: Budget, assumed: Sequence[Formula]) -> Callable[[], int]:
        """Z3's part of `satisfiable`, which another thread may do while this one leaves Z3's context alone."""
        self._unsatisfiable, self._assumed = False, {self.named(formula): formula for formula in assumed}
        literals = (z3.Ast * len(self._assumed))(*map(self._literal, self._assumed))
        solver, context = self.backend, self.backend.ctx.ref()
        # On the context: a change to the solver's own options would disturb its search, at moments set by the clock.
        for option, limit in limits(budget, self._unit).items():
            z3.Z3_update_param_value(context, option, str(limit))
        pending, self._sent = "\n".join(self._script[self._sent :]), len(self._script)
        budget.charge(PER_QUERY + PER_ASSUMPTION * len(literals) + PER_CHARACTER * len(pending))
        if pending:
            _calling(solver.from_string, pending)
        return partial(_calling, z3.Z3_solver_check_assumptions, context, solver.solver, len(literals), literals)

    def answer(self, answer: int, budget: Budget) -> bool:
        solver = self.backend
        budget.charge(self._context.new_steps() / self._unit)
        if answer == z3.Z3_L_UNDEF:
            if any(word in solver.reason_unknown() for word in ("timeout", "canceled", "resource")):
                raise OutOfTime("time ran out")
            budget.left()
            raise Undecided(f"Z3 answered unknown: {solver.reason_unknown()}")
        self._unsatisfiable = answer == z3.Z3_L_FALSE
        return not self._unsatisfiable

    def core(self) -> list[Formula]:
        """After `unsat`: the assumptions that were needed, in their order."""
        core, context = self.backend.unsat_core(), self.backend.ctx.ref()
        needed = {z3.Z3_ast_vector_get(context, core.vector, index).value for index in range(len(core))}
        return [formula for flag, formula in self._assumed.items() if self._literal(flag).value in needed]

    def query(self, name: str) -> Query:
        """After `unsat`: the whole question as a script of its own."""
        if not self._unsatisfiable:
            raise Undecided(f"the query {name} was not found unsatisfiable")
        return self.script(name, "unsat", self._assumed)

    def script(self, name: str, expected: str, assertions: Iterable[Formula]) -> Query:
        asserted = [f"(assert {self.text(each)})" for each in assertions]
        lines = [f"; {name}", f"(set-info :status {expected})", f"(set-logic {self._logic})", *self._script, *asserted]
        return Query(name, "\n".join([*lines, "(check-sat)\n"]))
