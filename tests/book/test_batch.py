import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from books import FIXED, as_json, book, page_texts, write

from solutionbook import pipeline
from solutionbook.book import editions
from solutionbook.book.running import cache, executors


def counts(*words):
    """How many were solved, and how many came from the cache."""
    summary = book(*words).stdout.splitlines()[0].replace(",", "")
    return tuple(int(word) for word in summary.split() if word.isdigit())


def test_failures_are_listed_with_their_causes_and_the_rest_is_written():
    write("bank/loose.yaml", FIXED.replace("A: pin, ", ""))
    write("week.yaml", "problems: [bank/loose.yaml, bank/simple.yaml, gone.yaml]")
    said = book("week.yaml", "-o", "out.pdf", status=1).stderr
    assert "Problem 1: bank/loose.yaml, line 4: the structure is unstable" in said
    assert "Problem 3: gone.yaml: there is no such file" in said
    assert "Problem 2. Simple beam" in page_texts("out.pdf")[1]
    data = as_json("week.yaml", status=1)
    assert ([each["number"] for each in data["failed"]], len(data["problems"])) == ([1, 3], 1)


def test_a_fault_of_our_own_fails_one_problem_and_is_not_remembered(monkeypatch):
    solve = pipeline.solve_problem
    with monkeypatch.context() as patched:
        patched.setattr(pipeline, "solve_problem", lambda p, m: 1 / 0 if p.parameters else solve(p, m))
        (failure,) = as_json("bank", status=1)["failed"]
    assert "ZeroDivisionError" in failure["cause"]
    assert counts("bank", "-o", "out.json") == (1, 1)


def test_a_problem_that_cannot_be_typeset_does_not_take_the_book_with_it(monkeypatch):
    monkeypatch.setattr(editions, "_set", lambda sheet, *_: "#panic()" if "Propped" in sheet.title else "Sound")
    assert "Problem 1: solutionbook could not typeset it" in book("bank", "-o", "out.pdf", status=1).stderr
    assert "Sound" in page_texts("out.pdf")[-1]


def test_only_what_changed_is_solved_again(monkeypatch):
    words = "bank", "--edition", "key", "-o", "out.html"
    assert [counts(*words), counts(*words), counts(*words, "--no-cache")] == [(2, 0), (0, 2), (2, 0)]
    write("bank/simple.yaml", FIXED.replace("61", "62"))
    assert counts(*words) == (1, 1)
    assert "46.5" in Path("out.html").read_text("utf-8")
    write("bank/another.yaml", FIXED)  # which renumbers the others
    assert counts(*words) == (1, 2)
    assert counts(*words, "--edition", "questions") == (3, 0)
    monkeypatch.setattr(cache, "version", lambda: "the next")
    assert counts(*words) == (3, 0)


def test_the_version_follows_every_folder_of_the_code(monkeypatch):
    assert (cache.PACKAGE / "methods" / "registry.py").exists()
    monkeypatch.setattr(cache, "PACKAGE", Path("code"))
    Path("code/methods").mkdir(parents=True)
    before = cache.version()
    write("code/methods/new.py", "")
    assert cache.version() != before


def test_an_edited_template_or_another_paper_is_not_met_from_the_cache():
    Path("own/html").mkdir(parents=True)
    for words in ("first", "second"):
        write("own/html/pieces.html", f"{{% macro problem(sheet, level, write) %}}{words} words{{% endmacro %}}")
        command = [sys.executable, "-m", "solutionbook", "book", "bank", "-j1", "--templates", "own", "-o", "out.html"]
        subprocess.run(command, check=True, capture_output=True)
        assert f"{words} words" in Path("out.html").read_text("utf-8")
    for paper in ("a4", "letter"):
        book("bank", "--edition", "key", "--paper", paper, "-o", f"{paper}.pdf")
    assert Path("a4.pdf").read_bytes() != Path("letter.pdf").read_bytes()


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-40], lambda data: data[:99] + data[99:][::-1]]
)
def test_a_damaged_cache_only_costs_time(damage):
    before = as_json("bank")
    for entry in Path("cache").iterdir():
        entry.write_bytes(damage(entry.read_bytes()))
    assert counts("bank", "-o", "out.json") == (2, 0)
    assert as_json("bank") == before


def test_a_cache_that_cannot_be_written_is_done_without():
    assert counts("bank", "--cache", "week.yaml/cache", "-o", "out.json") == (2, 0)


def test_old_entries_are_pruned_and_other_files_are_not():
    as_json("bank")
    write("cache/mine.zip", "not an entry")
    for file in Path("cache").iterdir():
        os.utime(file, (0, 0))
    as_json("bank/simple.yaml")
    assert len(list(Path("cache").iterdir())) == 2
    assert Path("cache/mine.zip").exists()


def test_the_same_seed_gives_the_same_file_on_any_number_of_cores():
    for jobs in ("1", "2"):
        book("week.yaml", "--variants", 5, "--seed", 3, "--no-cache", "--jobs", jobs, "-o", f"{jobs}.pdf")
    assert Path("1.pdf").read_bytes() == Path("2.pdf").read_bytes()


# Ctrl-C, to the whole group as a terminal sends it, at a set point of the run.
INTERRUPTED = """
import os, signal, zipfile
from concurrent.futures import ProcessPoolExecutor
from solutionbook.cli import main

def interrupt_after(owner, name, calls):
    original, left = getattr(owner, name), iter(range(calls - 1))
    def wrapped(*arguments, **options):
        result = original(*arguments, **options)
        if next(left, None) is None:
            setattr(owner, name, original)
            os.killpg(0, signal.SIGINT)
        return result
    setattr(owner, name, wrapped)

signal.signal(signal.SIGINT, signal.default_int_handler)  # a test runner in the background may have it ignored
interrupt_after({})
main()
"""
WHILE_WORKERS_START = "ProcessPoolExecutor, 'submit', 2"
WHILE_AN_ENTRY_IS_WRITTEN = "zipfile.ZipFile, 'open', 3"


@pytest.mark.skipif(os.name == "nt", reason="it sends a POSIX signal")
@pytest.mark.parametrize(("moment", "kept"), [(WHILE_WORKERS_START, 0), (WHILE_AN_ENTRY_IS_WRITTEN, 3)])
def test_an_interrupted_run_leaves_the_old_file_and_resumes(moment, kept, monkeypatch):
    write("out.json", "the old one")
    words = ["bank/propped.yaml", "--variants", "9", "-o", "out.json"]
    # The cache's version is a digest of the code, which must not count an edit of the checkout between the two runs.
    script = "from solutionbook.book.running import cache\ncache.version = str\n" + INTERRUPTED.format(moment)
    monkeypatch.setattr(cache, "version", str)
    command = [sys.executable, "-c", script, "book", *words, "--jobs", "2"]
    run = subprocess.run(command, capture_output=True, start_new_session=True)
    assert (run.stderr, run.returncode) == (b"", 130)
    assert Path("out.json").read_text("utf-8") == "the old one"
    assert not list(Path().rglob("*.part"))
    assert counts(*words) == (9 - kept, kept)


@pytest.mark.skipif(os.name == "nt", reason="it reads a POSIX signal mask")
def test_a_worker_is_born_deaf_to_ctrl_c_so_that_its_imports_cannot_be_cut_short():
    with executors.workers(2) as (pool, _):
        assert signal.SIGINT in pool.submit(signal.pthread_sigmask, signal.SIG_BLOCK, ()).result()
    assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, ())


@pytest.mark.skipif(not shutil.which("script") or sys.platform != "linux", reason="it needs a terminal from `script`")
def test_a_terminal_shows_a_progress_bar_and_a_log_does_not():
    command = f"{sys.executable} -m solutionbook book bank -j1 -o out.csv"
    shown = subprocess.run(["script", "-qec", command, "/dev/null"], capture_output=True, stdin=subprocess.DEVNULL)
    assert b"2/2" in shown.stdout
    assert book("bank", "-o", "out.csv").stderr == ""
