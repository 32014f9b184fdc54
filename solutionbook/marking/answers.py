"""A student's answers: a map from names to values, as a file, as text or as Python data."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.algebra.source import label
from solutionbook.algebra.value import Known
from solutionbook.marking.names import own_name, public_name, rigidity_apart
from solutionbook.problem.dimension import FORCE, NUMBER, RIGIDITY, Dimension
from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.expressions.expression import read_quantity, read_value
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.expressions.units import fits
from solutionbook.problem.model import Problem
from solutionbook.problem.readers.sections import section_names
from solutionbook.problem.text.document import Node, from_data, parse, read_text
from solutionbook.problem.text.tree import listed, quoted
from solutionbook.records import record
from solutionbook.trace import Sense, Solution
from solutionbook.trace.naming import describe

Source = Path | str | Mapping[str, Any] | Node

# How a student may spell each sense that the page prints beside a result.
SENSES = {
    "↑": ("up", "upward", "upwards"),
    "↓": ("down", "downward", "downwards"),
    "→": ("right",),
    "←": ("left",),
    "↻": ("cw", "clockwise", "⟳"),
    "↺": ("ccw", "acw", "counterclockwise", "counter-clockwise", "anticlockwise", "anti-clockwise", "⟲"),
    "tension": ("tensile", "(T)"),
    "compression": ("compressive", "(C)"),
    "sagging": (),
    "hogging": (),
}
RIGIDITIES = {"EI": RIGIDITY, "EA": FORCE, "GJ": RIGIDITY}
_BLANK = ("", "?", "...", "…")


@record
class Conversion:
    """How a student writes one of our quantities: theirs is `factor` times ours, plus `offset`."""

    factor: Value = ONE
    offset: Value = ZERO


AS_OURS = Conversion()


@record
class Answer:
    name: str  # as the student wrote it
    key: str  # as the solution spells it
    text: str
    value: Value  # in the solution's terms
    place: Place | None = None
    conversion: Conversion = AS_OURS

    def converted(self, further: Conversion) -> "Answer":
        """The same text, taken to be written with this conversion too."""
        so_far = self.conversion
        whole = Conversion(so_far.factor * further.factor, so_far.factor * further.offset + so_far.offset)
        return replace(self, value=(self.value - further.offset) / further.factor, conversion=whole)


def read_answers(source: Source, solution: Solution) -> tuple[Answer, ...]:
    """A `str` is a path. Blank entries are left out."""
    scope = scope_of(solution.problem)
    return tuple(read_answer(key, entry, solution, scope) for key, entry in filled_entries(answers_document(source)))


def answers_document(source: Source) -> Node:
    if isinstance(source, Node):
        return source
    return (
        from_data(source, "answers") if isinstance(source, Mapping) else parse_answers(read_text(source), str(source))
    )


def parse_answers(text: str, file: str) -> Node:
    """`M_AB = 12` and `M_AB:12` are not YAML, but can mean only one thing."""
    return parse(re.sub(r"(?m)^(\ufeff? *\w[\w-]{0,80})(?:[ \t\xa0]{0,80}=|:(?=\S))", r"\1: ", text), file)


def filled_entries(document: Node) -> list[tuple[Node, Node]]:
    if document.scalar is not None:
        raise document.error("this is not a file of answers.", "Write a line for each, such as `M_AB: -85.9`.")
    entries = document.entries("the answers")
    if {"structure", "nodes"} <= {key.word("a name").lower() for key, _ in entries}:
        raise document.error("this is a problem, not a file of answers.", "Name the problem first, then the answers.")
    return [(key, entry) for key, entry in entries if not entry.empty and _typed(key, entry) not in _BLANK]


def _typed(key: Node, entry: Node) -> str:
    """Without a comment that the value has run into, and without any working before a last `=`."""
    return entry.word(quoted(key.word("a name"))).partition("#")[0].rpartition("=")[2].strip()


def read_answer(key: Node, entry: Node, solution: Solution, scope: Scope) -> Answer:
    written, text = key.word("a name"), _typed(key, entry)
    rigidity, name = rigidity_apart(written, solution)
    if found := own_name(name, solution):
        dimension, sense = solution.values[found].dimension, solution.values[found].sense
    else:
        public = public_name(name, solution, key.place)
        about = describe(solution.problem, public)
        found, dimension, sense = name if name == "x_uy_max" else str(public), about.dimension, about.sense
    size, backwards = _without_sense(text, sense, entry.place)
    value = _value(size, dimension * RIGIDITIES.get(rigidity, NUMBER), scope, entry.place)
    # `−20 ↓` is how the page prints 20 downwards, so a word turns only a value that has no sign of its own.
    if backwards and solution.problem.number(value) > 0:
        value = -value
    answer = Answer(written, found, " ".join(text.split()), value, key.place)
    return answer.converted(Conversion(scope[rigidity])) if rigidity else answer


def bare_sizes(document: Node, problem: Problem) -> dict[str, float]:
    """The size of each value that can be read without knowing what it measures."""
    scope, sizes = scope_of(problem), {}
    any_sense = "|".join(re.escape(spelling) for word, others in SENSES.items() for spelling in (word, *others))
    for key, entry in filled_entries(document):
        text = re.sub(rf"\s\(?(?:{any_sense})\)?$", "", _typed(key, entry), flags=re.IGNORECASE)
        with suppress(InputError):
            sizes[key.word("a name")] = abs(problem.number(read_value(text, None, scope)))
    return sizes


def sense_words(sense: Sense | None) -> list[str]:
    """For a positive value and for a negative one. A size without a direction has none."""
    return [sense.positive, sense.negative] if sense and sense.positive else []


def _without_sense(text: str, sense: Sense | None, place: Place) -> tuple[str, bool]:
    """The value, and whether an arrow or a word after it names the negative sense."""
    own = sense_words(sense)
    for word in dict.fromkeys((*own, *SENSES)):
        spellings = "|".join(map(re.escape, (word, *SENSES.get(word, ()))))
        if match := re.search(rf"\(?(?:(?<![a-z-])|(?=\W))(?:{spellings})\)?$", text, re.IGNORECASE):
            if word in own:
                return text[: match.start()].strip(), word == own[1]
            if match[0] not in ("(T)", "(C)", "(t)", "(c)"):  # these may be letters in brackets
                mend = f"Write {own[0]} or {own[1]}, or just the sign." if own else "Give it by its sign alone."
                raise InputError(f"{quoted(match[0])} is not a direction that this quantity has.", place, mend)
    return text, False


def _value(text: str, dimension: Dimension, scope: Scope, place: Place) -> Value:
    try:
        apart = _with_rigidity_apart(text, dimension, scope, place)
        return read_value(text, dimension, scope, place) if apart is None else apart
    except InputError as error:
        if "`symbols`" in error.mend:  # advice for the problem's author
            letters = listed(dict.fromkeys([*scope.names, "EI", "EA"]))
            raise InputError(error.message, place, f"An answer may use {letters}, and then a unit.") from None
        raise


def _with_rigidity_apart(text: str, dimension: Dimension, scope: Scope, place: Place) -> Value | None:
    """In `5253 kN·m³/EI` the unit is that of the number alone. None for a value of any other form."""
    match = re.fullmatch(r"(.+)/ ?\(?(EI|EA|GJ)\)?(| [^-+]+)", text)
    if not match:
        return None
    number, rigidity, unit = match.groups()
    try:
        top = read_quantity(number + unit, None, scope)
    except InputError:
        return None
    if top.dimension is None or not top.unit:
        return None
    wanted = dimension * RIGIDITIES[rigidity]
    if fits(top.dimension, wanted) or dimension == NUMBER:
        return top.value / scope[rigidity]
    if unit:  # it may be that of the whole, as in `12/EI rad`
        return None
    mend = f"Give it in `{scope.units.label(wanted, ascii_only=True)}/{rigidity}`, or with no unit."
    raise InputError(f"the unit in {quoted(text)} does not suit this quantity.", place, mend)


def main_rigidity(problem: Problem) -> tuple[str, Value]:
    """EI, or a truss's EA: its label and its value."""
    label = "EA" if all(member.bar for member in problem.members.values()) else "EI"
    return label, scope_of(problem)[label]


@lru_cache(maxsize=8)
def scope_of(problem: Problem) -> Scope:
    """The problem's own names, x, and EI with whatever value it has on the page."""
    declared = {**problem.parameters, **{name: Value.letter(name) for name in problem.symbols}}
    scope, members = Scope(problem.units, declared), problem.members.values()
    section = section_names(members, Node(Place(problem.file)), scope)
    for name in "EIAGJ":
        if len(typed := {member.typed[name] for member in members if name in member.typed}) == 1:
            with suppress(InputError):
                if not (value := read_value(typed.pop(), None, scope)).letters:
                    section[name] = value
    rigidities = (value for member in members for value in (member.EI, member.EA) if value)
    known = {name.label: Value.letter(name) for v in rigidities for name in v.letters if isinstance(name, Known)}
    return Scope(problem.units, {label(min(problem.x.letters)): problem.x, **section, **known, **declared})
