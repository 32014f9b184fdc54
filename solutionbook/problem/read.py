"""A problem file, its text, or a dict of the same shape, as a `Problem`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any, cast

from solutionbook.algebra import TooLarge, Value
from solutionbook.catalogue import CURVE_KINDS
from solutionbook.problem import limits
from solutionbook.problem.along import Along
from solutionbook.problem.combination import analysed
from solutionbook.problem.dimension import Units
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.expressions.ordering import Ordering
from solutionbook.problem.expressions.parameters import Declarations, declare
from solutionbook.problem.expressions.sampling import scale_letters
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.expressions.units import FORCE_UNITS, LENGTH_UNITS
from solutionbook.problem.keywords import OWN_KEYS, PROBLEM_KEYS, SENSES, STRUCTURES, UNIT_KEYS
from solutionbook.problem.model import Kind, Problem
from solutionbook.problem.names import method_names, node_named, read_names
from solutionbook.problem.quantities import Name
from solutionbook.problem.readers.cases import Cases
from solutionbook.problem.readers.geometry import check_continuous, check_joined, read_layout
from solutionbook.problem.readers.loads import read_loads
from solutionbook.problem.readers.options import read_options
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.readers.sections import hinge_names, read_members, section_names
from solutionbook.problem.readers.supports import read_supports
from solutionbook.problem.text.document import Node, from_data, parse, read_text, require_known_format
from solutionbook.problem.text.tree import listed, quoted

Source = Path | str | Mapping[str, Any]
Drawn = Mapping[str, Value] | None


def read_problem(source: Source, parameters: Drawn = None) -> Problem:
    """A `str` is a path. `parameters` take the place of the file's own values."""
    return build_problem(read_document(source), parameters)


def read_problem_text(text: str, file: str = "problem.yaml", parameters: Drawn = None) -> Problem:
    return build_problem(parse(text, file), parameters)


def read_document(source: Source) -> Node:
    """The parsed file, from which `build_problem` can make any number of variants."""
    return from_data(source, "problem") if isinstance(source, Mapping) else parse(read_text(source), str(source))


def parameter_choices(document: Node, parameters: Drawn = None) -> Mapping[str, Sequence[Value]]:
    """The values that each varying parameter may take. One with a single value or a formula is not drawn."""
    declared = _declarations(_fields(document), parameters).parameters
    return {name: parameter.choices for name, parameter in declared.items() if parameter.choices is not None}


def declarations_of(document: Node) -> Declarations:
    """Its units, symbols and parameters, whatever state the rest of it is in."""
    return _declarations(_fields(document), None)


def meets_requirements(document: Node, parameters: Drawn = None) -> bool:
    fields = _fields(document)
    return _declarations(fields, parameters).broken(fields.get("require")) is None


def build_problem(document: Node, parameters: Drawn = None) -> Problem:
    file = Place(document.place.file)
    try:
        return _problem(_fields(document), file, parameters)
    except InputError as error:
        raise (error if error.place else InputError(error.message, file, error.mend)) from None
    except (TooLarge, OverflowError):
        mend = "Give some of the letters numbers, under `parameters`, and check the exponents."
        raise InputError("the values in this problem are too large to work with.", file, mend) from None


def _fields(document: Node) -> dict[str, Node]:
    if document.mapping is None:
        mend = "A problem starts with lines such as `structure: beam` and `nodes: {A: 0, B: 4}`."
        raise document.error("the file is empty." if document.empty else "this is not a problem file.", mend)
    require_known_format(document, "file")
    return {key: node for key, node in document.fields(PROBLEM_KEYS, "a problem").items() if not node.empty}


def _units(node: Node | None) -> Units:
    if node is None:
        return Units()
    if node.mapping is None and len(words := node.words("`units`")) == 2:
        node = Node(node.place, mapping=tuple(zip((Node(node.place, key) for key in UNIT_KEYS), words, strict=True)))
    fields = node.fields(UNIT_KEYS, "`units`, as in `{force: kN, length: m}`,")
    return Units(
        fields["force"].keyword(FORCE_UNITS, "a unit of force") if "force" in fields else Units.force,
        fields["length"].keyword(LENGTH_UNITS, "a unit of length") if "length" in fields else Units.length,
    )


def _declarations(fields: Mapping[str, Node], drawn: Drawn) -> Declarations:
    declared = declare(fields, _units(fields.get("units")), drawn or {})
    for name in drawn or ():
        if name not in declared.parameters:
            mend = did_you_mean(name, declared.parameters) or "Declare it under `parameters`."
            raise InputError(f"the problem has no parameter {quoted(name)}.", mend=mend)
    return declared


def _problem(fields: Mapping[str, Node], file: Place, drawn: Drawn) -> Problem:
    for key, example in (("structure", f"with one of {listed(STRUCTURES, 'or')}"), ("nodes", "as in `{A: 0, B: 4}`")):
        if key not in fields:
            raise InputError(f"the problem has no `{key}`.", file, f"Add a line `{key}:`, {example}.")
    declared = _declarations(fields, drawn)
    if condition := declared.broken(fields.get("require")):
        mend = "Without variants each parameter takes its first value. Put values that meet the condition first."
        raise condition.error(f"the parameters do not meet {quoted(condition.word('a condition'))}.", mend)
    ordering = declared.scope.ordering or Ordering()
    given = dict.fromkeys(PROBLEM_KEYS, Node(file)) | dict(fields)
    problem, scope = _structure(given, declared, ordering)
    cases = Cases(scope)
    positions = Positions(problem, scope, ordering)
    loads = read_loads(given["loads"], problem, scope, positions, cases)
    find, find_along = _find(given["find"], positions)
    problem = replace(
        problem,
        stated_loads=loads,
        factors=cases.factors(given["factors"]),
        title=" ".join(declared.filled(given["title"].text("the title")).split()) or PurePath(file.file).stem,
        statement=declared.filled(given["statement"].text("the statement")),
        source=given["source"].text("the source"),
        parameters={name: parameter.value for name, parameter in declared.parameters.items()},
        methods=method_names(
            [item.word("`method`") for item in given["method"].words("`method`")], given["method"].place
        ),
        find=find,
        find_along=find_along,
        redundants=read_names("redundants", given["redundants"], problem),
        unknowns=read_names("unknowns", given["unknowns"], problem),
        options=read_options(fields, problem, scope),
        file=file.file,
        places={key: node.place for key, node in fields.items()},
    )
    if fields.keys() & {"influence", "ordinates", "deck", "moving"}:
        from solutionbook.problem.readers.influence import read_influence, warn_of_results_left_out

        problem = replace(problem, influence=read_influence(fields, positions))
        warn_of_results_left_out(problem, fields, scope)
    if problem.curve:
        from solutionbook.problem.readers.curves import reader_for

        problem = reader_for(problem).finish(given, problem, positions)
    problem = analysed(problem)
    scale_letters(problem, ordering)
    return replace(
        problem, sample=dict(ordering.sample), assumptions=ordering.assumptions, warnings=tuple(scope.warnings)
    )


def _find(node: Node, positions: Positions) -> tuple[tuple[Name, ...], tuple[Along, ...]]:
    if node.empty:
        return (), ()
    from solutionbook.problem.readers.along import read_find  # which a plain beam's start does without

    return read_find(node, positions)


def _structure(given: Mapping[str, Node], declared: Declarations, ordering: Ordering) -> tuple[Problem, Scope]:
    """The unloaded structure, and the scope in which a numeric section has given EI its meaning."""
    kind, scope = cast(Kind, given["structure"].keyword(STRUCTURES, "a kind of structure")), declared.scope
    clockwise = not given["convention"].empty and given["convention"].keyword(SENSES, "a sign convention") == "cw"
    _check_own_keys(kind, given)
    blank = Problem(
        kind,
        nodes={},
        members={},
        restraints=(),
        units=scope.units,
        convention="cw" if clockwise else "ccw",
        symbols=declared.symbols,
        sample=ordering.sample,
    )
    if kind in CURVE_KINDS:
        from solutionbook.problem.readers.curves import reader_for

        return reader_for(blank).structure(given, blank, scope, ordering)
    return _framework(given, blank, scope, ordering)


def _check_own_keys(kind: Kind, given: Mapping[str, Node]) -> None:
    for owner, keys in OWN_KEYS.items():
        for key in keys:
            if owner != kind and not given[key].empty:
                raise given[key].error(
                    f"`{key}` is only for `structure: {owner}`.", "Remove it, or change `structure`."
                )
    for key in ("members", "unknowns") if kind in CURVE_KINDS else ():
        if not given[key].empty:
            raise given[key].error(f"the {kind} is one curve between its supports, so it has no `{key}`.", "Remove it.")


def _framework(given: Mapping[str, Node], blank: Problem, scope: Scope, ordering: Ordering) -> tuple[Problem, Scope]:
    kind = blank.kind
    layout = read_layout(kind, given["nodes"], None if given["members"].empty else given["members"], scope, ordering)
    if blank.symbols:
        mend = "Give the symbols numbers, under `parameters`."
        things = "members for a problem in letters"
        limits.at_most(len(layout.links), limits.MEMBERS_WITH_SYMBOLS, things, given["symbols"].place, mend)
    hinges = [node_named(item, layout.nodes) for item in hinge_names(given["hinges"], "`hinges`")]
    members = read_members(kind, layout, given["section"], hinges, scope, ordering.sample)
    scope = scope.including(section_names(members.values(), given["section"], scope))
    problem = replace(blank, nodes=layout.nodes, members=members)
    restraints = read_supports(given["supports"], problem, scope)
    bars = {member.name for member in members.values() if member.bar}
    check_joined(layout, bars, {restraint.node for restraint in restraints}, ordering)
    if kind == "beam":
        check_continuous(layout)
    return replace(problem, restraints=restraints), scope
