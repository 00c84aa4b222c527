"""Roots and minima of many functions at once.

A curve is `curve(c, *arguments)`. Each array in the arguments, or in the tuples and dictionaries
among them, holds one value for each curve. A scalar belongs to every curve.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .arrays import Array, Flags, Floats, Indices, quietly

Curve = Callable[..., Floats]
T = TypeVar("T")

BLOCK = 1024  # curves at a time

# log c: close together where studies live, and far apart out to sizes that mean "never".
_LOG_C = np.log(10) * np.concatenate(
    [np.arange(-30, -6, 1.0), np.arange(-6, 6, 0.125), np.arange(6, 31, 1.0)]
)


def root_between(rising: Callable[[Array], Floats], low: Floats, high: Floats) -> Array:
    """Where `rising` passes 0 between two ends, or the nearer end if it does not."""
    a, b = (np.array(end, dtype=float) for end in np.broadcast_arrays(low, high))
    at_a, at_b = np.asarray(rising(a)), np.asarray(rising(b))
    inside = (at_a < 0) & (at_b > 0)
    root = _regula_falsi(rising, (a, at_a), (b, at_b), inside, 1e-13)
    return np.where(inside, root, np.where(at_a >= 0, a, b))


def size_near(rising: Callable[[Array], Floats], guess: Floats, largest: float = 1e30) -> Array:
    """The c near `guess` at which a costly function rises through 0. Without one, 0 or `inf`."""

    def on_log_scale(x: Array) -> Array:
        return np.asarray(rising(np.exp(x)))

    a = b = np.asarray(np.log(guess))
    at_a = at_b = on_log_scale(a)
    seeking, step, ends = np.isfinite(at_a), 0.03, (_LOG_C[0], np.log(largest))
    while seeking.any():  # step towards the root, further each time, until it is passed
        a, at_a = np.where(seeking, b, a), np.where(seeking, at_b, at_a)
        b = np.where(seeking, np.clip(a + np.where(at_a < 0, step, -step), *ends), b)
        at_b, step = on_log_scale(b), 6 * step
        seeking = seeking & ((at_a < 0) == (at_b < 0)) & (ends[0] < b) & (b < ends[1])
    passed = (at_a < 0) != (at_b < 0)
    root = _regula_falsi(on_log_scale, (a, at_a), (b, at_b), passed, 1e-10)
    return np.where(passed, np.exp(root), np.where(at_b < 0, np.inf, 0.0))


def first_rise(curve: Curve, *arguments: Any) -> Array:
    """The first c at which each curve rises through 0; else 0 if never below it; else `inf`."""
    x, y = _scan(curve, arguments)
    # A dip below zero or a peak above it can hide between two grid points.
    for sign in (1, -1):
        left, middle, right = sign * y[:, :-2], sign * y[:, 1:-1], sign * y[:, 2:]
        turn = (middle >= 0) & (middle < left) & (middle <= right)
        row, column = np.nonzero(turn & (3 * middle < left + right))
        if row.size:
            at, value = _zoom_to_minimum(curve, select(arguments, row[:, None]), column + 1, sign)
            x[row, column + 1], y[row, column + 1] = at, sign * value
    below = y < 0
    rises = below[:, :-1] & ~below[:, 1:]
    result = np.where(below.any(axis=1), np.inf, 0.0)
    (row,) = np.nonzero(rises.any(axis=1))
    if row.size:
        column, rising = rises[row].argmax(axis=1), select(arguments, row)
        low, high = ((x[row, at], y[row, at]) for at in (column, column + 1))
        root = _regula_falsi(lambda at: curve(np.exp(at), *rising), low, high, row >= 0, 1e-13)
        result[row] = np.exp(root)
    return result


def lowest(curve: Curve, *arguments: Any) -> Array:
    """The c at which each curve is lowest: 0 or `inf` where that is at one of its ends."""
    _, y = _scan(curve, arguments)
    least = y.min(axis=1)
    slack = np.where(np.isfinite(least), 1e-9 * (1 + np.abs(least)), 0)
    result = np.where(y[:, 0] <= least + slack, 0.0, np.inf)
    (row,) = np.nonzero(np.minimum(y[:, 0], y[:, -1]) > least + slack)
    if row.size:
        dipping = select(arguments, row[:, None])
        result[row] = np.exp(_zoom_to_minimum(curve, dipping, y[row].argmin(axis=1), 1)[0])
    return result


def select(arguments: T, index: Indices | np.intp) -> T:
    """The arguments of the curves that are numbered in `index`."""
    return _map_arrays(lambda array: array[index], arguments)  # type: ignore[no-any-return]


def _map_arrays(function: Callable[[Array], object], value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _map_arrays(function, each) for name, each in value.items()}
    if isinstance(value, tuple):
        mapped = [_map_arrays(function, each) for each in value]
        return type(value)(*mapped) if hasattr(value, "_fields") else tuple(mapped)
    return function(value) if isinstance(value, np.ndarray) and value.ndim else value


def _scan(curve: Curve, arguments: tuple[Any, ...]) -> tuple[Array, Array]:
    """log c and the values on the grid, with a row for each curve."""
    lengths: list[int] = []
    _map_arrays(lambda array: lengths.append(len(array)), arguments)
    count = max(lengths, default=1)
    y = curve(np.exp(_LOG_C), *_map_arrays(lambda array: array[:, None], arguments))
    return np.tile(_LOG_C, (count, 1)), np.array(np.broadcast_to(y, (count, _LOG_C.size)))


@quietly
def _regula_falsi(
    function: Callable[[Array], Floats],
    one_end: tuple[Array, Array],
    other_end: tuple[Array, Array],
    wanted: Flags,
    tolerance: float,
) -> Array:
    """The `wanted` roots between ends (x, value) of opposite signs, by Anderson and Björck.

    It bisects where a value is infinite, and now and then for a function that jumps.
    """
    (a, at_a), (b, at_b) = one_end, other_end
    for step in range(200):
        going = wanted & (np.abs(at_b) > tolerance) & (np.abs(b - a) > 1e-13 * np.abs(b))
        if not going.any():
            break
        secant = b - at_b * (b - a) / (at_b - at_a)
        bisect = ~np.isfinite(at_b - at_a) | (step > 12 and step % 2 == 1)
        x = np.where(going, np.where(bisect, (a + b) / 2, secant), b)
        at_x = np.asarray(function(x))
        crossed, gain = (at_x < 0) != (at_b < 0), 1 - at_x / at_b
        a = np.where(crossed, b, a)
        at_a = np.where(crossed, at_b, at_a * np.where(gain > 0.1, gain, 0.5))
        b, at_b = x, at_x
    return b


def _zoom_to_minimum(
    curve: Curve, arguments: tuple[Any, ...], column: Indices, sign: int
) -> tuple[Array, Array]:
    centre = _LOG_C[column]
    half_width = np.maximum(_LOG_C[column + 1] - centre, centre - _LOG_C[column - 1])
    steps = np.linspace(-1, 1, 17)
    for _ in range(9):
        c = np.exp(centre[:, None] + half_width[:, None] * steps)
        y = sign * np.asarray(curve(c, *arguments))
        centre, half_width = centre + half_width * steps[y.argmin(axis=1)], half_width / 8
    return centre, y.min(axis=1)
