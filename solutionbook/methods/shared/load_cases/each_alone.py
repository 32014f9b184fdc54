"""The reactions and displacements of a determinate structure under each load case alone, unfactored."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from solutionbook.methods.curves import sketch_of
from solutionbook.methods.shared.writing.equations import is_large
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.problem.combination import case_alone, factor_of, is_as_stated, name_in_case
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Figure, Inline, Quantity, Solution, Table, Worksheet, expr
from solutionbook.trace.walk import all_quantities

MOST_WORKED = 3  # past this many cases, only their results are given


def solve_each_case(work: Worksheet, solve: Callable[[Problem], Solution]) -> None:
    """`solve` is the method by which `work` was done."""
    problem = work.problem
    results = _results(work)
    brief = replace(problem, options=replace(problem.options, detail=Detail.BRIEF))
    worked = len(problem.cases) <= MOST_WORKED and not is_large(problem)
    work.step("Each load case alone")
    work.say("The working is the same for each case by itself", ", without its factor." if problem.factors else ".")
    found: dict[str, dict[str, Quantity]] = {}
    for case in problem.cases:
        alone = solve(case_alone(brief, case))
        found[case] = {name: _name(work, whole, alone.values.get(name), case) for name, whole in results.items()}
        with work.from_detail(Detail.NORMAL if worked else Detail.FULL):
            _copy_working(work, alone, case, [alone.values[name] for name in results if name in alone.values])
        for quantity in all_quantities(alone):  # their names are those of all the loads together
            quantity.name, quantity.identity = None, None
    work.add(_table(problem, results, found))
    moved = [name for name, whole in results.items() if whole.role in (Role.DISPLACEMENT, Role.SECTION_MOVEMENT)]
    work.answer(*(found[case][name] for name in moved or results for case in problem.cases))


def _results(work: Worksheet) -> dict[str, Quantity]:
    """The reactions in the order of the supports, and then the displacements."""
    order = {answer: index for index, answer in enumerate(work.answers)}
    supports = {reaction.name: index for index, reaction in enumerate(work.problem.reactions)}
    wanted = [(name, quantity) for name, quantity in work.values.items() if _is_wanted(work.problem, quantity)]
    return dict(sorted(wanted, key=lambda item: (supports.get(item[0], len(supports)), order.get(item[1], 0))))


def _is_wanted(problem: Problem, quantity: Quantity) -> bool:
    """A reaction, a displacement that was asked for, or the largest deflection."""
    name = quantity.identity
    if not isinstance(name, Name):
        return quantity.role is Role.SECTION_MOVEMENT
    return name.role is Role.REACTION or (name.role is Role.DISPLACEMENT and (name in problem.find or not name.node))


def _name(work: Worksheet, whole: Quantity, alone: Quantity | None, case: str) -> Quantity:
    """A case that pushes nothing along a beam has no reaction that way, which is to say zero."""
    assert whole.name and whole.symbol
    return work.define(
        name_in_case(whole.name, case),
        alone or expr(0),
        whole.dimension,
        f"{whole.meaning}, under {case} load alone",
        symbol=replace(whole.symbol, sup=case),
        sense=whole.sense,
    )


def _copy_working(work: Worksheet, alone: Solution, case: str, results: Iterable[Quantity]) -> None:
    """The steps that lead to these results, under one figure of the case's loads."""
    needed = _steps_behind(results)
    if not is_as_stated(alone.problem):
        needed.add(1)  # which takes the loads to the joints
    work.heading(f"{case[0].upper()}{case[1:]} load alone")
    work.figure(sketch_of(alone.problem, dimensions=True))
    for step in alone.steps:
        if step.number in needed:
            work.add(*(block for block in step.blocks if work.detail is Detail.FULL or not isinstance(block, Figure)))


def _steps_behind(results: Iterable[Quantity]) -> set[int]:
    seen, waiting = set[Quantity](), list(results)
    while waiting:
        quantity = waiting.pop()
        if quantity not in seen:
            seen.add(quantity)
            waiting += quantity.formula.leaves() if quantity.formula else ()
    return {quantity.step for quantity in seen}


def _table(problem: Problem, results: Mapping[str, Quantity], found: Mapping[str, Mapping[str, Quantity]]) -> Table:
    """The last row is the result for all the loads, which is the factored sum of the others."""
    names = [name for name in results if any(found[case][name].value for case in found)] or list(results)
    head: list[Inline] = ["case", *(_column_title(problem, results[name]) for name in names)]
    rows: list[list[Inline]] = [[case, *(found[case][name] for name in names)] for case in found]
    rows.append([_sum_in_words(problem), *(results[name] for name in names)])
    return Table([head], rows, "Each case alone, and all together", rules=(len(found),))


def _column_title(problem: Problem, whole: Quantity) -> Inline:
    assert whole.symbol
    return whole.symbol if problem.symbols else with_unit(problem, whole.symbol, whole.dimension)


def _sum_in_words(problem: Problem) -> Inline:
    if not problem.factors:
        return "together"
    terms = [(" + ", factor_of(problem, case), f" × {case}") for case in problem.cases]
    return tuple(part for term in terms for part in term)[1:]
