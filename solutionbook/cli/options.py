"""Options that several commands share."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

# Whether a file is there and readable is for its reader to say, in the same words as any other fault of the input.
PATH = click.Path(path_type=Path, readable=False)
EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
EXISTING_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)

LOOK: dict[str, dict[str, Any]] = {
    "engine": {
        "type": click.Choice(["typst", "weasyprint"], case_sensitive=False),
        "help": "What sets a PDF.  [default: typst]",
    },
    "paper": {"type": click.Choice(["a4", "letter"], case_sensitive=False), "help": "Size of the page.  [default: a4]"},
    "heading": {"help": "Text for the head of each page, such as the course."},
    "logo": {"type": EXISTING_FILE, "help": "A picture for the head of the report."},
    "templates": {"type": EXISTING_FOLDER, "help": "Templates to use in place of the built-in ones of the same name."},
    "css": {"type": EXISTING_FILE, "help": "A further stylesheet, for HTML and WeasyPrint."},
}


def look_options(function: Callable[..., None]) -> Callable[..., None]:
    """Adds the options of `LOOK`, and hands them to the command as one argument, `look`."""

    @wraps(function)
    def with_look(**options: Any) -> None:
        from solutionbook.render.look import Look

        given = {name: value for name in LOOK if (value := options.pop(name)) is not None}
        function(look=Look(**given), **options)

    command: Callable[..., None] = with_look
    for name, settings in reversed(LOOK.items()):
        command = click.option(f"--{name}", **settings)(command)
    return command
