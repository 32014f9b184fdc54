"""One table for the bars: each one's length, its force in each case, and the products N·n·L/EA with their sums."""

from collections.abc import Sequence

from solutionbook.algebra import ONE, Value
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.sections import AXIAL
from solutionbook.methods.shared.force_method.force_tables import case_heads, rigidity_cell
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.states import State
from solutionbook.methods.shared.writing.equations import rigidity_factor, without_factor
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.model import Member
from solutionbook.trace import Expr, Inline, Letter, Quantity, Table, add, derived, given

FEW_BARS = 3  # with more, their products go in the table
Pair = tuple[State, State]


def bar_product(first: Quantity, second: Quantity, member: Member) -> Expr:
    """N·n·L."""
    forces = first**2 if first is second else first * second
    return forces * given("L", member.length)


class BarTable:
    def __init__(self, released: Released) -> None:
        self.work, self.problem = released.work, released.problem
        self.bars = {action: action.member for action in released.structure.bars if action.member}
        self.elastic = {action: member.EA for action, member in self.bars.items() if member.EA}
        self.sums: dict[Pair, Quantity] = {}  # ΣN·n·L/EA of each pair of cases that has a column

    def write(self, states: Sequence[State], pairs: Sequence[Pair] = ()) -> None:
        """The forces in `states`, and the products of those `pairs` that no earlier table has."""
        pairs = [pair for pair in pairs if pair not in self.sums and len(self.elastic) > FEW_BARS]
        if not self.bars or not (states or pairs):
            return
        common = self._common_rigidity()
        head: list[Inline] = ["bar"]
        columns: list[list[Inline]] = [[member.label for member in self.bars.values()]]
        if states:
            head.append(with_unit(self.problem, Letter("L"), LENGTH))
            columns.append([given(None, member.length) for member in self.bars.values()])
        if states and not common:
            head.append(Letter("EA"))
            columns.append([rigidity_cell(member.EA) for member in self.bars.values()])
        head += case_heads(states, AXIAL)
        columns += [[state.case.force(bar) for bar in self.bars] for state in states]
        sums: list[Inline] = ["sum", *[""] * (len(columns) - 1)]
        for pair in pairs:
            *cells, total = self._products(pair, common)
            head.append(self._head(pair, common))
            columns.append(cells)
            sums.append(total)
        rows = [list(row) for row in zip(*columns, strict=True)]
        if not pairs:
            self.work.add(Table([head], rows, "Bar forces, positive in tension"))
            return
        caption = "Bar forces, positive in tension, and their products" if states else "Products for the bars"
        self.work.add(Table([head], [*rows, sums], caption, rules=(len(rows),), strong=(len(rows),)))

    def _common_rigidity(self) -> Value | None:
        """The letter EA, if it is every bar's rigidity. It then stays out of the table."""
        factor = rigidity_factor(list(self.elastic.values()))
        return factor if factor != ONE and all(factor == member.EA for member in self.bars.values()) else None

    def _head(self, pair: Pair, common: Value | None) -> Inline:
        first, second = pair
        product = first.times(second, AXIAL) * Letter("L")
        if not common:
            return product / Letter("EA")
        return with_unit(self.problem, product, FORCE * FORCE * LENGTH / first.case.tag.per / second.case.tag.per)

    def _products(self, pair: Pair, common: Value | None) -> list[Inline]:
        """A cell for each bar, and last their sum."""
        terms = [self._term(bar, rigidity, pair) for bar, rigidity in self.elastic.items()]
        self.sums[pair] = derived(add(terms))
        *shown, total = without_factor([*terms, self.sums[pair]], 1 / common if common else ONE)
        cells: dict[Action, Inline] = dict(zip(self.elastic, shown, strict=True))
        return [*(cells.get(bar, "0") for bar in self.bars), total]

    def _term(self, bar: Action, rigidity: Value, pair: Pair) -> Quantity:
        (first, second), member = pair, self.bars[bar]
        formula = bar_product(first.case.force(bar), second.case.force(bar), member) / given("EA", rigidity)
        meaning = f"the term of bar {member.name} in the sum for cases {first.mark or 0} and {second.mark}"
        return self.work.define(f"NnL_{member.name}_{first.mark or 0}_{second.mark}", formula, meaning=meaning)
