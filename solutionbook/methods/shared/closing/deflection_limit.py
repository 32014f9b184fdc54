"""The comparison of a beam's deflection with its limit. Each span and overhang is held to its own."""

from solutionbook.algebra import Value
from solutionbook.algebra.source import SECTION_LETTERS
from solutionbook.methods.shared.closing.elastic_curve import Span, spans_of
from solutionbook.methods.shared.closing.largest_deflection import FEW_SPANS
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.problem.dimension import LENGTH, RIGIDITY
from solutionbook.trace import Equation, Expr, Letter, Quantity, Sense, Strong, Worksheet, expr, given
from solutionbook.trace.claims import Verdict
from solutionbook.trace.functions import Abs, Extreme

EI = Value.letter("E") * Value.letter("I")
SIZE_ONLY = Sense("", "")  # a deflection without a direction, which is still given in mm or in


def compare_with_limit(work: Worksheet, limit: Value) -> None:
    work.step("Deflection limit", common=True)
    spans = spans_of(work.problem)
    if len(spans) == 1 or "span" not in limit.letters:
        work.say("Work out the deflection allowed, and compare the largest deflection with it.")
        least = _compare(work, limit, spans[0], work.values["uy_max"], "")
        if least:
            work.answer(least)
        return
    worked = [span for span in spans if f"uy_max_{span.name}" in work.values]
    work.say(
        "Each span is held to the limit for its own length",
        ", and so is each overhang. " if any(span.overhang for span in spans) else ". ",
        "Worked here is the span that uses the most of its limit, with that of the largest deflection."
        if len(spans) > FEW_SPANS
        else "",
    )
    needs = []
    for span in worked:
        work.heading(span.heading)
        needs.append(_compare(work, limit, span, work.values[f"uy_max_{span.name}"], span.name))
    _verdict(work, worked, needs)


def _allowed(limit: Value, span: Span) -> Expr:
    """A share of the span is written as the question gives it: span/360."""
    share = limit / Value.letter("span")
    if "span" not in limit.letters or share.letters:
        return expr(limit.substitute({"span": span.length}))
    divisor = (1 / share).fraction
    if divisor and divisor.denominator == 1:
        return given("span", span.length) / divisor
    return given("span", span.length) / (1 / share)


def _compare(work: Worksheet, limit: Value, span: Span, largest: Quantity, tag: str) -> Quantity | None:
    """It gives the least EI, where EI is a letter."""
    problem, tail, where = work.problem, f"_{tag}" if tag else "", f" in {span.title}" if tag else ""
    formula = _allowed(limit, span)
    symbol = Letter("δ", ",".join(filter(None, ("limit", tag))))
    meaning = f"the deflection allowed{where}"
    allowed = work.line(f"uy_limit{tail}", formula, LENGTH, meaning, symbol=symbol, sense=SIZE_ONLY, resolve=True)
    work.answer(allowed)
    size, ratio = Abs(largest, problem.sample), largest.value / allowed.value
    if not ratio.letters:
        meaning = f"the largest deflection{where} over its limit"
        used = work.line(f"uy_ratio{tail}", size / allowed, meaning=meaning, symbol=Letter("r", tag))
        within = problem.number(used.value) <= 1 + 1e-12
        verdict = Strong("is within the limit." if within else "exceeds the limit.")
        relation = "not more" if within else "more"
        work.state(f"The ratio is {relation} than 1, so the largest deflection{where} ", verdict)
        work.claim(Verdict((span.left, span.right) if tag else None, verdict))
    elif not (ratio * EI).letters & SECTION_LETTERS:
        work.state("The deflection is within the limit if the rigidity is at least:")
        least, symbol = Abs(largest.scaled(EI), problem.sample) / allowed, Letter("EI", tag or "min")
        meaning = f"the least EI that meets the limit{where}"
        return work.line(f"EI_min{tail}", least, RIGIDITY, meaning, symbol=symbol, in_letters=False)
    else:
        work.state("The deflection is within the limit if ", Equation(size, allowed, relation="≤"), ".")
    return None


def _verdict(work: Worksheet, spans: list[Span], needs: list[Quantity | None]) -> None:
    problem, ratios = work.problem, {span: work.values.get(f"uy_ratio_{span.name}") for span in spans}
    if least := tuple(need for need in needs if need):
        formula = Extreme(least, True, problem.sample) if len(least) > 1 else least[0]
        meaning = "the least EI that meets every limit"
        work.answer(work.line("EI_min", formula, RIGIDITY, meaning, lead="For the whole beam:", in_letters=False))
    elif all(ratios.values()):
        over = [span.title for span, ratio in ratios.items() if ratio and problem.number(ratio.value) > 1 + 1e-12]
        verdict = Strong(f"fails the limit in {listed(over)}." if over else "meets the limit throughout.")
        work.state("The beam ", verdict)
        work.claim(Verdict(None, verdict))
