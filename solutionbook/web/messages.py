"""What passes between the server and a worker: a job one way, a reply the other, each after its length."""

import json
import pickle
from dataclasses import field
from typing import Any

from solutionbook.problem.errors import InputError
from solutionbook.records import record

LENGTH_BYTES = 8


@record
class Job:
    name: str  # one of `jobs.JOBS` or `jobs.EDITORS_JOBS`
    text: str
    method: str = ""  # in place of the problem's own
    narrow: bool = False  # whether figures are laid out for a phone
    answers: dict[str, str] = field(default_factory=dict)
    reveal: bool = False
    edit: dict[str, Any] = field(default_factory=dict)  # one of `drawing.edits`


@record
class Reply:
    body: bytes
    content_type: str = "application/json"
    status: int = 200


def data_reply(data: object, status: int = 200) -> Reply:
    return Reply(json.dumps(data).encode(), status=status)


def error_reply(status: int, message: str, mend: str = "", line: int | None = None, column: int | None = None) -> Reply:
    error = {"message": message[:1].upper() + message[1:], "mend": mend, "line": line, "column": column}
    return data_reply({"error": error}, status)


def input_error_reply(error: InputError) -> Reply:
    line, column = (error.place.line, error.place.column) if error.place else (None, None)
    return error_reply(422, error.message, error.mend, line, column)


def framed(message: Job | Reply | None) -> bytes:
    content = pickle.dumps(message)
    return len(content).to_bytes(LENGTH_BYTES) + content
