"""Kani's cycles on the page: the rule, the first cycle written out, and the table of them all."""

from collections.abc import Sequence
from itertools import takewhile

from solutionbook.methods.displacements.kani.cycles import Cycle, Iteration
from solutionbook.methods.displacements.kani.storeys import Storey
from solutionbook.methods.displacements.kani.sums import ContributionKind, ContributionSum, sway_keys
from solutionbook.methods.shared.iteration.convergence import is_cut_short
from solutionbook.methods.shared.writing.prose import counted, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Expr, Inline, Letter, Line, Part, Sigma, Span, Table, Worksheet, letters

WRITTEN_OUT = 8  # joints and storeys; past this, the first cycle is written out for the first few
MOST_LINES_IN_FULL = 80  # of the cycles after the first
GAP = "…"  # in place of the cycles that are not printed


def explain_cycle(iteration: Iteration, storeys: Sequence[Storey]) -> None:
    work = iteration.work
    near, far, sway, factor, held, total, nu, moment, ratio, m = letters("M′_nf M′_fn M″_nf RF_nf U_n S ν_nf M_r C m")
    if _of_kind(iteration, ContributionKind.ROTATION):
        swaying = ", and the displacement contributions $M″$ of those that sway" if storeys else ""
        words = (
            "A joint's rotation adds to the moments of its members through the rotation contributions $M′$. "
            f"To find those at joint $n$, add to $U$ the ones at its members' far ends $f${swaying}. "
            "Then multiply this sum $S$ by each rotation factor."
        )
        work.say(*worded(words))
        terms = held + Sigma(far)
        if storeys:
            terms += Sigma(sway)
        work.add(Equation(near, factor * total, general=Equation(total, terms), in_letters=True))
    if storeys:
        words = (
            "For a storey, add to the storey moment the rotation contributions at both ends of its columns. "
            "Each column's displacement contribution $M″$ is its factor times that sum."
        )
        work.say(*worded(words))
        both_ends: Expr = near + far
        if not all(storey.uniform for storey in storeys):
            both_ends = ratio * both_ends
        work.add(Equation(sway, nu * total, general=Equation(total, moment + Sigma(both_ends)), in_letters=True))
    if any(len(keys) > 1 for keys in sway_keys(storeys).values()):
        work.say("A member that turns in another sway too adds ", 2 * m * ratio * sway / 3, " from it.")
    if iteration.coupled:
        work.say("Start with every contribution at zero, and use each new value as soon as it is found.")


def write_first_cycle(iteration: Iteration) -> None:
    work, first = iteration.work, iteration.cycles[0]
    assert first
    shown = iteration.sums
    if Repeats(work, len(shown), most=WRITTEN_OUT).tabulated:
        joints, storeys = (_of_kind(iteration, kind) for kind in ContributionKind)
        shown = joints[:3] + storeys[:1]
    _write_sums(work, first, shown)
    if len(shown) < len(iteration.sums):
        work.say("The rest of the cycle goes the same way, and is in the table.")


def write_further_cycles(iteration: Iteration) -> None:
    work = iteration.work
    with work.from_detail(Detail.NORMAL):
        _write_later_sums(iteration)
    gap = "; the first and the last are shown" if None in iteration.cycles else ""
    work.say(
        "Repeat in the same order, always with the latest contributions, ",
        *_until(iteration),
        f"{gap}.",
        *_limit(iteration),
    )
    if iteration.large:
        work.say("The table has the sums. Each contribution is its factor times its sum, and is in the scheme.")
        work.add(_table_of_sums(iteration))
    else:
        work.add(_whole_table(iteration))


def _write_sums(work: Worksheet, cycle: Cycle, sums: Sequence[ContributionSum], contributions: bool = True) -> None:
    for each in sums:
        work.add(Line(cycle.sums[each], f"{each.title[0].upper()}{each.title[1:]}:"))
        if contributions:
            work.add(*(Line(cycle.contributions[key]) for key in each.outputs))


def _write_later_sums(iteration: Iteration) -> None:
    """In the first cycle a joint's sum lacks the terms that are still zero, so one whole sum is shown from the next."""
    work, joints = iteration.work, _of_kind(iteration, ContributionKind.ROTATION)
    later = [cycle for cycle in takewhile(bool, iteration.cycles[1:]) if cycle and cycle.number]
    if work.detail is Detail.FULL:
        lines = sum(1 + len(each.outputs) for each in iteration.sums)
        for cycle in later[: MOST_LINES_IN_FULL // lines]:
            work.heading(f"Cycle {cycle.number}")
            _write_sums(work, cycle, iteration.sums)
        if lines <= MOST_LINES_IN_FULL:
            work.heading("All the cycles")
            return
    if later and joints:
        swaying = {key for storey in _of_kind(iteration, ContributionKind.DISPLACEMENT) for key in storey.outputs}
        example = max(joints, key=lambda joint: (any(key in swaying for _, key in joint.inputs), bool(joint.inputs)))
        work.say("From the second cycle on, no term of a sum is missing. For example:")
        _write_sums(work, later[0], [example], contributions=False)


def _title(cycle: Cycle | None) -> str:
    if cycle is None:
        return GAP
    return str(cycle.number or "limit")


def _limit(iteration: Iteration) -> list[str]:
    if iteration.in_fractions:
        return [" They converge to the fractions given as the limit, which a further cycle leaves unchanged."]
    if is_cut_short(iteration.work.problem):
        return []
    return [" The limit is the line that a further cycle would leave unchanged."]


def _of_kind(iteration: Iteration, kind: ContributionKind) -> list[ContributionSum]:
    return [each for each in iteration.sums if each.kind is kind]


def _until(iteration: Iteration) -> list[Part]:
    options, cycles = iteration.work.problem.options, counted(iteration.count, "cycle")
    if options.cycles:
        return [f"for {cycles} in all, as asked"]
    rule = "change by less than" if options.tolerance else "have settled to within"
    return [f"until they {rule} ", iteration.scale.tolerance, f". That takes {cycles}"]


def _table_of_sums(iteration: Iteration) -> Table:
    """A row for each joint and storey, and a column for each cycle."""
    cell = iteration.scale.cell
    numbers = [_title(cycle) for cycle in iteration.cycles]
    rows: list[list[Inline]] = []
    for each in iteration.sums:
        sizes = [cell(cycle.sums[each]) if cycle else "" for cycle in iteration.cycles]
        rows.append([each.title, cell(each.moment), *sizes])
    return Table([["cycle", "start", *numbers]], rows, ("The sums ", Letter("S"), *iteration.scale.unit()))


def _whole_table(iteration: Iteration) -> Table:
    """A row for each cycle, and a column for each sum and contribution."""
    cell = iteration.scale.cell
    names: list[Inline] = []
    factors: list[Inline] = ["factor"]
    starts: list[Inline] = ["start"]
    for each in iteration.sums:
        names += [Letter("S"), *(output.symbol for output in each.outputs.values())]
        factors += ["", *(output.factor for output in each.outputs.values())]
        starts += [cell(each.moment), *("" for _ in each.outputs)]
    rows = [factors, starts]
    for cycle in iteration.cycles:
        if cycle is None:
            rows.append([GAP, *("" for _ in names)])
            continue
        row: list[Inline] = [_title(cycle)]
        for each in iteration.sums:
            row += [cell(cycle.sums[each]), *(cell(cycle.contributions[key]) for key in each.outputs)]
        rows.append(row)
    groups = [Span(each.title, 1 + len(each.outputs)) for each in iteration.sums]
    head: list[list[Inline | Span]] = [["", *groups], ["cycle", *names]]
    caption = ("Sums and contributions", *iteration.scale.unit())
    return Table(head, rows, caption, rules=(2,), strong=(len(rows) - 1,))
