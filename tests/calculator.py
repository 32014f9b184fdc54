"""A student's calculator: it reads a line as plain text and works it in fractions. It shares no code with the product.

A value is a polynomial in the letters of the line, as {powers: coefficient}.
"""

import re
from fractions import Fraction
from math import floor, sqrt

LETTERS = ("x", "EI", "EA", "GJ", "u")  # u is the unknown of an equation
ONE = (0,) * len(LETTERS)
RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
NUMBER = r"\d+(?:\.\d+)?(?:×10[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)?"
TOKEN = re.compile(rf"{NUMBER}|[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+|dx|to|max|min|EI|EA|GJ|\S")
UNIT = re.compile(
    r" (?:kN|kip|lb|N|mm|m|ft|in|rad)(?![A-Za-z_])[⁰¹²³⁴⁻]*(?:[·/]\(?(?:kN|kip|m|ft|in|rad)[⁰¹²³⁴⁻]*\)?)*"
)


class Unreadable(Exception):
    """The text holds a symbol, and not only numbers."""


def plus(first, second, sign=1):
    return {key: first.get(key, 0) + sign * second.get(key, 0) for key in first | second}


def times(first, second):
    found = {}
    for key, size in first.items():
        for other, factor in second.items():
            both = tuple(map(sum, zip(key, other, strict=True)))
            found[both] = found.get(both, 0) + size * factor
    return found


def power(base, count):
    if count < 0:
        if len(terms := [(key, size) for key, size in base.items() if size]) != 1:
            raise Unreadable
        return power({tuple(-each for each in terms[0][0]): 1 / terms[0][1]}, -count)
    return times(base, power(base, count - 1)) if count else {ONE: Fraction(1)}


def integral(body, lower, upper):
    found = {}
    for (degree, *others), size in body.items():
        term = {(0, *others): size * (upper[ONE] ** (degree + 1) - lower[ONE] ** (degree + 1)) / (degree + 1)}
        found = plus(found, term)
    return found


def number(text):
    """Its value, and a unit in its last place."""
    digits, _, exponent = text.partition("×10")
    scale = Fraction(10) ** int(exponent.translate(RAISED) or 0)
    return Fraction(digits) * scale, scale / 10 ** len(digits.partition(".")[2])


class Reader:
    def __init__(self, text):
        self.tokens = [*TOKEN.findall(text), ""][::-1]

    def take(self, *tokens):
        return self.tokens.pop() if self.tokens[-1] in tokens else None

    def until(self, *closing):
        found = self.sum()
        if self.take(*closing) is None:
            raise Unreadable
        return found

    def sum(self):
        found = plus({}, self.product(), -1) if self.take("−") else self.product()
        while sign := self.take("+", "−"):
            found = plus(found, self.product(), 1 if sign == "+" else -1)
        return found

    def product(self):
        found = self.factor()
        while self.tokens[-1] not in ("+", "−", ")", "]", "|", ",", "dx", "to", ""):
            if self.take("/"):
                below = self.factor()
                while self.tokens[-1] in LETTERS:  # 5/6EI
                    below = times(below, self.factor())
                found = times(found, power(below, -1))
            else:
                self.take("×")
                found = times(found, self.factor())
        return found

    def factor(self):
        base = self.atom()
        if self.tokens[-1][:1] in set("⁰¹²³⁴⁵⁶⁷⁸⁹⁻"):
            return power(base, int(self.tokens.pop().translate(RAISED)))
        return base

    def atom(self):
        token = self.tokens.pop()
        if re.fullmatch(NUMBER, token):
            return {ONE: number(token)[0]}
        if token in LETTERS:
            return {tuple(int(token == letter) for letter in LETTERS): Fraction(1)}
        if token in ("(", "["):
            return self.until(")", "]")
        if token == "|":
            return {key: abs(size) for key, size in self.until("|").items()}
        if token == "√" and list(inside := self.atom()) == [ONE]:
            return {ONE: Fraction(sqrt(inside[ONE]))}
        if token == "∫" and self.take("["):
            lower, upper = self.until("to"), self.until("]")
            return integral(self.until("dx"), lower, upper)
        raise Unreadable


def read(text):
    return Reader(UNIT.sub("", text)).until("")


def solved(equation, symbol, near):
    """The root of an equation in one unknown, by Newton's method from the printed one."""
    left, right = (read(side.replace(symbol, "u")) for side in equation.split(" = "))
    terms = {key: size for key, size in plus(left, right, -1).items() if size}
    if any(any(key[:-1]) for key in terms) or not any(key[-1] for key in terms):
        raise Unreadable
    for _ in range(1 if max(key[-1] for key in terms) == 1 else 4):
        slope = sum(size * key[-1] * near ** (key[-1] - 1) for key, size in terms.items() if key[-1])
        near = near - sum(size * near ** key[-1] for key, size in terms.items()) / slope
    return {ONE: near}


def rounds_to(worked, result):
    """Whether the calculator's value, with halves rounded away from zero, is the printed result, term by term."""
    if result == "0":
        return all(abs(size) < 1e-12 for size in worked.values())
    if not any(plus(worked, read(result), -1).values()):  # such as 5x/8, which has no last place
        return True
    if not any(read(result).values()):  # what an iteration leaves over, rounded to `0.0 kN`
        return abs(worked[ONE]) < number(re.search(NUMBER, result)[0])[1] / 2
    for term in re.split(r" (?=[+−] )", UNIT.sub("", result)):
        ((key, size),) = read(term.removeprefix("+ ")).items()
        digits = re.search(NUMBER, term)
        unit = number(digits[0])[1] if digits else 1
        if floor(worked.get(key, 0) / size * abs(size) / unit + Fraction(1, 2)) * unit != abs(size):
            return False
    return True


def claims(line):
    """The last step of a line that has only numbers: its sign (= or ≈), and whether the calculator agrees exactly."""
    equation, _, chain = line.partition(", or ")[0].rpartition(" ⇒ ")
    stages = re.split(r" ([=≈]) ", chain)
    if len(stages) > 4 and re.search(r" × (1000|12|10) (mm|in)$", stages[-3]):
        yield stages[-2], rounds_to(read(stages[-3]), stages[-1])
        stages = stages[:-4]
    if len(stages) < 3:
        return
    try:
        if equation:
            worked = solved(equation, stages[0], read(stages[-1]).get(ONE, 0))
        elif stages[-3] is stages[0]:
            return
        else:
            worked = read(stages[-3])
        yield stages[-2], rounds_to(worked, stages[-1])
    except Unreadable:
        return
