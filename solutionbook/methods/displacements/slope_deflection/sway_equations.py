"""The equation for each sway: from the columns' shears, from a moment centre, or by virtual work."""

from collections.abc import Mapping, Sequence

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.displacements.slope_deflection.equations import Action, Equations, Shear
from solutionbook.methods.shared.joints.holding_forces import draw_links, explain_sway_equations, sway_pieces
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.sway_bodies import MovingPiece, TurningBeam, action_arrow, locate_centres
from solutionbook.problem.model import Restraint
from solutionbook.trace import Equation, Expr, Letter


def write_sway_equations(equations: Equations) -> None:
    work, drawn = equations.work, equations.members.drawn
    pieces = sway_pieces(work, drawn, centres=True)
    if any(isinstance(piece, TurningBeam) for piece in pieces.values()) and not work.take_shortcut():
        pieces = sway_pieces(work, drawn, centres=False)  # a moment centre changes the equations' coefficients
    by_work = "The equation for a sway is that its virtual work adds up to zero."
    explain_sway_equations(work, pieces, work.problem.loads, by_work)
    locate_centres(work, pieces.values())
    for sway, piece in pieces.items():
        sway.name_load_work(work, work.problem.loads)
        if piece:
            equations.rows.end_row()
            _by_free_bodies(equations, piece)
        else:
            _by_virtual_work(equations, sway)


def _by_free_bodies(equations: Equations, piece: MovingPiece) -> None:
    problem = equations.work.problem
    found = {column: _shear_of(equations, piece, column) for column in piece.columns}
    columns = {column: shear for column, shear in found.items() if not equations.actions[shear].is_zero}
    springs = _springs_of(piece.drawn)

    def balance(actions: Mapping[Action, Expr], loaded: bool) -> Expr:
        shears = {column: actions[shear] for column, shear in columns.items() if shear in actions}
        own = piece.balance(shears, _moments(actions, piece.columns), problem.loads if loaded else ())
        return own + piece.spring_terms(_forces(actions, springs))

    shears = {column: equations.letter(shear) for column, shear in columns.items()}
    arrows = [action_arrow(problem, spring.node, spring.direction, equations.letter(spring)) for spring in springs]
    drawing = piece.drawing(shears, equations.moment_letters(piece.columns), problem.loads, arrows)
    equations.rows.draw(drawing, piece.title)
    actions: list[Action] = [*columns.values(), *springs]
    if isinstance(piece, TurningBeam):
        actions += piece.columns
    equations.write(balance, actions, (f"{piece.title}, ", piece.sum_symbol, ":"), shown=True)


def _shear_of(equations: Equations, piece: MovingPiece, column: End) -> Shear:
    """At a column's top. It is worked once, and an unloaded column has the same at both ends."""
    at_foot = Shear(column[::-1])
    if at_foot in equations.actions and not piece.column_loads(column, equations.work.problem.loads):
        return at_foot
    if Shear(column) not in equations.actions:
        _write_shear(equations, piece, column)
    return Shear(column)


def _write_shear(equations: Equations, piece: MovingPiece, column: End) -> None:
    """In terms of the unknowns."""
    problem, ends = equations.work.problem, piece.ends_of(column)

    def shear(actions: Mapping[Action, Expr], loaded: bool) -> Expr:
        turning = piece.column_moments(column, _moments(actions, ends), problem.loads if loaded else ())
        return problem.sense * (turning / piece.length(column))

    form = equations.actions[Shear(column)] = equations.linear_form(shear, ends)
    if form.is_zero:
        return
    title, moments = piece.column_title(column), equations.moment_letters(ends)
    equations.rows.draw(piece.column_drawing(column, moments, problem.loads), title)
    in_moments = shear(dict(moments.items()), True)
    lead = (f"{title}, ", Letter("ΣM", column[1]), ":")
    collected = form.at(equations.members.symbols)
    equations.work.add(Equation(equations.letter(Shear(column)), in_moments, lead, also=(collected,)))


def _by_virtual_work(equations: Equations, drawn: DrawnSway) -> None:
    work, unknowns = equations.work, equations.members.unknowns
    ends = [end for member in drawn.sway.turned for end in unknowns.skeleton.ends_of(member)]
    springs, push = _springs_of(drawn), drawn.work_of(work.problem.loads)
    shown = not unknowns.large or (drawn.number == 1 and not drawn.sway.shearing)

    def balance(actions: Mapping[Action, Expr], loaded: bool) -> Expr:
        return drawn.driving_force(_moments(actions, ends), push if loaded else None, _forces(actions, springs))

    if shown and not drawn.sway.shearing:
        draw_links(equations.rows, drawn, equations.moment_letters(ends), work.problem.loads)
    equations.write(balance, [*ends, *springs], ("Sway ", drawn.symbol, ":"), shown)


def _springs_of(drawn: DrawnSway) -> list[Restraint]:
    return [spring for spring in drawn.sway.skeleton.springs if drawn.stretch(spring)]


def _moments(actions: Mapping[Action, Expr], ends: Sequence[End]) -> dict[End, Expr]:
    return {end: actions[end] for end in ends if end in actions}


def _forces(actions: Mapping[Action, Expr], springs: Sequence[Restraint]) -> dict[Restraint, Expr]:
    return {spring: actions[spring] for spring in springs if spring in actions}
