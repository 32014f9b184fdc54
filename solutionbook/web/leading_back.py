"""Which values to ask a student for next, so as to lead back from a wrong answer to their first slip."""

from collections.abc import Collection

from solutionbook.marking.marks import Marks
from solutionbook.trace import Quantity

MOST_ASKED = 8


def next_to_ask(marks: Marks, on_the_page: Collection[str]) -> list[str]:
    """Values that the first wrong one is worked from, and that they have not given. None: the slip is in its line.

    They come from the latest step before its own, so that each round goes back by a whole step.
    """
    wrong = next((mark.quantity for mark in marks.marks if mark.name == marks.first_wrong), None)
    if wrong is None:
        return []
    given = {mark.quantity for mark in marks.marks}
    behind = [quantity for quantity in _behind(wrong, given) if quantity.name in on_the_page]
    earlier = [quantity for quantity in behind if quantity.step < wrong.step]
    if earlier:
        latest = max(quantity.step for quantity in earlier)
        behind = [quantity for quantity in earlier if quantity.step == latest]
    return [quantity.name for quantity in behind[:MOST_ASKED] if quantity.name]


def _behind(result: Quantity, given: Collection[Quantity]) -> list[Quantity]:
    """All that it is worked from, the nearest first, as far back as the values that were given."""
    found, seen = [result], {result}
    for quantity in found:
        for leaf in quantity.formula.leaves() if quantity.formula else ():
            if leaf not in seen and leaf not in given:
                seen.add(leaf)
                found.append(leaf)
    return found[1:]
