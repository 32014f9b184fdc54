"""Which problems the methods of this family take, and how their questions read."""

from collections.abc import Iterator

from solutionbook.methods.influence.lines.fixed_loads import objection_to_loads
from solutionbook.methods.influence.lines.path import asked
from solutionbook.methods.influence.lines.showing import title_for
from solutionbook.methods.limits import most_redundants
from solutionbook.methods.shared.writing.prose import abridged, agreeing, listed_parts
from solutionbook.problem.along import AtSection
from solutionbook.problem.loads import Load, NodeLoad, PointLoad, PolynomialLoad, SpreadLoad
from solutionbook.problem.model import Problem
from solutionbook.trace import Inline, Letter, Part
from solutionbook.trace.naming import at_section_in_parts, describe

FORCES: tuple[type[Load], ...] = (NodeLoad, PointLoad, SpreadLoad, PolynomialLoad)
LIMITS = (most_redundants(12),)


def objection(problem: Problem) -> str | None:
    if not problem.influence or not problem.influence.responses:
        return "the file names no quantity under `influence`"
    return objection_to_loads(problem)


def objects_late(problem: Problem) -> bool:
    """Only the working shows whether an axial force is undecided, or a position has no short form in letters."""
    return ("x" in problem.freedoms and problem.kind != "truss") or bool(problem.symbols)


def responses_in_words(problem: Problem) -> tuple[Part, ...]:
    named: list[Inline] = []
    for response in asked(problem).responses:
        symbol = describe(problem, response).symbol
        if isinstance(response, AtSection):
            named.append((*at_section_in_parts(problem, response), " (", symbol, ")"))
        else:
            named.append((f"{title_for(problem, response)} (", symbol, ")"))
    return listed_parts(named)


def where_it_travels(problem: Problem) -> Iterator[Part]:
    deck = asked(problem).deck
    if asked(problem).floor_beams:
        yield f"The load travels on stringers, and reaches the structure through floor beams at {abridged(deck)}. "
    elif problem.kind != "beam":
        yield f"The load travels from {deck[0]} to {deck[-1]}. "
    if problem.kind != "beam" or problem.nodes[deck[0]].x:
        yield from ("Positions are given by ", Letter("x"), ", which is ", problem.nodes[deck[0]].x, f" at {deck[0]}. ")


def task(problem: Problem) -> tuple[Part, ...]:
    responses = asked(problem).responses
    lines = agreeing(responses, "line", "lines")
    parts = [*where_it_travels(problem), f"Draw the influence {lines} for ", *responses_in_words(problem), "."]
    if problem.loads:
        parts.append(agreeing(responses, " Use it to find its value", " Use them to find these values"))
        parts.append(" under the loads shown.")
    return tuple(parts)
