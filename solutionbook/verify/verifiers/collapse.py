"""Checks a collapse load by both bounds, in floats.

Each mechanism on the page must be able to move, and its work equation must give its factor. The moments at collapse
must balance the factored loads, and nowhere exceed Mp. A factor that passes both ways is the true one.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import isclose

import numpy as np

from solutionbook.algebra import calculus
from solutionbook.problem.model import Member, Problem
from solutionbook.trace import Check, Solution, Text
from solutionbook.trace.collapse import LowerBound, PlasticHinge, UpperBound
from solutionbook.trace.drawings.common import Diagram
from solutionbook.trace.solution import Evidence
from solutionbook.verify.independent.loading import Array, Loading, Term, floats, integral, node_loads, turning_points
from solutionbook.verify.page.reading import drawings_in
from solutionbook.verify.wording import independent_check, summary, with_letters

SAME = 1e-6
IN_PLANE = [0, 1, 5]  # of six components


def verify(solution: Solution) -> Iterator[Check]:
    problem, factor = solution.problem, solution.numbers["load_factor"]
    frame, mechanisms = _Frame(problem), solution.claimed(UpperBound)
    faults = [fault for claim in mechanisms for fault in _upper_bound_faults(frame, claim)]
    if not any(isclose(problem.number(claim.factor.value), factor, rel_tol=SAME) for claim in mechanisms):
        faults.append("no mechanism has the load factor")
    sentence = (
        f"Upper bound: separate code{with_letters(problem)} found that each mechanism can move, and that its work "
        "equation gives its factor."
    )
    yield independent_check(len(mechanisms), faults, sentence)
    (claim,) = solution.claimed(LowerBound)
    field = _Field(frame, factor, claim.end_moments)
    faults = [*field.balance_faults(solution.numbers), *field.strength_faults(), *_named_faults(solution, field)]
    faults += _diagram_faults(solution, field)
    sentence = (
        "Lower bound: at the same factor, the moments at collapse balance every joint and member, and nowhere exceed "
        "the plastic moment."
    )
    yield Check("lower bound", not faults, (Text((sentence,)),), summary(faults), Evidence.INDEPENDENT)


class _Frame:
    """Each node has three places in a vector: x, y and a counterclockwise turn."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.size = problem, 3 * len(problem.nodes)
        self.places = {node: slice(3 * index, 3 * index + 3) for index, node in enumerate(problem.nodes)}
        self.loading = {member: Loading.of(problem, member) for member in problem.members.values()}
        self.span = max(loading.length for loading in self.loading.values())
        self.at_nodes = np.concatenate([node_loads(problem, node)[IN_PLANE] for node in problem.nodes])
        self.supports = {r.name: self.at(r.node, floats(problem, r.direction)) for r in problem.restraints}

    def at(self, node: str, components: Array | Sequence[float]) -> Array:
        vector = np.zeros(self.size)
        vector[self.places[node]] = components
        return vector

    def apart(self, member: Member, axis: int) -> Array:
        """How far its end moves past its start, along one of its own axes."""
        direction = self.loading[member].axes[axis]
        return self.at(member.end, direction) - self.at(member.start, direction)

    def strength(self, name: str) -> float:
        strength = self.problem.members[name].Mp
        return self.problem.number(strength) if strength else 0.0


def _upper_bound_faults(frame: _Frame, claim: UpperBound) -> Iterator[str]:
    on = {m: [hinge for hinge in claim.hinges if hinge.member == m.name] for m in frame.loading}
    movement = _movement(frame, on)
    if movement is None:
        yield f"the hinges of {claim.factor.name} cannot turn as stated"
        return
    done = frame.at_nodes @ movement + sum(_work_on(frame, member, on[member], movement) for member in on)
    absorbed = sum(frame.strength(hinge.member) * abs(hinge.rotation) for hinge in claim.hinges)
    if not isclose(frame.problem.number(claim.factor.value) * done, absorbed, rel_tol=SAME):
        yield f"the work equation does not give {claim.factor.name}"


def _movement(frame: _Frame, on: Mapping[Member, Sequence[PlasticHinge]]) -> Array | None:
    """The movement of the nodes that these rotations bring, or None if members would have to bend or stretch."""
    rows, right = list(frame.supports.values()), [0.0] * len(frame.supports)
    for member, hinges in on.items():
        length = frame.loading[member].length
        rows.append(frame.apart(member, 0))
        right.append(0.0)
        # Walking from either end, the joint's turn and the hinges on the way must account for the other end's offset.
        for node, sign, origin in ((member.start, 1, length), (member.end, -1, 0.0)):
            if not member.bar and node not in member.hinges:
                rows.append(frame.apart(member, 1) - frame.at(node, (0, 0, length)))
                right.append(sign * sum(hinge.rotation * abs(origin - hinge.at) for hinge in hinges))
    units = np.tile([1.0, 1.0, 1 / frame.span], len(frame.places))
    matrix = np.array(rows) * units
    scales = np.abs(matrix).max(axis=1)
    found = np.linalg.lstsq(matrix / scales[:, None], right / scales, rcond=None)[0]
    largest = max(abs(hinge.rotation) for hinges in on.values() for hinge in hinges) * frame.span
    return found * units if np.abs((matrix @ found - right) / scales).max() <= SAME * largest else None


def _work_on(frame: _Frame, member: Member, hinges: Sequence[PlasticHinge], movement: Array) -> float:
    """The member moves with its start, turns about it, and then swings at each hinge."""
    loading = frame.loading[member]
    length, (along, across) = loading.length, loading.terms[:2]
    start = loading.axes[:2, :2] @ movement[frame.places[member.start]][:2]
    slope = (frame.apart(member, 1) @ movement - sum(h.rotation * (length - h.at) for h in hinges)) / length

    def moment_beyond(at: float, side: int) -> float:
        """Counterclockwise, of the loads past a section and about it."""
        whole = integral(across, length) * (length - at) - integral(across, length, 1)
        before = [term for term in across if side > 0 or abs(term.at - at) > 1e-12 * length]
        return whole + integral(before, at + 1e-12 * length, 1)

    done = start[0] * integral(along, length) + start[1] * integral(across, length) + slope * moment_beyond(0.0, -1)
    return float(done + sum(hinge.rotation * moment_beyond(hinge.at, hinge.side) for hinge in hinges))


class _Field:
    """The moments along each member, from its two end moments and its factored loads."""

    def __init__(self, frame: _Frame, factor: float, ends: Mapping[str, tuple[float, float]]) -> None:
        self.frame, self.problem, self.factor, self.ends = frame, frame.problem, factor, ends
        self.scale = max(frame.strength(name) for name in ends)
        self.terms: dict[str, list[Term]] = {}
        for name, (first, last) in ends.items():
            loading = frame.loading[self.problem.members[name]]
            loads = [term._replace(size=term.size * factor) for term in loading.terms[1]]
            shear = (last - first - integral(loads, loading.length, 1)) / loading.length
            self.terms[name] = [Term(shear, 0.0, 0), Term(first, 0.0, -1), *loads]

    def peaks(self, name: str) -> list[tuple[float, float]]:
        return turning_points(self.terms[name], self.frame.loading[self.problem.members[name]].length, 1)

    def strength_faults(self) -> Iterator[str]:
        for name, member in self.problem.members.items():
            if member.bar:
                continue
            moments = [*self.ends[name], *(moment for _, moment in self.peaks(name))]
            if not max(map(abs, moments)) <= self.frame.strength(name) * (1 + SAME):
                yield f"the moment in {name} exceeds Mp"
            for node, moment in zip(member.nodes, self.ends[name], strict=True):
                if node in member.hinges and abs(moment) > SAME * self.scale:
                    yield f"the hinge in {name} at {node} carries a moment"

    def balance_faults(self, values: Mapping[str, float]) -> Iterator[str]:
        """Axial forces, and reactions that have no name, take whatever values balance the joints best."""
        frame = self.frame
        left = frame.at_nodes * self.factor + sum(self._on_joints(self.problem.members[name]) for name in self.ends)
        left += sum(values[name] * way for name, way in frame.supports.items() if name in values)
        free = [frame.apart(member, 0) for member in frame.loading]
        free += [way for name, way in frame.supports.items() if name not in values]
        left -= np.array(free).T @ np.linalg.lstsq(np.array(free).T, left, rcond=None)[0]
        for node, place in frame.places.items():
            if not np.abs(left[place] * (frame.span, frame.span, 1)).max() <= 10 * SAME * self.scale:
                yield f"joint {node} is out of balance"

    def _on_joints(self, member: Member) -> Array:
        loading, terms = self.frame.loading[member], self.terms[member.name]
        (along, across, turn), (first, last) = loading.axes, self.ends[member.name]
        pulled = self.factor * integral(loading.terms[0], loading.length)
        on_start = self.frame.at(member.start, pulled * along - terms[0].size * across + first * turn)
        return on_start + self.frame.at(member.end, integral(terms, loading.length) * across - last * turn)


def _named_faults(solution: Solution, field: _Field) -> Iterator[str]:
    problem, values = solution.problem, solution.numbers
    for name, ends in field.ends.items():
        member = problem.members[name]
        length, strength = problem.number(member.length), field.frame.strength(name)
        for node, moment, sign in zip(member.nodes, ends, (-1, 1), strict=True):
            where = member.name_from(node)
            if (
                abs(values.get(f"M_{where}", sign * problem.sense * moment) * sign * problem.sense - moment)
                > SAME * strength
            ):
                yield f"M_{where} is not the moment at collapse"
            if (distance := values.get(f"hinge_{where}")) is not None:
                at = distance if node == member.start else length - distance
                sides = (integral(field.terms[name], at + step * length, 1) for step in (-1e-9, 1e-9))
                if max(map(abs, sides)) < strength * (1 - SAME):
                    yield f"the moment at hinge_{where} is not Mp"
    if needed := solution.values.get("Mp_needed"):
        factor = solution.values["load_factor"].value
        strengths = (member.Mp for member in problem.members.values() if member.Mp)
        sample = {**problem.sample, **{letter: values["Mp_needed"] for each in strengths for letter in each.letters}}
        if not isclose(factor.number(sample), 1, rel_tol=SAME):
            yield f"{needed.name} does not make the load factor one"


def _diagram_faults(solution: Solution, field: _Field) -> Iterator[str]:
    number = solution.problem.number
    for diagram in drawings_in(solution, Diagram):
        for name, stretches in diagram.stretches.items():
            for stretch in stretches:
                sizes = [number(size) for size in calculus.coefficients(stretch.function)]
                places = np.linspace(number(stretch.start), number(stretch.stop), 6)[1:-1].tolist()
                gaps = (calculus.value_at(sizes, x) - integral(field.terms[name], x, 1) for x in places)
                if max(map(abs, gaps)) > SAME * field.scale:
                    yield f"the diagram of {name} is not the moment at collapse"
