"""A flexibility matrix too large for a page, as a list of its entries."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import ONE
from solutionbook.methods.shared.writing.equations import rigidity_factor, without_factor
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.trace import Inline, Letter, Quantity, Table

MOST_LISTED = 400  # about two pages


def flexibility_table(matrix: Sequence[Mapping[int, Quantity]]) -> Table:
    """Those on and above the diagonal that are not zero, in whole rows."""
    listed: list[tuple[str, Quantity]] = []
    rest = "the others are zero"
    for i, row in enumerate(matrix):
        if len(listed) >= MOST_LISTED:
            rest = f"the others in these rows are zero, and rows {i + 1} to {len(matrix)} are in the JSON output"
            break
        listed += [(f"{i + 1}, {j + 1}", entry) for j, entry in sorted(row.items()) if j >= i and entry.value]
    factor = rigidity_factor([entry.value for _, entry in listed])
    sizes = without_factor([entry for _, entry in listed], factor)
    rows: list[list[Inline]] = [[place, size] for (place, _), size in zip(listed, sizes, strict=True)]
    scale = () if factor == ONE else (", to be multiplied by ", factor)
    caption = (*worded("Flexibility coefficients with $j$ ≥ $i$"), *scale, f"; {rest}")
    return Table([[worded("$i$, $j$"), Letter("f", "ij")]], rows, caption)
