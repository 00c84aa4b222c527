"""Searches along many power curves at once, for curves that may dip or peak on the way.

A curve is `curve(c, **rows)`, where each of `rows` is a scalar or holds one value a curve.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .parameters import Array

Curve = Callable[..., Any]

BLOCK = 1024  # curves at a time

# log c: close together where studies live, and far apart out to sizes that mean "never".
_GRID = np.log(10) * np.concatenate(
    [np.arange(-30, -6, 1.0), np.arange(-6, 6, 0.125), np.arange(6, 31, 1.0)]
)


def first_rise(curve: Curve, rows: dict[str, Any]) -> Array:
    """The first c at which each curve rises through 0; else 0 if never below it; else inf."""
    x, y = _scan(curve, rows)
    # A dip below zero or a peak above it can hide between two grid points.
    for sign in (1, -1):
        left, middle, right = sign * y[:, :-2], sign * y[:, 1:-1], sign * y[:, 2:]
        turn = (middle >= 0) & (middle < left) & (middle <= right)
        row, column = np.nonzero(turn & (3 * middle < left + right))
        if row.size:
            at, value = _zoom_to_minimum(curve, _take(rows, row), column + 1, sign)
            x[row, column + 1], y[row, column + 1] = at, sign * value
    below = y < 0
    rises = below[:, :-1] & ~below[:, 1:]
    result = np.where(below.any(axis=1), np.inf, 0.0)
    (row,) = np.nonzero(rises.any(axis=1))
    if row.size:
        column = rises[row].argmax(axis=1)
        result[row] = _zoom_to_root(curve, _take(rows, row), x[row, column], x[row, column + 1])
    return result


def lowest(curve: Curve, rows: dict[str, Any]) -> Array:
    """The c at which each curve is lowest: 0 or inf where that is at one of its ends."""
    _, y = _scan(curve, rows)
    least = y.min(axis=1)
    slack = np.where(np.isfinite(least), 1e-9 * (1 + np.abs(least)), 0)
    result = np.where(y[:, 0] <= least + slack, 0.0, np.inf)
    (row,) = np.nonzero(np.minimum(y[:, 0], y[:, -1]) > least + slack)
    if row.size:
        result[row] = np.exp(_zoom_to_minimum(curve, _take(rows, row), y[row].argmin(axis=1), 1)[0])
    return result


def _scan(curve: Curve, rows: dict[str, Any]) -> tuple[Array, Array]:
    count = np.broadcast(*rows.values()).size
    y = curve(np.exp(_GRID), **_take(rows, np.arange(count)))
    return np.tile(_GRID, (count, 1)), np.array(np.broadcast_to(y, (count, _GRID.size)))


def _take(rows: dict[str, Any], index: Any) -> dict[str, Any]:
    return {name: value[index, None] if np.ndim(value) else value for name, value in rows.items()}


def _zoom_to_root(curve: Curve, rows: dict[str, Any], low: Array, high: Array) -> Array:
    # With few curves a call costs the same for 64 points as for one, so cut finer.
    bits = 6 if low.size < 16 else 1
    steps = np.arange(1, 2**bits)
    width = high - low
    for _ in range(48 // bits):
        width = width / 2**bits
        below = curve(np.exp(low[:, None] + width[:, None] * steps), **rows) < 0
        low = low + width * below.sum(axis=1)
    return np.exp(low + width)


def _zoom_to_minimum(
    curve: Curve, rows: dict[str, Any], column: Any, sign: int
) -> tuple[Array, Array]:
    centre = _GRID[column]
    reach = np.maximum(_GRID[column + 1] - centre, centre - _GRID[column - 1])
    steps = np.linspace(-1, 1, 17)
    for _ in range(9):
        y = sign * curve(np.exp(centre[:, None] + reach[:, None] * steps), **rows)
        centre = centre + reach * steps[y.argmin(axis=1)]
        reach = reach / 8
    return centre, y.min(axis=1)
