"""Where a study with interim looks stops, and the chance of each ending.

A power here is the exact power of the fixed design, less what the looks cost by the normal theory.
So a design whose only look is the last is the fixed plan.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..core.alpha_spending import efficacy_bounds
from ..core.arrays import Array, Floats, quietly
from ..core.beliefs import NO_EFFECT, Belief
from ..core.crossing import Interval, Running, follow
from ..core.methods import method_from, prior_of, prior_parameters, refutes
from ..core.search import root_between
from ..core.sequential import check_bounds
from .power_analysis import PowerAnalysis
from .spec import REFUTING_ALPHA, Assumptions, Rules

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
    """A replication of relative size `c` that looks by `rules`, as `analysis` has planned it."""

    def __init__(self, analysis: PowerAnalysis, c: float, rules: Rules) -> None:
        self.analysis, self.c, self.rules, self.assumed = analysis, c, rules, analysis.assumed

    @cached_property
    def boundaries(self) -> list[Boundaries]:
        """Those of each look. At the last, every study stops."""
        rules, assumed, aim = self.rules, self.assumed, self.assumed.refuting
        upper = efficacy_bounds(rules.efficacy, rules.looks, assumed.two_sided_alpha)
        lower = [math.inf] * len(upper)
        if not (assumed.criterion.refutes or (aim and rules.futility is None)):
            lower[:-1] = self._futility_bounds(upper).tolist()
        if aim is None:
            return list(map(Boundaries, upper, lower))
        problem = self.analysis.under(aim).normal_problem
        refuted = [_NOWHERE] * (len(upper) - 1) + [problem.interval(self.c)]
        if levels := refuting_levels(rules.looks, aim):
            refuted = [
                problem._replace(alpha=2 * level).interval(self.c * f)
                for f, level in zip(rules.looks, levels, strict=True)
            ]
        in_reach = [self._in_reach(problem.prior, f, refuted[-1]) for f in rules.looks[:-1]]
        return list(map(Boundaries, upper, lower, refuted, [*in_reach, _NOWHERE]))

    def power(self, truth: Assumptions) -> float:
        """The chance of meeting the criterion of `truth` under its prior, counting the stops."""
        problem = self.analysis.under(truth).normal_problem
        wanted = [
            each.refuted if refutes(truth.method) else (each.efficacy, math.inf)
            for each in self.boundaries
        ]
        ends = endings(self.boundaries, self._running(problem.prior), wanted)
        lost = float(problem.power(self.c)) - sum(ends)
        return min(max(self.analysis.under(truth).power(self.c) - lost, 0.0), 1.0)

    def expected_share(self) -> float:
        """The mean share of the sample that is used, under the plan's prior."""
        running = self._running(self.analysis.normal_problem.prior)
        ends = endings(self.boundaries, running, [_ANYWHERE] * len(running))
        return 1 - float(np.dot(ends, 1 - np.array(self.rules.looks)))

    def ruled_out(self) -> float:
        """The effect that has an 80% chance to be ruled out if there is none, stops counted."""
        running = self._running(NO_EFFECT)
        root_f = np.sqrt(self.rules.looks)
        bounds = np.array(efficacy_bounds("pocock", self.rules.looks, 2 * REFUTING_ALPHA))

        def gap(drift: Array) -> float:
            below = [(-math.inf, z) for z in (drift * root_f - bounds).tolist()]
            return sum(endings(self.boundaries, running, below)) - 0.8

        fixed = float(ndtri([1 - REFUTING_ALPHA, 0.8]).sum())
        drift = float(root_between(gap, 0.0, 10 / root_f[0]))
        return self.analysis.ruled_out(self.c * (fixed / drift) ** 2)

    def _running(self, prior: Belief) -> list[Running]:
        return follow_looks(self.c, self.rules.looks, self.boundaries, prior)

    @quietly
    def _futility_bounds(self, efficacy: Sequence[float]) -> Array:
        rules, f = self.rules, np.array(self.rules.looks[:-1])
        bounds: Floats = np.full(f.shape, -np.inf)
        if rules.futility is not None:
            prior = self.analysis.under(
                interim_assumptions(self.analysis, rules)
            ).normal_problem.prior
            bounds = prior.boundary(self.c, f, efficacy[-1], rules.futility)
        check_bounds(self.c, rules.looks, np.asarray(bounds), np.array(efficacy))
        return np.asarray(bounds)

    @quietly
    def _in_reach(self, prior: Belief, f: float, final: Interval) -> Interval:
        """The interim z-values whose chance of ending in `final` is not below the threshold."""
        threshold, (low, high) = self.rules.futility, final
        if threshold is None:
            return _ANYWHERE
        if low >= high:
            return _NOWHERE
        if math.isinf(low):
            return low, float(prior.boundary(self.c, f, high, 1 - threshold))

        def excess(t_i: Array) -> Array:
            return np.asarray(prior.probit(t_i, self.c, f, low, high) - ndtri(threshold))

        far = 40 + max(abs(low), abs(high)) / math.sqrt(f)
        grid = np.linspace(-far, far, 801)
        best = grid[excess(grid).argmax()]
        start, end = root_between(excess, -far, best), root_between(lambda z: -excess(z), best, far)
        return float(start), float(end)


def follow_looks(
    c: float, looks: Sequence[float], boundaries: Sequence[Boundaries], prior: Belief
) -> list[Running]:
    """The studies that reach each look."""
    going_on = [each.going_on() for each in boundaries[:-1]]
    bounds = [z for each in boundaries for z in (*each[:2], *each[2], *each[3])]
    return follow(prior, c, looks, going_on, bounds)


def endings(
    boundaries: Sequence[Boundaries], running: Sequence[Running], wanted: Sequence[Interval]
) -> list[float]:
    """The chance of ending at each look with a z-value in its interval of `wanted`."""
    chances = []
    for studies, (low, high), each in zip(running, wanted, boundaries, strict=True):
        passing = (studies.between(max(low, a), min(high, b)) for a, b in each.going_on())
        chances.append(studies.between(low, high) - sum(passing))
    return chances


def interim_assumptions(analysis: PowerAnalysis, rules: Rules) -> Assumptions:
    """What a plan's interim looks are judged by. A conditional prior takes the plan's effect."""
    assumed, rule = analysis.assumed, rules.futility_method
    if assumed.criterion.refutes:
        return assumed
    own = vars(assumed.method) | prior_parameters(rule)
    method = method_from(rule.prior, assumed.method.criterion, own)
    by_shrinkage = "shrinkage" in assumed.prior.uses and assumed.effect is None
    if by_shrinkage or not prior_of(rule).is_conditional:
        return replace(assumed, method=method, effect=None)
    return replace(assumed, method=method, shrinkage=0.0, effect=analysis.assumed_effect)


def refuting_levels(looks: tuple[float, ...], aim: Assumptions) -> tuple[float, ...]:
    """The one-sided level of the test against a margin at each look; none for a Bayes factor."""
    if aim.criterion.is_bayesian:
        return ()
    return tuple(float(ndtr(-z)) for z in efficacy_bounds("pocock", looks, aim.two_sided_alpha))
