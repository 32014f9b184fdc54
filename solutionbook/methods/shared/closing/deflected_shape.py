"""The deflected shape of a solved structure, in floats, and its figure."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.deflection import Deflection, Pieces
from solutionbook.methods.shared.closing.section_forces import Function, Functions
from solutionbook.methods.shared.statics.load_case import known_actions
from solutionbook.methods.shared.writing.prose import AT_SAMPLE
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import Panel, Worksheet
from solutionbook.trace.drawings.common import Sketch
from solutionbook.trace.drawings.curves import Tangent
from solutionbook.trace.printing.numbers import floats


def pieces_of(problem: Problem, functions: Sequence[Function]) -> Pieces:
    number = problem.number
    return [
        (number(f.segment.start), number(f.segment.stop), floats(f.quantity.value, problem.sample)) for f in functions
    ]


def deflection_of(work: Worksheet, functions: Functions) -> Deflection:
    problem, structure = work.problem, structure_of(work.problem)
    actions = {action: problem.number(force.value) for action, force in known_actions(work, structure).items()}
    forces = {m: {effect: pieces_of(problem, each) for effect, each in found.items()} for m, found in functions.items()}
    return Deflection(structure, actions, forces)


def shape_panels(work: Worksheet, functions: Functions) -> list[Panel]:
    """One panel; or none, if nothing moves, the solution is brief or the working has drawn the elastic curve."""
    problem = work.problem
    if work.detail is Detail.BRIEF or not work.writing:
        return []
    if any(isinstance(drawing, Tangent) for drawing in work.drawings):
        return []
    shape = deflection_of(work, functions)
    displaced = {name: shape.along(member) for name, member in problem.members.items()}
    if not any(size for points in displaced.values() for point in points for size in point):
        return []
    lettered = AT_SAMPLE if problem.symbols else ""
    sketch = Sketch(replace(problem, loads=()), displaced=displaced)
    return [Panel(sketch, f"Deflected shape, much exaggerated{lettered}")]
