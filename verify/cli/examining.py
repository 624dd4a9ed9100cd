"""One call of the prover in a process of its own, and the files that it leaves."""

import os
import time
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from hoard.atomic import write_atomically
from hoard.errors import BadInput
from hoard.files import save_instance
from verify.calls import Call
from verify.cli.terminal import Status, warn
from verify.cli.worker import GRACE, Send, messages
from verify.loading import loaded
from verify.verdicts import Verdict


@dataclass(frozen=True)
class Wanted:
    """What the options ask of one call, beyond the verdict."""

    timeout: float
    save: Path | None
    proof: Path | None
    smt2: Path | None
    explain: bool
    pictures: bool
    second_core: bool


def _work(send: Send, call: Call, deadline: float, wanted: Wanted) -> None:
    from models.logic.budget import Budget, Undecided
    from verify.proving import Examination

    code = loaded(call.name)
    budget = Budget.of(deadline - time.time(), lambda activity: send("activity", activity))
    examination = Examination(call, code, budget, lambda verdict: send("verdict", verdict), wanted.second_core)
    send("verdict", verdict := examination.verdict())
    if wanted.proof and examination.proof:
        from verify.proof_files.rechecking import text_to_store

        try:
            send("proof", text_to_store(examination.proof, call.name, code.algorithm, budget))
        except Undecided as reason:
            send("no proof", str(reason))
    for query in examination.queries() if wanted.smt2 else ():
        send("query", (query.name, query.text))
    if wanted.pictures:
        send("verdict", verdict := examination.illustrated(verdict))
    if wanted.explain:
        send("verdict", examination.explained(verdict))


def examined(call: Call, wanted: Wanted, tell: Status) -> tuple[Verdict, bool]:
    """The verdict, and whether a proof was written. `tell` hears several times a second what the prover does."""
    proof, folder = wanted.proof, wanted.smt2
    if folder:
        _make_folder(folder)
    started, activity, written = time.time(), "starting", 0
    verdict, stored = call.verdict("unknown"), False
    try:
        with closing(messages(_work, (call, started + wanted.timeout, wanted), wanted.timeout + GRACE)) as heard:
            for kind, content in heard:
                if kind == "query" and folder:
                    written += 1
                    write_atomically(folder / f"{written:02}-{content[0]}.smt2", content[1])
                elif kind == "proof" and proof:
                    write_atomically(proof, content)
                    stored = True
                elif kind == "no proof":
                    warn(f"the proof did not pass a second check from its file: {content}")
                elif kind == "stopped" and verdict.verdict == "unknown" and not verdict.advice:
                    verdict = replace(verdict, reason=f"{content} while {activity}")
                elif kind == "stopped" and content != "time ran out":
                    warn(f"after the verdict, {content}")
                verdict = content if kind == "verdict" else verdict
                tell(activity := content if kind == "activity" else activity)
    except BadInput:
        if proof and proof.exists():
            _not_stored(proof, "the run ended in an error")
        raise
    if folder:
        tell("")
        warn(f"wrote {written} {'query' if written == 1 else 'queries'} to {folder}")
    return replace(verdict, seconds=time.time() - started), stored


def keep(verdict: Verdict, stored: bool, wanted: Wanted) -> None:
    """Save the instance, and tell of each file that is missing."""
    if wanted.save and verdict.instance:
        keys = "algorithm", "setting", "rules", "verdict", "ratio", "assume", "augmentation"
        save_instance(wanted.save, verdict.instance, **{key: getattr(verdict, key) for key in keys})
    elif wanted.save:
        warn(f"there is no instance to save, so {wanted.save} was not written; --worst finds one")
    if wanted.proof and not stored:
        _not_stored(wanted.proof, "its second check did not succeed in time" if verdict else "the claim is not proved")


def _not_stored(proof: Path, why: str) -> None:
    stale = " The file there is stale: it is from an earlier run." * proof.exists()
    warn(f"{proof} was not written, since {why}.{stale}")


def _make_folder(folder: Path) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise BadInput(f"cannot make the folder {folder}: {error.strerror}") from None
