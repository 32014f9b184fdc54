"""Where a uniform live load must lie for the largest value of each sign."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from solutionbook.algebra.calculus import float_roots
from solutionbook.methods.influence.lines.line import Line
from solutionbook.methods.influence.lines.path import Path
from solutionbook.trace import Panel
from solutionbook.trace.drawings.influence import LineDrawing, Standing
from solutionbook.trace.printing.numbers import floats


def pattern_panels(line: Line, path: Path) -> Iterator[Panel]:
    problem, number = line.problem, line.problem.number
    stops = [number(line.start)]
    for piece in line.pieces:
        stops += float_roots(floats(piece.height(problem.x), problem.sample), number(piece.start), number(piece.stop))
        stops.append(number(piece.stop))

    def sign_of(stretch: tuple[float, float]) -> int:
        height = line.number_at(sum(stretch) / 2)
        return (height > 0) - (height < 0)

    runs = [(sign, list(stretches)) for sign, stretches in groupby(pairwise(stops), sign_of)]
    nodes = [(number(node.start), str(node.holder)) for node in path.nodes]
    for wanted, word in ((1, "positive"), (-1, "negative")):
        if loads := [Standing(run[0][0], run[-1][1], ()) for sign, run in runs if sign == wanted]:
            drawing = LineDrawing(problem, [(stops[0], 0), (stops[-1], 0)], nodes=nodes, loads=loads)
            yield Panel(drawing, (f"Where to load for the largest {word} ", line.symbol))
