"""Replication designs with interim looks, judged by significance."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .alpha_spending import EFFICACY, efficacy_bounds
from .arrays import Array, quietly
from .assessment import html_table
from .beliefs import NO_EFFECT, Belief, direction
from .criteria import CRITERIA
from .crossing import stopping_chances
from .methods import Method, at_interim, at_start, choose
from .parameters import PARAMETERS
from .priors import PRIORS
from .problem import Problem, belief
from .pvalues import z_to_p
from .search import size_near
from .tdist import z_to_t

MOST_LOOKS = 10
LEAST_GAP = 0.001
LARGEST_C = 10_000.0


class Bound(NamedTuple):
    """A stopping bound as `z`, its two-sided `p`, `t` on `df` for a t-test, and an effect size."""

    z: float
    p: float
    t: float | None
    df: float | None
    effect_name: str
    effect: float


class Look(NamedTuple):
    """An analysis of `n` participants in total. A bound is None where the look has no such stop."""

    n: int
    efficacy: Bound | None
    futility: Bound | None


@dataclass(frozen=True)
class Characteristics:
    """How a design behaves under one prior.

    `efficacy` has the chance of ending in a success at each look, and sums to `success`.
    `futility` has the chance of a futility stop at each interim look, and `failure` is the chance
    of reaching the end without a success. `expected_c` is the mean relative sample size used.
    """

    success: float
    expected_c: float
    efficacy: tuple[float, ...]
    futility: tuple[float, ...]
    failure: float


@dataclass(frozen=True)
class SequentialDesign:
    """A replication of largest relative size `c` that may stop at its looks.

    Parameters
    ----------
    looks
        The rising fractions of the sample at which the data are analysed, ending with 1. There
        are at most 10, at least 0.001 apart.
    futility
        Stop when the interim power under `futility_method` ("IPPi", "PPi" or "CPi") falls below
        this; None never stops. That power aims at this design's final critical value and ignores
        the looks in between.
    efficacy
        When to stop with a success: "none"; "obrien_fleming" or "pocock", which spend alpha/2
        over the looks without counting on futility stops; or "unadjusted", which tests at the
        full level every time and so inflates the type I error.

    The other arguments are those of `power`, as single numbers.

    Examples
    --------
    >>> design = SequentialDesign(2.5, c=3, looks=(0.5, 1.0), efficacy="obrien_fleming")
    >>> design.efficacy_bounds.round(2)
    array([2.96, 1.97])
    >>> round(design.characteristics("null").expected_c, 2)
    1.93
    """

    t_o: float
    c: float
    looks: Sequence[float] = (0.3, 0.6, 1.0)
    futility: float | None = 0.3
    futility_method: str | Method = "IPPi"
    efficacy: str = "none"
    _: KW_ONLY
    alpha: float = 0.05
    shrinkage: float = 0.0
    heterogeneity: float = 0.0

    def __post_init__(self) -> None:
        numbers = ["t_o", "c", "alpha", "shrinkage", "heterogeneity"]
        if self.futility is not None:
            numbers.append("futility")
        for name in numbers:
            object.__setattr__(self, name, PARAMETERS[name].check_one(getattr(self, name)))
        object.__setattr__(self, "looks", check_looks(self.looks))
        object.__setattr__(self, "efficacy", choose("efficacy", self.efficacy, EFFICACY))
        if at_interim(self.futility_method).criterion != "significance":
            raise ValueError(
                "futility_method must use the significance criterion, as 'IPPi', 'PPi' and 'CPi' "
                f"do, but got {self.futility_method!r}."
            )
        check_bounds(self.c, self.looks, self._futility_z(self.c), self._efficacy_z)

    @property
    def efficacy_bounds(self) -> Array:
        """The z-value that is a success at each look; infinite where a look allows none.

        Like `futility_bounds`, they are mirrored when the original is negative.

        >>> SequentialDesign(-2.5, c=3, looks=(0.5, 1.0)).efficacy_bounds.round(2)
        array([ -inf, -1.96])
        """
        return np.asarray(direction(self.t_o) * self._efficacy_z)

    @property
    def futility_bounds(self) -> Array:
        """The z-value short of which the study stops at each interim look; infinite for never.

        >>> design = SequentialDesign(2.5, c=3, looks=(0.5, 1.0), efficacy="obrien_fleming")
        >>> design.futility_bounds.round(2)
        array([0.56])
        """
        return np.asarray(direction(self.t_o) * self._futility_z(self.c))

    def bounds(self, n: int, groups: int = 2) -> tuple[Look, ...]:
        """Each look's size and bounds, for t-tests on at most `n` participants in equal `groups`.

        Returns a `Look` for each look: its total `n`, and its `efficacy` and `futility` bounds or
        None. A bound has its `z`, two-sided `p`, `t`, `df` and `effect`. Hold a t-test against its
        `p` or `t`: against `z`, it would succeed too often.

        >>> first = SequentialDesign(2.5, c=1, looks=(0.5, 1), efficacy="pocock").bounds(40)[0]
        >>> first.n, round(first.efficacy.z, 2), round(first.efficacy.t, 2)
        (20, 2.16, 2.34)
        """
        for name, count in (("n", n), ("groups", groups)):
            if not isinstance(count, int | np.integer) or count < 1:
                raise ValueError(f"{name} must be a whole number from 1, but got {count!r}.")
        sizes = [max(math.ceil(look * n - 1e-9), 1) for look in self.looks]
        upper, lower = self.efficacy_bounds.tolist(), [*self.futility_bounds.tolist(), math.inf]
        return tuple(
            Look(size, _student_bound(high, size, groups), _student_bound(low, size, groups))
            for size, high, low in zip(sizes, upper, lower, strict=True)
        )

    def characteristics(self, prior: str | Method = "normal") -> Characteristics:
        """The chances of each ending under a design prior, or under "null" for no effect.

        `prior` is "null", a prior's name but "flat", or a `Method` with it. Returns
        `Characteristics`: the chance of `success`, the chances of `efficacy` and `futility` stops
        by look, that of `failure` at the end, and `expected_c`.

        >>> design = SequentialDesign(2.5, c=3, looks=(0.5, 1.0), efficacy="obrien_fleming")
        >>> found = design.characteristics("normal")
        >>> round(found.success, 2), round(found.expected_c, 2)
        (0.87, 2.13)
        """
        return self._integrate(self._chosen_prior(prior), self.c, self._futility_z(self.c))

    def type_one_error(self, *, futility_obeyed: bool = True) -> float:
        """The one-sided chance of a success when there is no effect, to compare with alpha/2.

        With `futility_obeyed=False`, the study goes on whatever its futility bounds say.

        >>> design = SequentialDesign(2.5, c=3, looks=(0.5, 1.0), efficacy="obrien_fleming")
        >>> round(design.type_one_error(), 4)
        0.0233
        >>> round(design.type_one_error(futility_obeyed=False), 4)
        0.025
        """
        never = np.full(len(self.looks) - 1, -np.inf)
        lower = self._futility_z(self.c) if futility_obeyed else never
        return self._integrate(NO_EFFECT, self.c, lower).success

    def relative_sample_size(self, power: float = 0.8, prior: str | Method = "normal") -> float:
        """The `c` at which a design with these rules has the target power.

        `power` lies between 0 and 1, and `prior` is as in `characteristics`. Returns `inf` if no
        `c` up to 10,000 is enough, and 0 if the power is never below the target.

        >>> design = SequentialDesign(2.5, c=3, looks=(0.5, 1.0), efficacy="obrien_fleming")
        >>> round(design.relative_sample_size(0.8), 2)
        1.94
        """
        power, effect = PARAMETERS["power"].check_one(power), self._chosen_prior(prior)

        def gap(size: Array) -> float:
            c = float(size)
            lower = np.minimum(self._futility_z(c), self._efficacy_z[:-1])
            return self._integrate(effect, c, lower).success - power

        fixed = np.ravel(
            Problem(effect, CRITERIA["significance"], self.t_o, self.alpha).size(power)
        )
        guess = min(fixed[0], LARGEST_C) if 0 < fixed[0] < math.inf else 1.0
        c = float(size_near(gap, guess, LARGEST_C))
        if 0 < c < math.inf:
            check_bounds(c, self.looks, self._futility_z(c), self._efficacy_z)
        return c

    def simulate(self, count: int, prior: str = "normal", *, seed: int | None = None) -> Array:
        """The z-values of simulated studies, a row a study, with NaN at the looks after a stop.

        `count` studies draw their effects from `prior`, as in `characteristics`. The same `seed`
        gives the same studies.

        >>> SequentialDesign(2.5, c=3, looks=(0.5, 1.0)).simulate(100, seed=1).shape
        (100, 2)
        """
        if not isinstance(count, int | np.integer) or not 1 <= count <= 10**7:
            raise ValueError(f"count must be a whole number from 1 to 10⁷, but got {count!r}.")
        rng = np.random.default_rng(seed)
        z = self._chosen_prior(prior).simulate(rng, count, self.c, self.looks)
        stops = (z[:, :-1] < self._futility_z(self.c)) | (z[:, :-1] >= self._efficacy_z[:-1])
        z[:, 1:][np.cumsum(stops, axis=1) > 0] = np.nan
        return np.asarray(direction(self.t_o) * z)

    def _repr_html_(self) -> str:
        run = self.characteristics()
        lower, futile = [*self.futility_bounds.tolist(), math.inf], [*run.futility, math.nan]
        columns = self.looks, self.efficacy_bounds.tolist(), run.efficacy, lower, futile
        rows = [[x if math.isfinite(x) else "–" for x in row] for row in zip(*columns, strict=True)]
        caption = f"c = {self.c:g}, predictive power {run.success:.1%}, mean c {run.expected_c:.3g}"
        return html_table(
            caption, ("Look", "Success at z", "Chance", "Futile at z", "Chance"), rows
        )

    @cached_property
    def _efficacy_z(self) -> Array:
        return np.array(efficacy_bounds(self.efficacy, tuple(self.looks), self.alpha))

    @quietly
    def _futility_z(self, c: float) -> Array:
        f = np.array(self.looks[:-1])
        if self.futility is None:
            return np.full(f.shape, -np.inf)
        prior = self._design_prior(at_interim(self.futility_method))
        return np.asarray(prior.boundary(c, f, self._efficacy_z[-1], self.futility))

    def _chosen_prior(self, prior: str | Method) -> Belief:
        if isinstance(prior, Method):
            if at_start(prior).criterion != "significance":
                raise ValueError(
                    f"A sequential design is judged by significance, but got {prior!r}."
                )
            return self._design_prior(prior)
        names = ["null", *(name for name, p in PRIORS.items() if not p.needs_interim)]
        name = choose("prior", prior, names)
        return NO_EFFECT if name == "null" else self._design_prior(name)

    @quietly
    def _design_prior(self, prior: str | Method) -> Belief:
        return belief(prior, self.t_o, self.shrinkage, self.heterogeneity)

    def _integrate(self, prior: Belief, c: float, lower: Array) -> Characteristics:
        wins, futile = stopping_chances(prior, c, tuple(self.looks), lower, self._efficacy_z)
        saved = float((wins[:-1] + futile) @ (1 - np.array(self.looks[:-1])))
        success = min(float(wins.sum()), 1.0)
        failure = max(1 - success - float(futile.sum()), 0.0)
        return Characteristics(
            success, c * (1 - saved), tuple(wins.tolist()), tuple(futile.tolist()), failure
        )


def check_bounds(c: float, looks: Sequence[float], lower: Array, upper: Array) -> None:
    """Refuse a design that is too large to integrate, or whose bounds cross at a look."""
    if not 0 < c <= LARGEST_C:
        raise ValueError(f"c must be above 0 and at most {LARGEST_C:g}, but got {c:g}.")
    for look, low, high in zip(looks, lower, upper, strict=False):
        if low > high:
            raise ValueError(
                f"With c = {c:.3g}, the futility bound at the look at {look:g} ({low:.2f}) is "
                f"above its efficacy bound ({high:.2f}), so one result would mean both. Lower "
                "the futility threshold, move that look or choose another efficacy rule."
            )


def check_looks(looks: Sequence[float]) -> tuple[float, ...]:
    """The looks as a tuple of fractions, or an error that says what is wrong with them."""
    try:
        checked = tuple(map(float, looks))
    except (TypeError, ValueError):
        raise ValueError(
            f"looks must be fractions such as (0.5, 1.0), but got {looks!r}."
        ) from None
    if not 1 <= len(checked) <= MOST_LOOKS:
        raise ValueError(f"looks must hold 1 to {MOST_LOOKS} looks, but got {len(checked)}.")
    if not all(0 < look <= 1 + 1e-9 for look in checked):
        raise ValueError(f"looks must be fractions above 0 and at most 1, but got {checked}.")
    if any(later <= earlier for earlier, later in pairwise(checked)):
        raise ValueError(f"looks must be in increasing order, each once, but got {checked}.")
    if not math.isclose(checked[-1], 1):
        raise ValueError(f"looks must end with the final analysis at 1, but got {checked}.")
    if np.diff(checked, prepend=0).min() < LEAST_GAP - 1e-12:
        raise ValueError(f"looks must be at least {LEAST_GAP} apart, but got {checked}.")
    return (*checked[:-1], 1.0)


def _student_bound(z: float, n: int, groups: int) -> Bound | None:
    """The bound `z` for a t-test on `n` participants in equal `groups`; None if it is infinite."""
    if math.isinf(z):
        return None
    df = max(n - groups, 1)
    t = float(z_to_t(z, df))
    name, factor = {1: ("dz", 1), 2: ("d", 2)}.get(groups, ("f", 1))
    return Bound(z, float(z_to_p(z)), t, df, name, factor * t / math.sqrt(n))
