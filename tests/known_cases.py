"""Where the cases are. An expected file stands beside its problem or, in cases/examples, belongs to an example."""

from pathlib import Path

from ruamel.yaml import YAML

from solutionbook.resources import PROBLEMS

CASES = Path(__file__).parent / "cases"


def known_cases(*folders):
    """Each problem file with what is expected of it, from these folders of tests/cases or else from all."""
    found = {}
    for expected in sorted(CASES.glob("*/*.expected.yaml")):
        if folders and expected.parent.name not in folders:
            continue
        home = PROBLEMS if expected.parent.name == "examples" else expected.parent
        found[home / expected.name.replace(".expected", "")] = YAML(typ="safe").load(expected)
    return found
