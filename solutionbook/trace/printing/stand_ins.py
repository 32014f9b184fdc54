"""Other letters for a general formula, where the question has taken its own. A span of 2L cannot have L = 2L."""

from collections.abc import Mapping
from functools import lru_cache

from solutionbook.algebra import Value
from solutionbook.problem.loads import NodeLoad, PointLoad, PolynomialLoad, SpreadLoad
from solutionbook.problem.model import Problem

_CHOICES = {"L": ("ℓ", "L′"), "w": ("q", "w′"), "P": ("Q", "P′"), "a": ("a′",), "b": ("b′",)}


@lru_cache(maxsize=16)
def stand_ins(problem: Problem) -> Mapping[str, str]:
    """For each letter that the question uses, and that stands for something else in a formula for one of its spans."""
    points = [load for load in problem.each(PointLoad) if not load.couple]
    meanings = {
        "L": [member.length for member in problem.members.values()],
        "w": [size for load in problem.each(SpreadLoad) for size in load.sizes if size]
        + [load.intensity(problem.x) for load in problem.each(PolynomialLoad)],
        "P": [load.size for load in points] + [load.size for load in problem.each(NodeLoad) if not load.couple],
        "a": [load.at for load in problem.each(PointLoad)],
        "b": [problem.members[load.member].length - load.at for load in problem.each(PointLoad)],
    }
    if problem.curve:
        meanings |= problem.curve.meanings()
    return {
        letter: next(other for other in _CHOICES.get(letter, (f"{letter}′",)) if other not in problem.symbols)
        for letter, values in meanings.items()
        if letter in problem.symbols and any(value != Value.letter(letter) for value in values)
    }
