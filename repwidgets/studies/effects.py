"""Effect sizes: from a test statistic back to the scale on which a study is reported."""

import math
from dataclasses import dataclass
from typing import Literal

from ..core.arrays import Array
from ..core.pvalues import critical
from ..core.search import root_between
from ..core.tdist import noncentrality_interval, z_to_t
from .checks import FISHER_OFFSET
from .design import Design, variance_per_unit


@dataclass(frozen=True)
class Effect:
    """An effect size with its 95% confidence interval.

    `name` is "d", "dz" (pairs or one group), "f" (Cohen's, for more than two cells), "r", "φ",
    "estimate", or a ratio such as "odds ratio".
    """

    name: str
    value: float
    lower: float
    upper: float

    @property
    def is_ratio(self) -> bool:
        """Whether 1, and not 0, means no effect."""
        return self.name.endswith("ratio")


@dataclass(frozen=True)
class EffectScale:
    """Turns a statistic into an effect size, by its standard error `se` on this scale."""

    name: str
    se: float
    kind: Literal["plain", "standardised", "log", "fisher"] = "plain"
    reported: float | None = None  # the estimate, where it was printed beside its interval

    @property
    def is_ratio(self) -> bool:
        return self.name.endswith("ratio")

    def statistic_of(self, what: str, value: float) -> float:
        """The inverse of `at`. `what` names the value in an error."""
        if self.kind == "fisher":
            if abs(value) >= 1:
                raise ValueError(
                    f"{what} is a correlation here, so it must be below 1, but got {abs(value):g}."
                )
            return math.atanh(value) / self.se
        return (math.log(value) if self.kind == "log" else value) / self.se

    def at(self, statistic: float, c: float = 1.0) -> float:
        """The effect behind `statistic` in a study of relative size `c`."""
        value = statistic * self.se / math.sqrt(c)
        if self.kind == "log":
            return math.exp(min(value, 700))
        return math.tanh(value) if self.kind == "fisher" else value

    def effect(self, statistic: float, df: float | None, level: float = 0.95) -> Effect:
        """The study's own effect, where `statistic` is a t-value if it has `df`."""
        if df is not None and self.kind == "standardised":
            low, high = noncentrality_interval(statistic, df, level)
        else:
            z = critical(1 - level)
            half_width = float(z if df is None else z_to_t(z, df))
            low, high = statistic - half_width, statistic + half_width
        value = self.at(statistic) if self.reported is None else self.reported
        return Effect(self.name, value, self.at(low), self.at(high))


class LogRatio(EffectScale):
    """A ratio from counts, whose interval lies around it whatever the test was."""

    def effect(self, statistic: float, df: float | None, level: float = 0.95) -> Effect:
        return super().effect(math.log(self.reported or 1) / self.se, None, level)


@dataclass(frozen=True)
class CountsScale(EffectScale):
    """The odds ratio of a 2×2 table. `se` is that of the difference in rates, as Pearson has it."""

    cells: tuple[float, float, float, float] = (1, 1, 1, 1)

    @classmethod
    def of(cls, a: float, b: float, c: float, d: float) -> "CountsScale":
        """For the cells of `Study.from_counts`."""
        pooled = (a + c) / (a + b + c + d)
        se = math.sqrt(pooled * (1 - pooled) * (1 / (a + b) + 1 / (c + d)))
        return cls("odds ratio", se, cells=(a, b, c, d))

    @classmethod
    def expected(cls, rates: tuple[float, float], sizes: tuple[float, ...]) -> "CountsScale":
        """For the cells that these `rates` give in two groups of these `sizes`."""
        (p_1, p_2), (n_1, n_2) = rates, sizes
        return cls.of(p_1 * n_1, (1 - p_1) * n_1, p_2 * n_2, (1 - p_2) * n_2)

    @property
    def sizes(self) -> tuple[float, float]:
        a, b, c, d = self.cells
        return a + b, c + d

    def rates_at(self, statistic: float, c: float = 1.0) -> tuple[float, float]:
        """The two rates behind `statistic`, around this table's pooled rate."""
        (n_1, n_2), gap = self.sizes, super().at(statistic, c)
        pooled = (self.cells[0] + self.cells[2]) / (n_1 + n_2)
        rates = pooled + gap * n_2 / (n_1 + n_2), pooled - gap * n_1 / (n_1 + n_2)
        return min(max(rates[0], 0), 1), min(max(rates[1], 0), 1)

    def rates_with(self, odds_ratio: float) -> tuple[float, float]:
        """The first rate that has this ratio to the second group's, and the second group's."""
        _, _, c, d = self.filled_cells
        return odds_ratio * c / (odds_ratio * c + d), c / (c + d)

    def at(self, statistic: float, c: float = 1.0) -> float:
        (p_1, p_2), (n_1, n_2) = self.rates_at(statistic, c), self.sizes
        return _odds(p_1, c * n_1) / _odds(p_2, c * n_2)

    def statistic_of(self, what: str, value: float) -> float:
        if value == 1:
            return 0.0
        c = 1e12  # at which no rate is held back from 0 or 1

        def gap(statistic: Array) -> float:
            return math.log(self.at(float(statistic) * math.sqrt(c), c) / value)

        return float(root_between(gap, -1 / self.se, 1 / self.se))

    def effect(self, statistic: float, df: float | None, level: float = 0.95) -> Effect:
        return self.woolf.effect(statistic, None, level)

    @property
    def filled_cells(self) -> tuple[float, ...]:
        """The cells, with 0.5 added to each if one is empty."""
        return tuple(cell + 0.5 * (0 in self.cells) for cell in self.cells)

    @property
    def woolf(self) -> EffectScale:
        """The odds ratio, with the standard error of its logarithm."""
        a, b, c, d = self.filled_cells
        return LogRatio(self.name, math.sqrt(1 / a + 1 / b + 1 / c + 1 / d), "log", a * d / (b * c))

    @property
    def risk_ratio(self) -> EffectScale:
        """The risk ratio, with the standard error of its logarithm."""
        a, b, c, d = self.filled_cells
        se = math.sqrt(b / a / (a + b) + d / c / (c + d))
        return LogRatio("risk ratio", se, "log", a / (a + b) / (c / (c + d)))


def _odds(rate: float, n: float) -> float:
    least = 0.5 / (n + 1)
    rate = min(max(rate, least), 1 - least)
    return rate / (1 - rate)


def standardised(n: int, design: Design) -> EffectScale:
    """Cohen's d, dz or f, for a t-test on `n` units."""
    se = math.sqrt(variance_per_unit(design.shares, design) / n)
    if design.groups > 2 and not design.weights:
        return EffectScale("f", se / design.groups, "standardised")
    return EffectScale("dz" if design.groups == 1 else "d", se, "standardised")


def correlation(n: int) -> EffectScale:
    """r, for a z-value on Fisher's scale."""
    return EffectScale("r", 1 / math.sqrt(n - FISHER_OFFSET), "fisher")
