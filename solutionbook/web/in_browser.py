"""What the browser's worker calls, under Pyodide."""

import gc
import json

from solutionbook.web.answering import answer
from solutionbook.web.messages import Job, data_reply

ON_DEMAND = ("sympy", "typst")  # too large to fetch before they are needed

gc.set_threshold(1_000_000, 20, 20)  # a trace is many small objects, none of them dead before the job ends


def reply_to(name: str, question: str) -> tuple[str, bytes]:
    """The reply's type and its content. `{"needs": "typst"}` asks the worker to fetch that pack and try again."""
    try:
        reply = answer(Job(name, **json.loads(question)), passed_on=(ModuleNotFoundError,))
    except ModuleNotFoundError as error:
        if error.name not in ON_DEMAND:
            raise
        reply = data_reply({"needs": error.name})
    return reply.content_type, reply.body
