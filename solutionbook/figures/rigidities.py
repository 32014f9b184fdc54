"""Each member's rigidities beside it, or once under the figure where all members share them."""

from solutionbook.algebra import Value
from solutionbook.figures.structure import Structure
from solutionbook.problem.dimension import FORCE, RIGIDITY
from solutionbook.problem.model import Member, Problem
from solutionbook.trace.blocks import Part
from solutionbook.trace.tree import Letter, given, letter

FEW = 4  # members, each of which may repeat a plain `EI`


def label_rigidities(structure: Structure) -> list[tuple[Part, ...]]:
    """It gives the notes for the foot of the figure."""
    problem = structure.problem
    each = {member: _rigidities(problem, member) for member in problem.members.values()}
    notes: list[tuple[Part, ...]] = []
    shared = set()
    for name in dict.fromkeys(name for found in each.values() for name in found):
        having = {member: found[name] for member, found in each.items() if name in found}
        value = next(iter(having.values()))
        brief = len(having) <= FEW and name == "EI" and value.letters
        whole = len(having) == len(each)
        bars = all((member in having) == member.bar for member in each)
        beams = all((member in having) != member.bar for member in each)
        if len(having) > 1 and not brief and (whole or bars or beams) and all(v == value for v in having.values()):
            where = " throughout" if whole else " for every bar" if bars else " for all but the bars"
            notes.append((*_stated(structure, name, value, named=True), where))
            shared.add(name)
    for member, found in each.items():
        stated = [_stated(structure, name, value) for name, value in found.items() if name not in shared]
        stated = [("rigid",)] * (member.EI is None and not member.bar) + stated
        words = tuple(part for parts in stated for part in (", ", *parts))[1:]
        if structure.canvas.lettering(words).width < 9:
            stated = [words]
        for line in stated:
            structure.member_note(member, line, inside=True, rank=2)
    return notes


def _rigidities(problem: Problem, member: Member) -> dict[str, Value]:
    unlike = problem.kind == "space-frame" and member.EIy != member.EIz
    bending = {"EI_y": member.EIy, "EI_z": member.EIz} if unlike else {"EI": member.EI}
    found = {**({} if member.bar else bending), "EA": member.EA, "GJ": member.GJ}
    return {name: value for name, value in found.items() if value is not None}


def _stated(structure: Structure, name: str, value: Value, named: bool = False) -> tuple[Part, ...]:
    """`2EI`, `GJ = 0.8EI`, or `EA = 50000 kN`."""
    symbol: Letter = letter(name)
    quantity = given(None, value, FORCE if name == "EA" else RIGIDITY)
    text = structure.canvas.printer.text(value)
    if value.letters and (text == name or (not named and text.endswith(name))):
        return (value,)
    return symbol, " = ", quantity
