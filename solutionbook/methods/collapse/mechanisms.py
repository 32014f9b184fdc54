"""The exact mechanism through a set of hinges, with a hinge under a spread load placed where λ is least."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache

from solutionbook.algebra import ONE, ZERO, Value, calculus
from solutionbook.methods.collapse.linkage import Lever, Linkage, Motion, Row
from solutionbook.methods.collapse.search import Hinges
from solutionbook.methods.collapse.sites import Site, Sites, root_of
from solutionbook.methods.collapse.virtual_work import LoadWork, external, internal, load_work
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.printing.numbers import floats

EDGE = 1e-6  # as a share of a segment: how far a root may stray outside it, and how far inside it is then taken to be


@record(eq=False)
class Mechanism:
    motion: Motion
    sliding: Site | None = None  # the hinge that stands at x
    place: Value = ZERO  # the value of x

    @cached_property
    def loads(self) -> list[LoadWork]:
        return load_work(self.motion)

    @cached_property
    def stationary(self) -> Value:
        """U′W − UW′, which is zero where dλ/dx is."""
        absorbed, done = internal(self.motion).value, external(self.loads).value
        return calculus.derivative(absorbed) * done - absorbed * calculus.derivative(done)

    @cached_property
    def positions(self) -> dict[Site, Value]:
        return {site: self.place if site is self.sliding else at for site, at in self.motion.positions.items()}

    @cached_property
    def factor(self) -> float:
        """Zero if the loads do no work."""
        done = self.motion.number(external(self.loads).value)
        return self.motion.number(internal(self.motion).value) / done if done else 0.0


def trial_mechanism(sites: Sites, linkage: Linkage, hinges: Sequence[Site]) -> Mechanism:
    """One hinge under a spread load is placed by calculus. Several stay in the middles of their segments."""
    spread = [site for site in hinges if site.segment]
    if len(spread) == 1 and (found := _with_sliding_hinge(sites, linkage, hinges, spread[0])):
        return found
    return fixed_mechanism(linkage, {site: site.at for site in hinges})


def true_mechanism(sites: Sites, linkage: Linkage, hinges: Hinges) -> Mechanism:
    """One hinge under a spread load is placed by calculus. Several stand where the search found them."""
    problem, spread = sites.problem, [site for site in hinges if site.segment]
    if len(spread) == 1 and (found := _with_sliding_hinge(sites, linkage, list(hinges), spread[0], hinges[spread[0]])):
        return found
    placed: dict[Site, Value] = {}
    while len(ways := linkage.movements(list(hinges), placed)) > 1:  # the geometry may tie the last ones to the rest
        site = spread.pop()
        placed[site] = position_from(problem, site, hinges[site])
    placed |= {site: ways[0].get(Lever(site), ZERO) / ways[0][site] for site in spread}
    return _per_unit(Motion(linkage, ways[0], {site: placed.get(site, site.at) for site in hinges}))


def fixed_mechanism(linkage: Linkage, positions: Mapping[Site, Value]) -> Mechanism:
    """It has no hinges if these make no mechanism, or more than one."""
    ways = linkage.movements(list(positions), positions)
    if len(ways) != 1:
        return Mechanism(Motion(linkage, {}, {}))
    return _per_unit(Motion(linkage, ways[0], {site: at for site, at in positions.items() if site in ways[0]}))


def share_from(problem: Problem, share: float) -> Value:
    """A ratio that only the search has found. It holds for all values of the letters only if they merely scale it."""
    if not _has_one_shape(problem):
        raise DoesNotApply(
            "several hinges under spread loads must be placed together, which has no formula in these letters. "
            "Write the lengths, the loads and the plastic moments each as multiples of one letter"
        )
    tidy = Fraction(share).limit_denominator(200)
    return Value(tidy) if abs(tidy - share) < 1e-8 else Value(Fraction(f"{share:.7f}"), exact=False)


def position_from(problem: Problem, site: Site, at: float) -> Value:
    return share_from(problem, at / problem.number(site.member.length)) * site.member.length


@lru_cache(maxsize=8)
def _has_one_shape(problem: Problem) -> bool:
    members = list(problem.members.values())
    span = members[0].length
    lengths = [member.length for member in members]
    lengths += [at for member in members for load in problem.loads_on(member) for at in load.positions]
    forces = [each.size / (span if each.couple else ONE) for load in problem.forces for each in load.resultants()]
    groups = ([size for size in group if size] for group in (lengths, forces, [m.Mp or ZERO for m in members]))
    return not any((size / group[0]).letters for group in groups for size in group)


def _per_unit(motion: Motion) -> Mechanism:
    """θ is the rotation of the first piece that turns, in the sense in which the loads do work."""
    rotations = [piece.rotation for pieces in motion.pieces.values() for piece in pieces if piece.start != piece.stop]
    unit = next(rotation for rotation in (*rotations, *map(motion.rotation, motion.positions)) if rotation)
    return _forwards(Mechanism(motion.scaled(-1 / unit)))


def _forwards(mechanism: Mechanism) -> Mechanism:
    if mechanism.factor < 0:
        return Mechanism(mechanism.motion.scaled(-ONE), mechanism.sliding, mechanism.place)
    return mechanism


def _with_sliding_hinge(
    sites: Sites, linkage: Linkage, hinges: Sequence[Site], site: Site, guess: float | None = None
) -> Mechanism | None:
    """None if the hinge cannot slide, or if λ has no least value within its segment."""
    problem, ways = sites.problem, linkage.movements(hinges, {})
    if len(ways) != 2 or not (sizes := _in_terms_of_x(problem, site, *ways)).get(site):
        return None
    assert site.segment
    start, stop = problem.number(site.segment.start), problem.number(site.segment.stop)
    slack = EDGE * (stop - start)
    positions = {each: each.at for each in hinges if sizes.get(each)} | {site: problem.x}
    motion = Motion(linkage, sizes, positions).scaled(
        sites.run_of(site.member).length * site.segment.bulge / sizes[site]
    )

    def with_hinge_at(at: float) -> Mechanism:
        return Mechanism(replace(motion, found=min(max(at, start + slack), stop - slack)), site)

    first = with_hinge_at((start + stop) / 2 if guess is None else guess)
    roots = calculus.float_roots(floats(first.stationary, problem.sample), start - slack, stop + slack)
    least = [each for each in map(with_hinge_at, roots) if each.factor > 0 and each.stationary == first.stationary]
    least = [each for each in least if first.factor > 0 and each.factor <= first.factor * (1 + EDGE)]
    if not least:
        return None
    best = min(least, key=lambda each: each.factor)
    nearest = min(roots, key=lambda root: abs(root - best.motion.found))
    place = root_of(problem, best.stationary, nearest, site.member)
    return None if place in (ZERO, site.member.length) else Mechanism(best.motion, site, place)


def _in_terms_of_x(problem: Problem, site: Site, first: Row, second: Row) -> Row:
    """The sum of two movements in which the hinge's lever is x times its rotation. That rotation is a constant."""
    one, other = (way.get(site, ZERO) * problem.x - way.get(Lever(site), ZERO) for way in (first, second))
    sizes = {key: second.get(key, ZERO) * one - first.get(key, ZERO) * other for key in first | second}
    return {key: size for key, size in sizes.items() if size}
