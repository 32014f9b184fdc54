"""The true collapse, by linear programming: the greatest factor at which some field stays within Mp everywhere.

The multipliers of the binding limits are the rotations of the hinges. Under a spread load the programme starts with a
few sections, and gains one at the peak of the moment for as long as that peak is too high.
"""

from collections.abc import Mapping

import numpy as np

from solutionbook.methods.collapse.fields import NEGLIGIBLE, Fields, null_space, rank
from solutionbook.methods.collapse.simplex import BOX, Array, Programme
from solutionbook.methods.collapse.sites import Site
from solutionbook.records import record

OVER = 1e-10  # a peak that exceeds Mp by more than this share needs another section
TURNS = 1e-7  # the least rotation of a hinge, as a share of the largest
TIED = 1e-7  # a moment within this share of Mp has reached it
SAME_PLACE = 2e-5  # as a share of a member's length
MOST_ROUNDS = 200

Hinges = Mapping[Site, float]  # each with its position along its member


@record(eq=False)
class Collapse:
    factor: float
    hinges: Hinges  # of one mechanism that has this factor
    yielded: Hinges  # every section that must be at Mp
    field: Array  # within Mp everywhere
    open_ways: Array  # its columns are the changes of the redundants that collapse leaves open
    chosen: Mapping[Site, float]  # the moments that were picked to settle those, as shares of Mp

    def fixes(self, row: Array) -> bool:
        """Whether what this row measures is the same in every possible field at collapse."""
        return bool(np.abs(row[1:] @ self.open_ways).sum() <= 10 * NEGLIGIBLE * np.abs(row).max())


def find_collapse(fields: Fields) -> Collapse:
    field, hinges = greatest_factor(fields)
    binding = dict(hinges)
    while (ways := _open_ways(fields, binding)).size:
        field, margin, tied = _safest(fields, field, ways)
        if margin > TIED:
            break
        binding |= tied
    yielded = {**_at_limit(fields, field, ways), **hinges}
    field, chosen = _with_round_moments(fields, field, ways)
    in_order = {site: yielded[site] for site in fields.sites.all if site in yielded}
    return Collapse(float(field[0] * fields.factor_unit), hinges, in_order, field, ways, chosen)


def _first_sections(fields: Fields) -> list[tuple[Site, float, int]]:
    """Each with the sign of the moment that it limits."""
    sections = []
    for site in fields.sites.all:
        if site.segment:
            sections += [
                (site, fields.positions[site], site.segment.bulge),
                (site, fields.positions[site], -site.segment.bulge),
            ]
        else:
            sections += [(site, fields.positions[site], sign) for sign in (1, -1)]
    return sections


def _peaks(fields: Fields, field: Array) -> list[tuple[Site, float, int]]:
    return [(site, fields.peak(site, field), site.segment.bulge) for site in fields.sites.all if site.segment]


def greatest_factor(fields: Fields) -> tuple[Array, Hinges]:
    programme, sections, fresh = Programme(1 + fields.redundants), [], _first_sections(fields)
    for _ in range(MOST_ROUNDS):
        sections += fresh
        programme.add(np.array([sign * fields.row(site, at) for site, at, sign in fresh]), np.ones(len(fresh)))
        field, multipliers = programme.solve()
        fresh = [(s, at, sign) for s, at, sign in _peaks(fields, field) if sign * fields.row(s, at) @ field > 1 + OVER]
        if not fresh and field[0] < BOX / 2:
            return field, _hinges(fields, field, {sections[row][0] for row in _turning(multipliers)})
        if not fresh:
            break
    raise ArithmeticError("the search for the collapse load did not settle")


def _turning(multipliers: Mapping[int, float]) -> list[int]:
    return [row for row, size in multipliers.items() if size > TURNS * max(multipliers.values())]


def _hinges(fields: Fields, field: Array, sites: set[Site]) -> Hinges:
    hinges = dict(_placed(fields, field, site) for site in fields.sites.all if site in sites)
    return {site: hinges[site] for site in fields.sites.all if site in hinges}


def _placed(fields: Fields, field: Array, site: Site) -> tuple[Site, float]:
    """A peak at the edge of its segment belongs to the site that is there already, if there is one."""
    if not site.segment:
        return site, fields.positions[site]
    member, at = site.member, fields.peak(site, field)
    near = SAME_PLACE * fields.lengths[member]
    for node, end in zip(member.nodes, (0.0, fields.lengths[member]), strict=True):
        shared = fields.sites.at_end.get((member, node))
        if shared and abs(at - end) < near and abs(fields.row(shared) @ field) > 1 - TIED:
            return shared, fields.positions[shared]
    within = [other for other in fields.sites.all if other.member is member and not other.node]
    for other in sorted(within, key=lambda other: bool(other.segment)):
        place = fields.peak(other, field) if other.segment else fields.positions[other]
        if abs(place - at) < near and abs((fields.row(other, place) - fields.row(site, at)) @ field) < SAME_PLACE:
            return other, place
    return site, at


def _open_ways(fields: Fields, binding: Hinges) -> Array:
    """A hinge under a spread load fixes the shear there too, and so both end moments of its member."""
    rows = []
    for site in binding:
        if site.segment:
            rows += [fields.at_end(site.member, node) / fields.moment_unit for node in site.member.nodes]
        else:
            rows.append(fields.row(site))
    return null_space(fields.redundant_part(rows))


def _safest(fields: Fields, field: Array, ways: Array) -> tuple[Array, float, Hinges]:
    """The field with the widest margin below Mp, that margin, and the sections that limit it.

    If there is no margin, those sections are hinges of another mechanism with the same factor.
    """
    programme, sections, fresh = Programme(1 + ways.shape[1]), list[Site](), _first_sections(fields)
    safest = field

    def limit(site: Site, at: float, sign: int) -> tuple[Array, float]:
        row = sign * fields.row(site, at)
        change = row[1:] @ ways
        return np.array([np.linalg.norm(change), *change]), float(1 - row @ field)

    for _ in range(MOST_ROUNDS):
        for section in fresh:
            row, room = limit(*section)
            if row[0] > 10 * NEGLIGIBLE:
                sections.append(section[0])
                programme.add(row[None] / row[0], np.array([room / row[0]]))
        unknowns, multipliers = programme.solve()
        safest = field + np.array([0.0, *(ways @ unknowns[1:])])
        wanted = np.array([unknowns[0] - max(unknowns[0] / 2, 10 * OVER), *unknowns[1:]])
        limits = ((peak, *limit(*peak)) for peak in _peaks(fields, safest))
        fresh = [peak for peak, row, room in limits if row[0] > 10 * NEGLIGIBLE and row @ wanted > room]
        if not fresh:
            return safest, float(unknowns[0]), _hinges(fields, safest, {sections[row] for row in _turning(multipliers)})
    raise ArithmeticError("the search for the moments at collapse did not settle")


def _at_limit(fields: Fields, field: Array, ways: Array) -> Hinges:
    placed = dict(_placed(fields, field, site) for site in fields.sites.all)
    rows = {site: fields.row(site, at) for site, at in placed.items()}
    fixed = (site for site, row in rows.items() if np.abs(row[1:] @ ways).sum() <= 10 * NEGLIGIBLE)
    return {site: placed[site] for site in fixed if abs(rows[site] @ field) > 1 - TIED}


def _is_safe(fields: Fields, field: Array) -> bool:
    sections = [*_first_sections(fields), *_peaks(fields, field)]
    return all(sign * fields.row(site, at) @ field <= 1 + TIED for site, at, sign in sections)


def _with_round_moments(fields: Fields, field: Array, ways: Array) -> tuple[Array, dict[Site, float]]:
    """A person would try small, round values for the moments that are left open."""
    if not ways.size:
        return field, {}
    picked: list[Site] = []
    for site in (site for site in fields.sites.all if site.node):
        if rank(fields.redundant_part([fields.row(each) for each in (*picked, site)]) @ ways) > len(picked):
            picked.append(site)
    rows = np.array([fields.row(site) for site in picked])
    safest = rows @ field
    least = safest - rows[:, 1:] @ ways @ (ways.T @ field[1:])
    for decimals in range(1, 10):
        for share in (1.0, 0.5, 0.25, 0.0):
            shares = np.round(safest + share * (least - safest), decimals)
            change = np.linalg.lstsq(rows[:, 1:] @ ways, shares - safest, rcond=None)[0]
            if _is_safe(fields, trial := field + np.array([0.0, *(ways @ change)])):
                return trial, dict(zip(picked, shares.tolist(), strict=True))
    return field, dict(zip(picked, safest.tolist(), strict=True))
