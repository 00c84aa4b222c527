"""Ranges for sliders and axes that hold still while a value moves, and widen when it leaves."""

import math

Range = tuple[float, float]


def widened(usual: Range, *values: float) -> Range:
    """`usual`, with each end that a value passes moved out to a round number."""
    finite = [value for value in values if math.isfinite(value)]
    low, high = min([usual[0], *finite]), max([usual[1], *finite])
    if low < usual[0]:
        low = -round_up(max(-low, usual[1] if usual[0] == 0 else 0)) if low < 0 else low
    return low, round_up(high) if high > usual[1] else high


def settled(current: Range | None, usual: Range, value: float) -> Range:
    """The `current` range for as long as it holds `value`, and is within twice the fitting one."""
    fresh = widened(usual, value)
    if current is None or not current[0] <= value <= current[1]:
        return fresh
    ratio = (current[1] - current[0]) / (fresh[1] - fresh[0])
    return current if 0.5 <= ratio <= 2 else fresh


def round_up(value: float) -> float:
    """The next of 1, 1.5, 2, 3, 4, 5, 6 and 8 times a power of ten."""
    unit = 10.0 ** math.floor(math.log10(value))
    return next(step * unit for step in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if step * unit >= value)


def ticks(low: float, high: float, most: int = 6) -> list[float]:
    """Round values that cut the range into at most `most` steps."""
    unit = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(k * unit for k in (1, 2, 5, 10) if k * unit * most >= (high - low) * (1 - 1e-9))
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [k * step for k in range(first, last + 1)]
