from pathlib import Path

import click

from solutionbook.cli.options import PATH

# The browser keeps a draft for each port, so the port stays the same from one run to the next.
PORT = 8642

EXAMPLE = """\b
Examples:
  solutionbook serve
  solutionbook serve beam.yaml --port 8000
"""


@click.command("serve", epilog=EXAMPLE)
@click.argument("file", required=False, type=PATH)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=PORT, metavar="P", help=f"0 is any free port.  [default: {PORT}]"
)
@click.option("--no-browser", is_flag=True, help="Print the page's address without opening it.")
def command(file: Path | None, port: int, no_browser: bool) -> None:
    """Open a page in the browser on which to edit, solve and check problems.

    Only this computer can reach the page. FILE is the problem to start from, and is never changed.
    """
    import webbrowser
    from threading import Thread

    from solutionbook.problem.text.encoding import read_text

    if file:
        read_text(file)  # a slip inside it is for the page to show, but there has to be text

    from solutionbook.web.server import serve

    def ready(address: str) -> None:
        print(f"solutionbook is at {address}\nPress Ctrl-C to stop it.", flush=True)
        if not no_browser:  # some browsers do not return until they are closed
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(file, port, ready)
