"""A blank answer sheet: every name of a solution, step by step, with what it means."""

import re
from pathlib import Path
from textwrap import wrap

from solutionbook.marking.answers import sense_words
from solutionbook.methods.curves import curve_kind
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.problem.text.encoding import read_text
from solutionbook.trace import Quantity, Solution, Step


def named_in(solution: Solution, step: Step) -> list[Quantity]:
    """Each quantity once, in the order of the working."""
    return [q for name, q in solution.values.items() if q.step == step.number and q.name == name]


def explained(problem: Problem, quantity: Quantity) -> str:
    """What it is, its unit and its positive sense."""
    unit = "" if problem.symbols else problem.units.label(quantity.dimension)
    facts = [unit, *(f"{word} positive" for word in sense_words(quantity.sense)[:1])]
    facts = [fact for fact in facts if fact and not quantity.meaning.endswith(f", {fact}")]
    brackets = f" ({', '.join(facts)})" if facts else ""
    return f"{quantity.meaning}{brackets}".strip()


def units_of(problem: Problem) -> str:
    if problem.symbols:
        return f"Answer in terms of {listed(problem.symbols)}."
    return f"Bare numbers are in {problem.units.force} and {problem.units.length}."


def conventions(solution: Solution) -> str:
    problem = solution.problem
    if problem.curve:
        return f"{units_of(problem)} {curve_kind(problem).convention(problem)}"
    turning = "clockwise" if problem.convention == "cw" else "counterclockwise"
    sentences = [
        units_of(problem),
        f"End moments and rotations are positive {turning}." * (problem.kind in ("beam", "frame")),
        "Moments and rotations follow the right-hand rule." * (problem.kind in ("grid", "space-frame")),
    ]
    return " ".join(filter(None, sentences))


def blank_sheet(solution: Solution) -> str:
    problem = solution.problem
    opening = (
        "Fill in as many values as you like, and leave the rest blank. The more of your working you give, the better "
        "a slip can be placed. A value may be a number or a formula, with or without a unit: -85.9, 5253/EI, 12 mm, "
        f"3wL/8, 150 - 100x. {conventions(solution)}"
    )
    lines = [*_comment(f"{problem.title}: {solution.title}"), "#", *_comment(opening)]
    for step in solution.steps:
        if quantities := named_in(solution, step):
            width = max(len(quantity.name or "") for quantity in quantities) + 12
            lines += ["", *_comment(f"Step {step.number}. {step.title}")]
            lines += [f"{f'{q.name}:':{width}}# {explained(problem, q)}".rstrip("# ") for q in quantities]
    return "\n".join(lines) + "\n"


def is_blank(file: Path) -> bool:
    """Whether it holds nothing but names and comments, so that a new sheet may take its place."""
    try:
        return all(re.fullmatch(r"([^:#]+:)?\s*(#.*)?", line.strip()) for line in read_text(file).split("\n"))
    except InputError:
        return False


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in wrap(" ".join(text.split()), 98)]
