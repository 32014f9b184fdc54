"""An arch's question: its statement, its figure and its data, with its usual method and its stability."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from solutionbook.methods.arches.scope import asks_for_movement
from solutionbook.methods.curves import CurveKind
from solutionbook.methods.declaration import Method
from solutionbook.methods.report.loading import loading_in_words
from solutionbook.methods.report.sections import sections
from solutionbook.methods.report.statement import sought
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import listed, listed_parts, worded
from solutionbook.problem.along import THRUST, AtSection
from solutionbook.problem.arch import Arch, arch_of, rib_of
from solutionbook.problem.dimension import FORCE, RIGIDITY
from solutionbook.problem.loads import Temperature
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Block, Figure, Inline, Letter, Panel, Part, Stated, Text, given
from solutionbook.trace.drawings.arch import ArchSketch
from solutionbook.trace.drawings.common import SignSketch
from solutionbook.trace.naming import describe, section_in_parts, section_in_words

_SHAPES = {"parabola": "parabolic", "circle": "circular"}


def usual_method(problem: Problem) -> str:
    if problem.influence:
        return "moving-load" if problem.influence.moving else "influence-line"
    return "equilibrium" if arch_of(problem).hinged else "flexibility"


def require_stable(problem: Problem) -> None:
    """The reader has seen to it that the three points are not in line."""
    arch = arch_of(problem)
    if arch.tie or sum(restraint.axis == "x" for restraint in problem.restraints) == 2:
        return
    mend = "Add `tie: rigid` or `tie: {EA: ...}`, or make both supports `pin`."
    if arch.hinged:
        message = f"the arch is unstable: the roller can slide away, while the two halves turn about {arch.third}."
        raise problem.error(message, "supports", mend)
    raise problem.error("on a roller and with no tie, this is a curved beam and has no thrust.", "supports", mend)


def statement(problem: Problem, methods: Sequence[Method[Any]]) -> Iterator[Part]:
    arch = arch_of(problem)
    yield f"The {_SHAPES[arch.shape]} arch shown {_how_it_is_held(problem, arch)}. "
    yield from loading_in_words(problem, "It")
    tasks = [method.task for method in methods if method.task]
    if tasks and len(tasks) == len(methods):
        yield from tasks[-1](problem)
        return
    wanted: list[Inline] = ["the reactions", "the force in the tie" if arch.tie else "the horizontal thrust"]
    by_place: dict[str, list[AtSection]] = {}
    for name in problem.asked:
        if isinstance(name, AtSection):
            by_place.setdefault(section_in_words(problem, name.section), []).append(name)
        elif isinstance(name, Name) and name.role is Role.DISPLACEMENT:
            wanted.append(sought(problem, name))
        elif name != THRUST and name.role not in (Role.REACTION, Role.END_FORCE):
            wanted.append(describe(problem, name).meaning)
    yield from ("Find ", *listed_parts(wanted), ". ")
    for place, names in by_place.items():
        results = (describe(problem, name).meaning.removesuffix(f" {place}") for name in names)
        opening, *position = section_in_parts(problem, names[0].section)
        assert isinstance(opening, str)
        yield from (opening[0].upper() + opening[1:], *position, f", find {listed(results)}. ")
    yield "Draw the bending moment diagram."


def _how_it_is_held(problem: Problem, arch: Arch) -> str:
    if arch.fixed:
        return f"is fixed at {joints_in_words([arch.left, arch.right])}"
    pins = [restraint.node for restraint in problem.restraints if restraint.axis == "x"]
    if len(pins) == 2:
        hinges = [arch.left, arch.third, arch.right] if arch.hinged else [arch.left, arch.right]
        return f"is hinged at {joints_in_words(hinges)}"
    roller = arch.right if arch.left in pins else arch.left
    supports = f"pinned at {joints_in_words(pins)} and on a roller at {joints_in_words([roller])}"
    words = f"is {supports}, with a tie between them"
    return f"{words} and a hinge at {joints_in_words([arch.third])}" if arch.hinged else words


def figure(problem: Problem) -> Figure:
    return Figure([Panel(ArchSketch(problem, dimensions=True)), Panel(SignSketch(problem))])


def convention(problem: Problem) -> str:
    turning = "clockwise" if problem.convention == "cw" else "counterclockwise"
    sentences = ["Reactions are positive upward and to the right, and the thrust when it pushes inward."]
    if arch_of(problem).fixed or any(name.role is Role.DISPLACEMENT and name.couple for name in problem.find):
        sentences.append(f"Reaction moments and rotations are positive {turning}.")
    sentences.append("Sagging moments and tension are positive.")
    travelling = problem.influence and problem.influence.moving and problem.influence.moving.udl
    if travelling or any(problem.distributed_on(rib_of(problem))):
        sentences.append("Distributed loads are per horizontal length.")
    return " ".join(sentences)


def data(problem: Problem) -> Iterator[Block]:
    """The forces in a three-hinged arch do not depend on its section."""
    arch, rib = arch_of(problem), rib_of(problem)
    if arch.hinged and not asks_for_movement(problem):
        return
    assert rib.EI
    rigidity = given(Letter("EI", "c" if arch.secant else ""), rib.EI.resolved(), RIGIDITY)
    parts = [*worded("The section varies as $I$ = $I_c$ sec $θ$, where $θ$ is the slope of the axis")]
    if not arch.secant:
        parts = ["The section is uniform"]
    if "EI" in rib.typed or "I" in rib.typed:
        parts += [", and ", Stated(rigidity)]
    if rib.EA:
        parts += [". The rib shortens, with ", Stated(given("EA", rib.EA.resolved(), FORCE)), ". "]
    else:
        parts.append(". The shortening of the rib is ignored. ")
    if arch.tie and arch.tie.EA:
        parts += ["The tie has ", Stated(given(Letter("EA", "t"), arch.tie.EA, FORCE)), "."]
    elif arch.tie:
        parts.append("The tie does not stretch.")
    if arch.tie and any(problem.each(Temperature)):
        parts.append(" Its temperature does not change.")
    yield Text(tuple(parts))
    if "E" in rib.typed:
        yield from sections(problem)


KIND = CurveKind(
    usual_method=usual_method,
    require_stable=require_stable,
    is_determinate=lambda problem: arch_of(problem).hinged,
    statement=statement,
    figure=figure,
    convention=convention,
    data=data,
)
