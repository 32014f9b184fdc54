"""A beam's loads and reactions as terms of one bending moment, and the loading that those terms describe."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from solutionbook.algebra import ZERO, Value, total
from solutionbook.algebra.calculus import at, coefficients
from solutionbook.algebra.vector import AXES
from solutionbook.methods.deflections.double_integration.terms import Rank, Term, load_term
from solutionbook.methods.shared.area_method.beam_axis import Beam
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.problem.loads import Abscissa, Distributed, Load, NodeLoad, PointLoad, PolynomialLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.trace import Expr, given


def start_of(beam: Beam, member: Member) -> Value:
    return beam.nodes[member.start].x


def reaction_terms(beam: Beam, sizes: Mapping[Restraint, Expr | Unknown]) -> Iterator[Term]:
    """An upward force sags the beam to its right, and a counterclockwise couple hogs it."""
    for restraint, size in sizes.items():
        x = beam.nodes[restraint.node].x
        if restraint.couple:
            yield Term(-beam.problem.sense, size, x, 0)
        else:
            sign = 1 if beam.problem.number(restraint.direction.y) > 0 else -1
            yield Term(sign, size, x, 1, share=restraint.direction.y * sign)


def point_terms(beam: Beam) -> Iterator[Term]:
    problem = beam.problem
    for load in (load for load in problem.forces if isinstance(load, NodeLoad | PointLoad)):
        size = load.size * (-load.direction.z if load.couple else load.direction.y)
        if size:
            x, rank = _place(beam, load)
            sign = -1 if problem.number(size) < 0 else 1
            yield Term(sign, given(None, size * sign), x, 0 if load.couple else 1, rank=rank)


def _place(beam: Beam, load: NodeLoad | PointLoad) -> tuple[Value, Rank]:
    if isinstance(load, NodeLoad):
        return beam.nodes[load.node].x, Rank.JOINT
    member = beam.problem.members[load.member]
    return start_of(beam, member) + load.at, Rank.LEFT_END if load.at else Rank.RIGHT_END


class Onsets:
    """The distributed loads, as loads that each begin somewhere and run on to the right end."""

    def __init__(self, beam: Beam) -> None:
        self.beam, self.problem = beam, beam.problem
        changes: dict[Value, list[Value]] = {}
        self.ends: set[Value] = set()  # where a load stops
        for member in self.problem.members.values():
            for load in self.problem.distributed_on(member):
                first, last = (start_of(beam, member) + edge for edge in load.positions)
                upward = self._upward(load, start_of(beam, member))
                changes.setdefault(first, []).append(upward)
                changes.setdefault(last, []).append(-upward)
                self.ends.add(last)
        summed = {x: total(changes[x]) for x in sorted(changes, key=self.problem.number) if x != beam.last.x}
        self.intensities = {x: upward for x, upward in summed.items() if upward}  # each a function of x
        self.terms = list(self._terms())  # of the bending moment

    def _upward(self, load: Distributed, origin: Value) -> Value:
        return load.intensity(self.problem.x - origin) * load.direction.y * load.projection

    @property
    def cancelled_at(self) -> list[Value]:
        """Where a load stops short of the right end, and no like load takes over."""
        return [x for x in self.intensities if x in self.ends]

    def _terms(self) -> Iterator[Term]:
        for start, upward in self.intensities.items():
            for power, size in enumerate(coefficients(at(upward, self.problem.x + start))):
                if size:
                    yield load_term(self.problem, size, start, power)

    def as_loads(self) -> Problem:
        """The beam under these and its point loads."""
        loads: list[Load] = [load for load in self.problem.forces if not isinstance(load, Distributed)]
        for start, upward in self.intensities.items():
            for member in self.problem.members.values():
                origin = start_of(self.beam, member)
                if self.problem.number(origin + member.length - start) > 0:
                    loads.append(self._on(member, max(start - origin, ZERO, key=self.problem.number), upward, start))
        return replace(self.problem, loads=tuple(replace(load, case="") for load in loads))  # no longer by case

    def _on(self, member: Member, begin: Value, upward: Value, start: Value) -> Distributed:
        """It points the way that most of it acts."""
        problem, origin = self.problem, start_of(self.beam, member)
        way = 1 if problem.number(at(upward, (start + self.beam.last.x) / 2)) > 0 else -1
        intensity = at(upward, problem.x + origin) * way
        if len(coefficients(intensity)) > 2:
            sizes, abscissa = tuple(coefficients(intensity)), Abscissa(self.beam.first.name, ZERO, origin, True)
            return PolynomialLoad(member.name, begin, member.length, sizes, AXES["y"] * way, abscissa=abscissa)
        ends = at(intensity, begin), at(intensity, member.length)
        return SpreadLoad(member.name, begin, member.length, ends, AXES["y"] * way)
