"""The end shears of a member whose end moments are known: a simple span's shears, plus the share of those moments."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.free_bodies import Balance, Term, balances, free_body
from solutionbook.methods.shared.statics.free_body_figures import title_of
from solutionbook.methods.shared.statics.load_case import LoadCase, term_formula
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import Effect
from solutionbook.trace import Expr, Letter, add, given, part
from solutionbook.trace.tree import Add, is_constant


def spans_with_known_moments(case: LoadCase) -> list[Member]:
    """In a plane. An overhang is not one of them, for its shear comes from its loads alone."""
    structure = case.structure
    if not structure.problem.plane:
        return []
    return [
        member
        for member in structure.beams
        if not any(map(structure.is_free_end, member.nodes))
        and all(action in case.forces for action in structure.of_member[member] if action.bending)
        and not any(shear in case.forces for shear in shears_of(case, member))
    ]


def shears_of(case: LoadCase, member: Member) -> list[Action]:
    return [action for action in case.structure.of_member[member] if action.name.effect is Effect.SHEAR]


def write_span_shears(case: LoadCase, member: Member) -> None:
    """Each end's shear comes from the moments about the other end."""
    work, body = case.work, free_body(case.structure, "member", [member])
    if case.rows and work.writing:
        case.rows.draw(case.drawing(body), title_of(case.structure, body))
    about = {balance.node: balance for balance in balances(case.structure, body) if balance.node}
    first, second = shears_of(case, member)
    formula, general = _shear(case, member, first, about[member.end])
    if member not in case.loads:
        note = "at both ends"
        case.forces[first] = work.line(first.name, formula, lead=f"{member.name}:", note=note)
        case.forces[second] = work.define(second.name, case.forces[first])
        return
    case.forces[first] = work.line(first.name, formula, lead=f"{member.name}:", general=general)
    formula, _ = _shear(case, member, second, about[member.start])
    case.forces[second] = work.line(second.name, formula, in_letters=False)


def _shear(case: LoadCase, member: Member, shear: Action, balance: Balance) -> tuple[Expr, Expr | None]:
    """The formula, and the same in letters."""
    problem, length = case.work.problem, given("L", member.length)
    terms = balance.action_terms(problem)
    sign = 1 if next(term for term in terms if term.action is shear).negative else -1
    loads = [_with_sign(term, sign) for term in balance.load_terms(problem, case.loads)]
    moments = [_with_sign(t, sign) for t in terms if t.action and t.action.couple and case.forces[t.action].value]
    simple = add(_share_of(term, member.length) for term in loads)
    share = _moments_over_span(case, moments, length, symbols=False)
    if is_constant(simple, 0):
        return share, None
    free_shear = Letter("V", case.unknown(shear).symbol.sub, "0")
    if not moments:
        return simple, free_shear
    return part(simple) + part(share), free_shear + _moments_over_span(case, moments, length, symbols=True)


def _with_sign(term: Term, sign: int) -> Term:
    return replace(term, negative=term.negative != (sign < 0))


def _moments_over_span(case: LoadCase, moments: Sequence[Term], length: Expr, symbols: bool) -> Expr:
    """A minus that both end moments have stands in front."""
    total = case.formula(moments, {t.action: case.unknown(t.action).symbol for t in moments if t.action and symbols})
    if isinstance(total, Add) and all(term.negative for term in moments):
        return -(add(-term for term in total.terms) / length)
    return total / length


def _share_of(moment: Term, length: Value) -> Expr:
    """A load's moment about one end over the span, with a lever arm of half or a third of the span cancelled."""
    *sizes, (lever, _) = moment.factors
    share = (lever / length).fraction or Fraction(0)
    if sizes and share in (Fraction(1, 2), Fraction(1, 3), Fraction(2, 3)):
        share /= moment.divisor
        if share.numerator == 1:
            return term_formula(Term(moment.negative, tuple(sizes), share.denominator))
    return term_formula(moment) / given("L", length)
