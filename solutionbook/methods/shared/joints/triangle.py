"""The chord rotations of a frame with inclined members, from the displacement triangle of each sway."""

from collections.abc import Sequence

from solutionbook.algebra import Value
from solutionbook.mechanics.sway import Sway, span_of
from solutionbook.methods.shared.writing.prose import abridged, listed_parts
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Member
from solutionbook.trace import Brackets, Equation, Expr, Inline, Letter, Panel, Quantity, Worksheet, add, expr, given
from solutionbook.trace.drawings.triangle import DisplacementTriangle, Movement

Component = tuple[str, str]  # a joint, and `x` or `y`
_LETTERS = {"x": "u", "y": "v"}


def is_inclined(member: Member) -> bool:
    return bool(member.axes[0].x and member.axes[0].y)


def has_triangle(sway: Sway) -> bool:
    """Whether its joints' movements make a triangle or several, which can be worked one joint at a time."""
    return any(map(is_inclined, sway.turned)) and _order_of_working(sway) is not None


def triangle_panel(sway: Sway, symbol: Letter) -> Panel:
    alike: dict[tuple[Movement, Movement], list[Letter]] = {}
    for member in sway.turned:
        first, second = sorted(_movement(sway, node) for node in member.nodes)
        alike.setdefault((first, second), []).append(Letter("Δ", member.name))
    sides = [(*ends, listed_parts(symbols)) for ends, symbols in alike.items()]
    lead = _movement(sway, sway.node)
    drawing = DisplacementTriangle(_points(sway), sides, lead, bool(sway.direction.x), symbol)
    return Panel(drawing, ("Displacement triangle", *((" of ", symbol) if symbol.sub else ())))


class Triangle:
    """The working for a unit value of one sway that `has_triangle`."""

    def __init__(self, work: Worksheet, sway: Sway, number: int) -> None:
        self.work, self.problem, self.sway, self.number = work, work.problem, sway, number
        lead = sway.node, sway.lead.axis
        self.found: dict[Component, Quantity] = {lead: given(_letter(lead), 1)}  # those that are not zero

    def write_movements(self) -> None:
        for component, members in _order_of_working(self.sway) or ():
            if len(members) == 1:
                formula = self._along(component, members[0])
                self._line(component, formula, f"{members[0].name}:")
            else:
                self._between_two(component[0], *members)

    def write_across(self, member: Member) -> Quantity:
        """The member's side of the triangle: how far one end moves across it, relative to the other."""
        axis = "x" if member.axes[0].y else "y"
        ends = sorted(member.nodes, key=lambda node: self.problem.number(self._size((node, axis)).value))
        formula = add([self._size((ends[1], axis)), -self._size((ends[0], axis))])
        if is_inclined(member):
            formula = formula * given("L", member.length, LENGTH) / self._projection(member, "y")
        meaning = f"the movement of one end of {member.name} across it in a unit sway {self.number}"
        name, symbol = f"across_{member.name}_{self.number}", Letter("Δ", member.name)
        return self.work.line(name, formula, meaning=meaning, symbol=symbol)

    def _size(self, component: Component) -> Expr:
        return self.found.get(component, expr(0))

    def _projection(self, member: Member, axis: str) -> Quantity:
        size: Value = getattr(span_of(self.problem, member), axis)
        return given(Letter("L", axis), size if self.problem.number(size) > 0 else -size, LENGTH)

    def _slope(self, member: Member, axis: str) -> Expr:
        """What a relative movement along the other axis brings along this one, as the member keeps its length."""
        ratio = self._projection(member, _other(axis)) / self._projection(member, axis)
        rises = self.problem.number(member.axes[0].x * member.axes[0].y) > 0
        return -ratio if rises else ratio

    def _along(self, component: Component, member: Member, across: Expr | None = None) -> Expr:
        """One part of a joint's movement, from the member's far end. `across` stands for the joint's other part."""
        node, axis = component
        far, other = member.far(node), _other(axis)
        if not is_inclined(member):
            return self._size((far, axis))
        relative = add([across or self._size((node, other)), -self._size((far, other))])
        return self._size((far, axis)) + self._slope(member, axis) * relative

    def _between_two(self, node: str, first: Member, second: Member) -> None:
        """Two inclined members must give the joint the same vertical movement."""
        unknown = _letter((node, "x"))
        equation = Equation(self._along((node, "y"), first, unknown), self._along((node, "y"), second, unknown))
        at_zero = [self._along((node, "y"), member, expr(0)) for member in (first, second)]
        formula = (at_zero[1] - Brackets(at_zero[0])) / (self._slope(first, "y") - self._slope(second, "y"))
        self.work.say(f"{first.name} and {second.name} must give {node} the same ", _letter((node, "y")), ".")
        lead = f"{first.name}, {second.name}:"
        self._line((node, "x"), formula, lead, equation)

    def _line(self, component: Component, formula: Expr, lead: Inline, solves: Equation | None = None) -> None:
        node, axis = component
        name = f"{_LETTERS[axis]}_s{self.number}_{node}"
        meaning = f"the movement of {node} along {axis} in a unit sway {self.number}"
        self.found[component] = self.work.line(
            name, formula, meaning=meaning, symbol=_letter(component), lead=lead, solves=solves
        )


def _letter(component: Component) -> Letter:
    return Letter(_LETTERS[component[1]], component[0])


def _other(axis: str) -> str:
    return "y" if axis == "x" else "x"


def _movement(sway: Sway, node: str) -> Movement:
    x, y, _ = sway.move(node).numbers(sway.skeleton.problem.sample)
    return round(x, 9), round(y, 9)


def _points(sway: Sway) -> dict[Movement, str]:
    """The joints of the members that turn, by their movement. One that moves has a prime."""
    joints: dict[Movement, list[str]] = {(0.0, 0.0): []}
    for node in dict.fromkeys(node for member in sway.turned for node in member.nodes):
        joints.setdefault(_movement(sway, node), []).append(f"{node}′" if node in sway.moves else node)
    return {point: ", ".join(names) if len(names) <= 3 else abridged(names, 3) for point, names in joints.items()}


def _order_of_working(sway: Sway) -> list[tuple[Component, Sequence[Member]]] | None:
    """Each part of a joint's movement with the one or two members that give it. None if there is no such order."""
    skeleton = sway.skeleton
    moving = [node for node in sway.moves if node in skeleton.members_at]
    unknown = [(node, axis) for node in moving for axis in "xy" if getattr(sway.move(node), axis)]
    unknown.remove((sway.node, sway.lead.axis))
    order = []
    while unknown:
        step = _next_step(sway, unknown)
        if step is None:
            return None
        order.append(step)
        unknown.remove(step[0])
    return order


def _next_step(sway: Sway, unknown: Sequence[Component]) -> tuple[Component, Sequence[Member]] | None:
    def wanted(member: Member) -> list[Component]:
        """The unknown parts that enter the condition that it keeps its length."""
        return [(node, axis) for node, axis in unknown if node in member.nodes and getattr(member.axes[0], axis)]

    skeleton = sway.skeleton
    for member in skeleton.members:
        if len(parts := wanted(member)) == 1:
            return parts[0], [member]
    for node in dict.fromkeys(node for node, _ in unknown):
        pair = [member for member in skeleton.members_at[node] if wanted(member) == [(node, "x"), (node, "y")]][:2]
        if len(pair) == 2 and pair[0].axes[0].cross(pair[1].axes[0]):
            return (node, "x"), pair
    return None
