import html
import json
import os
import re
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from verify.cli import main
from verify.paper import workers
from verify.paper.checking import joined
from verify.paper.obligations import CAVEAT, CrossCheck
from verify.paper.registry import all_obligations, select


@pytest.fixture
def paper(capsys):
    def run(*arguments):
        return main(["paper", *map(str, arguments)]), *capsys.readouterr()

    return run


@pytest.fixture
def pretend(monkeypatch):
    """Take all for proved but the changes given, to see how the command reports them."""

    def arrange(changes):
        def results(chosen, *options):
            return joined({x.id: replace(x.result("proved"), **changes.get(x.id, {})) for x in chosen})

        monkeypatch.setattr(workers, "check_in_workers", results)

    return arrange


def test_the_table_gives_scope_method_and_what_is_trusted(paper):
    code, out, err = paper("lemma-4", "--explain", "lemma-1")
    assert (code, err) == (0, "")
    for text in (
        "n is an integer",
        "Z3, SymPy [1]",
        "[1] Yao's principle",
        "- assumed, by lemma-4/game",
        "4 of 4 proved",
    ):
        assert text in out
    assert "lemma-2" not in out


@pytest.mark.slow
def test_json_junit_cross_check_and_report_together(paper, tmp_path):
    pytest.importorskip("cvc5")
    files = "--junit", tmp_path / "paper.xml", "--report", tmp_path / "paper.html"
    code, out, _ = paper("lemma-7", "--json", "--cross-check", *files)
    answer = json.loads(out)
    assert (code, answer["verdict"]) == (0, "proved")
    for each in answer["obligations"]:
        assert each["verdict"] == "proved" and each["statement"] and each["scope"] and each["method"]
        if each["checks"]:
            assert each["cross_check"]["confirmed"] and not each["cross_check"]["undecided"]
    cases = ElementTree.parse(tmp_path / "paper.xml").findall("testsuite/testcase")
    assert [case.get("name") for case in cases] == [each["id"] for each in answer["obligations"]]
    assert "lemma-7" in (tmp_path / "paper.html").read_text(encoding="utf-8")


def test_every_format_has_the_caveat_and_the_notes(paper, pretend, tmp_path):
    pretend({})
    names = {"--junit": "a.xml", "--report": "a.html", "--latex": "a.tex"}
    out = paper("theorem-3", *(part for flag, name in names.items() for part in (flag, tmp_path / name)))[1]
    junit, page, latex = (html.unescape((tmp_path / name).read_text("utf-8")) for name in names.values())
    visible = page.partition('<details id="latex">')[0], re.sub(r"(?m)^%.*", "", latex)
    for text in out, paper("theorem-3", "--json")[1], junit, *visible:
        assert CAVEAT in " ".join(text.split()) and "Removing the first item" in text


def test_a_false_step_fails_the_command_and_its_test_case(paper, pretend, tmp_path):
    pretend({"lemma-4/game": {"verdict": "refuted", "reason": "false at <x> & \x1b"}})
    code, out, _ = paper("lemma-4", "--junit", tmp_path / "paper.xml")
    assert code == 1 and "\x1b" not in out
    assert "lemma-4/game: false at <x>" in out and "1 of 3 proved, 1 unknown, 1 refuted" in out
    suite = ElementTree.parse(tmp_path / "paper.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert suite.find("testcase[@name='lemma-4/game']/failure").get("message") == r"false at <x> & \x1b"


def test_a_disagreement_of_the_solvers_is_an_error(paper, pretend):
    pretend({"lemma-1": {"verdict": "unknown", "reason": "cvc5", "cross_check": CrossCheck(1, ("slow",), ("odd",))}})
    code, out, err = paper("lemma-1")
    assert code == 3 and "error: Z3 and cvc5 disagree on lemma-1" in err
    assert "cvc5 confirmed 1 of 3 queries" in out and "no answer on slow" in out


def test_a_time_limit_proves_nothing_and_leaves_no_worker(new_children, paper):
    code, out, _ = paper("lemma-1", "--timeout", "0.001", "--json")
    (result,) = json.loads(out)["obligations"]
    assert (code, result["verdict"], result["reason"]) == (3, "unknown", "time ran out")
    assert not new_children()


def test_a_dead_worker_proves_nothing(monkeypatch):
    submit = workers.Processes.submit
    monkeypatch.setattr(workers.Processes, "submit", lambda pool, *work: submit(pool, os._exit, 7))
    [result] = workers.check_in_workers(select(all_obligations(), ["lemma-1"]), False, 600, print)
    assert (result.verdict, result.reason) == ("unknown", "a worker process died")


def test_the_list_has_every_id(paper):
    ids = [each.id for each in all_obligations()]
    assert [line.split()[0] for line in paper("--list")[1].splitlines()] == ids
    assert [each["id"] for each in json.loads(paper("--list", "--json")[1])["obligations"]] == ids


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["theorem1"], "Did you mean theorem-1?"),
        (["--timeout", "0"], "not a number of seconds"),
        (["--junit", "no/such/folder/paper.xml"], "there is no folder"),
        (["--list", "--junit", "paper.xml"], "--list checks nothing"),
        (["--cross-check"], "hoard-verify[cvc5]"),
    ],
)
def test_a_bad_call_names_its_cause(paper, monkeypatch, arguments, cause):
    monkeypatch.setitem(sys.modules, "cvc5", None)
    code, out, err = paper(*arguments)
    assert (code, out) == (2, "") and cause in err
