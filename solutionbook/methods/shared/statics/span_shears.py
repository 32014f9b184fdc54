"""The end shears of a member whose end moments are known: a simple span's shears, plus the share of those moments."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.free_bodies import Term, balances, free_body
from solutionbook.methods.shared.statics.free_body_figures import title_of
from solutionbook.methods.shared.statics.images import mirrored_members
from solutionbook.methods.shared.statics.load_case import LoadCase, term_formula
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import Effect
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Numbers, Quantity, Table, add, derived, given, part
from solutionbook.trace.naming import SAGGING
from solutionbook.trace.tree import Neg, is_constant

FEW_SPANS = 2  # so few are all written as lines; of more, the first is, and a table has the others


@record
class _Shear:
    """One end's shear, from the moments about the other end."""

    action: Action
    simple: Expr  # of a simple span under the same loads
    share: Expr  # of the end moments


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


def find_span_shears(case: LoadCase, spans: Sequence[Member], sampled: bool) -> None:
    """If the working is `sampled`, only one span is written, and a later table gives the results of the others."""
    mirrored = [member for member in mirrored_members(case.work) if member in spans]
    _work_spans(case, [member for member in spans if member not in mirrored], sampled)
    left_over = [member for member in mirrored if not case.take_from_images(shears_of(case, member))]
    _work_spans(case, left_over, sampled)


def _work_spans(case: LoadCase, spans: Sequence[Member], sampled: bool) -> None:
    work = case.work
    example = [min(spans, key=lambda member: member not in case.loads)] if spans else []
    if sampled:
        in_lines, in_table = example, []
    elif work.detail is Detail.BRIEF:
        in_lines, in_table = [], list(spans)
    elif work.detail is Detail.FULL or len(spans) <= FEW_SPANS:
        in_lines, in_table = list(spans), []
    else:
        in_lines, in_table = example, [member for member in spans if member not in example]
    if in_table and in_lines:
        for member in spans:
            _draw(case, member)
    for member in (member for member in spans if member not in in_table):
        with work.silently(member not in in_lines):
            if not in_table:
                _draw(case, member)
            _write_lines(case, member)
    if in_table:
        _write_table(case, in_table)


def _draw(case: LoadCase, member: Member) -> None:
    if case.rows and case.work.writing:
        body = free_body(case.structure, "member", [member])
        case.rows.draw(case.drawing(body), title_of(case.structure, body))
        case.drawn.add(body.holders)


def _write_lines(case: LoadCase, member: Member) -> None:
    work, lead = case.work, f"{member.label}:"
    first, second = _shears(case, member)
    if member not in case.loads:
        found = work.line(first.action.name, first.share, lead=lead, note="at both ends")
        case.forces |= {first.action: found, second.action: work.define(second.action.name, found)}
        return
    general = Letter("V", "", "0") + first.share
    case.forces[first.action] = work.line(first.action.name, _total(first), lead=lead, general=general)
    case.forces[second.action] = work.line(second.action.name, _total(second), in_letters=False)


def _total(shear: _Shear) -> Expr:
    if is_constant(shear.simple, 0) or is_constant(shear.share, 0):
        return shear.simple + shear.share
    return part(shear.simple) + part(shear.share)


def _write_table(case: LoadCase, members: Sequence[Member]) -> None:
    """An unloaded member has one shear, and so one row."""
    work, rows = case.work, list[list[Inline]]()
    for member in members:
        first, second = _shears(case, member)
        share = derived(first.share)
        for shear in (first, second):
            simple = derived(shear.simple)
            force = work.define(shear.action.name, add(term for term in (simple, share) if term.value))
            case.forces[shear.action] = force
            if member in case.loads:
                from_moments = _worked(share) if shear is first else share
                rows.append([shear.action.name.label, _worked(simple), from_moments, force])
        if member not in case.loads:
            ends = f"{first.action.name.label}, {second.action.name.label}"
            rows.append([ends, "0", _worked(share), case.forces[first.action]])
    total = with_unit(work.problem, Letter("V"), FORCE)
    work.add(Table([["end", "as a simple span", "from the end moments", total]], rows, "End shears", formulas=True))
    if case.rows:
        case.rows.end_row()


def _worked(quantity: Quantity) -> Inline:
    if quantity.formula is None or is_constant(quantity.formula, 0):
        return "0"
    leaves = list(quantity.formula.leaves())
    if len(leaves) == 1 and leaves[0].value.letters and not leaves[0].formula:
        return quantity  # P/2 would only be written twice
    return Numbers(quantity.formula), " = ", quantity


def _shears(case: LoadCase, member: Member) -> list[_Shear]:
    problem, length = case.work.problem, given("L", member.length)
    body = free_body(case.structure, "member", [member])
    about = {balance.node: balance for balance in balances(case.structure, body) if balance.node}
    found = []
    for action in shears_of(case, member):
        balance = about[member.far(action.node)]
        terms = balance.action_terms(problem)
        sign = 1 if next(term for term in terms if term.action is action).negative else -1
        loads = [_with_sign(term, sign) for term in balance.load_terms(problem, case.loads)]
        moments = [_with_sign(t, sign) for t in terms if t.action and t.action.couple and case.forces[t.action].value]
        simple = add(_share_of(term, member.length) for term in loads)
        found.append(_Shear(action, simple, _moments_over_span(case, moments, length)))
    return found


def _with_sign(term: Term, sign: int) -> Term:
    return replace(term, negative=term.negative != (sign < 0))


def _moments_over_span(case: LoadCase, terms: Sequence[Term], length: Expr) -> Expr:
    """A minus that both end moments have stands in front."""
    moments = [term_formula(term, _as_written(case.forces[term.action])) for term in terms if term.action]
    if len(moments) > 1 and all(isinstance(moment, Neg) for moment in moments):
        return -(add(-moment for moment in moments) / length)
    return add(sorted(moments, key=lambda moment: isinstance(moment, Neg))) / length


def _as_written(moment: Quantity) -> Expr:
    """A method that finds sagging moments at the supports names the end moments only in silence."""
    source = moment.formula.body if isinstance(moment.formula, Neg) else moment.formula
    if moment.formula is not None and isinstance(source, Quantity) and source.sense == SAGGING:
        return moment.formula
    return moment


def _share_of(moment: Term, length: Value) -> Expr:
    """A load's moment about one end over the span, with a lever arm of half or a third of the span cancelled."""
    *sizes, (lever, _) = moment.factors
    share = (lever / length).fraction or Fraction(0)
    if sizes and share in (Fraction(1, 2), Fraction(1, 3), Fraction(2, 3)):
        share /= moment.divisor
        if share.numerator == 1:
            return term_formula(Term(moment.negative, tuple(sizes), share.denominator))
    return term_formula(moment) / given("L", length)
