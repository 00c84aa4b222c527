"""The fields of a study's result, and what follows from them."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..core.pvalues import z_to_p
from ..core.tdist import one_t_to_z
from ..figures.numbers import number
from ..reports.blocks import Paragraph, Table
from ..reports.html import fragment
from .checks import check_real, check_size
from .design import PARTICIPANTS, Design
from .effects import Effect, EffectScale, correlation


class Statistic(NamedTuple):
    """A test statistic: its name ("t", "F", "z", "χ²" or "r") and its value."""

    name: str
    value: float


@dataclass(frozen=True)
class Result:
    """What `Study` holds. Its attributes are described there."""

    z: float
    n: int | None = None
    r: float | None = field(default=None, kw_only=True)
    route: str = field(default="a z-value, taken as given", kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    signed: bool = field(default=True, kw_only=True, repr=False)
    bound: bool = field(default=False, kw_only=True, repr=False)
    statistic: Statistic | None = field(default=None, kw_only=True, repr=False)
    t: float | None = field(default=None, kw_only=True, repr=False)
    df: float | None = field(default=None, kw_only=True, repr=False)
    design: Design | None = field(default=None, kw_only=True, repr=False)
    unit: str = field(default=PARTICIPANTS, kw_only=True, repr=False)
    test: str = field(default="z", kw_only=True, repr=False)
    doubts: tuple[str, ...] = field(default=(), kw_only=True, repr=False)
    ruler: EffectScale | None = field(default=None, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "z", check_real("z", self.z))
        if self.statistic is None:
            object.__setattr__(self, "statistic", Statistic("z", self.z))
        if self.n is not None:
            object.__setattr__(self, "n", check_size("n", self.n))
            object.__setattr__(self, "ruler", self.ruler or correlation(self.n))

    @property
    def p(self) -> float:
        """The two-sided p-value of the reported test."""
        return float(z_to_p(self.test_z))

    @property
    def test_z(self) -> float:
        """The z-value with that p-value. It differs from `z` only for a correlation."""
        if self.t is not None or self.r is None or self.df is None:
            return self.z
        return one_t_to_z(self.r * math.sqrt(self.df / (1 - self.r**2)), self.df)

    @property
    def on_fishers_scale(self) -> bool:
        """Whether `z` is Fisher's z over its standard error, whose precision grows with n - 3."""
        return self.r is not None and self.t is None

    def _repr_html_(self) -> str:
        p = f"< {number(self.p, 2)}" if self.bound else number(self.p, 2)
        rows = [("Two-sided p", p), ("z", f"{self.z:.2f}")]
        if effect := self.effect:
            limits = f"{number(effect.lower)} to {number(effect.upper)}"
            rows.append((f"Effect ({effect.name})", f"{number(effect.value)} (95% CI {limits})"))
        rows.append(("Sample", "not known" if self.n is None else f"{self.n:,} {self.unit}"))
        table = Table(("Read as", self.route), rows)
        return str(fragment([table, *map(Paragraph, self.notes)]))

    @cached_property
    def effect(self) -> Effect | None:
        """The effect size with its 95% interval; None where that needs the missing n."""
        return None if self.ruler is None else effect_of(self, 0.95)


def effect_of(result: Result, level: float) -> Effect:
    """The effect of a result whose size is known, with its interval at `level`."""
    assert result.ruler is not None
    if result.t is None:
        return result.ruler.effect(result.z, None, level)
    return result.ruler.effect(result.t, result.df, level)
