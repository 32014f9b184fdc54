"""A JSON Schema of book files, for editors. It is built from the reader's own tables of keys."""

from collections.abc import Mapping
from typing import Any

from solutionbook.book import read
from solutionbook.catalogue import METHOD_NAMES
from solutionbook.problem.keywords import DETAILS

Schema = dict[str, Any]

_TEXT: Schema = {"type": ["string", "number", "null"]}


def json_schema() -> Schema:
    """It offers each key in lower case, though the reader takes any."""
    lists = {
        "method": _one_or_more({"anyOf": [{"enum": [*METHOD_NAMES, "all"]}, {"type": "string"}]}),
        "detail": {"enum": list(DETAILS)},
        **dict.fromkeys(("ask", "given", "formula"), _one_or_more(_TEXT)),
    }
    theory = _map(read.THEORY_KEYS, lists) | {"required": ["question"]}
    lists["problems"] = _one_or_more({"anyOf": [{"type": "string"}, _map(read.EXERCISE_KEYS, lists), theory]})
    book = _map(read.BOOK_KEYS, lists | {"parts": _one_or_more(_map(read.PART_KEYS, lists)), "format": {"const": 1}})
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": "solutionbook book", **book}


def _map(keys: read.Keys, entries: Mapping[str, Schema]) -> Schema:
    properties = {spelling: entries.get(key, _TEXT) for key, others in keys.items() for spelling in (key, *others)}
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _one_or_more(item: Schema) -> Schema:
    return {"anyOf": [{"type": "array", "items": item}, item]}
