"""Small pieces of English that sentences are built from."""

import re
from collections.abc import Iterable, Sequence, Sized

from solutionbook.problem.dimension import Dimension
from solutionbook.problem.model import Problem
from solutionbook.trace import Inline, Part, letter

_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
AT_SAMPLE = ", for one choice of values for the letters"


def listed(words: Iterable[str]) -> str:
    """`A, B and C`."""
    *first, last = list(words) or [""]
    return f"{', '.join(first)} and {last}" if first else last


def abridged(words: Iterable[str], most: int = 8) -> str:
    """Like `listed`, but a long list keeps only its two ends."""
    items = list(words)
    return f"{', '.join(items[:3])}, …, {items[-1]}" if len(items) > most else listed(items)


def nodes_named(nodes: Iterable[str], opening: bool = False) -> str:
    """`A and B`, or `joints 1 and 2`, since a bare number is not read as a name. `opening` starts a sentence."""
    names = list(nodes)
    if not any(name.isdigit() for name in names):
        return abridged(names)
    return f"{plural('Joint' if opening else 'joint', len(names))} {abridged(names)}"


def in_turn(clauses: Sequence[str]) -> str:
    """Like `listed`, with a comma before the last `and`, for clauses that hold lists of their own."""
    return f"{', '.join(clauses[:-1])}, and {clauses[-1]}" if len(clauses) > 1 else "".join(clauses)


def listed_parts(items: Sequence[Inline]) -> tuple[Part, ...]:
    parts: list[Part] = []
    for index, item in enumerate(items):
        if index:
            parts.append(" and " if index == len(items) - 1 else ", ")
        parts += item if isinstance(item, tuple) else (item,)
    return tuple(parts)


def worded(template: str, *fillings: Inline) -> tuple[Part, ...]:
    """A sentence with `$F_XX$` for a symbol and `{}` for each filling. The template is never the user's text."""
    parts, waiting = list[Part](), iter(fillings)
    for piece in re.split(r"(\$[^$]+\$|\{\})", template):
        item = next(waiting) if piece == "{}" else letter(piece[1:-1]) if piece.startswith("$") else piece
        parts += item if isinstance(item, tuple) else (item,)
    return tuple(parts)


def agreeing(items: Sized, one: str, several: str) -> str:
    return one if len(items) == 1 else several


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str, irregular: str = "") -> str:
    """`two rollers`."""
    nouns = irregular if irregular and count != 1 else plural(noun, count)
    return f"{_COUNTS[count] if count < len(_COUNTS) else count} {nouns}"


def loading_points(names: str, points: Sized, under_loads: bool) -> str:
    """Introduces the points that the working names within members."""
    if under_loads:
        return f"{names} {agreeing(points, 'is the point under the load', 'are the points under the loads')}."
    return f"{names} {agreeing(points, 'marks', 'mark')} where the loading changes."


def kind_of(problem: Problem) -> str:
    kind = problem.kind.replace("-", " ")
    return f"half {kind}" if problem.symmetry else kind


def with_unit(problem: Problem, head: Part, dimension: Dimension) -> Inline:
    """The head of a column: `M (kN·m)`. In a problem in letters, the letters carry the units."""
    unit = "" if problem.symbols else problem.units.label(dimension)
    return (head, f" ({unit})") if unit else head
