"""The search on a real Dask cluster, which the tests start on loopback."""

import os
import signal
import socket
import sys
from fractions import Fraction

import pytest

from hoard import BadInput
from verify.bounds import check_certificate
from verify.search import search
from verify.search.climbing import climb


@pytest.fixture
def distributed(monkeypatch):
    monkeypatch.setattr("verify.search.cluster.PATIENCE", 120)
    return pytest.importorskip("distributed")


def local_cluster(distributed, folder, workers):
    return distributed.LocalCluster(
        host="127.0.0.1",
        n_workers=workers,
        threads_per_worker=1,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(folder),
    )


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
@pytest.mark.slow
def test_it_survives_the_death_of_a_busy_worker(distributed, tmp_path, monkeypatch):
    died, out = tmp_path / "died", tmp_path / "found.json"

    def dies_once(task):
        if not died.exists():
            died.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return climb(task)

    monkeypatch.setattr("verify.search.running.climb", dies_once)
    with local_cluster(distributed, tmp_path, 2) as cluster, distributed.Client(cluster) as client:
        address = cluster.scheduler_address
        found = search("proportional", "deterministic", out=out, target="1.499", seconds=600, scheduler=address)
        assert died.exists()
        assert found and found.attempts and check_certificate(out).bound >= Fraction("1.499")
        assert client.submit(abs, -1).result() == 1  # the cluster is left running


def test_a_scheduler_that_goes_away_is_an_error_that_keeps_the_file(distributed, tmp_path, monkeypatch):
    def go_away(found):
        monkeypatch.setattr("verify.search.cluster.PATIENCE", 2)  # only now that no answer is expected any more
        cluster.close()

    with local_cluster(distributed, tmp_path, 0) as cluster, pytest.raises(BadInput, match="is lost"):
        address, out = cluster.scheduler_address, tmp_path / "found.json"
        search("general", "randomized", out=out, seconds=600, scheduler=address, on_progress=go_away)
    assert check_certificate(out)


def test_an_address_without_a_scheduler_is_bad_input(distributed, monkeypatch):
    monkeypatch.setattr("verify.search.cluster.PATIENCE", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and not listening
        with pytest.raises(BadInput, match="cannot reach a Dask scheduler"):
            search("general", "randomized", scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    with pytest.raises(BadInput, match="address is empty"):
        search("general", "randomized", scheduler="")


def test_without_dask_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(BadInput, match=r"\[dask\]"):
        search("general", "randomized", scheduler="")
