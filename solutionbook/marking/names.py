"""Which quantity a name in a student's answers stands for."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache

from solutionbook.methods.registry import work_out
from solutionbook.problem.along import AT_A_SECTION, Along, AtSection, Side
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.model import Problem
from solutionbook.problem.names import node_pair
from solutionbook.problem.quantities import HEADS, Name, Working, end_name
from solutionbook.problem.readers.along import also_finding, parse_result
from solutionbook.problem.text.tree import quoted
from solutionbook.trace import Solution
from solutionbook.verify.checks import checked

THETA = ("theta", "θ")


def own_name(text: str, solution: Solution) -> str | None:
    """The solution's spelling, if it has the quantity. `A-B` is `AB`, and a bar may be named from either end."""
    if text in solution.values:
        return text
    found = next((name for name in _spellings(text, solution.problem) if name in solution.values), None)
    return found or _same_section(text, solution)


def _same_section(text: str, solution: Solution) -> str | None:
    """`M(2.0)` and `M(2000 mm)` are the solution's `M(2)`."""
    along = {result.identity: key for key, result in solution.values.items() if isinstance(result.identity, Along)}
    with suppress(InputError):
        name = parse_result(text, solution.problem)
        return along.get(name) if isinstance(name, Along) else None
    return None


def _spellings(text: str, problem: Problem) -> Iterator[str]:
    words = text.split("_")
    if words[0] in THETA:
        yield "_".join(["theta", *words[1:]])
        yield from (_as_rotation(text), *_spellings(_as_rotation(text), problem))
    for i, word in enumerate(words[1:], 1):
        with suppress(InputError, KeyError):
            near, far = node_pair(word, problem.nodes)
            yield "_".join([*words[:i], end_name(near, far), *words[i + 1 :]])
            if problem.between(near, far).bar:
                yield "_".join([*words[:i], end_name(far, near), *words[i + 1 :]])


def _as_rotation(text: str) -> str:
    """`theta_B` is the result `rz_B`."""
    head, bar, place = text.partition("_")
    return f"rz_{place}" if bar and head in THETA else text


def rigidity_apart(text: str, solution: Solution) -> tuple[str, str]:
    """`EI` and `theta_B` for `EI_theta_B`. The first is empty for any other name, and for one that the working has."""
    match = re.fullmatch(r"(E[IA])[_*· ]?(\w+_[\w-]+)", text)
    if not match or own_name(text, solution):
        return "", text
    return match[1], match[2]


def public_name(text: str, solution: Solution, place: Place | None = None) -> Name | Along:
    """For a name that the working lacks: a result that `find` could have asked for, or else an error."""
    try:
        return parse_result(_as_rotation(text), solution.problem, place)
    except InputError as error:
        if text.partition("(")[0] in AT_A_SECTION and "(" in text:
            raise
        near = _nearest(text, solution)
        typed = Working.spelt(text)
        if typed.head not in HEADS or len(typed.indices) != 1:
            raise _not_in(text, solution, place, near) from None
        message = error.message if "Did you mean" in error.message else f"{error.message} {near}".strip()
        raise InputError(message, place, error.mend) from None


def _not_in(text: str, solution: Solution, place: Place | None, near: str = "") -> InputError:
    message = f"the solution by `{solution.method}` has no quantity called {quoted(text)}. {near}".strip()
    return InputError(message, place, "A blank answer sheet lists its names. If you used another method, choose that.")


def _nearest(text: str, solution: Solution) -> str:
    """Students copy the symbol from the page, so `θB` and `Δ₁` lead to their names as `f12` does."""

    def bare(word: str) -> str:
        word = unicodedata.normalize("NFKC", word).replace("theta", "θ").replace("Delta", "Δ").replace("delta", "δ")
        return re.sub(r"[\W_]", "", word)

    if (times := re.fullmatch(r"(E[IA])[\W_]*(?!E)(\w.*)", text)) and (near := _nearest(times[2], solution)):
        return f"{near} Write its value over {times[1]}, as in `12/{times[1]}`."  # `EIθB`, as textbooks solve for
    values = solution.values
    symbols = [(name, q.symbol.base + q.symbol.sup + q.symbol.sub) for name, q in values.items() if q.symbol]
    forms = [*zip(values, values, strict=True), *symbols]
    for fold in (bare, lambda word: bare(word).lower()):
        if name := next((name for name, form in forms if fold(form) == fold(text)), None):
            return f"Did you mean `{name}`?"
    start = next(
        text[:n] for n in range(min(len(text), 40), -1, -1) if not n or any(v.startswith(text[:n]) for v in values)
    )
    return did_you_mean(text, [name for name in values if name.startswith(start)]) or did_you_mean(text, values)


def covering(solution: Solution, names: Iterable[tuple[str, Place | None]]) -> Solution:
    """The solution itself or, where results are named that the question does not ask for, one that finds them too."""
    missing = {name: place for name, place in names if name not in solution.values}
    if not missing:
        return solution
    wanted = {name: public_name(name, solution, place) for name, place in missing.items()}
    longer = _also_finding(solution.problem, solution.method, tuple(wanted.values()))
    for name, place in missing.items():
        if name not in longer.values:
            raise _jump(wanted[name], longer, place) or _not_in(name, solution, place)
    return longer


@lru_cache(maxsize=4)
def _also_finding(problem: Problem, method: str, wanted: tuple[Name | Along, ...]) -> Solution:
    return checked(work_out(also_finding(problem, wanted), method))


def _jump(name: Name | Along, solution: Solution, place: Place | None) -> InputError | None:
    if not isinstance(name, AtSection) or str(name.on(Side.BEFORE)) not in solution.values:
        return None
    mend = f"Give each side: `{name.on(Side.BEFORE)}` and `{name.on(Side.AFTER)}`."
    return InputError(f"`{name}` has no one value, because it jumps there.", place, mend)
