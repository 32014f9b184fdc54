"""Where a structure stores strain energy, and the formula, tables and imposed terms of that energy's derivatives."""

from collections.abc import Iterator, Mapping, Sequence

from solutionbook.algebra import ONE, Value
from solutionbook.mechanics.sections import AXIAL, effects_in
from solutionbook.methods.forces.least_work.expressions import Expressions, partial
from solutionbook.methods.forces.least_work.terms import BARS, SPRINGS, EnergyTerm, Kind
from solutionbook.methods.shared.closing.section_forces import effect_symbol, effect_words
from solutionbook.methods.shared.force_method.bar_table import FEW_BARS
from solutionbook.methods.shared.force_method.force_tables import rigidity_symbol, springs_of, tension_side
from solutionbook.methods.shared.force_method.states import SAMPLE_LINES
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.writing.equations import rigidity_factor
from solutionbook.methods.shared.writing.prose import listed, with_unit, worded
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT, Dimension
from solutionbook.problem.loads import Imposed
from solutionbook.problem.model import Detail
from solutionbook.trace import (
    Brackets,
    Equation,
    Inline,
    Integral,
    Letter,
    Numbers,
    Quantity,
    Sigma,
    Span,
    Table,
    add,
    expr,
    given,
    letters,
)
from solutionbook.trace.naming import describe

ENERGY = Letter("U")
WIDEST_ROW = 8  # terms that a row holds unbroken, with two for each column of derivatives
WIDEST_CELL = 3  # variables in an expression that a cell can hold
MOST_COLUMNS = 6  # of derivatives


class Energy:
    def __init__(self, expressions: Expressions, with_axial: bool = False) -> None:
        """`with_axial` takes in the axial forces of members that do not stretch, where a limit will need them."""
        self.expressions, self.work, self.problem = expressions, expressions.work, expressions.problem
        released, problem = expressions.released, expressions.problem
        self.sections = [
            (segment, effect)
            for effect in effects_in(problem)
            for segment in released.segments
            if effect in released.counted(segment.member) or (with_axial and effect == AXIAL)
        ]
        self.imposed = any(isinstance(load, Imposed) for load in problem.loads)
        rigidities = [effect.rigidity(segment.member) for segment, effect in self.sections]
        rigidities += [bar.member.EA for bar in released.structure.bars if bar.member]
        rigidities += [a.restraint.spring for a in springs_of(released.structure) if a.restraint]
        # A known EI stays a letter only while nothing else has to be added to its terms.
        self._in_numbers = self.imposed or rigidity_factor([size for size in rigidities if size]) == ONE
        self._bar_table: Table | None = None  # kept back, for `show_bar_terms` to complete
        self._stores = list(self._all_terms())
        self.stores = [store for store in self._stores if store.rigidity]
        self.kinds = list(dict.fromkeys(store.kind for store in self.stores))

    def _rigidity(self, value: Value | None) -> Quantity | None:
        return given(None, value.resolved() if self._in_numbers else value) if value else None

    def _all_terms(self) -> Iterator[EnergyTerm]:
        expressions, released = self.expressions, self.expressions.released
        for segment, effect in self.sections:
            kind = Kind(effect_words(effect), effect_symbol(effect), rigidity_symbol(effect), effect)
            name, force = released.name_of(segment), expressions.in_segment(segment, effect)
            label: Inline = released.label_of(segment)
            if not effect.bending or effect.local:  # one segment stores energy in several ways
                name, label = f"{name}_{effect.name}", (f"{released.label_of(segment)}, ", kind.force)
            rigidity, length = self._rigidity(effect.rigidity(segment.member)), given(None, segment.limits[1])
            yield EnergyTerm(kind, name, label, force, rigidity, length, segment)
        for action in released.structure.bars:
            assert action.member
            bar, force = action.member, expressions.of_action(action)
            yield EnergyTerm(
                BARS,
                bar.name,
                f"Bar {bar.label}",
                force,
                self._rigidity(bar.EA),
                given(None, bar.length),
                place=bar.label,
            )
        for action in springs_of(released.structure):
            assert action.restraint
            label = ("Spring ", describe(self.problem, action.name).symbol)
            force = expressions.of_action(action)
            yield EnergyTerm(SPRINGS, str(action.name), label, force, self._rigidity(action.restraint.spring))

    def show_formulas(self, by: Letter) -> None:
        sources = dict.fromkeys(kind.source for kind in self.kinds)
        if sources:
            self.work.say(f"The strain energy comes from {listed(sources)}. Differentiate it term by term.")
            whole = add(kind.summed(kind.force**2, 2) for kind in self.kinds)
            rate = add(kind.summed(kind.force, rate=partial(kind.force, by)) for kind in self.kinds)
            with self.work.from_detail(Detail.NORMAL):
                self.work.add(Equation(ENERGY, whole, in_letters=True))
            self.work.add(Equation(partial(ENERGY, by), rate, in_letters=True))
        self._explain_imposed()

    def show_forces(self, dimensions: Sequence[Dimension], every_reaction: bool = True) -> None:
        """The working of each expression, then the tables of expressions and derivatives."""
        expressions = self.expressions
        many_sections = Repeats(self.work, len(self.sections), most=3 * MANY).tabulated
        large = many_sections or Repeats(self.work, len(expressions.variables)).tabulated
        most = SAMPLE_LINES if large else len(expressions.released.plan)
        structure = expressions.released.structure
        working = [a for a in structure.reactions if a in springs_of(structure) or a.movement(self.problem)]
        reactions = structure.reactions if every_reaction else working
        written = reactions if expressions.released.needs_reactions or not expressions.released.redundants else []
        is_brief = self.work.detail is Detail.BRIEF and self._has_whole_forces()
        if is_brief:  # the tables have all but the reactions
            expressions.show_statics(written, (), most)
        with self.work.silently(is_brief):
            expressions.show_statics([*written, *structure.bars], self.sections, most)
            expressions.show_cuts(self.sections[:most] if large else self.sections)
        for action in reactions:  # for their names, where they were not written
            expressions.of_action(action)
        if large:
            self.work.say("The rest are worked in the same way.")
        if len(expressions.variables) > MOST_COLUMNS:
            self.work.say("The derivative of a force with respect to ", Letter("X", "i"), " is its coefficient there.")
        for kind in dict.fromkeys(store.kind for store in self._stores):
            stores = [store for store in self._stores if store.kind == kind]
            if kind is BARS and len(dimensions) == 1 and len(stores) > FEW_BARS:
                self._bar_table = self._table(kind, stores, dimensions)
            elif len(dimensions) <= MOST_COLUMNS or self._fits(stores, kind):
                self.work.add(self._table(kind, stores, dimensions))

    def show_bar_terms(self, by: Letter, terms: Mapping[EnergyTerm, Inline], total: Quantity | None = None) -> None:
        """The bars' terms of one derivative. With a single variable, they join the table of the bars' forces."""
        head: list[Inline] = ["bar"]
        rows: list[list[Inline]] = [[bar.place] for bar in terms]
        bars, caption = list(terms), worded("The terms of the bars in which $N$ depends on {}", by)
        if forces := self._bar_table:
            head = [cell for cell in forces.head[0] if not isinstance(cell, Span)]
            rows, bars = [list(row) for row in forces.rows], [store for store in self._stores if store.kind is BARS]
            caption = worded("Bar forces, positive in tension, and their terms of {}", partial(ENERGY, by))
        if not terms:
            self.work.add(*filter(None, [forces]))
            return
        head.append(BARS.force * Brackets(partial(BARS.force, by)) * Letter("L") / BARS.rigidity)
        rows = [[*row, terms.get(bar, "0")] for row, bar in zip(rows, bars, strict=True)]
        last = (len(rows),) if total else ()
        if total:
            rows.append(["sum", *[""] * (len(head) - 2), total])
        self.work.add(Table([head], rows, caption, rules=last, strong=last))

    def _has_whole_forces(self) -> bool:
        return all(self._fits(self._stores, kind) for kind in self.kinds)

    def _fits(self, stores: Sequence[EnergyTerm], kind: Kind) -> bool:
        """Whether the table has room for each force's whole expression, on one line."""
        count = len(self.expressions.variables)
        if count > MOST_COLUMNS:
            return all(len(store.force.slopes) <= WIDEST_CELL for store in stores if store.kind == kind)
        longest = max(store.force.term_count for store in stores if store.kind == kind)
        return longest + 2 * count <= WIDEST_ROW if kind.effect else count <= WIDEST_CELL

    def _table(self, kind: Kind, stores: Sequence[EnergyTerm], dimensions: Sequence[Dimension]) -> Table:
        problem, variables = self.problem, self.expressions.variables
        whole = self._fits(stores, kind)
        indices = range(len(variables) if len(variables) <= MOST_COLUMNS else 0)
        dimension = MOMENT if kind.effect and kind.effect.couple else FORCE
        heads = [with_unit(problem, kind.force, dimension)] if whole else []
        heads += [with_unit(problem, partial(kind.force, variables[i]), dimension / dimensions[i]) for i in indices]
        if kind is SPRINGS:  # forces and couples may share the table
            heads = [head[0] if isinstance(head, tuple) else head for head in heads]
        rows: list[list[Inline]] = [
            [
                *self._place(store).values(),
                store.rigidity or "∞",
                *([Numbers(store.force.written(variables))] if whole else []),
                *(store.force.slopes.get(i, expr(0)) for i in indices),
            ]
            for store in stores
        ]
        places = list(self._place(stores[0]))
        caption = {BARS: "Bar forces, positive in tension", SPRINGS: "Spring reactions"}.get(
            kind, kind.words.capitalize()
        )
        if not whole:
            caption += ": the derivatives"
        if self._is_sided(kind):
            caption += "; a positive one puts the + side in tension"
        return Table([[*places, kind.rigidity, *heads]], rows, caption, formulas=kind not in (BARS, SPRINGS))

    def _is_sided(self, kind: Kind) -> bool:
        return self.problem.kind == "frame" and kind.effect is not None and kind.effect.bending

    def _place(self, store: EnergyTerm) -> dict[Inline, Inline]:
        """The cells that say where it is, each under its head."""
        released, segment = self.expressions.released, store.segment
        if not store.length:
            return {"spring": store.label[1:] if isinstance(store.label, tuple) else store.label}
        if not segment:
            return {"bar": store.place, with_unit(self.problem, "length", LENGTH): store.length}
        place: dict[Inline, Inline] = {"segment": released.label_of(segment), "origin": released.ends_of(segment)[0]}
        place[with_unit(self.problem, "limits", LENGTH)] = ("0 to ", store.length)
        if self._is_sided(store.kind):
            place["+ side"] = tension_side(self.problem, segment.member)
        return place

    def imposed_terms(self, index: int, stem: str, dimension: Dimension) -> list[Quantity]:
        """The derivatives of the work that the forces do on free strains and moving supports, each on its own line."""
        by, rate = self.expressions.variables[index], self.expressions.rates[index]
        N, M, R = (
            partial(force, by) for force in (Letter("N"), effect_symbol(effects_in(self.problem)[0]), Letter("R"))
        )
        alpha, rise, top, bottom, depth, L, error, moved = letters("α ΔT T_top T_bottom h L λ s")
        general = {
            "T": Sigma(alpha * rise * N * L),
            "G": Sigma(alpha * (bottom - top) / depth * Integral(M)),
            "F": Sigma(N * error),
            "S": -Sigma(R * moved),
        }
        return [
            self.work.line(
                f"{stem}_{mark}", each.formula, dimension, f"the part of {stem} from {cause}", general=general[mark],
                symbol=Letter("Δ", ",".join(filter(None, (by.sub, mark)))), lead=f"From {cause}:",
            )
            for mark, cause, each in VirtualWork(self.expressions.released).imposed(rate)
            if each.formula.value
        ]  # fmt: skip

    def _explain_imposed(self) -> None:
        virtual_work = VirtualWork(self.expressions.released)
        if explained := list(virtual_work.imposed_symbols()):
            self.work.say(
                "Some movement comes without force, so ", ENERGY, " is the complementary energy. It also holds the "
                "work that the forces do on those movements, and each derivative gains a term for each cause. ",
                *explained,
            )  # fmt: skip
