"""Kani's cycles on the page: the rule, the first cycle written out, and the table of them all."""

from collections.abc import Sequence

from solutionbook.methods.displacements.kani.cycles import Iteration
from solutionbook.methods.displacements.kani.storeys import Storey
from solutionbook.methods.displacements.kani.sums import ContributionKind, ContributionSum, sway_keys
from solutionbook.methods.shared.writing.prose import counted, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.trace import Equation, Expr, Inline, Letter, Line, Part, Sigma, Span, Table, letters

WRITTEN_OUT = 8  # joints and storeys; past this, the first cycle is written out for the first few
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
    for each in shown:
        work.add(Line(first.sums[each], f"{each.title[0].upper()}{each.title[1:]}:"))
        work.add(*(Line(first.contributions[key]) for key in each.outputs))
    if len(shown) < len(iteration.sums):
        work.say("The rest of the cycle goes the same way, and is in the table.")


def write_further_cycles(iteration: Iteration) -> None:
    work = iteration.work
    gap = "; the first and the last are shown" if None in iteration.cycles else ""
    work.say("Repeat in the same order, always with the latest contributions, ", *_until(iteration), f"{gap}.")
    if iteration.large:
        work.say("The table has the sums. Each contribution is its factor times its sum, and is in the scheme.")
        work.add(_table_of_sums(iteration))
    else:
        work.add(_whole_table(iteration))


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
    numbers = [str(cycle.number) if cycle else GAP for cycle in iteration.cycles]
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
        row: list[Inline] = [str(cycle.number)]
        for each in iteration.sums:
            row += [cell(cycle.sums[each]), *(cell(cycle.contributions[key]) for key in each.outputs)]
        rows.append(row)
    groups = [Span(each.title, 1 + len(each.outputs)) for each in iteration.sums]
    head: list[list[Inline | Span]] = [["", *groups], ["cycle", *names]]
    caption = ("Sums and contributions", *iteration.scale.unit())
    return Table(head, rows, caption, rules=(2,), strong=(len(rows) - 1,))
