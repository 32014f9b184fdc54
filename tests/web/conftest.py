"""A real server on loopback, in a process of its own."""

import http.client
import json
import subprocess
import sys
from contextlib import contextmanager

import psutil
import pytest


class Served:
    def __init__(self, process):
        self.process = process
        self.address = process.stdout.readline().split()[-1]
        self.port = int(self.address.rstrip("/").rpartition(":")[2])

    def send(self, path, body=None, **headers):
        """Returns the connection, whose reply has yet to be read."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        headers = {"Content-Type": "application/json"} | {k.replace("_", "-"): v for k, v in headers.items()}
        content = json.dumps(body).encode() if isinstance(body, dict) else body
        connection.request("GET" if body is None else "POST", path, content, headers)
        return connection

    def request(self, path, body=None, **headers):
        connection = self.send(path, body, **headers)
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def ask(self, job, text, **more):
        return json.loads(self.request(f"/api/{job}", {"text": text, **more}).body)

    def workers(self):
        return psutil.Process(self.process.pid).children(recursive=True)


@contextmanager
def _serving(*arguments, seconds=None, port=0):
    command = ["-m", "solutionbook", "serve", "--no-browser", "--port", str(port), *map(str, arguments)]
    if seconds:
        ready = "lambda address: print(address, flush=True)"
        command = ["-c", f"from solutionbook.web.server import serve; serve(None, 0, {ready}, {seconds})"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, *command], **pipes, text=True, start_new_session=True) as process:
        try:
            yield Served(process)
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def serving():
    """Starts a server of the test's own: `with serving(file) as server`."""
    return _serving


@pytest.fixture(scope="module")
def server():
    with _serving() as served:
        yield served


@pytest.fixture(scope="session")
def propped():
    """With w = 10 and L = 6: the fixed-end moment wL²/12 is 30, the prop takes 3wL/8 = 22.5 and the wall wL²/8 = 45."""
    return (
        "title: Propped cantilever\nstructure: beam\nnodes: {A: 0, B: 6}\nsupports: {A: fixed, B: roller}\n"
        "loads:\n  - {udl: 10, member: AB}\nmethod: slope-deflection\n"
    )
