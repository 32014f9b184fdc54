"""The question in words, for a problem whose author wrote none."""

from collections.abc import Iterator, Sequence
from typing import Any

from solutionbook.algebra import Value
from solutionbook.methods.declaration import Method
from solutionbook.methods.report.loading import loading_in_words
from solutionbook.methods.shared.closing.asked import bars_asked, is_answered_by_cuts, is_deflection_question
from solutionbook.methods.shared.writing.places import MOST_LISTED, acute_angle, joints_in_words, members_in_words
from solutionbook.methods.shared.writing.prose import agreeing, counted, kind_of, listed, listed_parts
from solutionbook.problem.along import Along, AtSection
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import FREEDOMS, Problem, Restraint
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Expr, Inline, Letter, Part, given
from solutionbook.trace.naming import at_section_in_parts, describe

_PLURALS = {"on a roller": "on rollers", "on a spring": "on springs"}


def statement(problem: Problem, methods: Sequence[Method[Any]]) -> tuple[Part, ...]:
    structure = [*_supports(problem), *_special_members(problem)]
    subject = "It" if len(structure) == 1 else f"The {kind_of(problem)}"
    return (*structure, *loading_in_words(problem, subject), *_task(problem, methods))


def _supports(problem: Problem) -> Iterator[Part]:
    nodes_held: dict[str, list[str]] = {}
    for node in dict.fromkeys(restraint.node for restraint in problem.restraints):
        restraints = [restraint for restraint in problem.restraints if restraint.node == node]
        nodes_held.setdefault(_support(problem, restraints), []).append(node)
    phrases = []
    for how, nodes in nodes_held.items():
        words = agreeing(nodes, how, _PLURALS.get(how, how))
        phrases.append(
            f"{words} at {joints_in_words(nodes) if len(nodes) <= MOST_LISTED else counted(len(nodes), 'point')}"
        )
    yield f"The {kind_of(problem)} shown is {listed(phrases)}. "
    for restraint in problem.restraints:
        if restraint.axis == "n":
            x, y, _ = restraint.direction.numbers(problem.sample)
            guided = any(other.couple and other.node == restraint.node for other in problem.restraints)
            support = "guide" if guided else "roller"
            where = joints_in_words([restraint.node])
            yield f"The {support} at {where} runs on a slope of {acute_angle(y, x)}. "


def _support(problem: Problem, restraints: Sequence[Restraint]) -> str:
    axes = {restraint.axis for restraint in restraints}
    single_force = len(axes) == 1 and not restraints[0].couple
    if any(restraint.spring is not None for restraint in restraints):
        return "on a spring" if single_force else "elastically supported"
    translations = {"x", "y", "z"} & set(FREEDOMS[problem.kind])
    if axes == translations:
        return "simply supported" if problem.kind == "grid" else "pinned"
    if axes >= {*problem.freedoms, *translations}:
        return "fixed"
    if single_force:
        return "on a roller"
    return "guided" if any(restraint.couple for restraint in restraints) else "partly restrained"


def _special_members(problem: Problem) -> Iterator[Part]:
    beams = [member for member in problem.members.values() if not member.bar]
    hinges = list(dict.fromkeys(node for member in beams for node in member.nodes if node in member.hinges))
    bars = [member.name for member in problem.members.values() if member.bar]
    rigid = [member.name for member in beams if member.EI is None]
    if hinges:
        yield f"There {agreeing(hinges, 'is a hinge', 'are hinges')} at {joints_in_words(hinges)}. "
    if beams and bars:
        named = members_in_words(problem, bars, opening=True)
        yield f"{named} {agreeing(bars, 'is a pin-ended bar', 'are pin-ended bars')}. "
    if rigid:
        yield f"{members_in_words(problem, rigid, opening=True)} {agreeing(rigid, 'does', 'do')} not bend. "


def _task(problem: Problem, methods: Sequence[Method[Any]]) -> Iterator[Part]:
    own = [method.task for method in methods if method.task]
    matrices = [method.matrix for method in methods if method.matrix]
    if own and len(own) == len(methods):
        yield from own[-1](problem)
    elif is_answered_by_cuts(problem) and _all_cut(methods):
        yield from bars_wanted(problem)
    elif problem.loads:
        yield from response_wanted(problem, any(method.every_force for method in methods))
    elif matrices:
        yield f"Find the {min(matrices)} matrix."


def response_wanted(problem: Problem, every_force: bool = False) -> Iterator[Part]:
    """What a question asks of a loaded structure, whatever the method."""
    if is_deflection_question(problem) and not every_force:
        return _movements_wanted(problem)
    return _results_wanted(problem)


def _all_cut(methods: Sequence[Method[Any]]) -> bool:
    return all(method.cuts_for_few_bars or (method.task and not method.every_force) for method in methods)


def bars_wanted(problem: Problem) -> list[Part]:
    """The task of a question that names bars, and wants nothing that it does not name."""
    bars = bars_asked(problem)
    forces = f"the {agreeing(bars, 'force in bar', 'forces in bars')} {listed(bar.label for bar in bars)}"
    task: list[Part] = [f"Find {forces}, and say whether {agreeing(bars, 'it', 'each')} is in tension or compression."]
    if others := [_with_symbol(problem, name) for name in problem.wanted if name not in bars]:
        task += [" Find also ", *listed_parts(others), "."]
    return task


def _movements_wanted(problem: Problem) -> Iterator[Part]:
    yield from ("Find ", *listed_parts([_with_symbol(problem, name) for name in problem.wanted]), ".")
    yield from _origin_of_x(problem)
    yield from _limit_wanted(problem)


def _with_symbol(problem: Problem, name: Name | Along) -> Inline:
    if isinstance(name, Along):
        return _along(problem, name)
    return f"{sought(problem, name)} (", describe(problem, name).symbol, ")"


def _along(problem: Problem, name: Along) -> Inline:
    about = describe(problem, name)
    if name.role is Role.POSITION:
        return about.meaning
    if isinstance(name, AtSection):
        return *at_section_in_parts(problem, name), " (", about.symbol, ")"
    return f"{about.meaning} (", about.symbol, ") with its position" if name.role is Role.EXTREME else ")"


def _origin_of_x(problem: Problem) -> Iterator[Part]:
    """Where a section is placed by x, which the figure does not show."""
    sections = (name.section for name in problem.find_along if isinstance(name, AtSection))
    if any(not section.ends and not section.node for section in sections):
        node, point = next(iter(problem.nodes.items()))
        if point.x:
            yield from (" Here ", Letter("x"), " = ", given(None, point.x, LENGTH), f" at {joints_in_words([node])}.")
        else:
            yield from (" Measure ", Letter("x"), f" from {joints_in_words([node])}.")


def _results_wanted(problem: Problem) -> Iterator[Part]:
    wanted: list[Inline] = ["the reactions"]
    bars = sum(member.bar for member in problem.members.values())
    if bars:
        wanted.append("the bar forces" if bars > 1 else "the force in the bar")
    for name in problem.wanted:
        if name not in bars_asked(problem) and (name.role is not Role.REACTION or name.couple):
            wanted.append(_with_symbol(problem, name))
    yield from ("Find ", *listed_parts(wanted), ".")
    yield from _origin_of_x(problem)
    if bars < len(problem.members):
        yield " Draw the shear force and bending moment diagrams."
    yield from _limit_wanted(problem)


def _limit_wanted(problem: Problem) -> Iterator[Part]:
    if problem.kind == "beam" and (limit := problem.options.deflection_limit):
        yield from (" Compare the deflection with the limit of ", _limit(limit), ".")


def sought(problem: Problem, name: Name) -> str:
    """In the words of a question paper."""
    if name.node and name.role is Role.DISPLACEMENT:
        if (problem.kind, name.freedom) in (("beam", "y"), ("grid", "z")):
            return f"the deflection at {joints_in_words([name.node])}"
        if problem.plane and not name.couple:
            way = "horizontal" if name.axis == "x" else "vertical"
            return f"the {way} displacement of {joints_in_words([name.node])}"
        if problem.kind == "beam":
            return _slope(problem, name.node, name.far)
    return describe(problem, name).meaning


def _slope(problem: Problem, node: str, far: str | None) -> str:
    if not far or len(problem.members_at[node]) == 1:
        return f"the slope at {joints_in_words([node])}"
    side = "left" if problem.number(problem.nodes[far].x - problem.nodes[node].x) < 0 else "right"
    return f"the slope just {side} of {joints_in_words([node])}"


def _limit(limit: Value) -> Expr:
    share = limit / Value.letter("span")
    if share.letters:
        return given(None, limit, LENGTH)
    return Letter("span") / given(None, 1 / share)
