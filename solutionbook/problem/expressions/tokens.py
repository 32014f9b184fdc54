"""An expression cut into numbers, words and signs, from text as people type or paste it."""

import re
import unicodedata
from fractions import Fraction

from solutionbook.problem import limits
from solutionbook.problem.errors import InputError
from solutionbook.problem.text.tree import plain, quoted
from solutionbook.records import record

_SIGNS = str.maketrans("×·⋅∙•∗÷⁄∕[]′’″”º", "******///()''\"\"°")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_TOKEN = re.compile(
    r"""(?P<space>\s*)(?:
        (?P<number>(?:[1-9][0-9]{0,2}(?:[ _'][0-9]{3})+(?![0-9])|[0-9]+|(?=\.[0-9]))(?:[.,][0-9]+)*(?:\.(?![0-9]))?
            (?:[eE][-+]?[0-9]+)?)
      | (?P<word>[^\W\d]\w*|[°'"\#])
      | (?P<sign>\S))""",
    re.VERBOSE,
)
# In 4'-3 1/2" the dash is no minus. A mixed number such as 3½ has become (3+1/2) by then.
_FEET_AND_INCHES = re.compile(
    r"""(?P<feet>[0-9]+)\ ?(?:'\ ?-?|ft)\ ?
        (?P<inches>(?:[0-9]+[ -])?[0-9]+/[0-9]+|[0-9.]+|\([0-9]+\+[0-9]+/[0-9]+\))\ ?(?:"|''|in\b)""",
    re.VERBOSE,
)


@record
class Token:
    text: str
    number: Fraction | None = None
    word: bool = False
    spaced: bool = False  # after a space


END = Token("")


def too_large() -> InputError:
    message = f"a number here is too large or too small: the limits are 1e-{limits.MAGNITUDE} and 1e{limits.MAGNITUDE}."
    return InputError(message, mend="Check its exponent, or choose other units.")


def tokens(text: str) -> list[Token]:
    limits.at_most(len(text), limits.EXPRESSION_CHARACTERS, "characters in this value", None, "Shorten it.")
    return [
        Token(
            match[0].strip(),
            _number(match["number"]) if match["number"] else None,
            bool(match["word"]),
            bool(match["space"]),
        )
        for match in _TOKEN.finditer(_in_plain_signs(text))
    ]


def _in_plain_signs(text: str) -> str:
    text = plain(text).translate(_SIGNS).replace("**", "^")
    if not text.isascii():
        text = re.sub("([⁰¹²³⁴⁵⁶⁷⁸⁹])(?=[.,]?[0-9]|[eE][-+]?[0-9])", r"\1 ", text)
        text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_RAISED), text)
        text = re.sub("(?:([0-9]+) ?)?([¼-¾⅐-⅞])", _mixed_number, text)
    text = re.sub(r"(?<=[0-9]) ?[xX] ?(?=10 ?\^)", "*", text)
    text = re.sub(r"(^-?|[*(] ?)([0-9]+) ([0-9]{1,2}/[0-9]{1,2})\b", r"\1(\2+\3)", text)
    return _FEET_AND_INCHES.sub(_feet_and_inches, text)


def _feet_and_inches(match: re.Match[str]) -> str:
    inches = re.sub("[ -]", "+", match["inches"])
    return f"({match['feet']} ft + ({inches}) in)"


def _mixed_number(match: re.Match[str]) -> str:
    return f"({match[1] or 0}+{unicodedata.normalize('NFKC', match[2]).replace('⁄', '/')})"


def _number(text: str) -> Fraction:
    digits, _, exponent = re.sub("[ _']", "", text).lower().partition("e")
    if abs(int(exponent or 0)) > limits.EXPONENT:
        raise too_large()
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        mend = f"Write `{digits.replace(',', '')}` or `{digits.replace(',', '.')}`."
        raise InputError(f"the comma in {quoted(text)} could mark thousands or decimals.", mend=mend)
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+|\.[0-9]{3})", digits):
        digits = digits.replace(".", "")
    if digits.count(",") + digits.count(".") > 1:
        raise InputError(f"{quoted(text)} is not a number.", mend="Write it with one decimal point and no comma.")
    return Fraction(digits.replace(",", ".")) * Fraction(10) ** int(exponent or 0)
