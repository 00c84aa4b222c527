"""How numbers are written in sentences, tables and reports."""

import math
import re
from collections.abc import Sequence


def percent(share: float, digits: int = 1) -> str:
    """A probability as a percentage that never rounds to certainty.

    >>> percent(0.894), percent(0.99999), percent(0.00001)
    ('89.4%', '>99.9%', '<0.1%')
    """
    if math.isnan(share):
        return "–"
    least = 10.0**-digits
    if 100 * share > 100 - least:
        return f">{100 - least:.{digits}f}%"
    if 100 * share < least:
        return f"<{least:.{digits}f}%"
    return f"{100 * share:.{digits}f}%"


def of_100(shares: Sequence[float]) -> list[int]:
    """Shares that sum to 1, as counts that sum to 100.

    >>> of_100([0.334, 0.333, 0.333])
    [34, 33, 33]
    """
    counts = [math.floor(100 * share) for share in shares]
    by_remainder = sorted(range(len(counts)), key=lambda at: counts[at] - 100 * shares[at])
    for at in by_remainder[: 100 - sum(counts)]:
        counts[at] += 1
    return counts


def chosen_percent(share: float) -> str:
    """A share that the user chose, such as a target, without padding.

    >>> chosen_percent(0.8), chosen_percent(0.975)
    ('80%', '97.5%')
    """
    return f"{100 * share:.10g}%"


def number(value: float, digits: int = 3) -> str:
    """A number to `digits` significant digits, with every digit of a large whole part.

    >>> number(1.8209), number(12345.6), number(0.00004)
    ('1.82', '12,346', '0.00004')
    """
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 10 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:,.0f}"
    text = f"{value + 0.0:.{digits}g}"
    return f"{float(text):.{digits + 5}f}".rstrip("0") if 1e-6 <= abs(value) < 1e-4 else text


def without_zero(digits: str) -> str:
    """A number that cannot pass 1, as APA style writes it."""
    return re.sub(r"^(-?)0\.", r"\1.", digits)


def level_in_words(value: float) -> str:
    """A significance level, or a p-value that serves as one."""
    return without_zero(number(value))


def p_in_words(p: float) -> str:
    """A p-value in APA style, with a fourth digit where three would round it to the usual level.

    >>> p_in_words(0.0234), p_in_words(0.0502), p_in_words(0.0004)
    ('p = .023', 'p = .0502', 'p < .001')
    """
    digits = 4 if 0.00005 <= abs(p - 0.05) <= 0.0005 else 3
    if p >= 0.9995:
        return "p > .999"
    return "p < .001" if p < 0.001 else "p = " + without_zero(f"{p:.{digits}f}")


def capital(text: str) -> str:
    """`text` with its first letter in upper case and the others left alone."""
    return text[:1].upper() + text[1:]
