"""The steps that lead from the loads as the file states them to the loads that a method is given."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.methods.curves import sketch_of
from solutionbook.methods.shared.fixed_ends.member_loads import resultant_size
from solutionbook.methods.shared.writing.prose import listed, listed_parts
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.combination import Share, along_bars, factor_of, factored_groups, factored_loads, shares
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.loads import Load, NodeLoad, OnMember, PolynomialLoad
from solutionbook.problem.model import Problem
from solutionbook.trace import Expr, Inline, Letter, Line, Quantity, Worksheet, add, derived, given
from solutionbook.trace.naming import sense_along


def prepare_loads(work: Worksheet, live_apart: bool) -> None:
    problem = work.problem
    lumped = along_bars(problem, problem.stated_loads)
    if problem.factors:
        _factor(work, live_apart)
    if lumped:
        _take_to_joints(work, factored_loads(problem, live_apart))
    caption = "The loads at the joints" if lumped else "The factored loads"
    work.figure(sketch_of(problem, dimensions=not lumped), caption)


def _factor(work: Worksheet, live_apart: bool) -> None:
    problem = work.problem
    work.step("Factored loads")
    factors: list[Inline] = [(factor_of(problem, case), f" for {case} load") for case in problem.cases]
    work.state("The load factors are ", *listed_parts(factors), ".")
    apart = " Live load is kept apart, since it may be absent from any span." if live_apart else ""
    work.say("Multiply each load by its factor, and add those that act in the same place.", apart)
    same: dict[object, list[Sequence[Load]]] = {}
    for group in factored_groups(problem, live_apart):
        key = type(group[0]), _extent(problem, group[0]), *((load.case, load.amounts) for load in group)
        same.setdefault(key, []).append(group)
    repeats = Repeats(work, len(same), shown=4)
    for index, groups in enumerate(same.values()):
        with repeats.working(index):
            work.add(*_factored_lines(problem, groups[0], [group[0].holder for group in groups]))
    if repeats.tabulated:
        work.state("The others are factored in the same way, and the figure shows them all.")


def _extent(problem: Problem, load: Load) -> tuple[Value, ...]:
    """Its positions on its member, unless it covers all of it."""
    if not isinstance(load, OnMember) or load.positions == (ZERO, problem.members[load.member].length):
        return ()
    return load.positions


def _sizes(problem: Problem, load: Load) -> tuple[Value, ...]:
    """A polynomial is factored whole, and not term by term."""
    return (load.as_written(problem.x),) if isinstance(load, PolynomialLoad) else load.amounts


def _factored_lines(problem: Problem, group: Sequence[Load], holders: Sequence[str]) -> list[Line]:
    """One for each distinct amount, as for the two ends of a linear load."""
    first = group[0]
    symbol, dimension = first.measure
    where = f"{'On' if isinstance(first, OnMember) else 'At'} {listed(dict.fromkeys(holders))}"
    sizes = [_sizes(problem, load) for load in group]
    columns = [column for column in dict.fromkeys(zip(*sizes, strict=True)) if any(column)]
    lines = []
    for index, column in enumerate(columns, 1):
        sub = str(index) if len(columns) > 1 else ""
        terms = [
            given(None, factor_of(problem, load.case)) * given(Letter(symbol, sub, load.case), amount)
            for load, amount in zip(group, column, strict=True)
            if amount
        ]
        size = derived(add(terms), Letter(symbol, f"u{sub}"), dimension)
        lines.append(Line(size, f"{where}:" if index == 1 else ""))
    return lines


def _take_to_joints(work: Worksheet, loads: Sequence[Load]) -> None:
    problem = work.problem
    work.step("Loads at the joints")
    work.say(
        "A bar is taken to be loaded only at its ends. So share each load along a bar between the bar's two joints, as "
        "a simple span shares it between its supports, and add the shares to any load that is at the joint already."
    )
    sums: dict[object, tuple[NodeLoad, list[Expr]]] = {}
    for share in shares(problem, loads):
        sums.setdefault((share.load.case, share.load.form), (share.load, []))[1].append(_share(problem, share))
    for load in loads:
        if isinstance(load, NodeLoad) and (load.case, load.form) in sums:
            sums[load.case, load.form][1].append(given(None, load.size, FORCE))
    order = list(problem.nodes)
    repeats = Repeats(work, len(sums), shown=4)
    for index, (load, terms) in enumerate(sorted(sums.values(), key=lambda each: order.index(each[0].node))):
        several = len({each.case for each in problem.loads}) > 1
        size = derived(add(terms), Letter("P", load.node, load.case if several else ""), FORCE)
        with repeats.working(index):
            work.add(Line(replace(size, sense=sense_along(problem, load.direction, False)), in_letters=False))
    if repeats.tabulated:
        work.state("The others are found in the same way, and the figure shows them all.")


def _share(problem: Problem, share: Share) -> Expr:
    size = resultant_size(share.resultant)
    if share.fraction * 2 == ONE:
        return size / 2
    length = problem.members[share.resultant.load.holder].length
    return size * Quantity(share.fraction * length, dimension=LENGTH) / Quantity(length, dimension=LENGTH)
