"""The worst that a moving load can do: to each quantity that is named, and anywhere along a beam."""

from collections.abc import Iterator

from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.influence.lines.by_statics import ByStatics
from solutionbook.methods.influence.lines.fixed_loads import objection_to_loads
from solutionbook.methods.influence.lines.path import asked
from solutionbook.methods.influence.lines.scope import (
    FORCES,
    LIMITS,
    objects_late,
    responses_in_words,
    where_it_travels,
)
from solutionbook.methods.influence.lines.showing import title_for
from solutionbook.methods.influence.lines.steps import line_step
from solutionbook.methods.influence.lines.target import responses_of
from solutionbook.methods.influence.moving_load.absolute import ABSOLUTE, absolute_extreme
from solutionbook.methods.influence.moving_load.envelopes import draw_envelopes
from solutionbook.methods.influence.moving_load.every_section import EverySection
from solutionbook.methods.influence.moving_load.extremes import Extremes
from solutionbook.methods.influence.moving_load.simple_span import GREATEST, uniform_intensity
from solutionbook.methods.influence.moving_load.train import moving_of
from solutionbook.methods.shared.writing.prose import counted, listed, listed_parts
from solutionbook.problem.along import Overall
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH
from solutionbook.problem.influence import Response
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import Part, Worksheet, given
from solutionbook.trace.drawings.influence import TrainDrawing

MOST_MEMBERS = 30  # of a beam, whose envelopes take every section


@record
class Worked:
    route: ByStatics
    extremes: dict[Response, Extremes]


def objection(problem: Problem) -> str | None:
    if not problem.influence or not problem.influence.moving:
        return "the file has no `moving` load"
    return objection_to_loads(problem)


def _too_long(problem: Problem) -> str | None:
    if problem.kind == "beam" and len(problem.members) > MOST_MEMBERS:
        return f"it takes a beam of up to {MOST_MEMBERS} members, and there are {len(problem.members)}"
    return None


def solve(work: Worksheet) -> Worked:
    responses = responses_of(work.problem)
    _draw_the_train(work)
    route, found = ByStatics(work, responses), {}
    for response in responses:
        line = line_step(route, response)
        work.step(f"Extremes of {title_for(work.problem, response)}")
        extremes = found[response] = Extremes(line, route.path)
        work.answer(*extremes.worst(1), *extremes.worst(-1))
        extremes.say_whether_it_reverses()
    return Worked(route, found)


def _draw_the_train(work: Worksheet) -> None:
    """A figure numbers the axles, since the question's own has only the structure."""
    moving = moving_of(work.problem)
    if len(moving.axles) > 1:
        work.step("The train")
        work.say(
            "Number the axles from the left.",
            " Each keeps its number when the train is turned." if moving.may_turn else "",
        )
        units = work.problem.units
        caption = () if work.problem.symbols else f"The axles, with loads in {units.force} and gaps in {units.length}"
        work.figure(TrainDrawing(moving.axles, moving.gaps), caption)


def close(work: Worksheet, worked: Worked) -> None:
    if work.problem.kind != "beam":
        return
    sections = EverySection(worked.route)
    for name in _absolute_extremes(work.problem):
        work.answer(*absolute_extreme(worked.route, sections, name, worked.extremes))
    draw_envelopes(work, sections)


def _absolute_extremes(problem: Problem) -> list[Overall]:
    """Those in `find`. The greatest moment comes unasked where nothing else is asked, or where it is quickly found."""
    if problem.kind != "beam":
        return []
    names = [name for name in ABSOLUTE if name in problem.find_along]
    if not (names or asked(problem).responses) or (GREATEST not in names and uniform_intensity(problem) is not None):
        return [GREATEST, *names]
    return names


def _the_load(problem: Problem) -> Iterator[Part]:
    moving = moving_of(problem)
    if len(moving.axles) == 1:
        yield from ("A load of ", given(None, moving.axles[0], FORCE), " moves across. ")
    elif moving.axles:
        yield f"A train of {counted(len(moving.axles), 'axle')} moves across. From left to right they carry "
        yield from listed_parts([given(None, axle, FORCE) for axle in moving.axles])
        yield ", and the gap between them is " if len(moving.gaps) == 1 else ", and the gaps between them are "
        yield from listed_parts([given(None, gap, LENGTH) for gap in moving.gaps])
        yield ". It may face either way. " if moving.reversible else ". "
    if moving.udl and moving.length:
        yield from ("A load of ", given(None, moving.udl, INTENSITY), ", ", given(None, moving.length, LENGTH))
        yield " long, moves across. "
    elif moving.udl:
        yield from ("A live load of ", given(None, moving.udl, INTENSITY), " may cover any parts of the length. ")


def task(problem: Problem) -> tuple[Part, ...]:
    parts = [*_the_load(problem), *where_it_travels(problem)]
    if asked(problem).responses:
        parts += ["Find the largest and smallest values of ", *responses_in_words(problem), ". "]
    if names := _absolute_extremes(problem):
        parts.append(f"Find the {listed(ABSOLUTE[name][0].lower() for name in names)}. ")
    if problem.kind == "beam":
        parts.append("Draw the envelopes of bending moment and shear force.")
    return tuple(parts)


METHOD = Method(
    title="Moving loads",
    objection=objection,
    solve=solve,
    close=close,
    verifier="moving_load",
    loads=FORCES,
    limits=(*LIMITS, _too_long),
    objects_late=objects_late,
    gives=Gives.OWN_RESULTS,
    task=task,
)
