"""The bounds at which a sequential study stops with a success, by Lan and DeMets' functions."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from .arrays import Array
from .beliefs import NO_EFFECT
from .crossing import Running, first_look, next_look, stopping_chances
from .pvalues import critical
from .search import root_between


class Efficacy(NamedTuple):
    """A rule for stopping early with a success."""

    label: str
    spent: Callable[[Array, float], Array] | None = None  # (f, one-sided level) -> level used by f


EFFICACY = {
    "none": Efficacy("None"),
    "obrien_fleming": Efficacy(
        "O'Brien–Fleming", lambda f, level: 2 * ndtr(-critical(level) / np.sqrt(f))
    ),
    "pocock": Efficacy("Pocock", lambda f, level: level * np.log1p((math.e - 1) * f)),
    "unadjusted": Efficacy("Unadjusted (as in the SSRP)"),
}


@lru_cache(maxsize=64)
def efficacy_bounds(efficacy: str, looks: tuple[float, ...], alpha: float) -> tuple[float, ...]:
    """The z-value that is a success at each look. Futility stops are not counted on."""
    rule, v = EFFICACY[efficacy].spent, float(critical(alpha))
    if rule is None or len(looks) == 1:
        early = math.inf if efficacy == "none" else v
        return (*(early for _ in looks[:-1]), v)
    return _bounds_that_spend(looks, rule(np.array(looks), alpha / 2))


@lru_cache(maxsize=256)
def bounds_as_reached(
    efficacy: str,
    planned: tuple[tuple[float, float], ...],
    reached: tuple[float, ...],
    complete: bool,
) -> tuple[float, ...]:
    """The bounds at the fractions that were `reached`, from the `planned` (fraction, bound) pairs.

    A planned look spends what its bound does, and the rule's function fills in between them. The
    last analysis of a `complete` study gets all that is left.
    """
    looks, bounds = zip(*planned, strict=True)
    rule = EFFICACY[efficacy].spent
    if rule is None:
        early = math.inf if efficacy == "none" else bounds[-1]
        return (*(early for _ in reached[:-1]), bounds[-1] if complete else early)
    never = np.full(len(looks) - 1, -np.inf)
    crossed = stopping_chances(NO_EFFECT, 1.0, looks, never, np.array(bounds))[0].cumsum()
    level = float(crossed[-1])
    nominal = rule(np.array(looks), level)
    spent = np.interp(rule(np.array(reached), level), [0, *nominal], [0, *crossed])
    return _bounds_that_spend(reached, np.append(spent[:-1], level) if complete else spent)


def _bounds_that_spend(looks: Sequence[float], spent: Array) -> tuple[float, ...]:
    """The bounds that, given no effect, have been crossed by each look with the chance `spent`."""
    (null,) = NO_EFFECT.components
    running, bounds = first_look(null, looks[0]), [float(-ndtri(spent[0]))]
    for now, then, total, share in zip(looks, looks[1:], spent[1:], np.diff(spent), strict=False):
        running = next_look(running, null, now, now / then, [(-math.inf, bounds[-1])])
        bounds.append(_bound_with_tail(running, max(share, 0), total))
    return tuple(bounds)


def _bound_with_tail(running: Running, share: float, total: float) -> float:
    """The z-value above which `share` lies, if `total` has been spent with it."""
    low, high = -ndtri(total), -ndtri(share)  # as if the earlier looks had stopped none, or all
    if math.isinf(high):
        return math.inf
    return float(root_between(lambda z: -ndtri(running.above(float(z))) - high, low, high))
