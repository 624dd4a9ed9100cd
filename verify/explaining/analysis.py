"""A proof as a case analysis. That takes more work, so it is done only when someone asks."""

from contextlib import suppress
from dataclasses import replace

from hoard.ratios import Ratio
from models.guessing.conjectures import Conjectures
from models.logic.budget import Budget, Undecided
from models.proofs.checking import Checked
from models.proofs.invariants import Invariant
from models.proofs.lemmas import Classes
from models.proofs.rejection import Rejected
from models.proofs.systems import System
from verify.explaining import tables
from verify.explaining.cases import STEP, Cases
from verify.explaining.packings import Packings
from verify.explaining.words import distinct
from verify.notation import strategy_labels
from verify.prover.subject import Subject
from verify.verdicts import Verdict


def _of_states(subject: Subject, system: System, proof: Invariant, claim: Ratio, budget: Budget) -> list[list[str]]:
    conjectures = subject.learned.get(system.step) or Conjectures(system)
    finder = Cases(system, subject.encoding.probabilities, claim, conjectures, budget)
    cases = sorted(finder.shown(proof.lemmas), key=lambda case: [look.rank for look in case.looks])
    near, rows = Ratio(claim.enclosure()[0] - STEP), []
    for case, cells in zip(cases, tables.rows_of(cases, subject.algorithm), strict=True):
        items = finder.instance(case) if case.ratio is None else ()
        rows.append([*cells, tables.ratio_cell(case.ratio, claim, bool(items) and subject.legally_beats(near, items))])
    return rows


def analysed(verdict: Verdict, subject: Subject, checked: Checked, budget: Budget) -> Verdict:
    """With its `cases`. The verdict stays as it is if the proof has none, or if they cannot be found in time."""
    claim, proof = checked.claim.ratio, checked.argument
    names = distinct([name for _, name in verdict.strategies])
    with suppress(Undecided, Rejected):
        if claim and isinstance(proof, Classes):
            packings = Packings(subject, proof, claim, checked.claim.length, names, budget)
            rows = list(packings.rows())
            return replace(verdict, explanation=tuple(packings.guarantees()), cases=tuple(map(tuple, rows)))
        if claim and isinstance(proof, Invariant) and checked.system and not (subject.game.general or proof.horizon):
            chances = [chance for chance, _ in verdict.strategies]
            header = [*strategy_labels(list(zip(chances, names, strict=True))), "where", "optimum", "ratio"]
            rows = [header, *_of_states(subject, checked.system, proof, claim, budget)]
            return replace(verdict, explanation=(tables.KEY,), cases=tuple(map(tuple, rows)))
    return verdict
