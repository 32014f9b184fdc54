"""The page's files and its questions. A request names things from fixed lists, and never a path."""

import hashlib
import os
from functools import cache
from pathlib import Path

from aiohttp import web
from ruamel.yaml import YAML

from solutionbook.problem.errors import InputError
from solutionbook.problem.text.encoding import read_text
from solutionbook.resources import PROBLEMS
from solutionbook.web import guard
from solutionbook.web.messages import Reply, data_reply
from solutionbook.web.pool import Pool

STATIC = Path(__file__).parent / "static"
# Not left to `mimetypes`, which on Windows believes whatever the registry says about `.js`.
TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
JOB_NAMES = ("drawing", "methods", "solution", "pdf", "quantities", "marks")


def application(pool: Pool, port: int, file: Path | None) -> web.Application:
    files, run = _files(), os.urandom(8).hex()

    async def static(request: web.Request) -> web.Response:
        if reply := files.get(request.match_info["name"] or "index.html"):
            return _response(reply)
        raise web.HTTPNotFound

    async def start(request: web.Request) -> web.Response:
        return _response(data_reply({"examples": _examples(), "file": _opened(file) if file else None, "run": run}))

    async def job(request: web.Request) -> web.Response:
        return _response(await pool.run(await guard.read_job(request.match_info["name"], request)))

    app = web.Application(middlewares=[guard.own_page_only(port)], client_max_size=guard.REQUEST_BYTES)
    app.on_response_prepare.append(guard.add_headers)
    app.router.add_get("/api/start", start)
    app.router.add_post(f"/api/{{name:{'|'.join(JOB_NAMES)}}}", job)
    app.router.add_get("/{name:[^/]*}", static)
    return app


def _response(reply: Reply) -> web.Response:
    charset = "utf-8" if reply.content_type.startswith("text/") else None
    return web.Response(body=reply.body, status=reply.status, content_type=reply.content_type, charset=charset)


def _files() -> dict[str, Reply]:
    from solutionbook.render.formats.html import stylesheet

    files = {
        path.name: Reply(path.read_bytes(), TYPES[path.suffix]) for path in STATIC.iterdir() if path.suffix in TYPES
    }
    return files | {"working.css": Reply(stylesheet().encode(), "text/css")}


@cache
def _examples() -> list[dict[str, str]]:
    found = []
    for path in PROBLEMS.glob("*.yaml"):
        text = read_text(path)
        problem = YAML(typ="safe").load(text)
        title = problem.get("title", path.stem)
        found.append({"name": path.stem, "title": title, "structure": problem["structure"], "text": text})
    return sorted(found, key=lambda example: example["title"])


def _opened(file: Path) -> dict[str, str | None]:
    """Read at each visit, so that a reload shows what an editor has saved. `key` names the file's draft."""
    about = {"name": file.name, "key": hashlib.sha256(os.fsencode(file.resolve())).hexdigest()[:16]}
    try:
        return {**about, "text": read_text(file), "fault": None}
    except InputError as error:
        return {**about, "text": None, "fault": error.message}
