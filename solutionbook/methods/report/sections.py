"""The question's table of sections: the rigidities that were given as numbers, in the problem's units."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from solutionbook.algebra import Value
from solutionbook.algebra.value import Known
from solutionbook.methods.shared.writing.prose import listed_parts, with_unit
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import FORCE, RIGIDITY
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import read_quantity
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.model import Member, Problem
from solutionbook.trace import Block, Inline, Letter, Quantity, Rounding, Table, Text

_RIGIDITIES = {
    "EI": (Letter("EI"), RIGIDITY),
    "EIy": (Letter("EI", "y"), RIGIDITY),
    "EA": (Letter("EA"), FORCE),
    "GJ": (Letter("GJ"), RIGIDITY),
}
_FACTORS = ("E", "I", "A", "G", "J")  # what an author may type in place of a rigidity
_MODULI = ("E", "G")
_MODULUS_OF = {"I": "E", "A": "E", "J": "G"}
_BARE_NUMBER = r"[\d.]+([eE][+-]?\d+)?"
_NUMBER_AND_UNIT = r"[\d.e+-]+ *(\D\S*)"


def sections(problem: Problem) -> Iterator[Block]:
    """The table, with a row for each distinct section, and the conversions of its units."""
    groups = _members_by_section(problem)
    examples = [members[0] for members in groups]
    rigidities = _numeric_rigidities(examples)
    if not rigidities:
        return
    factors = [key for key in _FACTORS if any(key in member.typed for member in examples)]
    if len(groups) == 1 and not factors and rigidities == ["EI"] and _is_known(examples[0].EI):
        return  # the figure's note says all that the table would
    rows: list[list[Inline]] = []
    for members in groups:
        stub = "all" if len(groups) == 1 else _names(members)
        typed = [_as_typed(problem, members[0], key) for key in factors]
        rows.append([stub, *typed, *(_rigidity(members[0], key) for key in rigidities)])
    head = [with_unit(problem, *_RIGIDITIES[key]) for key in rigidities]
    yield Table([["members", *map(Letter, factors), *head]], rows, "Sections")
    if conversions := list(_conversions(problem, examples)):
        yield Text(("In the units of the working, ", *listed_parts(conversions), "."))


def _members_by_section(problem: Problem) -> list[list[Member]]:
    groups: dict[tuple[object, ...], list[Member]] = {}
    for member in problem.members.values():
        section = (member.EIy, member.EIz, member.EA, member.GJ, *member.typed.items())
        groups.setdefault(section, []).append(member)
    return list(groups.values())


def _numeric_rigidities(members: Sequence[Member]) -> list[str]:
    """The rigidities that some member has as a number. EIy counts only where it differs from EIz."""
    found = [key for key in _RIGIDITIES if any(_is_numeric(getattr(member, key)) for member in members)]
    if not any(member.EIy and member.EIy != member.EIz for member in members):
        return [key for key in found if key != "EIy"]
    return found


def _conversions(problem: Problem, members: Sequence[Member]) -> Iterator[Inline]:
    """What leads from E and I as they were typed to the EI of the table."""
    for unit in _typed_units(members):
        with suppress(InputError):  # a letter or a parameter, and no unit
            one = read_quantity(f"1 {unit}", None, Scope(problem.units))
            if one.dimension and one.value != 1 and not one.value.letters:
                size = Quantity(one.value, dimension=one.dimension, rounding=Rounding(extra=2))
                yield f"1 {_with_powers(unit)} = ", size


def _typed_units(members: Sequence[Member]) -> list[str]:
    """Each unit once, those of a member's moduli first."""
    units = []
    for member in members:
        for key in sorted(member.typed, key=lambda key: key not in _MODULI):
            if found := re.fullmatch(_NUMBER_AND_UNIT, member.typed[key]):
                units.append(found[1])
    return list(dict.fromkeys(units))


def _names(members: Sequence[Member]) -> str:
    names = ", ".join(member.label for member in members[:MANY])
    return names if len(members) <= MANY else f"{names} …"


def _as_typed(problem: Problem, member: Member, key: str) -> str:
    """A bare number is in the problem's units, which the table must then say."""
    typed = member.typed.get(key, "")
    has_modulus = member.typed.get(_MODULUS_OF.get(key, key))
    if has_modulus and re.fullmatch(_BARE_NUMBER, typed):
        typed += f" {_own_unit(problem, key)}"
    return _with_powers(typed)


def _own_unit(problem: Problem, key: str) -> str:
    force, length = problem.units.force, problem.units.length
    if key in _MODULI:
        return f"{force}/{length}^2"
    return f"{length}^2" if key == "A" else f"{length}^4"


def _with_powers(typed: str) -> str:
    """`2e8 mm^4` as 2×10⁸ mm⁴."""
    typed = re.sub(r"(?<![\w.])([\d.]+)[eE]\+?(-?)0*(\d+)\b", r"\1×10^\2\3", typed)
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    return re.sub(r"\^(-?\d+)\b(?!\.)", lambda power: power[1].translate(raised), typed)


def _is_numeric(value: Value | None) -> bool:
    return bool(value and not value.resolved().letters)


def _is_known(value: Value | None) -> bool:
    """Whether it is carried as a letter that has a value."""
    return value is not None and any(isinstance(name, Known) for name in value.letters)


def _rigidity(member: Member, key: str) -> Inline:
    value: Value | None = getattr(member, key)
    if value is None:
        main_rigidity = "EA" if member.bar else "EI"
        return "rigid" if key == main_rigidity else ""
    if not _is_known(value):
        return Quantity(value.resolved(), rounding=Rounding())
    return value, " = ", Quantity(value.resolved(), rounding=Rounding(extra=3))  # as formulas put it in
