"""From the loads as the file states them to the loads that are analysed: factored, added up and taken to joints."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, Value, total
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.loads import Force, Load, MemberForce, Movement, NodeLoad, Resultant
from solutionbook.problem.model import Problem
from solutionbook.records import record

COMBINED = "factored"  # the case of a load that is the sum of several cases
MOST_BARS_PICTURED = 2


@record
class Share:
    """The part of a load along a bar that goes to one of the bar's joints, by the lever rule."""

    resultant: Resultant
    node: str
    fraction: Value

    @property
    def load(self) -> NodeLoad:
        source = self.resultant.load
        size = self.resultant.size * self.fraction
        return NodeLoad(self.node, size, source.direction, case=source.case, place=source.place)


def analysed(problem: Problem, live_apart: bool = False) -> Problem:
    """With `loads` worked out from `stated_loads`.

    `live_apart` is for a method that arranges the live load in patterns: every load is then either dead or live.
    """
    return _loaded(problem, factored_loads(problem, live_apart))


def is_as_stated(problem: Problem) -> bool:
    """Whether the loads are analysed just as the file gives them."""
    return not problem.factors and not along_bars(problem, problem.stated_loads)


def as_stated(problem: Problem) -> Problem:
    """For the words of the question. No method can solve it."""
    return problem if is_as_stated(problem) else replace(problem, loads=problem.stated_loads)


def as_pictured(problem: Problem) -> Problem:
    """For the figure of the question, which loads along many bars would bury."""
    lumped = set(along_bars(problem, problem.stated_loads))
    if len(lumped) <= MOST_BARS_PICTURED:
        return as_stated(problem)
    return replace(problem, loads=tuple(load for load in problem.stated_loads if load not in lumped))


def name_in_case(name: str, case: str) -> str:
    return f"{name}[{case}]"


def case_alone(problem: Problem, case: str) -> Problem:
    """Under the loads of one case, unfactored."""
    own = tuple(load for load in problem.stated_loads if load.case == case)
    return analysed(replace(problem, stated_loads=own, factors={}))


def factored_loads(problem: Problem, live_apart: bool = False) -> list[Load]:
    if not problem.factors and not live_apart:
        return list(problem.stated_loads)
    groups = factored_groups(problem, live_apart)
    return _sums([_factored(problem, load, live_apart) for load in group] for group in groups)


def factored_groups(problem: Problem, live_apart: bool) -> list[list[Load]]:
    """With `factors`, the stated loads that are added into one: those that differ only in size and case."""
    if not problem.factors:
        return [[load] for load in problem.stated_loads]
    groups: dict[object, list[Load]] = {}
    for load in problem.stated_loads:
        groups.setdefault((_combined_case(load, live_apart), load.form), []).append(load)
    return list(groups.values())


def factor_of(problem: Problem, case: str) -> Value:
    return problem.factors.get(case, ONE)


def along_bars(problem: Problem, loads: Iterable[Load]) -> list[MemberForce]:
    return [load for load in loads if isinstance(load, MemberForce) and problem.members[load.member].bar]


def shares(problem: Problem, loads: Iterable[Load]) -> list[Share]:
    found = []
    for resultant in (resultant for load in along_bars(problem, loads) for resultant in load.resultants()):
        bar = problem.members[resultant.load.holder]
        to_end = resultant.at / bar.length
        found += [Share(resultant, bar.start, 1 - to_end), Share(resultant, bar.end, to_end)]
    return found


def _combined_case(load: Load, live_apart: bool) -> str:
    if not live_apart:
        return COMBINED
    return "live" if load.case == "live" else "dead"


def _factored(problem: Problem, load: Load, live_apart: bool) -> Load:
    return replace(load.scaled(factor_of(problem, load.case)), case=_combined_case(load, live_apart))


def _loaded(problem: Problem, loads: Sequence[Load]) -> Problem:
    """With what lies along a bar taken to its joints, and added to the loads of the same case there."""
    lumped = set(along_bars(problem, loads))
    if not lumped:
        return replace(problem, loads=tuple(loads))
    kept = [load for load in loads if load not in lumped]
    groups: dict[object, list[Load]] = {}
    for load in (*kept, *(share.load for share in shares(problem, loads))):
        groups.setdefault((load.case, load.form), []).append(load)
    return replace(problem, loads=tuple(_sums(groups.values())))


def _sums(groups: Iterable[Sequence[Load]]) -> list[Load]:
    """Each group as one load. A sum of zero is left out."""
    found = []
    for group in groups:
        amounts = [total(column) for column in zip(*(load.amounts for load in group), strict=True)]
        if any(amounts):
            found.append(_upright(group[0].resized(amounts)))
    return found


def _upright(load: Load) -> Load:
    """A load of negative size becomes a positive one the other way."""
    if isinstance(load, Force | Movement) and {known_sign(amount) for amount in load.amounts} <= {0, -1}:
        return replace(load.scaled(-ONE), direction=-load.direction)
    return load
