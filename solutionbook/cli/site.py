import sys
from pathlib import Path

import click

from solutionbook.cli.options import PATH

EXAMPLE = """\b
Examples:
  solutionbook site -o public
  solutionbook site week-4 -o public
"""


@click.command("site", epilog=EXAMPLE)
@click.argument("problems", required=False, type=PATH)
@click.option("-o", "--output", type=PATH, metavar="FOLDER", help="Where to write.  [default: output/site]")
@click.option("--cache", type=PATH, envvar="SOLUTIONBOOK_CACHE", metavar="FOLDER", help="Where to keep the downloads.")
def command(problems: Path | None, output: Path | None, cache: Path | None) -> None:
    """Write the web page as static files, which solve in the visitor's browser.

    PROBLEMS is a folder, a book or one problem, to be the page's examples in place of ours. Building needs Node.js.
    """
    from platformdirs import user_cache_path

    from solutionbook.book.model import Exercise
    from solutionbook.book.read import read_book
    from solutionbook.resources import PROBLEMS
    from solutionbook.web.site.build import build_site

    output = output or Path("output", "site")
    cache = cache or user_cache_path("solutionbook", appauthor=False)
    files = [item.file for item in read_book(problems or PROBLEMS).items if isinstance(item, Exercise)]
    build_site(files, output, cache / "site", lambda stage: print(stage, file=sys.stderr))
    print(f"Wrote {output}. Copy it to any web host, or try it with: python -m http.server -b 127.0.0.1 -d {output}")
