"""What the checks of the portal and cantilever methods share: statics, the assumed hinges, and the exact moments."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.problem.along import AtSection
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.records import record
from solutionbook.trace import Check, Solution, Text
from solutionbook.trace.claims import ExactEndMoments
from solutionbook.trace.solution import Evidence
from solutionbook.verify.equilibrium import residuals
from solutionbook.verify.independent.reference import reference
from solutionbook.verify.wording import independent_check, summary, with_letters

SHARE = 1e-6  # of the largest force, or of the largest moment


@record
class Post:
    """A column, with the forces that the solution gives it."""

    name: str
    x: float
    area: float
    shear: float
    axial: float


def storeys_of(solution: Solution) -> list[list[Post]]:
    """The columns under each group of joints that beams connect, from the left."""
    problem, values = solution.problem, solution.numbers
    points = {node: point.numbers(problem.sample) for node, point in problem.nodes.items()}
    floors = {node: frozenset([node]) for node in points}
    for beam in (member for member in problem.members.values() if member.axes[0].x):
        joined = floors[beam.start] | floors[beam.end]
        floors |= dict.fromkeys(joined, joined)
    storeys: dict[frozenset[str], list[Post]] = {}
    for name, column in problem.members.items():
        if column.axes[0].y:
            top = max(column.nodes, key=lambda node: points[node][1])
            area = problem.number(column.EA) if column.EA else 1.0
            post = Post(name, points[top][0], area, values[f"V_{name}"], values[f"N_{name}"])
            storeys.setdefault(floors[top], []).append(post)
    return [sorted(posts, key=lambda post: post.x) for posts in storeys.values()]


def largest_force(storeys: Sequence[Sequence[Post]]) -> float:
    return max(max(abs(post.shear), abs(post.axial)) for posts in storeys for post in posts)


def checks_of(solution: Solution, faults: Sequence[str], assumption: str) -> Iterator[Check]:
    """`faults` are those against the method's own assumption, which the clause `assumption` says is kept."""
    yield _equilibrium(solution)
    faults = [*_moments_at_hinges(solution), *_within_members(solution), *faults]
    sentence = f"Every joint and every member balances, the moment is zero at each assumed hinge, and {assumption}."
    yield Check("assumptions", not faults, (Text((sentence,)),), summary(faults))
    for claim in solution.claimed(ExactEndMoments):
        sentence = (
            f"An independent direct-stiffness solution{with_letters(solution.problem)} gives the same exact moments."
        )
        yield independent_check(len(claim.moments) or 1, list(_exact_faults(solution, claim)), sentence)


def _equilibrium(solution: Solution) -> Check:
    problem = solution.problem
    found = residuals(problem, solution.numbers)
    faults = [f"{each.equation} = {each.value:.4g} on {each.body} {each.name}" for each in found if each.gap > SHARE]
    if len(found) < 3 * (len(problem.members) + len(problem.nodes) + 1):
        faults.append("some forces are missing")
    return Check("equilibrium", not faults, solution.force_sums, summary(faults), Evidence.STATICS)


def _moments_at_hinges(solution: Solution) -> Iterator[str]:
    problem, values = solution.problem, solution.numbers
    ends = {m: [values[f"M_{m.name_from(node)}"] for node in m.nodes] for m in problem.members.values()}
    allowed = SHARE * max(abs(moment) for pair in ends.values() for moment in pair)
    for member, (start, end) in ends.items():
        share = _hinge_along(problem, member)
        if abs(end * share - start * (1 - share)) > allowed:
            yield f"{member.name} has a moment at its assumed hinge"


def _within_members(solution: Solution) -> Iterator[str]:
    """What `find` asks for between a member's ends must lie on the straight line between their values."""
    problem, values = solution.problem, solution.numbers
    for name, quantity in solution.values.items():
        asked = quantity.identity
        if isinstance(asked, AtSection) and asked.section.ends:
            ends = asked.section.ends
        elif isinstance(asked, Name) and asked.role is Role.SPAN_MOMENT:
            ends = asked.ends
        else:
            continue
        first, last = (values[str(Name("M" if asked.couple else asked.head, *pair))] for pair in (ends, ends[::-1]))
        if asked.couple:
            first, last = -problem.sense * first, problem.sense * last
        if isinstance(asked, AtSection):
            expected = first + (last - first) * problem.number(asked.section.at / problem.between(*ends).length)
        else:
            expected = {"Mmid": (first + last) / 2, "Mmax": max(first, last), "Mmin": min(first, last)}[asked.head]
        if abs(values[name] - expected) > SHARE * max(abs(first), abs(last)):
            yield f"{name} = {values[name]:.7g}, not {expected:.7g}"


def _hinge_along(problem: Problem, member: Member) -> float:
    """As a share of its length: the middle, or an end that stands on a pin."""
    for share, node in enumerate(member.nodes):
        held = {restraint.axis for restraint in problem.restraints if restraint.node == node}
        if held and ("rz" not in held or node in member.hinges):
            return share
    return 0.5


def _exact_faults(solution: Solution, claim: ExactEndMoments) -> Iterator[str]:
    problem = replace(solution.problem, sample={**solution.problem.sample, **claim.numbers})
    if not claim.stretching:
        problem = replace(problem, members={name: replace(m, EA=None) for name, m in problem.members.items()})
    if len(claim.moments) < 2 * sum(member.EI is not None for member in problem.members.values()):
        yield "some exact moments are missing"
    if not claim.moments:
        return
    solved = reference(problem).values
    expected = {name: (problem.number(solution.values[name].value), solved[name]) for name in claim.moments}
    largest = max(abs(exact) for _, exact in expected.values())
    allowed = SHARE * max(abs(size) for pair in expected.values() for size in pair)
    for name, pair in claim.moments.items():
        for word, shown, right in zip(("estimated", "exact"), pair, expected[name], strict=True):
            if abs(problem.number(shown.value) - right) > allowed:
                yield f"the {word} {name} = {problem.number(shown.value):.7g}, not {right:.7g}"
    gap = max(abs(estimate - exact) for estimate, exact in expected.values())
    if largest > allowed and gap > claim.error * largest + allowed:
        yield "a difference is past the stated error"
