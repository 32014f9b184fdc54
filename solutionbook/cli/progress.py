"""A progress bar for a batch of tasks, where somebody is watching."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[], None]]:
    if total < 2 or not sys.stderr.isatty():
        yield lambda: None
        return
    with click.progressbar(length=total, label=f"{label:11}", show_pos=True, file=sys.stderr) as bar:
        yield lambda: bar.update(1)
