"""Any site open in the same browser can send requests to this computer. Only our own page's are answered."""

import asyncio
import json
from typing import Any

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

from solutionbook.problem import limits
from solutionbook.web.messages import Job
from solutionbook.web.page_files import POLICY

ADDRESS = "127.0.0.1"
REQUEST_BYTES = 2 * limits.FILE_BYTES  # the largest file, with room for JSON's escapes
ARRIVAL_SECONDS = 10
FIELDS = {"text": str, "method": str, "narrow": bool, "answers": dict, "reveal": bool, "edit": dict}

HEADERS = {
    "Content-Security-Policy": f"{POLICY}; frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def own_page_only(port: int) -> Middleware:
    hosts = {f"{name}:{port}".removesuffix(":80") for name in (ADDRESS, "localhost")}

    @web.middleware
    async def guarded(request: web.Request, handler: Handler) -> web.StreamResponse:
        host = request.headers.get("Host", "").lower()
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise web.HTTPForbidden(text=f"solutionbook answers only its own page, http://{ADDRESS}:{port}/.")
        return await handler(request)

    return guarded


async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(HEADERS)


async def read_job(name: str, request: web.Request) -> Job:
    if request.content_type != "application/json":  # which no other site's form can send
        raise web.HTTPUnsupportedMediaType(text="Send application/json.")
    try:
        async with asyncio.timeout(ARRIVAL_SECONDS):
            data = json.loads(await request.read())
    except TimeoutError:
        raise web.HTTPRequestTimeout(text="The request took too long to arrive.") from None
    except (ValueError, RecursionError):
        raise web.HTTPBadRequest(text="The request is not JSON.") from None
    if not _well_formed(data):
        raise web.HTTPBadRequest(text=f"Send `text`, and nothing but {', '.join(FIELDS)}.")
    return Job(name, **data)


def _well_formed(data: Any) -> bool:
    return (
        isinstance(data, dict)
        and "text" in data
        and all(type(value) is FIELDS.get(key) for key, value in data.items())
        and all(isinstance(value, str) for value in data.get("answers", {}).values())
    )
