"""The steps after the thrust is known, which are the same by every method."""

from solutionbook.methods.arches.displacements import find_displacements
from solutionbook.methods.arches.moments import bending_moments
from solutionbook.methods.arches.reactions import Solved, write_balance
from solutionbook.methods.arches.sections import forces_at_sections
from solutionbook.trace import Worksheet


def close(work: Worksheet, solved: Solved) -> None:
    write_balance(solved.forces)
    forces_at_sections(solved, work.problem.asked)
    stretches = bending_moments(solved.forces)
    find_displacements(solved, stretches)
