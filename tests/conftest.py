import os
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest
from hypothesis import HealthCheck, settings

from hoard.silence import silenced
from hoard.strategies import initial_memory, move
from models.encoding.faults import Ending

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # else each of some hundred processes compiles this package anew
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not os.environ.get("HOARD_FULL_PROOFS"):
        pytest.skip("HOARD_FULL_PROOFS=1 asks for the slow tests")


@pytest.fixture(autouse=True)
def no_thread_is_left():
    """While another thread runs, the prover undoes nothing, and later tests would fail for it."""
    before = set(threading.enumerate())
    yield
    for thread in (each for each in set(threading.enumerate()) - before if not (each.daemon or "HiGHS" in each.name)):
        thread.join(5)
        assert not thread.is_alive(), thread


@pytest.fixture
def environment():
    """For a process that is to find this checkout from any folder."""
    return os.environ | {"PYTHONPATH": str(Path(__file__).parent.parent), "PYTHONIOENCODING": "utf-8", "COLUMNS": "120"}


@pytest.fixture
def in_new_process(environment, tmp_path):
    """Runs `python -m verify` with the arguments, in an empty folder."""

    def run(*arguments):
        command = [sys.executable, "-m", "verify", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")

    return run


@pytest.fixture
def new_children():
    """Lists the processes that this one has started since the test began, and that still run."""
    before = psutil.Process().children()
    return lambda: [child for child in psutil.Process().children() if child not in before]


class Unguarded:
    """In place of the closed world: the step as it is, on symbols."""

    def __init__(self, strategy):
        self.strategy, self.initial, self.files, self.reached = strategy, initial_memory(strategy), set(), set()

    def original(self, thing):
        return thing

    def originals(self):
        return []

    def move(self, path, held, item, memory):
        try:
            with silenced():
                return move(self.strategy, held, item, memory)
        except Exception as error:
            path.abandon(Ending.ILLEGAL, f"the step raises {type(error).__name__}")


@pytest.fixture
def only_net(monkeypatch):
    """Switches off all nets against false proofs but the one named: "world", "replay", "falsifier", or none."""

    def switch(net):
        if net != "world":
            monkeypatch.setattr("models.proofs.encodings.World", Unguarded)
        if net != "replay":
            monkeypatch.setattr("verify.prover.nets.replay_paths", lambda *given: None)
            monkeypatch.setattr("verify.prover.nets.follow_runs", lambda *given: None)
        if net != "falsifier":
            monkeypatch.setattr("verify.prover.nets.falsify", lambda *given, **named: None)
            monkeypatch.setattr("verify.prover.subject.Subject.listen", lambda *given: None)
            monkeypatch.setattr("verify.prover.subject.Subject.in_hand", lambda *given: None)

    return switch


@pytest.fixture
def workplace(tmp_path, monkeypatch):
    """A new working folder. What is imported from it is forgotten afterwards."""
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    for name, module in list(sys.modules.items()):
        if str(tmp_path) in str(getattr(module, "__spec__", "")):
            del sys.modules[name]
