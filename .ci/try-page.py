"""Serve a problem with an installed command, then fetch the page, the files that it names, and the solution."""

import json
import re
import subprocess
import sys
from urllib.request import ProxyHandler, Request, build_opener

command, problem = sys.argv[1:]
opener = build_opener(ProxyHandler({}))


def fetch(path, question=None):
    body = json.dumps(question).encode() if question else None
    with opener.open(Request(address + path, body, {"Content-Type": "application/json"}), timeout=120) as response:
        return response.read().decode()


with subprocess.Popen([command, "serve", problem, "--port", "0", "--no-browser"], stdout=subprocess.PIPE) as server:
    try:
        address = server.stdout.readline().decode().split()[-1]
        named = re.findall(r'(?:href|src)="([^"#]+)"', fetch(""))
        assert "page.js" in named
        assert all(map(fetch, named))
        start = json.loads(fetch("api/start"))
        assert start["examples"]
        assert "<svg" in json.loads(fetch("api/solution", {"text": start["file"]["text"]}))["html"]
    finally:
        server.terminate()
