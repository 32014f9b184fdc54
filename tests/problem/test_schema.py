import json
import re
from pathlib import Path

import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML

from solutionbook.catalogue import METHOD_WORDS
from solutionbook.problem import keywords
from solutionbook.problem.read import read_problem, read_problem_text
from solutionbook.problem.schema import json_schema

ROOT = Path(__file__).parents[2]
REFERENCE = (ROOT / "docs" / "problem-files.md").read_text("utf-8")
EXAMPLES = [path for path in sorted((ROOT / "problems").glob("*.yaml")) if "\nnodes:" in path.read_text("utf-8")]
VALIDATOR = Draft7Validator(json.loads(json.dumps(json_schema())))
BEAM = {"structure": "beam", "nodes": {"A": 0, "B": 4}}


def test_it_is_a_schema():
    Draft7Validator.check_schema(json_schema())
    assert json_schema()["properties"].keys() == keywords.PROBLEM_KEYS.keys()


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_fit_it(path):
    assert read_problem(path).members
    assert VALIDATOR.is_valid(YAML(typ="safe").load(path))


def test_it_takes_other_spellings():
    assert VALIDATOR.is_valid({"Structure": "Beam", "NODES": BEAM["nodes"], "supports": {"A": "Built-in"}})


@pytest.mark.parametrize(
    "data",
    [
        {"structure": "beam"},
        BEAM | {"hinjes": ["A"]},
        BEAM | {"structure": "dome"},
        BEAM | {"supports": {"A": "fixd"}},
        BEAM | {"loads": [{"member": "AB"}]},
        BEAM | {"loads": [{"udl": 1, "membr": "AB"}]},
        BEAM | {"members": {"AB": {"Ei2": 1}}},
    ],
)
def test_it_finds_slips(data):
    assert not VALIDATOR.is_valid(data)


@pytest.mark.parametrize("text", re.findall(r"```yaml\n(.*?)```", REFERENCE, re.DOTALL), ids=lambda text: text[:30])
def test_the_references_examples_are_read(text):
    assert read_problem_text(text).loads
    assert VALIDATOR.is_valid(YAML(typ="safe").load(text))


def test_the_reference_has_every_key():
    tables = (keywords.PROBLEM_KEYS, keywords.MEMBER_KEYS, keywords.SUPPORT_KEYS, keywords.LOAD_KEYS, METHOD_WORDS)
    assert [key for table in tables for key in table if not re.search(f"`{re.escape(key)}[`:]", REFERENCE)] == []
