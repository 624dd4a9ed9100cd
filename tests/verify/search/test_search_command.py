"""`search` as a user runs it: with real worker processes, interrupted, killed and resumed."""

import itertools
import json
import math
import os
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from hoard import BadInput
from verify.bounds import check_certificate
from verify.cli import main
from verify.pools import Processes
from verify.search import search

ROOT = Path(__file__).parents[3]
SAMPLE = ROOT / "tests/verify/bounds/format-1.json"
QUICK = ["--setting", "proportional", "--deterministic", "--rules", "removal", "--seconds", "600"]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "found.json"


def searched(capsys, out, *flags):
    code = main(["search", "--out", str(out), "--json", "--workers", "1", *flags])
    return code, json.loads(capsys.readouterr().out)


def test_the_result_is_checked_saved_and_the_same_for_a_seed(new_children, capsys, out, tmp_path):
    code, result = searched(capsys, out, *QUICK, "--target", "1.618")
    assert (code, result["verdict"], result["claim"]) == (0, "proved", "809/500")
    assert str(check_certificate(out).bound) == result["bound"]
    searched(capsys, tmp_path / "again.json", *QUICK, "--target", "1.618")
    assert (tmp_path / "again.json").read_text() == out.read_text()
    assert not new_children()


def test_it_improves_a_given_certificate_and_takes_its_cell(capsys, out):
    code, result = searched(capsys, out, "--from", str(SAMPLE), "--target", "1.1999", "--seconds", "600")
    assert (code, result["kind"], result["setting"]) == (0, "randomized", "proportional")
    assert Fraction(result["bound"]) >= Fraction("1.1999")


def test_a_start_that_claims_too_much_counts_for_what_it_proves(capsys, out, tmp_path):
    (start := tmp_path / "start.json").write_text(SAMPLE.read_text().replace("119/100", "2"))
    code, result = searched(capsys, out, "--from", str(start), "--target", "1.19")
    assert (code, result["claim"], result["attempts"]) == (0, "11971/10000", 0) and check_certificate(out)


def test_a_missed_target_is_unknown_and_the_file_is_no_worse(capsys, out):
    out.write_text(SAMPLE.read_text())
    flags = ["--setting", "proportional", "--randomized", "--target", "1.5", "--seconds", "0.01"]
    code, result = searched(capsys, out, *flags)
    assert (code, result["verdict"]) == (3, "unknown")
    assert check_certificate(out).bound == Fraction(result["bound"]) >= check_certificate(SAMPLE).bound


def test_where_no_ratio_is_finite_it_stops_at_10(capsys, out):
    flags = ["--setting", "general", "--deterministic", "--rules", "removal", "--seconds", "600"]
    code, result = searched(capsys, out, *flags)
    assert (code, result["claim"]) == (0, "10") and check_certificate(out)


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        ("my notes", QUICK, "not JSON"),
        (SAMPLE.read_text(), QUICK, "it is for unbounded-removal, proportional, randomized"),
        (SAMPLE.read_text(), ["--from", str(SAMPLE), "--length", "2"], "up to 3 items"),
        (SAMPLE.read_text().replace("119/100", "2"), ["--from", str(SAMPLE)], "it is rejected"),
    ],
    ids=["text", "another cell", "too long", "false"],
)
def test_a_file_that_cannot_be_resumed_is_left_alone(capsys, out, content, flags, cause):
    out.write_text(content)
    code, result = searched(capsys, out, *flags)
    assert code == 2 and cause in result["error"] and out.read_text() == content


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--setting", "general"], "--deterministic or --randomized"),
        ([*QUICK, "--randomized"], "not allowed with"),
        ([*QUICK, "--target", "phi"], "a fraction or a decimal"),
        ([*QUICK, "--target", "1e999999999"], "a fraction or a decimal"),
        ([*QUICK, "--length", "100000"], "from 1 to 10,000"),
        ([*QUICK, "--workers", "99999"], "number of workers"),
        ([*QUICK, "--seconds", "nan"], "seconds"),
        ([*QUICK, "--from", "missing.json"], "cannot read missing.json"),
        ([*QUICK, "--out", "no/such/folder.json"], "cannot write"),
    ],
)
def test_a_bad_call_names_its_cause_and_writes_nothing(capsys, out, flags, cause):
    code, result = searched(capsys, out, *flags)
    assert code == 2 and cause in result["error"] and not out.exists()


def test_the_python_call_checks_its_arguments():
    with pytest.raises(BadInput, match="the kind must be"):
        search("general", "random")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *(({"seconds": seconds}, "the time limit must be") for seconds in (math.nan, 0, -1, "60", None)),
        ({"workers": "2"}, "number of workers"),
        ({"workers": 1.5}, "number of workers"),
        ({"length": "3"}, "the length must be"),
    ],
)
def test_the_python_call_checks_its_limits(options, cause):
    with pytest.raises(BadInput, match=cause):
        search("general", "randomized", **options)


@pytest.mark.parametrize("seconds", [math.inf, 10**400], ids=["inf", "huge"])
def test_without_a_time_limit_it_ends_at_the_target(seconds):
    assert search("proportional", "deterministic", rules="removal", target="1.5", seconds=seconds, workers=1)


def dying(monkeypatch, deaths):
    """So many tasks end their worker's process, in place of their work."""
    submit, tasks = Processes.submit, itertools.count()
    monkeypatch.setattr(
        Processes, "submit", lambda pool, *work: submit(pool, *((os._exit, 7) if next(tasks) < deaths else work))
    )


def test_a_dead_worker_is_replaced(monkeypatch, out):
    dying(monkeypatch, 1)
    found = search("proportional", "deterministic", out=out, rules="removal", target="1.618", seconds=600, workers=1)
    assert found and "dead worker" in found.events[0] and check_certificate(out).bound >= Fraction("1.618")


def test_workers_that_always_die_end_the_search(monkeypatch):
    monkeypatch.setattr("verify.search.running.MOST_DEATHS", 2)
    dying(monkeypatch, math.inf)
    with pytest.raises(BadInput, match="the workers keep dying"):
        search("general", "randomized", seconds=600, workers=1)


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize("how", ["Ctrl-C", "kill"])
def test_a_run_that_is_cut_off_loses_nothing_and_resumes(capsys, out, how):
    flags = ["--setting", "proportional", "--randomized", "--rules", "unbounded", "--length", "2", "--seconds", "600"]
    command = [sys.executable, "-m", "verify", "search", *flags, "--workers", "1", "--out", str(out)]
    # A shell's background job ignores Ctrl-C, and would pass that on.
    apart = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, **apart) as process:
        try:
            shown = next(line for line in process.stderr if "bound 1." in line).split()[3]
            os.killpg(process.pid, signal.SIGINT) if how == "Ctrl-C" else process.kill()
            rest = process.communicate(timeout=120)[1]  # the pipe closes only once the workers have gone too
        finally:
            process.kill()
    assert "Traceback" not in rest
    assert how == "kill" or (process.returncode == 130 and f"saved in {out}" in rest)
    assert check_certificate(out).bound >= Fraction(shown)
    assert main(["search", *flags, "--out", str(out), "--target", shown]) == 0
    assert f"going on from {out}" in capsys.readouterr().err
