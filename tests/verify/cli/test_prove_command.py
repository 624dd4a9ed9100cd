import json
import os
import signal
import subprocess
import sys
from fractions import Fraction as F

import pytest
import z3

from verify.cli import main

ENDLESS = "print('started', flush=True)\nwhile True: 10 ** 10**9\n"


def answer(capsys, *arguments):
    code = main([*map(str, arguments), "--json"])
    return code, json.loads(capsys.readouterr().out)


def test_the_main_job(in_new_process):
    done = in_new_process("focus", "--length", 4)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("proved: OPT ≤ 71/42 · gain for focus\n")
    assert "at most 4 items" in done.stdout and "tight     yes" in done.stdout


def test_json_of_a_proof(capsys):
    code, result = answer(capsys, "focus", "--length", 3, "--worst")
    assert code == 0
    expected = {"verdict": "proved", "algorithm": "focus", "setting": "general", "rules": "unbounded-removal"}
    assert result.items() >= (expected | {"length": 3, "ratio": "5/3"}).items()
    assert result["worst"] == {"lower": "5/3", "upper": "5/3", "attained": True}
    assert result["seconds"] > 0 and set(result["instance"][0]) == {"weight", "value"}


def test_a_saved_counterexample_replays(capsys, tmp_path):
    code, result = answer(capsys, "simple", "--ratio", "1.4", "--save", tmp_path / "bad.json")
    assert (code, result["verdict"], result["ratio"]) == (1, "refuted", "7/5")
    assert F(result["optimum"]) > F(7, 5) * F(result["gain"])
    _, replayed = answer(capsys, "run", "simple", tmp_path / "bad.json")
    assert (replayed["gain"], replayed["optimum"]) == (result["gain"], result["optimum"])


@pytest.mark.parametrize("call", [("focus",), ("simple", "--length", 2), ("simple", "--ratio", "1.4")])
def test_written_queries_have_the_answer_that_they_state(capsys, tmp_path, call):
    code, _ = answer(capsys, *call, "--smt2", tmp_path / "queries")
    answers = []
    for file in (tmp_path / "queries").iterdir():
        solver = z3.Solver()
        solver.from_string(file.read_text())
        answers.append(str(solver.check()))
        assert f":status {answers[-1]})" in file.read_text()
    assert answers and ("sat" in answers) == (code == 1)


def test_a_users_file_that_prints_and_overfills(in_new_process, tmp_path):
    (tmp_path / "mine.py").write_text(
        "print('hello')\ndef step(held, item):\n    print(item)\n    return held.add(item)\n"
    )
    for name in ("mine.py:step", "mine:step"):
        done = in_new_process(name, "--json")
        assert (done.returncode, json.loads(done.stdout)["verdict"]) == (1, "illegal")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["focsu"], "Did you mean focus?"),
        (["papr"], "Did you mean paper?"),
        (["focus", "--length", "100000"], "from 1 to 1000"),
        (["focus", "--length", "-1"], "neither a number of items nor all"),
        (["focus", "--ratio", "three"], "cannot read the ratio"),
        (["focus", "--timeout", "0"], "seconds above 0"),
        (["focus", "--save", "no/such/folder.json"], "no folder"),
        (["focus", "--save", "mine.py"], "will not put it in the Python file"),
        (["missing.py:step"], "no such file"),
        (["mine.py"], "mine.py:name"),
        (["\x1b[2J"], "\\x1b[2J"),
    ],
)
def test_bad_calls(capsys, arguments, message):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert message in printed.err and not printed.out and "\x1b" not in printed.err


def test_the_timeout_ends_code_that_never_yields(in_new_process, tmp_path):
    (tmp_path / "stuck.py").write_text(ENDLESS)
    done = in_new_process("stuck.py:step", "--timeout", "0.5", "--worst", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"], result["worst"]["upper"]) == (3, "unknown", "inf")


def test_a_crashed_prover_is_unknown(in_new_process, tmp_path):
    (tmp_path / "dies.py").write_text("import os\nos._exit(7)\n")
    done = in_new_process("dies.py:step")
    assert done.returncode == 3 and "ended with code 7" in done.stdout


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_is_clean(environment, tmp_path):
    (tmp_path / "stuck.py").write_text(ENDLESS)
    command = [sys.executable, "-m", "verify", "stuck.py:step"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        env=environment,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline() == "started\n"
        os.killpg(process.pid, signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("interrupted\n", 130)


def test_an_error_blames_no_line_of_the_workers_own(in_new_process, tmp_path):
    (tmp_path / "mine.py").write_text("import hoard\nstep = hoard.remembers([])(lambda held, item, seen: (held, seen))")
    error = in_new_process("mine.py:step").stderr
    assert "remembers a list" in error and "<string>" not in error


def test_what_a_step_logs_stays_off_the_terminal(in_new_process, tmp_path):
    text = "import logging\nlogging.basicConfig()\ndef step(held, item):\n    logging.error('noise')\n    return held"
    (tmp_path / "mine.py").write_text(text)
    done = in_new_process("mine.py:step", "--ratio", "2")
    assert done.returncode == 1 and "noise" not in done.stderr + done.stdout
