"""The one place where an error becomes a message and an exit status."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import click

from solutionbook.problem.errors import InputError

SOME_WRONG = 1  # a student's answers, or some problems of a book
BAD_INPUT = 2
FAILED_CHECK = 3
INTERRUPTED = 130  # as a shell reports the signal
PIPE_CLOSED = 141

DEBUG = "SOLUTIONBOOK_DEBUG"


@contextmanager
def exit_statuses() -> Iterator[None]:
    try:
        yield
        print(end="", flush=True)  # so that a closed pipe shows here, and not as the interpreter shuts down
    except (click.ClickException, click.exceptions.Exit, click.Abort):
        raise
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(PIPE_CLOSED)
    except InputError as error:
        _stop(str(error), BAD_INPUT)
    except Exception as error:
        _stop(_our_fault(error), FAILED_CHECK)


def _our_fault(error: Exception) -> str:
    # Looked up, not imported: the fault may be that this very import fails.
    if isinstance(error, getattr(sys.modules.get("solutionbook.verify.checks"), "CheckFailed", ())):
        return str(error)
    summary = str(error).strip().partition("\n")[0][:200]
    return (
        f"Sorry, solutionbook has met a fault of its own ({type(error).__name__}: {summary}).\n"
        f"Another method may work. To report it, run again with {DEBUG}=1 set, and send what it prints with your file."
    )


def _stop(message: str, status: int) -> NoReturn:
    if os.environ.get(DEBUG):
        import traceback

        traceback.print_exc()
    print(message, file=sys.stderr)
    sys.exit(status)
