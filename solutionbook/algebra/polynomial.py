"""Sums of terms `fraction × √integer × letters`, as plain dicts. `Value` is the public face of these."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt, lcm, prod

from solutionbook.algebra.effort import TooLarge

Letters = tuple[tuple[str, int], ...]  # sorted by name; a power may be negative
Key = tuple[Letters, int]  # the letters, and the square-free integer under the root
Terms = dict[Key, Fraction]
Factor = tuple[tuple[Key, Fraction], ...]  # frozen terms, so that a denominator can be kept factored

UNIT: Key = ((), 1)
PI_NAME = "#pi"  # π is held as a letter. No name sorts before this one, so it is the first of its term's letters
PI_DIGITS = Fraction("3.14159265358979323846264338327950288419716939937510582")
MAX_PI_DEGREE = 5  # a quotient of longer sums in π is no longer worth reading
MAX_ROOTS = 4
MAX_RADICAND = 10**9  # past this a root is no longer tidy, and is slow to factor
MAX_EXACT_BITS = 256
BITS = 170  # an inexact coefficient keeps about 50 digits
NOISE_BITS = 105  # an inexact sum that cancels to 32 digits is zero
MAX_PRODUCT_TERMS = 40_000
MAX_FACTORED = 6000  # terms, doubled for each letter: that is how the time to factor a sum grows


def magnitude(number: Fraction) -> int:
    return number.numerator.bit_length() - number.denominator.bit_length()


def shortened(number: Fraction) -> Fraction:
    if number.denominator.bit_length() + min(magnitude(number), 0) < BITS + 60:
        return number
    shift = BITS - magnitude(number)
    if shift <= 0:
        return Fraction(round(number))
    return Fraction((number.numerator << shift) // number.denominator, 1 << shift)


@lru_cache(maxsize=256)
def approximate_root(number: Fraction) -> Fraction:
    shift = max(BITS - magnitude(number) // 2, 0)
    return Fraction(isqrt((number.numerator << 2 * shift) // number.denominator), 1 << shift)


@lru_cache(maxsize=4096)
def join(first: Letters, second: Letters) -> Letters:
    powers = dict(first)
    for name, power in second:
        powers[name] = powers.get(name, 0) + power
    return tuple(sorted(item for item in powers.items() if item[1]))


@lru_cache(maxsize=4096)
def reciprocal(letters: Letters) -> Letters:
    return tuple((name, -power) for name, power in letters)


def accumulate(terms: Terms, key: Key, addend: Fraction, exact: bool) -> None:
    if key not in terms:
        terms[key] = addend
        return
    result = terms[key] + addend
    if result and (exact or magnitude(result) > magnitude(addend) - NOISE_BITS):
        terms[key] = result
    else:
        del terms[key]


def add(first: Terms, second: Terms, exact: bool) -> Terms:
    result = dict(first)
    for key, coefficient in second.items():
        accumulate(result, key, coefficient, exact)
    return result


def multiply(first: Terms, second: Terms, exact: bool) -> Terms:
    if len(first) * len(second) > MAX_PRODUCT_TERMS:
        raise TooLarge
    result: Terms = {}
    for (letters, root), a in first.items():
        for (others, other_root), b in second.items():
            both = join(letters, others) if letters and others else letters or others
            shared = gcd(root, other_root)
            if shared == 1:
                accumulate(result, (both, root * other_root), a * b, exact)
            else:
                accumulate(result, (both, root * other_root // shared**2), a * b * shared, exact)
    return result


def scaled(first: Terms, second: Terms) -> Terms | None:
    """A short way for most products: one exact term times a plain fraction."""
    if len(first) != 1 or len(second) != 1:
        return None
    ((key, size),), ((other_key, other_size),) = first.items(), second.items()
    if UNIT not in (key, other_key):
        return None
    # By its whole numbers, since `Fraction`'s own operators first ask at length what they were given.
    (top, bottom), (other_top, other_bottom) = size.as_integer_ratio(), other_size.as_integer_ratio()
    if top == bottom:
        size = other_size
    elif other_top != other_bottom:
        size = Fraction(top * other_top, bottom * other_bottom)
    return {other_key if key == UNIT else key: size} if size.denominator.bit_length() <= MAX_EXACT_BITS else None


def worth_keeping_exact(terms: Terms) -> bool:
    if len(terms) == 1:
        return next(iter(terms.values())).denominator.bit_length() <= MAX_EXACT_BITS
    roots = {root for _, root in terms}
    if len(roots) == 1:
        return True
    return len(roots) <= MAX_ROOTS and all(size.denominator.bit_length() <= 100 for size in terms.values())


def power_of_pi(letters: Letters) -> int:
    return letters[0][1] if letters and letters[0][0] == PI_NAME else 0


def has_pi(keys: Iterable[Key]) -> bool:
    return any(letters and letters[0][0] == PI_NAME for letters, _ in keys)


def is_rational(keys: Iterable[Key]) -> bool:
    """Whether no term holds a square root or π."""
    return all(root == 1 and not power_of_pi(letters) for letters, root in keys)


def without_roots(terms: Terms) -> Terms:
    """The same sum with its square roots, and π, worked out as decimals."""
    result: Terms = {}
    for (letters, root), coefficient in terms.items():
        size = coefficient if root == 1 else coefficient * approximate_root(Fraction(root))
        if power := power_of_pi(letters):
            letters, size = letters[1:], size * PI_DIGITS**power
        accumulate(result, (letters, 1), shortened(size), exact=False)
    return result


def names_in(keys: Iterable[Key]) -> list[str]:
    return sorted({name for letters, _ in keys for name, _ in letters})


def common_letters(terms: Terms) -> Letters:
    """The lowest power of each letter."""
    rows = [dict(letters) for letters, _ in terms]
    lowest = ((name, min(row.get(name, 0) for row in rows)) for name in names_in(terms))
    return tuple(item for item in lowest if item[1])


def content(terms: Terms) -> Fraction:
    """What divides out to leave whole coefficients with no common factor."""
    sizes = terms.values()
    return Fraction(gcd(*(size.numerator for size in sizes)), lcm(*(size.denominator for size in sizes)))


@lru_cache(maxsize=65536)
def powers_of(letters: Letters, names: tuple[str, ...]) -> tuple[int, ...]:
    row = dict(letters)
    return tuple(row.get(name, 0) for name in names)


def leading(terms: Terms, names: tuple[str, ...]) -> Key:
    return max(terms, key=lambda key: powers_of(key[0], names))


@lru_cache(maxsize=1024)
def primes_of(number: int) -> tuple[int, ...]:
    found, trial = [], 2
    while trial * trial <= number:
        while number % trial == 0:
            found.append(trial)
            number //= trial
        trial += 1
    return (*found, number) if number > 1 else tuple(found)


def exact_root(number: Fraction) -> Terms | None:
    """The square root as a fraction times the root of a square-free number, unless that number is too large."""
    whole = number.numerator * number.denominator
    if isqrt(whole) ** 2 == whole:
        return {UNIT: Fraction(isqrt(whole), number.denominator)}
    scale = 1
    for prime in (2, 3, 5):
        while whole % prime**2 == 0:
            whole, scale = whole // prime**2, scale * prime
    if whole > MAX_RADICAND:
        return None
    primes = primes_of(whole)
    root = prod(prime for prime in set(primes) if primes.count(prime) % 2)
    return {((), root): Fraction(scale * isqrt(whole // root), number.denominator)}


def _plainly_irreducible(terms: Terms) -> bool:
    """True when some letter appears in just one term, to the first power."""
    rows = [dict(letters) for letters, _ in terms]
    return any([row[name] for row in rows if name in row] == [1] for name in names_in(terms))


@lru_cache(maxsize=512)
def factorise(whole: Factor) -> tuple[tuple[Factor, int], ...]:
    """Irreducible factors, up to a constant, of an exact sum that has no letter common to its terms."""
    terms = dict(whole)
    names, scale = tuple(names_in(terms)), content(terms)
    too_long = len(terms) > 150 or len(terms) * 2 ** len(names) > MAX_FACTORED
    if too_long or _plainly_irreducible(terms) or any(root != 1 for _, root in terms):
        return ((whole, 1),)
    from sympy import ZZ, ring  # half a second, so only when a sum of letters has to be factored

    domain = ring([f"v{index}" for index in range(len(names))], ZZ)[0]
    polynomial = domain({powers_of(letters, names): int(size / scale) for (letters, _), size in terms.items()})

    def key(powers: tuple[int, ...]) -> Key:
        return tuple((name, power) for name, power in zip(names, powers, strict=True) if power), 1

    return tuple(
        (tuple(sorted((key(powers), Fraction(int(size))) for powers, size in part.items())), times)
        for part, times in polynomial.factor_list()[1]
    )
