"""A JSON Schema of problem files, for editors. It is built from the reader's own tables of keys and keywords."""

import re
from collections.abc import Mapping
from typing import Any

from solutionbook.catalogue import METHOD_NAMES
from solutionbook.problem import keywords, limits
from solutionbook.problem.expressions.units import FORCE_UNITS, LENGTH_UNITS
from solutionbook.problem.keywords import Words
from solutionbook.problem.readers.options import PRECISION

Schema = dict[str, Any]

_VALUE: Schema = {"type": ["number", "string"]}
# An editor that reads YAML 1.1 takes the member NO for a boolean.
_NAME: Schema = {"type": ["string", "number", "boolean"]}
_NOTHING: Schema = {"type": "null"}

_DESCRIPTIONS = {
    "format": "The version of the file format.",
    "title": "The heading of the report. The default is the file's name.",
    "statement": "The question in your own words. {w} takes the value of the parameter w.",
    "source": "Where the problem comes from.",
    "structure": "The kind of structure.",
    "units": "The units of every bare number and of every result.",
    "symbols": "Names that stay letters in the solution. All are positive.",
    "parameters": "Named values: a number, a range {from, to, step}, or {choose: [...]}.",
    "require": "Conditions that the parameters must meet, such as a < L.",
    "nodes": "Each node's x on a beam, [x, y] in a plane or a grid, [x, y, z] in space.",
    "members": "A list such as [AB, BC], or a map from each name to its properties.",
    "section": "The properties of every member that does not give its own.",
    "supports": "fixed, pin, roller, guided, or a map with restrain, spring or angle.",
    "hinges": "Nodes at which every member is pinned.",
    "shape": "The axis of an arch: parabola or circle.",
    "tie": "The tie between an arch's springings: its EA, or rigid.",
    "through": "A point [x, y] that a cable passes through.",
    "sag": "How far a cable hangs below its chord at midspan.",
    "lowest": "The y of a cable's lowest point.",
    "pull": "The horizontal pull H of a cable.",
    "length": "The length of a cable.",
    "girder": "The stiffening girder that a cable carries.",
    "loads": "Forces, couples, support movements, temperature and lack of fit.",
    "factors": "What multiplies each load case, as in {dead: 1.25, live: 1.5}.",
    "method": "One method, a list of them, or all.",
    "find": "Results to work out, such as uy_C, uy_max, M(2), Mmax or contraflexure.",
    "influence": "Reactions and forces whose influence lines are wanted, such as Ry_B, M(2) or N_AB.",
    "ordinates": "Further positions of the unit load to tabulate.",
    "deck": "The nodes at which a travelling load reaches the structure, or one level run that it travels on.",
    "moving": "A moving load: axles with their gaps, a udl with its length, or a udl alone.",
    "redundants": "The force methods' X1, X2, ... in order.",
    "unknowns": "The stiffness method's D1, D2, ... in order.",
    "convention": "The positive sense of end moments, reaction moments and rotations.",
    "precision": "Significant figures in the working.",
    "diagram": "The side of a member on which its moment diagram is drawn.",
    "shortcuts": "Whether to take the lecturer's shorter route where there is one.",
    "detail": "How much the working says.",
    "integration": "Whether virtual work is shown as integrals or as products of diagrams.",
    "balancing": "Whether moment distribution balances the joints together or in turn.",
    "modified": "Whether a member with a pinned far end takes the stiffness 3EI/L.",
    "cycles": "Stop an iteration after this many cycles.",
    "tolerance": "Stop an iteration when its corrections fall below this moment.",
    "floor": "The joints of the floor that the two-cycle method cuts out.",
    "deflection_limit": "The deflection allowed: a length, or a fraction such as span/360.",
    "$schema": "Where an editor finds this schema.",
}


def json_schema() -> Schema:
    """It checks a file's shape. Names, units and geometry are checked only by reading the file."""
    entries = _entries()
    described = {key: {"description": _DESCRIPTIONS[key], **_either(entries[key], _NOTHING)} for key in entries}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "solutionbook problem",
        **_map(keywords.PROBLEM_KEYS, described),
        "allOf": [_requires(keywords.PROBLEM_KEYS, key) for key in ("structure", "nodes")],
    }


def _entries() -> dict[str, Schema]:
    names = _one_or_more(_NAME)
    properties = dict.fromkeys(keywords.SECTION_KEYS, _VALUE) | {"type": _choice(keywords.MEMBER_TYPES)}
    members = _named(_either(_map(keywords.MEMBER_KEYS, properties | {"hinge": names}), _NOTHING), limits.MEMBERS)
    span = _map(keywords.PARAMETER_KEYS, {"from": _VALUE, "to": _VALUE, "step": _VALUE, "choose": _list(_VALUE)})
    units = _map(keywords.UNIT_KEYS, {"force": _choice(FORCE_UNITS), "length": _choice(LENGTH_UNITS)})
    methods = _either({"enum": [*METHOD_NAMES, "all"]}, {"type": "string"})
    return {
        **dict.fromkeys(("title", "statement", "source", "tolerance", "deflection_limit", "$schema"), _VALUE),
        **dict.fromkeys(("symbols", "require", "hinges", "find", "redundants", "unknowns", "floor"), names),
        **dict.fromkeys(("influence", "ordinates", "deck"), names),
        "moving": _moving(),
        "shape": _choice(keywords.SHAPES),
        "tie": _either(_VALUE, _map(keywords.TIE_KEYS, properties)),
        "through": _either(_list(_VALUE) | {"maxItems": 2}, _named(_VALUE, 2)),
        **dict.fromkeys(("sag", "lowest", "pull", "length"), _VALUE),
        "girder": _choice(keywords.GIRDERS),
        "format": {"const": 1},
        "structure": _choice(keywords.STRUCTURES),
        "units": _either(units, names),
        "parameters": _named(_either(_VALUE, span), limits.PARAMETERS),
        "nodes": _named(_either(_VALUE, _list(_VALUE) | {"maxItems": 3}, _named(_VALUE, 3)), limits.NODES),
        "members": _either(members, _one_or_more(_either(names, members))),
        "section": _map(
            keywords.SECTION_KEYS | keywords.RIB_KEYS, properties | {"variation": _choice(keywords.VARIATIONS)}
        ),
        "supports": _named(_support(), limits.NODES),
        "loads": _one_or_more(_load()),
        "factors": _named(_VALUE, limits.CASES),
        "method": _one_or_more(methods),
        "convention": _choice(keywords.SENSES),
        "precision": {"type": "integer", "minimum": PRECISION[0], "maximum": PRECISION[1]},
        "diagram": _choice(keywords.DIAGRAM_SIDES),
        "shortcuts": _either({"type": "boolean"}, _choice(keywords.BOOLEANS)),
        "detail": _choice(keywords.DETAILS),
        "integration": _choice(keywords.INTEGRATIONS),
        "balancing": _choice(keywords.BALANCINGS),
        "modified": _either({"type": "boolean"}, _choice(keywords.BOOLEANS)),
        "cycles": {"type": "integer", "minimum": 1, "maximum": limits.CYCLES},
    }


def _support() -> Schema:
    kind, axes = _choice(keywords.SUPPORTS), _one_or_more(_choice(keywords.AXIS_NAMES))
    springs = _map(keywords.AXIS_NAMES, dict.fromkeys(keywords.AXIS_NAMES, _VALUE))
    parts = {"type": kind, "restrain": axes, "spring": springs, "angle": _VALUE}
    return _either(kind, _list(_choice(keywords.AXIS_NAMES)), _map(keywords.SUPPORT_KEYS, parts))


def _moving() -> Schema:
    parts = dict.fromkeys(("axles", "gaps"), _one_or_more(_VALUE)) | dict.fromkeys(("udl", "length"), _VALUE)
    return _map(keywords.MOVING_KEYS, parts | {"reversible": _either({"type": "boolean"}, _choice(keywords.BOOLEANS))})


def _load() -> Schema:
    parts = dict.fromkeys(keywords.LOAD_KEYS, _VALUE) | {
        "linear": _list(_VALUE) | {"minItems": 2, "maxItems": 2},
        "temperature": _either(_VALUE, _map(keywords.FACES, dict.fromkeys(keywords.FACES, _VALUE))),
        "node": _one_or_more(_NAME),
        "member": _one_or_more(_NAME),
        "direction": _either({"enum": [*keywords.DIRECTIONS, *keywords.SENSES]}, _VALUE),
        "per": _choice(keywords.PER),
        "case": _either({"enum": list(keywords.CASES)}, _NAME),
        "lumped": _either({"type": "boolean"}, _choice(keywords.BOOLEANS)),
    }
    return _map(keywords.LOAD_KEYS, parts) | {"allOf": [_requires(keywords.LOAD_KEYS, *keywords.LOAD_KINDS)]}


def _pattern(words: Words, *wanted: str) -> str:
    """Their spellings in any letter case, for which a schema's patterns have no flag."""

    def letter(character: str) -> str:
        if character in " _-":
            return "[ _-]?"
        return f"[{character.lower()}{character.upper()}]" if character.isalpha() else re.escape(character)

    spellings = (spelling for word in wanted for spelling in (word, *words[word]))
    return f"^({'|'.join(''.join(map(letter, spelling)) for spelling in spellings)})$"


def _choice(words: Words) -> Schema:
    """An editor offers the plain spellings, and accepts the others."""
    return _either({"enum": list(words)}, {"type": "string", "pattern": _pattern(words, *words)})


def _map(keys: Words, entries: Mapping[str, Schema]) -> Schema:
    return {
        "type": "object",
        "properties": {key: entries[key] for key in keys},
        "patternProperties": {_pattern(keys, key): {} for key in keys},
        "additionalProperties": False,
    }


def _requires(keys: Words, *one_of: str) -> Schema:
    respelt = {"not": {"propertyNames": {"not": {"pattern": _pattern(keys, *one_of)}}}}
    return _either(*({"required": [key]} for key in one_of), respelt)


def _named(entry: Schema, most: int) -> Schema:
    return {"type": "object", "additionalProperties": entry, "maxProperties": most}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _one_or_more(item: Schema) -> Schema:
    return _either(_list(item), item)


def _either(*choices: Schema) -> Schema:
    return {"anyOf": list(choices)}
