"""Checks a beam's deflection limit: each span's largest deflection, its limit, the least EI and the verdicts."""

from collections.abc import Iterator
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.problem.quantities import end_name
from solutionbook.records import record
from solutionbook.trace import Check, Solution
from solutionbook.trace.claims import Verdict
from solutionbook.verify.independent.reference import Reference
from solutionbook.verify.wording import summary

PASSING = {"within", "meets"}  # a verdict is checked as the reader sees it, by its words


@record
class _Deflected:
    """A span, an overhang or the whole beam."""

    size: float  # of its largest deflection
    allowed: float

    @property
    def ratio(self) -> float:
        return self.size / self.allowed


def check_deflection_limit(solution: Solution, solved: Reference, share: float) -> Iterator[Check]:
    """Nothing if the page makes no such comparison. `share` is of the beam's largest deflection."""
    problem, limit = solution.problem, solution.problem.options.deflection_limit
    if limit is None or problem.kind != "beam" or "uy_max" not in solution.values:
        return
    spans = _spans(solved, limit)
    margin = share * max(span.size for span in spans.values()) / min(span.allowed for span in spans.values()) + 1e-9
    worst = max(spans.values(), key=lambda span: span.ratio)
    faults = []
    for verdict in solution.claimed(Verdict):
        ratio = (spans[verdict.between] if verdict.between else worst).ratio
        if abs(ratio - 1) > margin and _says_within(verdict) != (ratio <= 1):
            faults.append(f"the verdict is wrong, for the deflection is {ratio:.4g} times its limit")
    rigidity = problem.number(Value.letter("E") * Value.letter("I"))
    suffixes = {"": worst} | {f"_{end_name(*ends)}": span for ends, span in spans.items()}
    for suffix, span in suffixes.items():
        # Each as a multiple of the ratio, so that one margin serves them all.
        for head, unit in (("uy_ratio", 1), ("EI_min", rigidity), ("uy_max", span.allowed if suffix else 0)):
            found = solution.values.get(head + suffix)
            if found and unit and abs(abs(problem.number(found.value)) / unit - span.ratio) > margin:
                faults.append(f"{head}{suffix} is not {span.ratio * unit:.7g} in size")
        found = solution.values.get(f"uy_limit{suffix}")
        if found and abs(problem.number(found.value) / span.allowed - 1) > 1e-9:
            faults.append(f"uy_limit{suffix} is not {span.allowed:.7g}")
    yield Check("deflection limit", not faults, fault=summary(faults))


def _says_within(verdict: Verdict) -> bool:
    return not PASSING.isdisjoint(verdict.words.text.split())


def _spans(solved: Reference, limit: Value) -> dict[tuple[str, str], _Deflected]:
    """From support to support, and from the outer supports to the tips."""
    problem = solved.problem
    places = {node: problem.number(point.x) for node, point in problem.nodes.items()}
    nodes = sorted(places, key=places.__getitem__)
    held = {
        restraint.node for restraint in problem.restraints if restraint.axis in ("y", "n") and restraint.direction.y
    }
    slack, spans = 1e-9 * solved.assembly.extent, {}
    for left, right in pairwise(node for node in nodes if node in held or node in (nodes[0], nodes[-1])):
        peaks = [size for x, size in solved.deflection_peaks if places[left] - slack <= x <= places[right] + slack]
        allowed = limit.substitute({"span": problem.nodes[right].x - problem.nodes[left].x})
        spans[left, right] = _Deflected(max(map(abs, peaks)), problem.number(allowed))
    return spans
