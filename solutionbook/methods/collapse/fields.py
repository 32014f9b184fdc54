"""Every set of bending moments that is in equilibrium with the factored loads, in floats.

A field is a vector: the load factor over `factor_unit`, and then the redundant moments.
"""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from solutionbook.algebra.calculus import float_roots, value_at
from solutionbook.methods.collapse.linkage import Linkage, Row
from solutionbook.methods.collapse.simplex import Array
from solutionbook.methods.collapse.sites import Site, Sites
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member
from solutionbook.trace.printing.numbers import floats

NEGLIGIBLE = 1e-8  # in a matrix whose entries are about one


def null_space(matrix: Array) -> Array:
    """Orthonormal columns."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, sizes, right = np.linalg.svd(matrix)
    return right[int((sizes > NEGLIGIBLE).sum()) :].T


def rank(matrix: Array) -> int:
    return int(matrix.shape[1] - null_space(matrix).shape[1])


class Fields:
    def __init__(self, sites: Sites, linkage: Linkage) -> None:
        self.sites, self.linkage, self.problem = sites, linkage, sites.problem
        number = self.problem.number
        self.lengths = {member: number(member.length) for member in self.problem.members.values()}
        self.strengths = {site: number(site.strength) for site in sites.all}
        self.positions = {site: number(site.at) for site in sites.all}
        self.limits = {s: (number(s.segment.start), number(s.segment.stop)) for s in sites.all if s.segment}
        self._free = {site: floats(site.free, self.problem.sample) for site in sites.all}
        self.moment_unit = max(self.strengths.values(), default=1.0)
        by_loads, by_redundants, load_size = self._end_moments()
        self.redundants = int(by_redundants.shape[1])
        self.factor_unit = 1.0
        self._ends = dict(
            zip(linkage.kinks, np.column_stack([by_loads, by_redundants * self.moment_unit]), strict=True)
        )
        largest = max((abs(self.row(site)[0]) * self.strengths[site] for site in sites.all), default=0.0)
        if largest <= NEGLIGIBLE * load_size:
            raise DoesNotApply("the loads are carried without bending, so no mechanism of hinges can form")
        self.factor_unit = self.moment_unit / largest
        for row in self._ends.values():
            row[0] *= self.factor_unit

    def at_end(self, member: Member, node: str) -> Array:
        """What multiplies a field to give the sagging moment at a member's end."""
        row: Array = self._ends.get((member, node), np.zeros(1 + self.redundants))
        return row

    def row(self, site: Site, at: float | None = None) -> Array:
        """What multiplies a field to give the moment at a site, as a share of its plastic moment."""
        member, at = site.member, self.positions[site] if at is None else at
        share = at / self.lengths[member]
        row = (1 - share) * self.at_end(member, member.start) + share * self.at_end(member, member.end)
        row[0] += self.factor_unit * value_at(self._free[site], at)
        return row / self.strengths[site]

    def peak(self, site: Site, field: Array) -> float:
        """Where the moment bulges furthest, within the segment of a site under a spread load."""
        assert site.segment
        member, (start, stop) = site.member, self.limits[site]
        slope = [power * size * self.factor_unit * field[0] for power, size in enumerate(self._free[site])][1:]
        rise = (self.at_end(member, member.end) - self.at_end(member, member.start)) @ field
        slope[0] += rise / self.lengths[member]
        if value_at(slope, start) * site.segment.bulge <= 0:
            return start
        if value_at(slope, stop) * site.segment.bulge >= 0:
            return stop
        if len(slope) == 2:
            return float(-slope[0] / slope[1])
        nearer = min((start, stop), key=lambda edge: abs(value_at(slope, edge)))
        return float(next(iter(float_roots(slope, start, stop)), nearer))

    def redundant_part(self, rows: Sequence[Array]) -> Array:
        return np.array(rows).reshape(len(rows), 1 + self.redundants)[:, 1:]

    def _end_moments(self) -> tuple[Array, Array, float]:
        """One set that balances the loads, a basis of those that balance nothing, and the size of the loads' moments.

        By virtual work, the equations of equilibrium are the transpose of the conditions on a movement.
        """
        linkage, span = self.linkage, max(self.lengths.values())
        units = np.array([1.0 if isinstance(key, tuple) and key[1] == "rz" else span for key in linkage.freedoms])
        kinks = self._matrix(linkage.kinks.values()) * units
        held = self._matrix([*linkage.lengths, *linkage.supports.values()]) * units
        ways = null_space(held / np.abs(held).max(axis=1, keepdims=True))
        work = self._loads_at_nodes()
        loads = np.array([work.get(key, 0.0) for key in linkage.freedoms]) * units
        equations = (kinks @ ways).T
        by_loads = np.linalg.lstsq(equations, ways.T @ loads, rcond=None)[0] if equations.size else np.zeros(len(kinks))
        return by_loads, null_space(equations), float(np.abs(loads).max())

    def _matrix(self, rows: Iterable[Row]) -> Array:
        columns = {key: index for index, key in enumerate(self.linkage.freedoms)}
        rows = list(rows)
        matrix = np.zeros((len(rows), len(columns)))
        for index, row in enumerate(rows):
            for key, size in row.items():
                matrix[index, columns[key]] = self.problem.number(size)
        return matrix

    def _loads_at_nodes(self) -> dict[Hashable, float]:
        """With each member's loads passed to its ends, as by a simple span."""
        problem, found = self.problem, dict[Hashable, float]()
        for load in problem.forces:
            x, y, z = load.direction.numbers(problem.sample)
            for resultant in load.resultants():
                shares: dict[Hashable, float]
                if isinstance(load, NodeLoad):
                    shares = {(load.node, "x"): x, (load.node, "y"): y, (load.node, "rz"): z}
                elif load.couple:
                    chord = self.linkage.chord(problem.members[load.member])
                    shares = {key: z * problem.number(size) for key, size in chord.items()}
                else:
                    member = problem.members[load.member]
                    far = problem.number(resultant.at) / self.lengths[member]
                    ends = zip(member.nodes, (1 - far, far), strict=True)
                    shares = {(node, axis): part * size for node, part in ends for axis, size in (("x", x), ("y", y))}
                for key, share in shares.items():
                    found[key] = found.get(key, 0.0) + share * problem.number(resultant.size)
        return found
