import json

import click

EXAMPLE = """\b
Examples:
  solutionbook schema > problem.schema.json
  solutionbook schema --book > book.schema.json
"""


@click.command("schema", epilog=EXAMPLE)
@click.option("--book", is_flag=True, help="That of a book file.")
def command(book: bool) -> None:
    """Print the JSON Schema of a problem file, for an editor."""
    from solutionbook.book import schema as of_books
    from solutionbook.problem import schema as of_problems

    print(json.dumps((of_books if book else of_problems).json_schema(), indent=2))
