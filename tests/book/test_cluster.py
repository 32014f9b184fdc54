"""Books on a Dask cluster. Each test starts its own, on 127.0.0.1."""

import pickle
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PureWindowsPath

import pytest
from books import book, write

from solutionbook import InputError, pipeline
from solutionbook.book.running import cache, cluster, executors, parcels
from solutionbook.book.running.batch import Batch
from solutionbook.render.formats import html
from solutionbook.render.look import Look

LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>'


def local_cluster(workers):
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    # With no limit, since Dask pauses and restarts a worker by its share of whatever memory the computer has.
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=workers, threads_per_worker=2, memory_limit=0, **local
    )


def test_a_dask_cluster_gives_the_same_book(monkeypatch):
    words = ["week.yaml", "--variants", "2", "--no-cache"]
    monkeypatch.setattr(pipeline, "solve_problem", None)  # so it can only be solved elsewhere
    with local_cluster(1) as cluster:
        book(*words, "--scheduler", cluster.scheduler_address, "-o", "there.pdf")
    # In a fresh process, as the worker's is: this one has the code as it was when the tests began.
    subprocess.run([sys.executable, "-m", "solutionbook", "book", *words, "-j1", "-o", "here.pdf"], check=True)
    assert Path("here.pdf").read_bytes() == Path("there.pdf").read_bytes()


def test_a_cluster_without_workers_is_refused():
    with local_cluster(0) as cluster:
        assert "no workers" in book("bank", "--scheduler", cluster.scheduler_address, status=2).stderr


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:  # bound, so that the port is nobody else's, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert f"No Dask scheduler answers at {address}" in book("bank", "--scheduler", address, status=2).stderr


@contextmanager
def dask_processes():
    """A scheduler and a worker that a test may kill, and the scheduler's address."""
    pytest.importorskip("distributed")
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", "at"]
    roles = {"scheduler": ["--port", "0"], "worker": ["--no-nanny", "--nthreads", "1", "--memory-limit", "0"]}
    started = {
        role: subprocess.Popen(
            [sys.executable, "-m", f"distributed.cli.dask_{role}", *local, *words], stderr=subprocess.PIPE, text=True
        )
        for role, words in roles.items()
    }
    try:
        registered = next(line for line in started["worker"].stderr if "Registered to" in line)
        yield started, registered.split()[-1]
    finally:
        for process in started.values():
            process.kill()
            process.communicate()


@pytest.mark.parametrize(("lost", "cause"), [("scheduler", "connection to the Dask"), ("worker", "Every Dask worker")])
def test_a_lost_cluster_ends_the_run_with_its_cause_and_finished_work_is_kept(lost, cause):
    words = ["book", "bank/propped.yaml", "--variants", "45", "-o", "out.html"]
    impatient = f"import {cluster.__name__} as c, solutionbook.cli as cli; c.SILENT_SECONDS = 4; cli.main()"
    with dask_processes() as (started, address):
        command = [sys.executable, "-c", impatient, *words, "--scheduler", address]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
            try:
                while run.poll() is None and not list(Path("cache").glob("*.zip")):
                    time.sleep(0.02)
                started[lost].kill()
                said = run.communicate(timeout=120)[1]
            finally:
                run.kill()
    assert run.returncode == 2, said
    assert cause in said
    assert address in said
    assert len(said.splitlines()) == 2, said  # the cause and the mend, with none of Dask's log
    assert not Path("out.html").exists()
    again = [sys.executable, "-m", "solutionbook", *words, "--variants", "1", "-j1"]
    assert "took 1 from the cache" in subprocess.run(again, capture_output=True, text=True, check=True).stdout


def test_no_task_holds_a_path(monkeypatch):
    sent, each = [], Batch.each

    def watched(batch, label, tasks):
        sent.extend(tasks)
        return each(batch, label, tasks)

    monkeypatch.setattr(Batch, "each", watched)
    Path("own").mkdir()
    look = ["--logo", write("logo.svg", LOGO), "--css", write("own.css", "p {}"), "--templates", "own"]
    book("week.yaml", "--roster", write("class.csv", "id\n1"), "--edition", "questions", "-o", "out.pdf", *look)
    assert {type(task).__name__ for task in sent} == {"Variant", "TheoryText", "Printing", "Typesetting"}
    assert not any(b"pathlib" in pickle.dumps(task) for task in sent)


def test_a_worker_needs_none_of_the_clients_files():
    Path("own").mkdir()
    write("own/page.html", "{{ css }} {{ logo }}")
    write("own/wrong.html", "{{ nothing }}")
    look = Look(logo=write("own/logo.svg", LOGO), css=write("own/own.css", "p {color: teal}"), templates="own")
    page, wrong = (parcels.packed(partial(html.document, name, look)) for name in ("page.html", "wrong.html"))
    shutil.rmtree("own")
    assert "teal" in page()
    assert html.data_address("image/svg+xml", LOGO.encode()) in page()
    with pytest.raises(InputError, match=r"^own.wrong\.html, line 1"):
        wrong()


def test_a_worker_of_another_version_takes_no_task(monkeypatch):
    parcel = parcels.packed(int)
    monkeypatch.setattr(parcels, "running_version", lambda: "another")
    with pytest.raises(InputError, match="lack this version"):
        parcel()


def test_the_version_is_the_same_on_windows(monkeypatch):
    def version_of(folder, ending, *more):
        for name in ("B.py", "a.py", "a_b.py", "a/b.py", *more):
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(f"# {name}{ending}".encode())
        monkeypatch.setattr(cache, "PACKAGE", Path(folder))
        monkeypatch.setattr(cache, "TEMPLATES", Path(folder))
        return cache.version()

    linux = version_of("linux", "\n")
    assert version_of("edited", "!\n") != linux
    with monkeypatch.context() as windows:
        windows.setattr(type(Path()), "__lt__", lambda one, other: PureWindowsPath(one) < PureWindowsPath(other))
        assert version_of("windows", "\r\n", "Thumbs.db", "a/.DS_Store") == linux
