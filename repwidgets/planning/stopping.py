"""Where a study with interim looks stops, and the chance of each ending.

A power here is the exact power of the fixed design, less what the looks cost by the normal theory.
So a design whose only look is the last is the fixed plan.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..core.arrays import Array
from ..core.criteria import CRITERIA
from ..core.formula import Setting, direction, setting
from ..core.looks import NO_EFFECT, Interval, Running, efficacy_bounds, follow
from ..core.methods import refutes
from ..core.roots import root_between
from .assumptions import REFUTING_ALPHA, Assumptions
from .schedule import Rules
from .sizing import Sizing
from .terms import in_standard_errors

_NOWHERE, _ANYWHERE = (math.inf, math.inf), (-math.inf, math.inf)


class Boundaries(NamedTuple):
    """The z-values that decide at one look, in the original's direction.

    The study stops from `efficacy` up. Below `futility` it stops too, unless refuting the effect
    is an aim that is `in_reach` and that the interval `refuted` has not met yet.
    """

    efficacy: float
    futility: float
    refuted: Interval = _NOWHERE
    in_reach: Interval = _NOWHERE

    def going_on(self) -> list[Interval]:
        low, high = self.in_reach[0], min(self.in_reach[1], self.futility, self.efficacy)
        start, end = self.refuted if self.refuted[0] < self.refuted[1] else _NOWHERE
        return [(low, min(high, start)), (max(low, end), high), (self.futility, self.efficacy)]


class Stopping:
    """A replication of relative size `c` that looks by `rules`, as `assumed` has planned it."""

    def __init__(self, sizing: Sizing, c: float, rules: Rules, assumed: Assumptions) -> None:
        self.sizing, self.c, self.rules, self.assumed = sizing, c, rules, assumed

    @cached_property
    def boundaries(self) -> list[Boundaries]:
        """Those of each look. At the last, every study stops."""
        rules, assumed, aim = self.rules, self.assumed, self.assumed.refuting
        upper = efficacy_bounds(rules.efficacy, rules.looks, assumed.two_sided_alpha)
        lower = [math.inf] * len(upper)
        if not (refutes(assumed.method) or (aim and rules.futility is None)):
            design = rules.design(self.sizing, self.c, assumed)
            lower[:-1] = (direction(design.t_o) * design.futility_bounds).tolist()
        if aim is None:
            return list(map(Boundaries, upper, lower))
        applied = self._setting(aim)
        refuted = [_NOWHERE] * (len(upper) - 1) + [_interval(applied, self.c)]
        if levels := refuting_levels(rules.looks, aim):
            refuted = [
                _interval(applied._replace(alpha=2 * level), self.c * f)
                for f, level in zip(rules.looks, levels, strict=True)
            ]
        in_reach = [self._in_reach(applied, f, refuted[-1]) for f in rules.looks[:-1]]
        return list(map(Boundaries, upper, lower, refuted, [*in_reach, _NOWHERE]))

    def power(self, truth: Assumptions) -> float:
        """The chance of meeting the criterion of `truth` under its prior, counting the stops."""
        applied = self._setting(truth)
        wanted = [
            each.refuted if refutes(truth.method) else (each.efficacy, math.inf)
            for each in self.boundaries
        ]
        with np.errstate(all="ignore"):
            fixed = float(ndtr(applied.start_probit(np.float64(self.c))))
        lost = fixed - sum(self._endings(self._follow(applied), wanted))
        return min(max(self.sizing.power(self.c, truth) - lost, 0.0), 1.0)

    def expected_share(self) -> float:
        """The mean share of the sample that is used, under the plan's prior."""
        running = self._follow(self._setting(self.assumed))
        ends = self._endings(running, [_ANYWHERE] * len(running))
        return 1 - float(np.dot(ends, 1 - np.array(self.rules.looks)))

    def ruled_out(self) -> float:
        """The effect that has an 80% chance to be ruled out if there is none, stops counted."""
        running = self._follow(self._setting(self.assumed)._replace(prior=NO_EFFECT))
        root_f = np.sqrt(self.rules.looks)
        bounds = np.array(efficacy_bounds("pocock", self.rules.looks, 2 * REFUTING_ALPHA))

        def gap(drift: Array) -> float:
            below = [(-math.inf, z) for z in (drift * root_f - bounds).tolist()]
            return sum(self._endings(running, below)) - 0.8

        fixed = float(ndtri([1 - REFUTING_ALPHA, 0.8]).sum())
        drift = float(root_between(gap, 0.0, 10 / root_f[0]))
        return self.sizing.ruled_out(self.c * (fixed / drift) ** 2, self.assumed)

    def _setting(self, assumed: Assumptions) -> Setting:
        assumed = in_standard_errors(self.sizing.study, assumed)
        with np.errstate(all="ignore"):
            return setting(assumed.method, self.sizing.study.z, **assumed.options)

    def _follow(self, applied: Setting) -> list[Running]:
        going_on = [each.going_on() for each in self.boundaries[:-1]]
        bounds = [z for each in self.boundaries for z in (*each[:2], *each[2], *each[3])]
        return follow(applied.prior, self.c, self.rules.looks, going_on, bounds)

    def _endings(self, running: Sequence[Running], wanted: Sequence[Interval]) -> list[float]:
        """The chance of ending at each look with a z-value in its interval of `wanted`."""
        chances = []
        for studies, (low, high), each in zip(running, wanted, self.boundaries, strict=True):
            passing = (studies.between(max(low, a), min(high, b)) for a, b in each.going_on())
            chances.append(studies.between(low, high) - sum(passing))
        return chances

    def _in_reach(self, applied: Setting, f: float, final: Interval) -> Interval:
        """The interim z-values whose chance of ending in `final` is not below the threshold."""
        threshold, (low, high) = self.rules.futility, final
        if threshold is None:
            return _ANYWHERE
        if low >= high:
            return _NOWHERE
        if math.isinf(low):
            return low, float(applied.prior.boundary(self.c, f, high, 1 - threshold))
        means, sd = applied.prior.forecast(np.arange(2.0), self.c, f)
        at_zero, at_one = np.asarray(means).tolist()
        half = (high - low) / 2

        def shortfall(off_centre: Array) -> Array:
            inside = ndtr((half - off_centre) / sd) - ndtr((-half - off_centre) / sd)
            return np.asarray(threshold - inside)

        slack = float(root_between(shortfall, 0.0, half + 10 * sd))
        centre, slope = low + half - at_zero, at_one - at_zero
        return (centre - slack) / slope, (centre + slack) / slope


def refuting_levels(looks: tuple[float, ...], aim: Assumptions) -> tuple[float, ...]:
    """The one-sided level of the test against a margin at each look; none for a Bayes factor."""
    if CRITERIA[aim.method.criterion].is_bayesian:
        return ()
    return tuple(float(ndtr(-z)) for z in efficacy_bounds("pocock", looks, aim.two_sided_alpha))


def _interval(applied: Setting, c: float) -> Interval:
    with np.errstate(all="ignore"):
        low, high = applied.limits(np.float64(c))
    return float(low), math.inf if high is None else float(high)
