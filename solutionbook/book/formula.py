"""A theory question's formula, typed as on a calculator, as notation. It is only ever printed, never evaluated."""

import re
import unicodedata
from dataclasses import replace

from solutionbook.problem import limits
from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.text.tree import quoted
from solutionbook.trace.printing.notation import (
    Big,
    Digits,
    Fenced,
    Frac,
    Gap,
    Ident,
    Math,
    Operator,
    Scripts,
    Surd,
    Words,
    row,
)

_TOKEN = re.compile(r'\s+|"[^"]*"|[0-9]+(?:\.[0-9]+)?|[^\W\d_]+|<=|>=|=>|~=|!=|\+-|.')
_OPERATORS = {
    **{sign: sign for sign in "+=<>,≤≥⇒≈≠±×·"},
    **{"-": "−", "*": "×", "<=": "≤", ">=": "≥", "=>": "⇒", "~=": "≈", "!=": "≠", "+-": "±"},
}
_GREEK = {unicodedata.name(c).split()[-1].lower().replace("lamda", "lambda"): c for c in "αβγδεζηθκλμνξπρστφχψω"}
_LETTERS = _GREEK | {name.title(): letter.upper() for name, letter in _GREEK.items()} | {"partial": "∂", "∂": "∂"}
_BIG = {"int": "∫", "∫": "∫", "sum": "Σ", "∑": "Σ"}
_UPRIGHT = ("sin", "cos", "tan", "ln", "log", "max", "min", "FEM", "DF", "RF", "DSI", "DKI")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_PASTED = str.maketrans("−–—“”’′", "---\"\"''")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_HOW = 'Write it as in `M_AB = wL^2/12 + 2EI/L (2theta_A + theta_B)`, with words in "double quotes".'


def read_formula(text: str, place: Place | None = None) -> Math:
    limits.at_most(len(text), limits.EXPRESSION_CHARACTERS, "characters in this formula", place, "Make it several.")
    text = re.sub("[⁰¹²³⁴-⁹⁻]+", lambda power: f"^({power[0].translate(_RAISED)})", text.translate(_PASTED))
    return _Reader(_TOKEN.findall(text.strip()), place).sequence("", 0)


class _Reader:
    def __init__(self, tokens: list[str], place: Place | None) -> None:
        self.tokens, self.place = [" " if token.isspace() else token for token in reversed(tokens)], place

    @property
    def next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def took(self, token: str) -> bool:
        return self.tokens[-1:] == [token] and bool(self.tokens.pop())

    def error(self, fault: str) -> InputError:
        return InputError(f"the formula cannot be read: {fault}.", self.place, _HOW)

    def sequence(self, closing: str, depth: int) -> Math:
        """Terms and the signs between them, up to a closing bracket or the end."""
        items: list[Math] = []
        while self.next != closing:
            after_term = bool(items) and not isinstance(items[-1], Operator)
            if self.next in _OPERATORS:
                sign = _OPERATORS[self.tokens.pop()]
                items.append(Operator(sign, tight=sign in "+−±" and not after_term))
            elif not self.next:
                raise self.error(f"a `{closing}` is missing")
            elif not self.took(" "):
                term = self.fraction(depth)
                in_words = after_term and any(isinstance(part, Words) for part in (term, items[-1]))
                items += [*[Gap(0.35) if in_words else Gap()] * after_term, term]
        if not items:
            raise self.error("a pair of brackets is empty")
        self.took(closing)
        return row(*items)

    def fraction(self, depth: int) -> Math:
        top = self.term(depth)
        while self.next == "/" or self.tokens[-2:] == ["/", " "]:
            self.took(" ")
            self.took("/")
            self.took(" ")
            top, depth = Frac(_bare(top), _bare(self.term(depth + 1))), depth + 1
        return top

    def term(self, depth: int) -> Math:
        """Factors with no space between them."""
        factors = [self.factor(depth)]
        while self.next not in ("", " ", "/", *_OPERATORS, *_CLOSING.values()):
            factors.append(self.factor(depth))
        return row(*factors)

    def factor(self, depth: int) -> Math:
        base, primes, sub, sup = self.atom(depth), "", None, None
        while self.next in ("'", "_", "^"):
            if self.took("'"):
                primes += "′"
            elif sub is None and self.took("_"):
                sub = self.script(depth, joined=True)
            elif sup is None and self.took("^"):
                sup = self.script(depth, joined=False)
            else:
                raise self.error(f"`{self.next}` is used twice on one symbol")
        if isinstance(base, Big):
            return replace(base, lower=sub, upper=sup)
        if primes:
            sup = row(Operator(primes, tight=True), *([sup] if sup else []))
        return Scripts(base, sub, sup) if sub or sup else base

    def script(self, depth: int, joined: bool) -> Math:
        """A subscript runs on through letters and digits (`x_A1`), and a power does not (`L^2EI`)."""
        parts = [*[Operator("−", tight=True)] * self.took("-"), self.atom(depth + 1)]
        while joined and self.next.isalnum() and not isinstance(parts[-1], Fenced):
            parts.append(self.atom(depth + 1))
        return _bare(row(*parts))

    def atom(self, depth: int) -> Math:
        limits.at_most(depth, limits.NESTING, "levels of nesting in this formula", self.place, "Make it several.")
        token = self.tokens.pop() if self.tokens else ""
        if token in _CLOSING:
            body = self.sequence(_CLOSING[token], depth + 1)
            return Fenced(body, *("[]" if token == "[" else "()"))
        if token in ("sqrt", "√"):
            return Surd(_bare(self.atom(depth + 1)))
        if token in _BIG:
            return Big(_BIG[token])
        if token in _UPRIGHT or (len(token) > 2 and token[0] == '"'):
            return Words(token.strip('"'))
        if token[:1].isascii() and token[:1].isdigit():
            return Digits(token)
        if token.isalpha() or token in _LETTERS:
            return Ident(_LETTERS.get(token, token))
        if token in ("%", "°", ".", ";", ":", "|", "∞"):
            return Words(token)
        raise self.error(f"{quoted(token)} is out of place" if token.strip() else "a sign has nothing after it")


def _bare(math: Math) -> Math:
    return math.body if isinstance(math, Fenced) and math.open == "(" else math
