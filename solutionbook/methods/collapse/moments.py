"""The bending moments at collapse. That none exceeds Mp proves that no mechanism has a lower factor."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from solutionbook.algebra import Value, calculus
from solutionbook.algebra.linear import Echelon
from solutionbook.methods.collapse.decimals import in_decimals
from solutionbook.methods.collapse.fields import Fields
from solutionbook.methods.collapse.mechanisms import Mechanism, fixed_mechanism, share_from
from solutionbook.methods.collapse.search import TIED, Collapse
from solutionbook.methods.collapse.sites import Segment, Site, root_of
from solutionbook.methods.collapse.upper_bounds import Tried
from solutionbook.methods.collapse.virtual_work import external, ratio
from solutionbook.methods.shared.writing.equations import Unknown, solve_equations
from solutionbook.methods.shared.writing.prose import abridged, listed_parts, with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.model import Member
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Quantity,
    Stated,
    Table,
    Worksheet,
    add,
    derived,
    expr,
    given,
)
from solutionbook.trace.collapse import LowerBound
from solutionbook.trace.drawings.common import Diagram, Mark, Stretch
from solutionbook.trace.functions import Root
from solutionbook.trace.naming import SAGGING

INSIDE = 2e-5  # as a share of a member: a peak that is nearer than this to the edge of its segment is at the edge
MOST_LISTED = 14  # moments in a table; a larger frame has its diagram


class Moments:
    """Finds the sagging moment at every site, from the hinges and the independent mechanisms."""

    def __init__(self, work: Worksheet, fields: Fields, collapse: Collapse, factor: Quantity) -> None:
        self.work, self.problem, self.fields, self.sites = work, work.problem, fields, fields.sites
        self.collapse, self.factor = collapse, factor
        self.found: dict[Site, Quantity] = {}
        self.places: dict[Site, Quantity] = {}  # of the peaks under spread loads
        self.ends: dict[tuple[Member, str], Expr] = {}

    def write(self, governing: Tried, independent: Sequence[Tried]) -> None:
        self.work.step("Moments at collapse")
        self._at_hinges(governing)
        self._by_equilibrium(self._equations(governing.mechanism.positions, independent))
        self.ends = {(member, node): self._at_end(member, node) for member in self.sites.beams for node in member.nodes}
        self._confirm_peaks(governing)
        self._peaks()
        if self.problem.symbols:
            self._assume_safe(governing)
        self._conclude()

    def _unknown(self, site: Site) -> Unknown:
        """A moment that collapse leaves open is no result, and has another name."""
        member, is_fixed = site.member, self._is_fixed(site)
        name = f"{'Ms' if is_fixed else 'Mtrial'}_{site.label.replace('–', '-')}"
        symbol = Letter("M", site.label, "s" if site.node and site.label != site.node else "")
        sags = not member.axes[0].y and self.problem.number(member.axes[0].x) > 0
        meaning = (
            f"{'the' if is_fixed else 'one possible'} bending moment at collapse at {site.label}, in {member.label}"
        )
        return Unknown(name, symbol, MOMENT, meaning, SAGGING if sags else None)

    def _is_fixed(self, site: Site) -> bool:
        return self.collapse.fixes(self.fields.row(site, self._position(site)))

    def _position(self, site: Site) -> float:
        return self.fields.peak(site, self.collapse.field) if site.segment else self.fields.positions[site]

    def _share(self, site: Site) -> float:
        return float(self.fields.row(site, self._position(site)) @ self.collapse.field)

    def _define(self, site: Site, formula: Expr) -> Quantity:
        self.found[site] = in_decimals(self.problem, self._unknown(site).define(self.work, formula))
        return self.found[site]

    def _at_hinges(self, governing: Tried) -> None:
        work, positions = self.work, governing.mechanism.positions
        for site, at in positions.items():
            if site.segment:
                slid = governing.place if site is governing.mechanism.sliding else None
                self.places[site] = slid or given(None, at, LENGTH)
        for site in self.sites.all:
            if site in positions or (site in self.collapse.yielded and not site.segment):
                self._define(site, given("M_p", site.strength, MOMENT) * (1 if self._share(site) > 0 else -1))
        if self.problem.kind == "frame":
            work.state(
                "Here a moment is positive if it stretches the right-hand side of its member, walking from its "
                "first node to its second. ",
                "A raised s tells it from an end moment. " * any(s.node not in (None, s.label) for s in self.sites.all),
            )
        if len(self.found) > MOST_LISTED:
            work.state(*worded("Each hinge carries its $M_p$, in the sense in which it turns."))
        else:
            known = listed_parts([Stated(moment) for moment in self.found.values()])
            work.state(*worded("Each hinge carries its $M_p$, in the sense in which it turns: {}.", known))

    def _equations(self, hinges: Mapping[Site, Value], independent: Sequence[Tried]) -> dict[int, Mechanism]:
        """The independent mechanisms by their numbers. Under a spread load, only a hinge at collapse is kept."""
        equations = {}
        for tried in independent:
            spread = [site for site in tried.trial.hinges if site.segment]
            if not spread:
                equations[tried.number] = tried.mechanism
            elif all(site in hinges for site in spread):
                positions = {site: hinges.get(site, site.at) for site in tried.trial.hinges}
                equations[tried.number] = fixed_mechanism(self.fields.linkage, positions)
        return equations

    def _by_equilibrium(self, equations: dict[int, Mechanism]) -> None:
        wanted = [site for site in self.sites.all if not site.segment and site not in self.found]
        if any(self._unknowns_in(mechanism) for mechanism in equations.values()):
            self.work.say(
                "The other moments follow from equilibrium. By virtual work, each independent mechanism gives one "
                "equation: the sum of each moment times its rotation equals the work of the factored loads. A rotation "
                "takes the sign of a moment that bends the member in the same way."
            )
        self._one_by_one(equations, len(wanted))
        self._choose(equations)
        self._one_by_one(equations, len(wanted))
        self._together(equations)

    def _unknowns_in(self, mechanism: Mechanism) -> list[Site]:
        return [site for site in mechanism.motion.positions if site not in self.found]

    def _sides(self, mechanism: Mechanism, sites: Sequence[Site]) -> tuple[Expr, Expr]:
        """The work of the moments at these sites, and that of the factored loads."""
        terms = []
        for site in sites:
            rotation, moment = mechanism.motion.rotation(site), self.found.get(site) or self._unknown(site).symbol
            sign = 1 if self.problem.number(rotation) > 0 else -1
            terms.append(moment * sign if rotation == sign else ratio(rotation * sign) * moment * sign)
        return add(terms), self.factor * external(mechanism.loads)

    def _equation(self, number: int, mechanism: Mechanism, label: str = "") -> tuple[Equation, Expr]:
        """As it is printed, and what its unknown terms add up to."""
        hinges = list(mechanism.motion.positions)
        known, loads = self._sides(mechanism, [site for site in hinges if site in self.found])
        return Equation(*self._sides(mechanism, hinges), f"Mechanism {number}:", label=label), loads - known

    def _one_by_one(self, equations: dict[int, Mechanism], count: int) -> None:
        repeats, written = Repeats(self.work, count, shown=3), 0
        while ready := [(number, each) for number, each in equations.items() if len(self._unknowns_in(each)) == 1]:
            number, mechanism = ready[0]
            (site,), (equation, rest) = self._unknowns_in(mechanism), self._equation(number, mechanism)
            rotation = mechanism.motion.rotation(site)
            moment = self._define(
                site, rest * (1 if rotation == 1 else -1) if rotation in (1, -1) else rest / ratio(rotation)
            )
            with repeats.working(written):
                self.work.add(Line(moment, equation.lead, solves=Equation(equation.left, equation.right)))
            written += 1
        if repeats.tabulated and written > repeats.shown:
            self.work.say("More moments follow in the same way.")

    def _choose(self, equations: Mapping[int, Mechanism]) -> None:
        """The moments that equilibrium leaves open take values that the search found to be safe."""
        picked = {site: Value(Fraction(str(share))) for site, share in self.collapse.chosen.items()}
        for site, share in picked.items():
            self._define(site, given(None, share * site.strength, MOMENT))
        echelon = Echelon(
            {site: each.motion.rotation(site) for site in self._unknowns_in(each)} for each in equations.values()
        )
        for site in self.sites.all:
            if not site.segment and site not in self.found and site not in echelon.rows:
                picked[site] = share_from(self.problem, self._share(site))
                self._define(site, given(None, picked[site] * site.strength, MOMENT))
        if picked:
            values = listed_parts([Stated(self.found[site]) for site in picked])
            words = "Equilibrium does not fix the rest. Any values that keep within $M_p$ will serve, so try {}."
            self.work.state(*worded(words, values))

    def _together(self, equations: Mapping[int, Mechanism]) -> None:
        unknowns = [site for site in self.sites.all if not site.segment and site not in self.found]
        echelon, matrix, right = Echelon[Site](), list[list[Quantity]](), list[Quantity]()
        for number, mechanism in equations.items():
            if echelon.add({site: mechanism.motion.rotation(site) for site in self._unknowns_in(mechanism)}):
                equation, rest = self._equation(number, mechanism, str(len(matrix) + 1))
                matrix.append([ratio(mechanism.motion.rotation(site)) for site in unknowns])
                right.append(derived(rest))
                tidied = Equation(self._sides(mechanism, self._unknowns_in(mechanism))[0], right[-1])
                self.work.add(Equation(equation.left, equation.right, equation.lead))
                self.work.add(Equation(tidied.left, tidied.right, label=equation.label))
        if unknowns:
            solved = solve_equations(self.work, matrix, right, [self._unknown(site) for site in unknowns])
            self.found.update(zip(unknowns, solved, strict=True))

    def _at_end(self, member: Member, node: str) -> Expr:
        site = self.sites.at_end.get((member, node))
        if site is None:
            return expr(0)
        head_to_head = site.member is not member and (node == member.start) == (node == site.member.start)
        return -self.found[site] if head_to_head else self.found[site]

    def _along(self, segment: Segment) -> Quantity:
        """The line between the end moments, and the free moment of the factored loads."""
        member = segment.member
        share = given(None, self.problem.x) / given(None, member.length)
        first, last = (self.ends[member, node] for node in member.nodes)
        free = self.factor * given(None, segment.free) if segment.free else expr(0)
        return derived(first * (1 - share) + last * share + free, "M", MOMENT)

    def _confirm_peaks(self, governing: Tried) -> None:
        """Hinges that calculus did not place on the page must prove to lie where the slope is zero."""
        stated = [site for site in self.places if site is not governing.mechanism.sliding]
        if stated:
            self.work.say("At a hinge under a spread load, the moment must have no slope.")
        repeats = Repeats(self.work, len(stated), shown=1, most=3)
        for index, site in enumerate(stated):
            with repeats.working(index):
                self._place_of_peak(site)

    def _peaks(self) -> None:
        peaks = [site for site in self.fields.limits if site not in self.found and self._peaks_inside(site)]
        if peaks:
            self.work.say(
                "Under a spread load with no hinge yet, add the factored free moment to the line between the end "
                "moments. It peaks where its slope is zero."
            )
        repeats = Repeats(self.work, len(peaks), shown=1, most=4)
        for index, site in enumerate(peaks):
            with repeats.working(index):
                self._peak(site)

    def _peaks_inside(self, site: Site) -> bool:
        (start, stop), margin = self.fields.limits[site], INSIDE * self.fields.lengths[site.member]
        return site in self.collapse.yielded or start + margin < self._position(site) < stop - margin

    def _place_of_peak(self, site: Site) -> tuple[Quantity, Quantity]:
        """The moment as a function of x, and where its slope is zero."""
        assert site.segment
        member, moment = site.member, self._along(site.segment)
        slope, guess = given(None, calculus.derivative(moment.value)), self._position(site)
        root = Root(slope, root_of(self.problem, slope.value, guess, member), guess)
        place = in_decimals(self.problem, derived(root, Letter("x", site.label), LENGTH))
        self.work.add(Line(moment, f"{member.label}, from {member.start}:", in_letters=False))
        self.work.add(Line(place, solves=Equation(slope, expr(0))))
        return moment, place

    def _peak(self, site: Site) -> None:
        moment, self.places[site] = self._place_of_peak(site)
        self.work.add(Line(self._define(site, At(moment, self.places[site])), in_letters=False))

    def _assume_safe(self, governing: Tried) -> None:
        """In letters, the proof holds only while no section is overloaded and each hinge turns with its moment."""
        work, mechanism = self.work, governing.mechanism
        carried = [(site.strength, moment.value) for site, moment in self.found.items()]
        carried += [(member.Mp, moment.value) for (member, _), moment in self.ends.items() if member.Mp]
        for strength, moment in dict.fromkeys(carried):
            if abs(self.problem.number(moment)) < self.problem.number(strength) * (1 - TIED):
                work.sign(strength - moment)
                work.sign(strength + moment)
        for site in mechanism.positions:
            work.sign(calculus.at(mechanism.motion.rotation(site), mechanism.place))

    def _conclude(self) -> None:
        work, problem = self.work, self.problem
        if len(self.collapse.yielded) < len(self.found) <= MOST_LISTED:
            work.add(self._table())
        stretches: dict[str, list[Stretch]] = {}
        for member, segments in self.sites.segments.items():
            functions = ((each, self._along(each)) for each in segments)
            stretches[member.name] = [Stretch(each.start, each.stop, found.value, found) for each, found in functions]
        marks = [Mark(site.member.name, at.value, self.found[site].value, at) for site, at in self.places.items()]
        caption = with_unit(problem, f"Bending moments at collapse, on the {problem.options.diagram} side", MOMENT)
        work.figure(Diagram(problem, "moment", stretches, marks), caption)
        ends = {m.name: [problem.number(self.ends[m, node].value) for node in m.nodes] for m in self.sites.beams}
        work.claim(LowerBound({name: (first, last) for name, (first, last) in ends.items()}))
        work.state(
            *worded("These moments balance the factored loads, and none exceeds its own $M_p$. "),
            "So no mechanism has a lower factor, and this is the true collapse.",
        )
        if loose := [site.label for site in self.sites.all if site in self.found and not self._is_fixed(site)]:
            work.state(f"The moments at {abridged(loose)} are one safe choice among many.")

    def _table(self) -> Table:
        sites = [site for site in self.sites.all if site in self.found]
        rows: list[list[Inline]] = [
            [with_unit(self.problem, Letter("M"), MOMENT), *(self.found[site] for site in sites)],
            [with_unit(self.problem, Letter("M", "p"), MOMENT), *(given(None, site.strength) for site in sites)],
        ]
        return Table([["section", *(site.label for site in sites)]], rows, formulas=True)
