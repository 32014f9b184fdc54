"""The cantilever method: the frame bends as one upright beam, whose fibres are its columns."""

from dataclasses import replace

from solutionbook.algebra import ONE, Value
from solutionbook.mechanics.building import Building, Storey
from solutionbook.methods.approximate.lateral import frame as lateral
from solutionbook.methods.approximate.lateral.frame import AXIAL, Frame, floor_name
from solutionbook.methods.approximate.lateral.joints import work_the_joints
from solutionbook.methods.approximate.lateral.results import close
from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Detail, Problem
from solutionbook.records import record
from solutionbook.trace import (
    Expr,
    Inline,
    Letter,
    Numbers,
    Quantity,
    Sigma,
    Table,
    Worksheet,
    add,
    expr,
    given,
    letters,
)
from solutionbook.trace.usual_slips import UsualSlip

MOST_NUMBERS_IN_A_CELL = 6  # past so many, the table gives a moment without its sum

Layout = tuple[tuple[Value, Value], ...]  # each column's x, and its relative area


@record
class _Section:
    """The columns of a storey, as the cross-section of a beam. Where their areas are equal, none is written."""

    centroid: Quantity
    areas: list[Expr]
    distances: list[Quantity]  # to the left of the centroid
    second_moment: Quantity


def objection(problem: Problem) -> str | None:
    if reason := lateral.objection(problem):
        return reason
    for storey in Building(problem).storeys:
        if len({column.member.EA is None for column in storey.columns}) > 1:
            return f"it weighs the columns by their areas, and only some of those under {floor_name(storey)} have one"
    return None


def solve(work: Worksheet) -> Frame:
    frame = Frame(work)
    assumption = (
        "The axial stress in a column is proportional to its distance from the centroid of the storey's columns."
    )
    lateral.state_assumptions(frame, [assumption])
    sections = _sections(frame)
    work.step("Axial forces in the columns")
    work.say(
        *worded(
            "Cut through the hinges of a storey's columns. The loads above have a moment $M$ about the centroid there, "
            "and only the axial forces resist it. They share it as the fibres of a beam do."
        )
    )
    with work.from_detail(Detail.FULL):
        work.state(
            *worded(
                "A column's stress is $k$$d$, so its force is $k$$A$$d$ and its moment about the centroid is {}. These "
                "moments add up to $k$$I$, which must equal $M$. So $k$ = $M$/$I$.",
                Letter("k") * Letter("A") * Letter("d") ** 2,
            )
        )
    rows: list[list[Inline]] = []
    for index, storey in enumerate(frame.building.storeys):
        with frame.storeys.working(index):
            moment, forces = _axial_forces(frame, storey, sections[storey])
        if not frame.storeys.is_shown(index):
            rows += _rows(storey, sections[storey], moment, forces)
    if rows:
        work.add(Table([_head(work.problem)], rows, "The other storeys", stub=2))
    work_the_joints(
        frame,
        "The vertical forces give the shear in the next beam, moments about the joint give the shear in the column "
        "below, and the horizontal forces give the beam's axial force.",
    )
    return frame


def _layout(problem: Problem, storey: Storey) -> Layout:
    areas = [column.member.EA or ONE for column in storey.columns]
    least = min(areas, key=problem.number)
    places = [problem.nodes[joint].x for joint in storey.joints]
    return tuple((x, (area / least).resolved()) for x, area in zip(places, areas, strict=True))


def _sections(frame: Frame) -> dict[Storey, _Section]:
    """Storeys with the same columns share one."""
    work = frame.work
    layouts = {storey: _layout(frame.problem, storey) for storey in frame.building.storeys}
    work.step("Centroid of the columns")
    areas = "The columns are taken to have equal areas, so each counts as 1. "
    if any(area != ONE for layout in layouts.values() for _, area in layout):
        areas = "A column's area $A$ is taken relative to the smallest in its storey. "
    work.state(
        *worded(
            f"{areas}Measure $x$ from the left column, and let $d$ be a column's distance to the left of the centroid."
        )
    )
    found: dict[Layout, _Section] = {}
    for storey, layout in layouts.items():
        if layout not in found:
            if len(set(layouts.values())) > 1:
                alike = [floor_name(other) for other in layouts if layouts[other] == layout]
                work.heading(f"The columns under floor {alike[0]}", ", and those like them" if alike[1:] else "")
            found[layout] = _section(work, storey, layout)
    return {storey: found[layout] for storey, layout in layouts.items()}


def _section(work: Worksheet, storey: Storey, layout: Layout) -> _Section:
    name, key = floor_name(storey), storey.joints[0]
    weighed = any(area != ONE for _, area in layout)
    areas = [given("A", area) if weighed else expr(1) for _, area in layout]
    places = [given("x", x - layout[0][0], LENGTH) for x, _ in layout]
    A, x, d = letters("A x d")
    centroid = work.line(
        f"xc_{key}",
        add(area * place for area, place in zip(areas[1:], places[1:], strict=True)) / _total_area(areas, weighed),
        LENGTH,
        f"the distance from {key} to the centroid of the columns under {name}",
        symbol="x_c",
        general=Sigma(A * x) / Sigma(A),
    )
    if weighed:
        work.claim(UsualSlip("You seem to have ignored the columns' areas.", {centroid: add(places) / len(places)}))
    else:
        work.claim(
            UsualSlip("You seem to have put the centroid at the middle of the width.", {centroid: places[-1] / 2})
        )
    distances = [
        work.define(
            f"d_{column.member.name}",
            centroid - place if place.value else centroid,
            LENGTH,
            f"the distance of {column.member.label} to the left of the centroid",
            symbol="d",
        )
        for column, place in zip(storey.columns, places, strict=True)
    ]
    rows: list[list[Inline]] = [[with_unit(work.problem, x, LENGTH), *places]]
    rows += [[A, *areas]] if weighed else []
    rows.append([with_unit(work.problem, d, LENGTH), *distances])
    work.add(Table([["column", *(column.member.label for column in storey.columns)]], rows, formulas=True))
    second_moment = work.line(
        f"I_{key}",
        add(area * distance**2 for area, distance in zip(areas, distances, strict=True) if distance.value),
        LENGTH**2,
        f"the second moment of the relative areas of the columns under {name}",
        symbol="I",
        general=Sigma(A * d**2),
    )
    return _Section(centroid, areas, distances, second_moment)


def _total_area(areas: list[Expr], weighed: bool) -> Expr:
    return add(areas) if weighed else given(None, len(areas))


def _axial_forces(frame: Frame, storey: Storey, section: _Section) -> tuple[Quantity, list[Quantity]]:
    work, problem, name = frame.work, frame.problem, floor_name(storey)
    first = storey.columns[0]
    body = replace(frame.body_above(storey), centroid=problem.nodes[first.top].x + section.centroid.value)
    work.figure(body, f"Above the hinges of the columns under floor {name}, with their centroid")

    def about(level: Value) -> Expr:
        loads = frame.loads_above(storey)
        return add(load * given(None, problem.nodes[joint].y - level, LENGTH) for joint, load in loads)

    moment = work.line(
        f"Mo_{first.top}",
        about(frame.building.hinge_level(first)),
        MOMENT,
        f"the clockwise moment of the loads about the hinges under {name}",
        symbol="M",
        lead=f"Under floor {name}:",
    )
    if not first.pinned:
        hint = "You seem to have taken moments about the feet of the columns. Take them about the hinges."
        work.claim(UsualSlip(hint, {moment: about(problem.nodes[first.foot].y)}))
    forces = [
        frame.found(AXIAL, column.member, moment * area * distance / section.second_moment)
        for column, area, distance in zip(storey.columns, section.areas, section.distances, strict=True)
    ]
    return moment, forces


def _head(problem: Problem) -> list[Inline]:
    columns = (("M", MOMENT), ("I", LENGTH**2), ("d", LENGTH), ("N", FORCE))
    return ["under floor", "column", *(with_unit(problem, Letter(base), unit) for base, unit in columns)]


def _rows(storey: Storey, section: _Section, moment: Quantity, forces: list[Quantity]) -> list[list[Inline]]:
    rows: list[list[Inline]] = [
        ["", column.member.label, "", "", distance, force]
        for column, distance, force in zip(storey.columns, section.distances, forces, strict=True)
    ]
    worked: Inline = moment
    if moment.formula and len(list(moment.formula.leaves())) <= MOST_NUMBERS_IN_A_CELL:
        worked = Numbers(moment.formula), " = ", moment
    rows[0][:4] = floor_name(storey), rows[0][1], worked, section.second_moment
    return rows


METHOD = Method(
    title="Cantilever method",
    objection=objection,
    solve=solve,
    close=close,
    verifier="plane_sections",
    gives=Gives.OWN_RESULTS,
    task=lambda problem: lateral.TASK,
)
