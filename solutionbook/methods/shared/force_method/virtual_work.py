"""Virtual work: the displacement along one state's unit load that another state, or an imposed strain, causes."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import coefficients
from solutionbook.algebra.value import Known
from solutionbook.mechanics.sections import AXIAL, Effect, Segment, effects_in
from solutionbook.methods.shared.closing.section_forces import effect_symbol
from solutionbook.methods.shared.force_method.bar_table import BarTable, Pair, bar_product
from solutionbook.methods.shared.force_method.force_tables import (
    rigidity_symbol,
    spring_symbol,
    springs_of,
    tabulate_forces,
)
from solutionbook.methods.shared.force_method.released import MANY_SEGMENTS, Released
from solutionbook.methods.shared.force_method.states import State
from solutionbook.methods.shared.writing.integrals import expanded_integral
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import Dimension
from solutionbook.problem.loads import Misfit, PolynomialLoad, SpreadLoad, Temperature
from solutionbook.problem.model import Detail, Member
from solutionbook.records import record
from solutionbook.trace import (
    At,
    Block,
    Brackets,
    Expr,
    Integral,
    Letter,
    Part,
    Quantity,
    Sigma,
    add,
    derived,
    expr,
    given,
    letters,
    part,
)
from solutionbook.trace.tree import Add

# Which strains count: the real ones; the bending of rigid members; or the stretching of members that have no EA.
# The last two decide only what the first leaves open, as the limit for equal, very large rigidities.
Strain = Literal["elastic", "rigid", "axial"]
STRAINS: tuple[Strain, ...] = ("elastic", "rigid", "axial")
WRITTEN_OUT = 3  # integrals in a sum, where there are many segments


@record
class Sum:
    formula: Expr
    general: Expr
    workings: Sequence[Block] = ()  # at `detail: full`, the integrals one by one, to stand before the sum

    @property
    def is_long(self) -> bool:
        """Whether its general formula has several sums. Such a one is given once, and not again for each result."""
        return isinstance(self.general, Add) and any(isinstance(term, Sigma) for term in self.general.terms)


class VirtualWork:
    def __init__(self, released: Released) -> None:
        self.released, self.work, self.problem = released, released.work, released.problem
        self.bar_table = BarTable(released)
        self._loaded: dict[tuple[State, Effect], dict[Segment, Quantity]] = {}
        self._counted: dict[tuple[Effect, Strain], bool] = {}

    @cached_property
    def mixed(self) -> bool:
        """Whether a known EI meets other rigidities, so that its value has to be put in at once."""
        members = self.problem.members.values()
        rigidities = [rigidity for m in members for rigidity in (m.EIy, m.EIz, m.EA, m.GJ) if rigidity]
        rigidities += [restraint.spring for restraint in self.problem.reactions if restraint.spring]
        return len({frozenset(name for name in each.letters if isinstance(name, Known)) for each in rigidities}) > 1

    def rule(self, real: State | None, units: Sequence[State]) -> tuple[Part, ...]:
        """How the products are worked, said once before the first. Without forces, only imposed movements are left."""
        return (*(self.product_rule() if real else ()), *self.imposed_symbols(units))

    def product_rule(self) -> tuple[Part, ...]:
        if not self.released.segments:
            return ("The force in a bar is constant, so each bar adds one product. ",)
        if self.problem.options.integration != "diagrams":
            rest = "After the first three, only the value of each integral is given. "
            left_out = "Segments in which either force is zero add nothing, and are left out. "
            if self.released.many_segments:
                return left_out, rest
            if self.work.detail is Detail.FULL:
                return left_out, "Multiply out each segment's product and integrate it, and then add the results. "
            return (left_out,) if len(self.released.segments) > 1 else ()
        L, a, b, c, d, h = letters("L a b c d h")
        varying = any(load.sizes[0] != load.sizes[1] for load in self.problem.each(SpreadLoad))
        cubic = "Under a varying load the diagram is a cubic, so that segment is integrated. " if varying else ""
        if any(self.problem.each(PolynomialLoad)):
            cubic += "A segment under a curved load is integrated. "
        return worded(
            "Multiply the diagrams. Two straight lines over a length $L$, with end ordinates $a$, $b$ and $c$, $d$, "
            "give {}. A parabola that rises $h$ above its chord at the middle adds {}. A constant times a constant is "
            "{}. {}Terms that are zero are left out. ",
            L * Brackets(2 * a * c + a * d + b * c + 2 * b * d) / 6, L * h * (c + d) / 3, a * c * L, cubic,
        )  # fmt: skip

    def imposed_symbols(self, units: Sequence[State] = ()) -> Iterator[Part]:
        """The letters in the terms for what moves without force. A support counts only if one of `units` loads it."""
        problem, released = self.problem, self.released
        lengthened = [member.name for member in problem.members.values() if problem.elongation(member)]
        if any(load.strain and load.member in lengthened for load in problem.each(Temperature)):
            yield from worded("$ΔT$ is the rise in temperature at a member's axis. ")
        if any(load.curvature for load in problem.each(Temperature)):
            yield from worded("$h$ is the depth over which the temperature varies. ")
        if any(load.member in lengthened for load in problem.each(Misfit)):
            yield from worded("$λ$ is the length by which a member is too long. ")
        moved = [a for a in released.structure.reactions if a not in released.redundants and a.movement(problem)]
        if any(not units or any(unit.case.force(action).value for unit in units) for action in moved):
            yield from worded("$s$ is the movement of a support, in the positive sense of its reaction. ")

    def tabulate(
        self, states: Sequence[State], pairs: Sequence[Pair] = (), segments: Sequence[Segment] | None = None
    ) -> None:
        """The forces in these cases. The bars' table also holds the products of `pairs`, which `product` quotes."""
        tabulate_forces(self.released, states, self.released.segments if segments is None else segments)
        self.bar_table.write(states, pairs)

    def product(self, first: State, second: State, strain: Strain = "elastic") -> Sum:
        """Σ∫ M·m/EI dx, with the terms for torsion, axial force, bars and springs that this structure has."""
        terms = self.terms(first, second, strain).values()
        workings = [block for each in terms for block in each.workings]
        return Sum(add(each.formula for each in terms), add(each.general for each in terms), workings)

    def terms(self, first: State, second: State, strain: Strain = "elastic") -> dict[Part, Sum]:
        """The terms of `product`, each under the word or symbol for its kind."""
        effects = effects_in(self.problem)
        sums: dict[Part, Sum | None] = {effect_symbol(e): self._integrals(first, second, e, strain) for e in effects}
        sums["bars"] = self._bars(first, second, strain)
        if strain == "elastic":
            sums["springs"] = self._springs(first, second)
        return {kind: each for kind, each in sums.items() if each}

    def _integrals(self, first: State, second: State, effect: Effect, strain: Strain) -> Sum | None:
        if not self._counts_anywhere(effect, strain):
            return None
        by_rigidity: dict[Value | None, list[Expr]] = {}
        repeats = Repeats(self.work, len(self.released.segments), shown=WRITTEN_OUT, most=MANY_SEGMENTS)
        ones, others = self._where_loaded(first, effect, strain), self._where_loaded(second, effect, strain)
        shared = [segment for segment in ones if segment in others]
        workings = []
        for number, segment in enumerate(shared):
            integral = self._integral(segment, ones[segment], others[segment])
            shown: Expr = part(integral)
            if not repeats.is_shown(number):
                shown = derived(integral)
            elif self.work.detail is Detail.FULL and self.work.writing and isinstance(integral, Integral):
                lead = (f"{self.released.label_of(segment)}, ", first.times(second, effect), ":")
                working, shown = expanded_integral(integral, self.problem.x, lead)
                workings.append(working)
            elif len(shared) == 1 and self._has_one_term:
                shown = integral  # its value is the line's result, and need not stand twice
            by_rigidity.setdefault(effect.rigidity(segment.member), []).append(shown)
        formula = add(
            add(parts) / (given(None, rigidity) if rigidity else 1) for rigidity, parts in by_rigidity.items()
        )
        over = rigidity_symbol(effect) if strain == "elastic" else 1
        return Sum(formula, Sigma(Integral(first.times(second, effect) / over)), workings)

    @cached_property
    def _has_one_term(self) -> bool:
        structure = self.released.structure
        bending_only = all(len(self.released.counted(member)) == 1 for member in structure.beams)
        return bending_only and not structure.bars and not springs_of(structure)

    def _counts_anywhere(self, effect: Effect, strain: Strain) -> bool:
        if (effect, strain) not in self._counted:
            members = self.released.structure.beams
            self._counted[effect, strain] = any(self._counts(member, effect, strain) for member in members)
        return self._counted[effect, strain]

    @staticmethod
    def _counts(member: Member, effect: Effect, strain: Strain) -> bool:
        if strain == "elastic":
            return bool(effect.rigidity(member))
        of_this_kind = effect.bending if strain == "rigid" else effect == AXIAL
        return of_this_kind and effect.rigidity(member) is None

    def _where_loaded(self, state: State, effect: Effect, strain: Strain) -> dict[Segment, Quantity]:
        if strain == "elastic" and (state, effect) in self._loaded:
            return self._loaded[state, effect]
        segments = [segment for segment in self.released.segments if self._counts(segment.member, effect, strain)]
        found = {segment: force for segment in segments if (force := state.function(segment, effect)).value}
        if strain == "elastic":
            self._loaded[state, effect] = found
        return found

    def _integral(self, segment: Segment, first: Quantity, second: Quantity) -> Expr:
        length = given(None, segment.limits[1])
        degree = len(coefficients(first.value)) - 1
        if degree == 0 and len(coefficients(second.value)) == 1:
            return (first**2 if first is second else first * second) * length
        if self.problem.options.integration != "diagrams" or degree > 2:
            constant_first = (second, first) if len(coefficients(second.value)) == 1 else (first, second)
            one, other = map(Brackets, constant_first)
            return Integral(first**2 if first is second else one * other, expr(0), length)
        a, b, c, d = (derived(At(force, end)) for force in (first, second) for end in (expr(0), length))
        straight = length / 6 * Brackets(2 * a * c + a * d + b * c + 2 * b * d)
        rise = derived(derived(At(first, length / 2)) - (a + b) / 2)
        return straight + length / 3 * rise * Brackets(c + d) if degree == 2 else straight

    def _bars(self, first: State, second: State, strain: Strain) -> Sum | None:
        bars = [a for a in self.released.structure.bars if a.member and self._counts(a.member, AXIAL, strain)]
        if not bars or strain == "rigid":
            return None
        general = Sigma(first.times(second, AXIAL) * Letter("L") / (Letter("EA") if strain == "elastic" else 1))
        if strain == "elastic" and (first, second) in self.bar_table.sums:
            return Sum(self.bar_table.sums[first, second], general)
        forces = ((first.case.force(a), second.case.force(a), a.member) for a in bars if a.member)
        products = (_bar_term(one, other, member, strain) for one, other, member in forces if one.value and other.value)
        return Sum(add(part(product) for product in products if product.value), general)

    def _springs(self, first: State, second: State) -> Sum | None:
        products = []
        for action in springs_of(self.released.structure):
            assert action.restraint and action.restraint.spring
            one, other = first.case.force(action), second.case.force(action)
            products.append((one**2 if one is other else one * other) / given("k", action.restraint.spring))
        symbols = spring_symbol(first) ** 2 if first is second else spring_symbol(first) * spring_symbol(second)
        return Sum(add(part(p) for p in products if p.value), Sigma(symbols / Letter("k"))) if products else None

    def imposed(self, unit: State) -> Iterator[tuple[str, str, Sum]]:
        """The mark, cause and sum of each displacement that comes without force."""
        n, m = unit.symbol(AXIAL), unit.symbol(effects_in(self.problem)[0])
        alpha, rise, top, bottom, depth, L, error, moved = letters("α ΔT T_top T_bottom h L λ s")
        causes = [
            ("T", "temperature", self._lengthening(unit), Sigma(alpha * rise * n * L)),
            ("G", "the temperature gradient", self._curving(unit), Sigma(alpha * (bottom - top) / depth * Integral(m))),
            ("F", "lack of fit", self._misfits(unit), Sigma(n * error)),
            ("S", "the movement of the supports", self._movements(unit), -Sigma(spring_symbol(unit) * moved)),
        ]
        for mark, cause, terms, general in causes:
            if found := list(terms):
                yield mark, cause, Sum(add(found), general)

    def displacement(self, name: str, symbol: Letter, dimension: Dimension, real: State | None, unit: State) -> Sum:
        """The whole displacement. Where it has several causes, each is a named line before it."""
        causes = [("L", "the loads" if real.mark else "the forces", self.product(real, unit))] if real else []
        causes += [cause for cause in self.imposed(unit) if cause[2].formula.value or not real]
        for _, _, each in causes:
            self.work.add(*each.workings)
        if len(causes) == 1:
            return causes[0][2]
        lines = [
            self.work.line(
                f"{name}_{mark}", each.formula, dimension, f"the part of {name} from {cause}", general=each.general,
                symbol=Letter(symbol.base, f"{symbol.sub},{mark}"), lead=f"From {cause}:",
            )
            for mark, cause, each in causes
        ]  # fmt: skip
        return Sum(add(lines), add(line.symbol for line in lines if line.symbol))

    def _axial(self, unit: State, member: Member) -> Quantity:
        if member.bar:
            return unit.case.force(self.released.structure.of_member[member][0])
        return unit.function(self.released.segments_of[member][0], AXIAL)

    def _lengthening(self, unit: State) -> Iterator[Expr]:
        """Members that are warmed alike share the factor αΔT."""
        alike: dict[tuple[Value, Value, Value], list[Expr]] = {}
        for load in self.problem.each(Temperature):
            member = self.problem.members[load.member]
            if load.strain and self.problem.elongation(member):
                terms = alike.setdefault((load.alpha, load.top, load.bottom), [])
                terms.append(self._axial(unit, member) * member.length)
        for (alpha, top, bottom), terms in alike.items():
            mean = given("ΔT", top) if top == bottom else (expr(top) + bottom) / 2
            yield expr(alpha) * mean * (part(add(terms)) if len(terms) > 1 else terms[0])

    def _misfits(self, unit: State) -> Iterator[Expr]:
        for load in self.problem.each(Misfit):
            if self.problem.elongation(member := self.problem.members[load.member]):
                yield self._axial(unit, member) * load.size

    def _curving(self, unit: State) -> Iterator[Expr]:
        for load in self.problem.each(Temperature):
            if load.curvature and load.depth:
                segments = self.released.segments_of[self.problem.members[load.member]]
                moments = [(unit.function(segment, effects_in(self.problem)[0]), segment) for segment in segments]
                area = add(part(Integral(m, expr(0), expr(segment.limits[1]))) for m, segment in moments if m.value)
                yield expr(load.alpha) * (expr(load.bottom) - load.top) / load.depth * area

    def _movements(self, unit: State) -> Iterator[Expr]:
        for action in self.released.structure.reactions:
            if action not in self.released.redundants and action.movement(self.problem):
                yield -(unit.case.force(action) * action.movement(self.problem))


def _bar_term(first: Quantity, second: Quantity, member: Member, strain: Strain) -> Expr:
    product = bar_product(first, second, member)
    return product / given("EA", member.EA) if strain == "elastic" and member.EA else product
