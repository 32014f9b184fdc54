"""Each member's rigidities beside it, or once under the figure where most members share them."""

import re
from collections import Counter

from solutionbook.algebra import Value
from solutionbook.algebra.value import Known
from solutionbook.figures.parts.structure import Structure
from solutionbook.problem.dimension import FORCE, MOMENT, RIGIDITY
from solutionbook.problem.model import Member, Problem
from solutionbook.trace.blocks import Part
from solutionbook.trace.tree import given, letter

FEW = 4  # members, each of which may repeat a plain `EI`


def label_rigidities(structure: Structure) -> None:
    problem, canvas = structure.problem, structure.canvas
    each = {member: _rigidities(problem, member) for member in problem.members.values()}
    known = {name for found in each.values() for value in found.values() for name in value.letters}
    for name in dict.fromkeys(name for found in each.values() for name in found):
        usual, where = _usual(each, name)
        if usual is not None:
            plain = canvas.printer.text(usual) == name
            known -= usual.letters if plain else set()
            canvas.footnote((*_stated(structure, name, usual.resolved() if plain else usual), where))
            each = {
                member: {n: v for n, v in found.items() if (n, v) != (name, usual)} for member, found in each.items()
            }
    for name in sorted(known):
        if isinstance(name, Known) and name.label in ("EI", "EA", "GJ"):
            canvas.footnote(_stated(structure, name.label, name.value))
    for member, found in each.items():
        stated = [_stated(structure, name, value) for name, value in found.items()]
        if member.EI is None and not member.bar:
            stated.insert(0, ("rigid",))
        words = tuple(part for parts in stated for part in (", ", *parts))[1:]
        for line in [words] if canvas.lettering(words).width < 9 else stated:
            structure.member_note(member, line, inside=True, rank=2)


def _rigidities(problem: Problem, member: Member) -> dict[str, Value]:
    unlike = problem.kind == "space-frame" and member.EIy != member.EIz
    bending = {"EI_y": member.EIy, "EI_z": member.EIz} if unlike else {"EI": member.EI}
    if member.Mp and not any(other.typed for other in problem.members.values()):
        bending = {}  # a problem of collapse, whose file says nothing of EI
    found = {**({} if member.bar else bending), "EA": member.EA, "GJ": member.GJ, "M_p": member.Mp}
    return {name: value for name, value in found.items() if value is not None}


def _usual(each: dict[Member, dict[str, Value]], name: str) -> tuple[Value | None, str]:
    """The value that is worth stating once, and the words for where it holds."""
    having = {member: found[name] for member, found in each.items() if name in found}
    ((value, count),) = Counter(having.values()).most_common(1)
    if count < 2 or (count <= FEW and name == "EI" and value.letters):
        return None, ""
    groups = {
        "": list(each),
        " for the bars": [member for member in each if member.bar],
        " for the bending members": [member for member in each if not member.bar],
    }
    where = next((words for words, members in groups.items() if members == list(having)), None)
    if where is not None and count == len(having):
        return value, where or " throughout"
    if where is not None and count > FEW and 2 * count >= len(having):
        return value, f"{where} unless shown"
    return None, ""


def _stated(structure: Structure, name: str, value: Value) -> tuple[Part, ...]:
    """`2EI`, `EI₁`, `GJ = 0.8EI`, or `EA = 50000 kN`."""
    text = structure.canvas.printer.text(value)
    if name == "M_p":
        return (value,) if "Mp" in value.letters else (letter(name), " = ", given(None, value, MOMENT))
    if value.letters and re.search(rf"{name}[^ )]*$", text):
        return (value,)
    return letter(name), " = ", given(None, value, FORCE if name == "EA" else RIGIDITY)
