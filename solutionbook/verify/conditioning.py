"""Structures so uneven that floats cannot check them, nor an iteration settle them. There a failure is the input's."""

from collections.abc import Iterator

from solutionbook.problem.model import Problem

WIDEST_RATIO = 1e7  # of stiffnesses. Most far wider ones are solved and checked all the same


def blame_uneven_stiffness(problem: Problem, method: str) -> None:
    """Called once a solution has failed. It returns if the structure gives no excuse."""
    found = sorted(_stiffnesses(problem))
    if found and found[-1][0] > WIDEST_RATIO * found[0][0]:
        (least, softest), (most, stiffest) = found[0], found[-1]
        raise problem.error(
            f"`{method}` cannot give an answer that can be trusted: {stiffest} is about {most / least:.0e} times as "
            f"stiff as {softest}.",
            mend="Merge nodes that nearly meet, write `rigid` for a huge rigidity, or try another method.",
        )


def _stiffnesses(problem: Problem) -> Iterator[tuple[float, str]]:
    """Each as a force per unit of movement."""
    lengths = {name: problem.number(member.length) for name, member in problem.members.items()}
    longest = max(lengths.values())
    for name, member in problem.members.items():
        ways = (
            (member.EIy, 3, "bending"),
            (member.EIz, 3, "bending"),
            (member.GJ, 3, "torsion"),
            (member.EA, 1, "tension"),
        )
        for rigidity, power, way in ways:
            if rigidity:
                yield problem.number(rigidity) / lengths[name] ** power, f"{name} in {way}"
        if member.EI:  # a short, weak member is all but a hinge
            yield problem.number(member.EI) / lengths[name] / longest**2, f"{name} in rotation"
    for restraint in problem.restraints:
        if restraint.spring:
            arm = longest if restraint.couple else 1
            yield problem.number(restraint.spring) / arm**2, f"the spring at {restraint.node}"
