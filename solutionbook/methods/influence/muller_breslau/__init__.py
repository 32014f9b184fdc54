"""The Müller-Breslau principle: release a force, give it a unit displacement, and the displaced shape is its line."""

from dataclasses import replace

from solutionbook.mechanics.actions import structure_of
from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.influence.lines.fixed_loads import load_positions
from solutionbook.methods.influence.lines.line import Line, Piece
from solutionbook.methods.influence.lines.path import Path, unloaded
from solutionbook.methods.influence.lines.scope import FORCES, LIMITS, objection, objects_late, task
from solutionbook.methods.influence.lines.showing import (
    caption_of,
    drawing_of,
    found_line,
    structure_above,
    tabulate,
    title_for,
)
from solutionbook.methods.influence.lines.steps import close, explain_the_brackets
from solutionbook.methods.influence.lines.target import Target, responses_of, target_of
from solutionbook.methods.influence.muller_breslau.mechanism import Mechanism, mechanism_of
from solutionbook.methods.influence.muller_breslau.patterns import pattern_panels
from solutionbook.methods.influence.muller_breslau.release import Release, release_of
from solutionbook.methods.influence.muller_breslau.similar_triangles import SimilarTriangles
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.statics.degree import state_and_explain
from solutionbook.problem.influence import Response
from solutionbook.trace import Figure, Panel, Worksheet, expr, given
from solutionbook.trace.naming import describe

PRINCIPLE = (
    "Release a force, and give the structure a unit displacement along it. By virtual work, the force under a unit "
    "load then equals the rise of the point where that load stands. So the displaced shape is the influence line."
)


def solve(work: Worksheet) -> list[Line]:
    lines: list[Line] = []
    for response in responses_of(work.problem):
        work.step(f"Release {title_for(work.problem, response)}")
        if not lines:
            work.say(PRINCIPLE)
        lines.append(_line(work, response, first_curved=not any(line.curved for line in lines)))
    explain_the_brackets(work)
    return lines


def _line(work: Worksheet, response: Response, first_curved: bool) -> Line:
    problem = unloaded(work.problem)
    path, target = Path(problem), target_of(structure_of(problem), response)
    if target.force is None or not target.factor:
        work.state("The structure carries no such force there, wherever the load stands.")
        line = found_line(work, path, target, [Piece(path.start, path.stop, expr(0), expr(0))], lambda load: expr(0))
    else:
        release = release_of(problem, target)
        if mechanism := mechanism_of(release.structure, release.action, release.factor):
            line = _by_a_mechanism(work, path, target, release, mechanism)
        else:
            line = _by_an_elastic_curve(work, path, target, release, first_curved)
    tabulate(line, path, load_positions(path, work.problem))
    above = [Panel(structure_above(line))] if problem.kind == "beam" else []  # any other has just been drawn
    panels = [*above, Panel(drawing_of(line, path), caption_of(line)), *pattern_panels(line, path)]
    work.add(Figure(panels, stacked=True))
    return line


def _by_a_mechanism(work: Worksheet, path: Path, target: Target, release: Release, mechanism: Mechanism) -> Line:
    removal, displacement = release.in_words()
    state_and_explain(
        work, [f"{removal}, and {displacement}."], "This is a mechanism, so its parts move without bending."
    )
    _draw_the_mechanism(work, target.response, release, mechanism)
    pieces = SimilarTriangles(work, target.response, release, mechanism).pieces()
    return found_line(work, path, target, pieces, lambda load: given(None, mechanism.against(load)))


def _draw_the_mechanism(work: Worksheet, response: Response, release: Release, mechanism: Mechanism) -> None:
    """The arrows show the response in its positive sense."""
    action, symbol = release.action, describe(work.problem, response).symbol
    scratch = Worksheet(release.problem)
    sketch = Released(scratch, [action]).sketch({action: symbol}, loaded=False)
    if work.problem.number(release.factor) < 0:
        sketch = replace(sketch, arrows=[replace(arrow, direction=-arrow.direction) for arrow in sketch.arrows])
    work.figure(replace(sketch, displaced=mechanism.shape()), "The release, and the displaced shape")


def _by_an_elastic_curve(work: Worksheet, path: Path, target: Target, release: Release, first: bool) -> Line:
    from solutionbook.methods.influence.muller_breslau.elastic_shape import ElasticShape

    work.state(f"{release.in_words()[0]}.")
    shape = ElasticShape(work, target.response, release, first)
    work.step(f"Influence line for {title_for(work.problem, target.response)}")
    return found_line(work, path, target, shape.pieces(), shape.joint_effect)


METHOD = Method(
    title="Müller-Breslau principle",
    objection=objection,
    solve=solve,
    close=close,
    verifier="influence",
    loads=FORCES,
    limits=LIMITS,
    objects_late=objects_late,
    gives=Gives.OWN_RESULTS,
    task=task,
)
