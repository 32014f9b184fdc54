import json

import click

EXAMPLE = """\b
Example:
  solutionbook schema > problem.schema.json
"""


@click.command("schema", epilog=EXAMPLE)
def command() -> None:
    """Print the JSON Schema of a problem file, for an editor."""
    from solutionbook.problem.schema import json_schema

    print(json.dumps(json_schema(), indent=2))
