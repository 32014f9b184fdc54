"""Joints, members and slopes, as the words of a question name them."""

from collections.abc import Sequence
from math import atan2, degrees

from solutionbook.methods.shared.writing.prose import agreeing, listed
from solutionbook.problem.model import Problem

MOST_LISTED = 6  # past this many supports or loads, the figure says it better


def joints_in_words(nodes: Sequence[str]) -> str:
    """`A and B`, or `joints 1 and 2`, where a bare name would read as a number."""
    if not any(map(str.isdigit, nodes)):
        return listed(nodes)
    return f"{agreeing(nodes, 'joint', 'joints')} {listed(nodes)}"


def members_in_words(problem: Problem, names: Sequence[str], opening: bool = False) -> str:
    """`AB and BC`, or `bars 1–2 and 2–3`. With `opening`, they begin a sentence."""
    members = [problem.members[name] for name in names]
    labels = listed(member.label for member in members)
    if not labels[0].isdigit():
        return labels
    noun = "bar" if all(member.bar for member in members) else "member"
    noun = agreeing(members, noun, f"{noun}s")
    return f"{noun.capitalize() if opening else noun} {labels}"


def acute_angle(run: float, rise: float) -> str:
    return f"{degrees(atan2(abs(rise), abs(run))):.4g}°"
