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

detail_option = click.option(
    "--detail",
    type=click.Choice(["brief", "normal", "full"], case_sensitive=False),
    help="How much the working says.  [default: the file's, or normal]",
)

jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(1, 1024), metavar="J", help="Processes to use.  [default: all cores]"
)


def roster_options(meaning: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Adds `--seed`, `--roster` with this help, and `--distinct`."""
    apart = "No two students have the same numbers. The roster's order then matters."

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @click.option("--seed", default="0", metavar="S", help="The same seed gives the same draws.  [default: 0]")
        @click.option("--roster", type=PATH, metavar="CSV", help=meaning)
        @click.option("--distinct", is_flag=True, help=apart)
        @wraps(function)
        def checked(**options: Any) -> None:
            if options["distinct"] and not options["roster"]:
                raise click.UsageError("--distinct goes with --roster. The draws of --variants are always distinct.")
            function(**options)

        return checked

    return decorate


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


def tolerance_option(meaning: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """The command is given it as a share."""
    return click.option("--tolerance", default="1%", callback=_share, help=f"{meaning}  [default: 1%]")


def _share(context: click.Context, parameter: click.Parameter, text: str) -> float:
    """Nobody wants 200% or a fiftieth of one per cent, so `2`, `2%` and `0.02` are all the same."""
    try:
        number = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        raise click.BadParameter("give a percentage, such as 2%.") from None
    if "%" not in text and 0.1 <= number < 1:
        raise click.BadParameter(f"write {number:g}% or {number * 100:g}%, whichever you mean.")
    share = number / 100 if "%" in text or number >= 1 else number
    if not 0 < share <= 0.5:
        raise click.BadParameter("give one above 0 and up to 50%.")
    return share
