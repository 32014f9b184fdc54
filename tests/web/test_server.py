"""The server through HTTP: its answers, its guards, and its processes."""

import io
import json
import os
import select
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress

import pdfplumber
import psutil
import pytest

from solutionbook.resources import PROBLEMS
from solutionbook.web.guard import REQUEST_BYTES
from solutionbook.web.jobs import EDITORS_JOBS, JOBS
from solutionbook.web.routes import JOB_NAMES

NODES = {f"N{i}": 5 * i + i % 3 for i in range(190)}
SLOW = json.dumps(
    {
        "structure": "beam",
        "nodes": NODES,
        "supports": dict.fromkeys(NODES, "pin"),
        "loads": [{"udl": 12, "member": "all"}],
        "method": "all",
    }
)
posix = pytest.mark.skipif(os.name != "posix", reason="needs process groups")


def running(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def command(*arguments, **environment):
    line = [sys.executable, "-m", "solutionbook", "serve", *map(str, arguments)]
    return subprocess.Popen(
        line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=os.environ | environment
    )


def test_every_job_has_a_route():
    assert set(JOB_NAMES) == {*JOBS, *EDITORS_JOBS}


def test_every_example_is_offered_and_drawn(server):
    examples = json.loads(server.request("/api/start").body)["examples"]
    assert {example["name"] for example in examples} == {path.stem for path in PROBLEMS.glob("*.yaml")}
    assert [
        each["name"] for each in examples if "<svg" not in server.ask("drawing", each["text"]).get("html", "")
    ] == []


def test_the_pdf_is_by_the_method_asked_for(server, propped):
    response = server.request("/api/pdf", {"text": propped, "method": "flexibility"})
    with pdfplumber.open(io.BytesIO(response.body)) as pdf:
        text = " ".join(page.extract_text() for page in pdf.pages)
    assert "Flexibility" in text
    assert "22.5" in text


def test_an_error_has_its_line_and_mend(server, propped):
    error = server.ask("solution", propped.replace("roller", "roler"))["error"]
    assert error["line"] == 4
    assert "`roller`" in error["message"] + error["mend"]


def test_an_unstable_structure_is_drawn_but_not_solved(server, propped):
    text = propped.replace("A: fixed, ", "")
    assert "<svg" in server.ask("drawing", text)["html"]
    assert "unstable" in server.ask("solution", text)["error"]["message"]


def test_marks_hold_no_right_value_unless_asked(server, propped):
    answers = {"FEM_AB": "30", "Ry_B": "19", "M_AB": "4 +"}
    hidden = server.ask("marks", propped, answers=answers)
    assert {m["name"]: m["status"] for m in hidden["marks"]} == {"FEM_AB": "right", "Ry_B": "wrong", "M_AB": "unread"}
    assert "22.5" not in json.dumps([hidden, server.ask("quantities", propped)])
    assert "22.5" in json.dumps(server.ask("marks", propped, answers=answers, reveal=True))


@pytest.mark.parametrize("text", ["", "\0", "\ud800", "[" * 5000, "a: &a [*a]", "structure: beam"], ids=range(6))
@pytest.mark.parametrize("job", ["drawing", "pdf"])
def test_bad_text_is_the_inputs_fault(server, job, text):
    assert server.request(f"/api/{job}", {"text": text}).status == 422


def test_it_listens_on_loopback_alone(server):
    connections = psutil.Process(server.process.pid).net_connections()
    assert [tuple(c.laddr) for c in connections if c.status == psutil.CONN_LISTEN] == [("127.0.0.1", server.port)]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:{}", "Origin": "http://localhost:{}"}, 200),
        ({"Origin": "http://127.0.0.1:{}"}, 200),
        ({"Host": "other.example:{}"}, 403),
        ({"Host": "other.example:{}", "Origin": "http://other.example:{}"}, 403),
        ({"Host": "127.0.0.1.other.example:{}"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_only_its_own_host_and_origin_are_answered(server, propped, headers, status):
    headers = {name: value.format(server.port) for name, value in headers.items()}
    for path, body in (("/", None), ("/api/start", None), ("/api/drawing", {"text": propped})):
        assert server.request(path, body, **headers).status == status


@pytest.mark.parametrize("path", ["/../routes.py", "/..%2Froutes.py", "/%2E%2E%5Croutes.py", "/static/page.js"])
def test_only_the_listed_files_are_served(server, path):
    assert server.request(path).status == 404


def test_a_path_in_a_request_is_not_read(server, propped, tmp_path):
    file = tmp_path / "beam.yaml"
    file.write_text(propped)
    assert "not a problem file" in server.ask("solution", str(file))["error"]["message"]
    assert server.request("/api/solution", {"text": "", "file": str(file)}).status == 400


@pytest.mark.parametrize(
    "body", [b"", b"\xff", b"[]", b"[" * 100_000, {}, {"text": 1}, {"text": "", "answers": {"a": []}}], ids=range(7)
)
def test_a_malformed_request_is_refused(server, body):
    assert server.request("/api/marks", body).status == 400


def test_size_and_type_are_limited(server, propped):
    assert server.request("/api/drawing", {"text": "#" * REQUEST_BYTES}).status == 413
    assert server.request("/api/drawing", {"text": propped}, Content_Type="text/plain").status == 415


@pytest.mark.parametrize("path", ["/", "/missing"])
def test_the_policy_allows_no_inline_script_and_nothing_from_outside(server, path):
    policy = dict(rule.split(" ", 1) for rule in server.request(path).headers["Content-Security-Policy"].split("; "))
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'none'", "'none'")
    assert policy["script-src"] == policy["connect-src"] == "'self'"


def test_slow_problems_do_not_hold_up_the_next_and_end_when_dropped(serving, propped):
    with serving() as server:
        server.ask("drawing", propped)
        first = server.workers()
        slow = [server.send("/api/solution", {"text": SLOW}) for _ in first]
        eventually(lambda: server.ask("drawing", propped) and len(server.workers()) > len(first))
        assert "22.5" in server.ask("solution", propped)["html"]
        assert select.select([each.sock for each in slow], [], [], 0)[0] == []
        for each in slow:
            each.close()
        eventually(lambda: not any(map(running, first)))


def test_a_problem_out_of_time_loses_its_worker(serving, propped):
    with serving(seconds=2) as server:
        server.ask("drawing", propped)
        first = server.workers()
        assert "longer than the page allows" in server.ask("solution", SLOW)["error"]["message"]
        assert sum(map(running, first)) == len(first) - 1
        assert "<svg" in server.ask("drawing", propped)["html"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_worker_has_a_cap_on_its_memory_and_still_makes_a_pdf(serving, propped):
    with serving() as server:
        assert server.request("/api/pdf", {"text": propped}).body.startswith(b"%PDF")
        eventually(lambda: all(0 < each.rlimit(psutil.RLIMIT_DATA)[0] <= 2 * 1024**3 for each in server.workers()))


@posix
@pytest.mark.parametrize("busy", [False, True])
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_no_process_is_left_behind(serving, propped, name, busy):
    with serving() as server:
        if busy:
            server.waiting = server.send("/api/solution", {"text": SLOW})  # kept open
            server.ask("drawing", propped)
        eventually(lambda: len(server.workers()) >= 2)
        workers = server.workers()
        os.killpg(server.process.pid, getattr(signal, name))  # a terminal signals the whole group
        assert server.process.wait(60) == (130 if name == "SIGINT" else -signal.SIGKILL)
        eventually(lambda: not any(map(running, workers)))
        assert server.process.stderr.read() == ""


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        process = command("--no-browser", "--port", port)
        said = process.communicate(timeout=60)[1]
    assert process.returncode == 2
    assert f"Port {port} is already in use." in said
    assert "--port" in said


def test_a_missing_file(tmp_path):
    process = command(tmp_path / "beam.yaml", "--no-browser", "--port", 0)
    assert "no such file" in process.communicate(timeout=60)[1]
    assert process.returncode == 2


@posix
def test_the_browser_is_opened(tmp_path):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}"\n')
    browser.chmod(0o755)
    with command("--port", 0, BROWSER=str(browser)) as process:
        try:
            address = process.stdout.readline().split()[-1]
            eventually(lambda: opened.exists() and opened.read_text().strip() == address)
        finally:
            process.terminate()
