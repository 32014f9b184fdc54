"""Clapeyron's equation at each support. It says that the slope is the same on both sides, times 6EI."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import ONE, total
from solutionbook.methods.forces.three_moment.beam import Beam, Span
from solutionbook.methods.forces.three_moment.derivation import derive_the_theorem
from solutionbook.methods.forces.three_moment.free_moments import FreeMoments
from solutionbook.methods.forces.three_moment.mirrored import mirrored_joints
from solutionbook.methods.forces.three_moment.supports import End, Joint
from solutionbook.methods.shared.closing.section_forces import x_symbol
from solutionbook.methods.shared.statics.images import state_images
from solutionbook.methods.shared.writing.equations import linear_sum, matrix_form, solve_equations
from solutionbook.methods.shared.writing.integrals import expanded_integral
from solutionbook.methods.shared.writing.prose import listed_parts, plural, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.loads import Temperature
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import end_name
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Integral,
    Letter,
    Part,
    Quantity,
    Sigma,
    Worksheet,
    add,
    derived,
    expr,
    given,
    letters,
    part,
)

TERM = MOMENT * LENGTH


def over_ratio(beam: Beam, size: Expr, member: Member) -> Expr:
    return size if beam.ratio(member) == ONE else size / given("n", beam.ratio(member))


def load_term(work: Worksheet, beam: Beam, free: FreeMoments, node: str) -> Quantity:
    """6/L times the moment of the free diagram about the span's other end."""
    span, (A, x, L, n) = free.span, letters("A x L n")
    length = given("L", span.length)
    moments = [
        area.size * (area.centroid if node == span.right else Brackets(length - area.centroid)) for area in free.areas
    ]
    general = Sigma(6 * A * (x if node == span.right else L - x) / (L if beam.uniform else n * L))
    if span.stepped:
        members = [span.member_at(area.strip.start) for area in free.areas]
        formula = 6 / length * add(over_ratio(beam, *each) for each in zip(moments, members, strict=True))
    else:
        ratio = beam.ratio(span.members[0])
        formula = 6 / (length if ratio == ONE else given("n", ratio) * length) * add(moments)
    end = end_name(node, span.far(node))
    meaning = f"the load term 6Ax/L of span {span.name} in the equation at {node}"
    return work.line(f"Q_{end}", formula, TERM, meaning, symbol=Letter("Q", end), general=general)


class Equations:
    def __init__(
        self,
        work: Worksheet,
        beam: Beam,
        joints: Sequence[Joint],
        known: Mapping[End, Quantity],
        loads: Mapping[End, Quantity],
    ) -> None:
        self.work, self.beam, self.joints, self.known, self.loads = work, beam, joints, known, loads
        self.column = {(span, joint.node): index for index, joint in enumerate(joints) for span in joint.spans}
        self.symbols = [joint.unknown.symbol for joint in joints]
        self.mirrored = mirrored_joints(work, joints)
        self._stepped: dict[tuple[Span, frozenset[str]], Quantity] = {}

    def solved(self) -> list[Quantity]:
        """The moment at every joint. One that symmetry gives has no equation."""
        work = self.work
        own = [index for index in range(len(self.joints)) if index not in self.mirrored]
        count, symbols = len(own), [self.symbols[index] for index in own]
        work.step(plural("Three-moment equation", count))
        self._state_the_theorem()
        self._state_symmetry()
        matrix, right, repeats = [], [], Repeats(work, count)
        for number, joint in enumerate((self.joints[index] for index in own), 1):
            with repeats.working(number - 1):
                whole_row, side = self._equation(joint)
            row = [self._with_images(whole_row, index) for index in own]
            if repeats.tabulated and number == repeats.shown + 1:
                work.say("The other supports give, in the same way:")
            lead = "" if repeats.is_shown(number - 1) else f"At {joint.node}:"
            work.add(Equation(linear_sum(row, symbols), side, lead, label=str(number) if count > 1 else ""))
            matrix.append(row)
            right.append(side)
        work.step(plural("Support moment", len(self.joints)))
        if 2 < count <= 6 and work.detail > Detail.BRIEF:
            work.say("Gather the equations, and solve them together.")
            work.add(matrix_form(matrix, symbols, right))
        moments = solve_equations(work, matrix, right, [self.joints[index].unknown for index in own])
        found = dict(zip(own, moments, strict=True))
        for index, (other, sign) in self.mirrored.items():
            found[index] = self.joints[index].unknown.define(work, sign * found[other] if sign else expr(0))
        state_images(work, [found[index] for index in self.mirrored])
        return [found[index] for index in range(len(self.joints))]

    def _state_symmetry(self) -> None:
        symbols = self.symbols
        equal: list[Inline] = [
            Equation(symbols[index], sign * symbols[other]) for index, (other, sign) in self.mirrored.items()
        ]
        if equal:
            self.work.state("By symmetry ", *listed_parts(equal), ", so the equations of the left half are enough.")

    def _with_images(self, row: Sequence[Quantity], index: int) -> Quantity:
        """The coefficient of one moment, once its mirror image is written in terms of it."""
        images = [sign * row[image] for image, (other, sign) in self.mirrored.items() if other == index]
        terms = [term for term in images if term.value]
        return derived(add([row[index], *terms])) if terms else row[index]

    def _state_the_theorem(self) -> None:
        beam, (Ml, M, Mr, Ql, Qr) = self.beam, letters("M_l M M_r Q_l Q_r")
        left, right = (Letter("L", side) / (1 if beam.uniform else Letter("n", side)) for side in "lr")
        with self.work.from_detail(Detail.FULL):
            derive_the_theorem(self.work, beam)
        self.work.say(
            "The slope of the beam is the same on both sides of a support. With ", Letter("l"), " and ", Letter("r"),
            " for the spans to its left and right, and for the supports at their far ends, that gives",
        )  # fmt: skip
        self.work.add(Equation(Ml * left + 2 * M * Brackets(left + right) + Mr * right, -Ql - Qr, in_letters=True))
        notes: list[Part] = []
        if any(joint.node in beam.clamps for joint in self.joints):
            notes.append("A span of zero length adds nothing to either side. ")
        if any(beam.sinking(node) for node in beam.supports):
            notes += ["Settlement adds a term to the right, with ", Letter("s"), " positive downward. "]
        if any(beam.problem.movement(clamp) for clamp in beam.clamps.values()):
            notes += ["The turning of a fixed support adds a term, with ", Letter("θ"), " positive counterclockwise. "]
        if any(beam.problem.curvature(member) for span in beam.spans for member in span.members):
            notes.append("A temperature gradient curves a span as a free moment would, and adds a term like a load's. ")
        if any(span.stepped for span in beam.spans):
            L, n = letters("L n")
            words = "Where the section changes within a span, integrals $c$ and $c′$ take the place of {} and {}."
            notes += worded(words, 2 * L / n, L / n)
        if notes:
            self.work.say(*notes)

    def _equation(self, joint: Joint) -> tuple[list[Quantity], Quantity]:
        work, node = self.work, joint.node
        side = f", in {joint.spans[0].name}" if sum(other.node == node for other in self.joints) > 1 else ""
        with work.from_detail(Detail.NORMAL):
            work.heading(f"At {node}{side}")
        far = {(span, span.far(node)): self._coefficient(span, node, span.far(node)) for span in joint.spans}
        plain = [self._reduced_length(span) for span in joint.spans if not span.stepped]
        stepped = [self._coefficient(span, node, node) for span in joint.spans if span.stepped]
        own = add([2 * add(plain), *stepped])
        loads = [-self.loads[span, node] for span in joint.spans if (span, node) in self.loads]
        right = add([*loads, *self._imposed(joint)])
        terms = {end: self._moment(end) * size for end, size in far.items()}
        symbol = joint.unknown.symbol
        middle = symbol * Brackets(own) if stepped else 2 * symbol * add(plain)
        before = [term for (span, end), term in terms.items() if end == span.left]
        after = [term for (span, end), term in terms.items() if end == span.right]
        work.add(
            Equation(add([*before, middle, *after]), right, "" if work.detail > Detail.BRIEF else f"At {node}{side}:")
        )
        sizes = {self.column[end]: size for end, size in far.items() if end in self.column}
        sizes[self.column[joint.spans[0], node]] = own
        zero = given(None, 0)
        row = [derived(sizes[index]) if index in sizes else zero for index in range(len(self.joints))]
        moved = [-term for end, term in terms.items() if end in self.known and term.value]
        meaning = f"the right-hand side of the equation for {joint.unknown.name}, with the known moments moved across"
        return row, work.define(f"rhs_{joint.label}", add([right, *moved]), TERM, meaning)

    def _moment(self, end: End) -> Expr:
        return self.known[end] if end in self.known else self.symbols[self.column[end]]

    def _reduced_length(self, span: Span) -> Expr:
        return over_ratio(self.beam, given("L", span.length), span.members[0])

    def _coefficient(self, span: Span, node: str, other: str) -> Expr:
        """6EI times the turning of the simple span at one end under a unit moment at the same end or the other."""
        if not span.stepped:
            return self._reduced_length(span)
        if node != other and not (self.known.get((span, other)) or expr(1)).value:
            return expr(0)
        if (key := (span, frozenset((node, other)))) not in self._stepped:
            x, length = given(x_symbol(span.problem), span.problem.x), given("L", span.length)
            first, second = (x if end == span.right else length - x for end in (node, other))
            body = first**2 if node == other else first * second
            parts = [over_ratio(self.beam, self._integral(body, span, member), member) for member in span.members]
            name = f"c_{end_name(node, span.far(node))}" if node == other else f"c_{span.name}_across"
            symbol = Letter("c", end_name(node, span.far(node))) if node == other else Letter("c′", span.name)
            which = f"its moment at {node} in the equation there" if node == other else "the moment at its far end"
            self._stepped[key] = self.work.line(
                name, 6 / length**2 * add(parts), LENGTH, f"span {span.name}'s coefficient of {which}",
                symbol=symbol, general=6 / length**2 * Integral(body / Letter("n")),
            )  # fmt: skip
        return self._stepped[key]

    def _integral(self, body: Expr, span: Span, member: Member) -> Quantity:
        integral = Integral(body, *map(expr, span.extent(member)))
        if self.work.detail is not Detail.FULL:
            return part(integral)
        working, value = expanded_integral(integral, span.problem.x, f"{member.label}:")
        self.work.add(working)
        return value

    def _imposed(self, joint: Joint) -> list[Quantity]:
        beam, node = self.beam, joint.node
        EI, here = given("EI", beam.rigidity), given(Letter("s", node), beam.sinking(node))
        drops = [
            (here - given(Letter("s", span.far(node)), beam.sinking(span.far(node))))
            / given(Letter("L", span.name), span.length)
            for span in joint.spans
        ]
        turn = beam.problem.movement(beam.clamps[node]) * beam.problem.sense if node in beam.clamps else 0
        causes: list[tuple[str, str, Expr]] = [
            ("S", "settlement", 6 * EI * add(drop for drop in drops if drop.value)),
            (
                "R",
                "the turning of the support",
                (6 if node == joint.spans[0].right else -6) * EI * given(Letter("θ", node), turn),
            ),
            ("T", "temperature", add(term for span in joint.spans for term in self._heating(span, node, EI))),
        ]
        return [
            self.work.line(
                f"Q{mark}_{joint.label}", formula, TERM, f"the term for {cause} in the equation at {node}",
                symbol=Letter("Q", f"{node},{mark}"), resolve=True, lead=f"From {cause}:",
            )
            for mark, cause, formula in causes
            if formula.value
        ]  # fmt: skip

    def _heating(self, span: Span, node: str, EI: Quantity) -> list[Expr]:
        """The free curvature is a rectangle on each heated member."""
        terms = []
        for member in span.members:
            for load in (load for load in span.problem.each(Temperature, member.name) if load.curvature and load.depth):
                top, bottom = (load.top, load.bottom)[:: 1 if member.axes[0].x == ONE else -1]
                gradient = given("T_bottom", bottom) - given("T_top", top)
                curvature = given("α", load.alpha) * gradient / given("h", load.depth or ONE)
                middle = total(span.extent(member)) / 2
                if len(span.members) == 1:
                    terms.append(-3 * EI * curvature * given(Letter("L", span.name), span.length))
                else:
                    arm = given(None, middle if node == span.right else span.length - middle)
                    terms.append(-6 * EI * curvature * given(None, member.length) * arm / given(None, span.length))
        return terms
