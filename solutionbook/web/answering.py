"""A reply to every job, whatever goes wrong. The server's workers and the browser's both come through here."""

import traceback

from solutionbook.problem.errors import InputError
from solutionbook.web.messages import Job, Reply, error_reply, input_error_reply


def answer(job: Job, passed_on: tuple[type[Exception], ...] = ()) -> Reply:
    """Errors of the kinds in `passed_on` are the caller's to handle."""
    # Imported here so that a worker can start to listen while they load.
    from solutionbook.verify.checks import CheckFailed
    from solutionbook.web.jobs import do

    try:
        return do(job)
    except passed_on:
        raise
    except InputError as error:
        return input_error_reply(error)
    except CheckFailed as error:
        return error_reply(500, str(error).partition(": ")[2])
    except Exception as error:
        traceback.print_exc()
        mend = "Another method may work. To report it, send your problem with this message."
        return error_reply(500, f"Sorry, solutionbook has met a fault of its own ({type(error).__name__}).", mend)
