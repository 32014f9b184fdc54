"""Names in a reduced or divided problem: for a new point, and for a quantity that is not the given problem's."""

from collections.abc import Collection, Iterator
from itertools import count
from string import ascii_uppercase

from solutionbook.problem.quantities import Name, Role, Working
from solutionbook.trace import Quantity, Worksheet


def free_node_names(taken: Collection[str]) -> Iterator[str]:
    """The next numbers where the nodes are numbered, and otherwise the next letters."""
    if all(name.isdigit() for name in taken):
        yield from map(str, count(max(map(int, taken)) + 1))
    yield from (letter for letter in ascii_uppercase if letter > max(taken) and letter not in "ILMO")
    yield from (f"S{number}" for number in count(1) if f"S{number}" not in taken)


def results_in(work: Worksheet) -> list[tuple[Name, Quantity]]:
    """Each reaction, force and displacement that has been found, once."""
    named = ((quantity.identity, quantity) for key, quantity in work.values.items() if key == str(quantity.identity))
    return [(name, quantity) for name, quantity in named if isinstance(name, Name)]


def degrees_in(work: Worksheet) -> list[Quantity]:
    return [quantity for quantity in work.values.values() if quantity.role is Role.DEGREE]


def set_aside(work: Worksheet, quantities: Collection[Quantity], mark: str, words: str) -> None:
    """Free these names for the larger problem: with the mark `half`, `Ry_C` becomes `Ry_C_half`."""
    entries = list(work.values.items())
    work.values.clear()
    for key, quantity in entries:
        work.values[f"{key}_{mark}" if quantity in quantities else key] = quantity
    for quantity in quantities:
        quantity.name = f"{quantity.name}_{mark}"
        quantity.identity = Working.spelt(quantity.name)
        quantity.meaning = f"{quantity.meaning}, {words}"
    work.answers = [answer for answer in work.answers if answer not in quantities]
