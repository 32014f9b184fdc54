"""The page's files and its questions. A request names things from fixed lists, and never a path."""

import hashlib
import os
from functools import cache
from pathlib import Path

from aiohttp import web

from solutionbook.problem.errors import InputError
from solutionbook.problem.text.encoding import read_text
from solutionbook.resources import PROBLEMS
from solutionbook.web import guard
from solutionbook.web.messages import Reply, data_reply
from solutionbook.web.page_files import examples_in, page_files
from solutionbook.web.pool import Pool

JOB_NAMES = ("outline", "edit", "drawing", "methods", "solution", "pdf", "quantities", "marks")


def application(pool: Pool, port: int, file: Path | None) -> web.Application:
    files, run = page_files(), os.urandom(8).hex()
    examples = cache(lambda: examples_in(PROBLEMS.glob("*.yaml")))

    async def static(request: web.Request) -> web.Response:
        if reply := files.get(request.match_info["name"] or "index.html"):
            return _response(reply)
        raise web.HTTPNotFound

    async def start(request: web.Request) -> web.Response:
        return _response(data_reply({"examples": examples(), "file": _opened(file) if file else None, "run": run}))

    async def job(request: web.Request) -> web.Response:
        return _response(await pool.run(await guard.read_job(request.match_info["name"], request)))

    app = web.Application(middlewares=[guard.own_page_only(port)], client_max_size=guard.REQUEST_BYTES)
    app.on_response_prepare.append(guard.add_headers)
    app.router.add_get("/api/start", start)
    app.router.add_post(f"/api/{{name:{'|'.join(JOB_NAMES)}}}", job)
    app.router.add_get("/{name:(?!api/).*}", static)
    return app


def _response(reply: Reply) -> web.Response:
    charset = "utf-8" if reply.content_type.startswith("text/") else None
    return web.Response(body=reply.body, status=reply.status, content_type=reply.content_type, charset=charset)


def _opened(file: Path) -> dict[str, str | None]:
    """Read at each visit, so that a reload shows what an editor has saved. `key` names the file's draft."""
    about = {"name": file.name, "key": hashlib.sha256(os.fsencode(file.resolve())).hexdigest()[:16]}
    try:
        return {**about, "text": read_text(file), "fault": None}
    except InputError as error:
        return {**about, "text": None, "fault": error.message}
