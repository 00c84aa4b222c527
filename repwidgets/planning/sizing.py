"""A study's replications of every size: their groups, their test and their power."""

import math
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, overload

import numpy as np
from scipy.special import nctdtrinc, ndtri

from ..core import inverses, student
from ..core import power as normal
from ..core.bounds import Bound
from ..core.formula import Setting, direction, setting
from ..core.methods import Method, refutes
from ..core.parameters import Array
from ..core.pvalues import z_to_p
from ..core.tdist import one_t_to_z, z_to_t
from ..studies.checks import FISHER_OFFSET, Groups, check_groups
from ..studies.design import variance_per_unit
from ..studies.scale import Scale, round_up, smallest
from ..studies.study import Study, check_study, size_of, with_groups
from .assumptions import REFUTING_ALPHA, Assumptions
from .terms import effect_at, in_standard_errors, oriented, ruler_for, tested_sites


@dataclass(frozen=True)
class Sizing:
    """Replications of `study` whose groups have the relative sizes `shares`.

    With `sites`, the analysis is a t-test on that many sites' estimates.
    """

    study: Study
    shares: tuple[int, ...]
    sites: int | None = None

    @classmethod
    def of(cls, study: Study, groups: Groups | None = None) -> "Sizing":
        """`groups` settles the original's design, and gives equal groups or their ratio."""
        study = check_study("original study", study)
        if groups is not None:
            groups = check_groups(groups)
            study = with_groups(study, groups)
        size_of("original study", study)
        if groups is None:
            return cls(study, study.design.shares if study.design else (1,))
        return cls(study, groups if isinstance(groups, tuple) else (1,) * groups)

    def as_allocated(self, later: Study) -> "Sizing":
        """This, with the groups of a `later` result if their ratio differs by more than chance."""
        sizes = later.design.sizes if later.design else None
        if sizes is None or len(sizes) != len(self.shares):
            return self
        seen = replace(self, shares=sizes)
        return seen if abs(seen.cost - 1) > 0.05 else self

    def under(self, assumed: Assumptions) -> "Sizing":
        """This, with the analysis that `assumed` calls for."""
        sites = tested_sites(self.study, assumed)
        return self if sites == self.sites else replace(self, sites=sites)

    @cached_property
    def cost(self) -> float:
        """The participants that these groups need for each one in the original's."""
        if self.study.design is None or self.study.on_fishers_scale:
            return 1.0
        return variance_per_unit(self.shares) / variance_per_unit(self.study.design.shares)

    @property
    def reallocated(self) -> bool:
        return not math.isclose(self.cost, 1)

    @cached_property
    def scale(self) -> Scale:
        offset = FISHER_OFFSET if self.study.on_fishers_scale else 0
        return Scale(size_of("original study", self.study) * self.cost, offset, self.sites or 1)

    @cached_property
    def test(self) -> student.TTest | None:
        """The two studies' t-tests; None if the replication is planned by the normal theory."""
        t, df, groups = self.study.t, self.study.df, len(self.shares)
        if self.sites and (t is None or df is None):
            t, df = self.study.z, student.NORMAL_DF
        if t is None or df is None:
            return None
        df_same = self.scale.n_o - groups if self.reallocated else df
        return student.TTest(t, df, groups, df_same, (self.sites or 1) - 1)

    def c_of(self, sizes: tuple[int, ...]) -> float:
        """The relative size of whole groups, whose ratio rounding may have moved."""
        moved = variance_per_unit(self.shares) / variance_per_unit(sizes)
        return float(self.scale.c(sum(sizes)) * (1 if self.study.on_fishers_scale else moved))

    @overload
    def power(self, c: float, assumed: Assumptions) -> float: ...
    @overload
    def power(self, c: Array, assumed: Assumptions) -> Array: ...
    def power(self, c: float | Array, assumed: Assumptions) -> float | Array:
        """The power at the relative size `c`, which may be an array."""
        sizes = tuple(c.tolist()) if isinstance(c, np.ndarray) else c
        return copy(_power(self.study.z, self.test, sizes, in_standard_errors(self.study, assumed)))

    def information(self, c: float, assumed: Assumptions) -> float:
        """What `c` is worth, once the differences between sites are allowed for."""
        return c if assumed.sites is None else float(self._setting(assumed).information(c))

    def limit(self, assumed: Assumptions) -> float:
        """The power with ever more participants."""
        return float(self.power(math.inf, assumed))

    def relative_sizes(self, targets: tuple[float, ...], assumed: Assumptions) -> tuple[float, ...]:
        """The c for each of `targets`, as `relative_sample_size` gives it, for every aim."""
        return self._for_every_aim(targets, assumed, None)

    def sizes_by_sites(
        self, target: float, assumed: Assumptions, sites: tuple[float, ...]
    ) -> tuple[float, ...]:
        """The c for a t-test on each number of `sites`."""
        return replace(self, sites=2)._for_every_aim((target,), assumed, sites)

    def groups_for(self, c: float, sites: int | None = None) -> tuple[int, ...] | None:
        """The smallest groups, whole at every site, that reach `c`; None if it is infinite."""
        if math.isinf(c):
            return None
        k, one_each = sites or 1, sum(self.shares) / min(self.shares)
        least = k * one_each * (2 if self.sites else 1)  # a site's estimate needs two in a group
        n = max(self.scale.n(c), smallest(len(self.shares)), least)
        return tuple(k * size for size in split(n / k, self.shares))

    def assumed_effect(self, assumed: Assumptions) -> float:
        """The mean of the design prior, as an effect size."""
        if assumed.effect is not None:
            return oriented(self.study, "effect", assumed.effect)
        study, mean = self.study, float(self._setting(assumed).prior.m)
        assert study.effect is not None
        if math.isclose(mean, abs(study.z if study.t is None else study.t)):
            return study.effect.value
        return effect_at(study, assumed, mean) + 0.0

    def smallest_effect(self, c: float, assumed: Assumptions) -> float | None:
        """The smallest estimate that would confirm the effect; None if all or none would."""
        applied = self._setting(assumed)
        with np.errstate(all="ignore"):
            size = np.float64(c)
            lower, upper = self.test.limits(applied, size) if self.test else applied.limits(size)
        needed = float(lower)
        if refutes(assumed.method) or math.isinf(needed) or (upper is not None and upper <= lower):
            return None
        plain = assumed.method.criterion == "significance" and assumed.sites is None
        if self.study.test == "correlation" and plain:
            df = self.scale.n(c) - 2
            t = float(z_to_t(needed, df))
            return float(direction(self.study.z) * t / math.hypot(t, math.sqrt(df)))
        return effect_at(self.study, assumed, needed, float(applied.information(c)))

    def ruled_out(self, c: float, assumed: Assumptions) -> float:
        """The effect that a one-sided 5% test rules out with a chance of 80%, if there is none."""
        reach = ndtri([1 - REFUTING_ALPHA, 0.8])
        if self.test is not None:
            reach = z_to_t(reach, self.test.df_at(c))
        if self.sites:  # whose few degrees of freedom need the noncentral t
            reach = np.asarray(nctdtrinc(self.sites - 1, 0.2, reach[0]))
        null = assumed.for_refuting(Method("zero", "small_telescopes"))
        return effect_at(self.study, null, float(reach.sum()), self.information(c, null))

    def bound(self, z: float, n: int, assumed: Assumptions) -> Bound | None:
        """The bound `z` in the terms of the test on `n` units; None if it is infinite."""
        if math.isinf(z):
            return None
        c, ruler = self.scale.c(n), ruler_for(self.study, assumed)
        if self.study.test == "correlation":
            r = ruler.at(z, c)
            t = r * math.sqrt((n - 2) / max(1 - r * r, 1e-300))
            return Bound(z, z_to_p(one_t_to_z(t, n - 2)), t, n - 2, "r", r)
        if self.test is None:
            return Bound(z, z_to_p(z), None, None, ruler.name, ruler.at(z, c))
        df = round(float(self.test.df_at(c)), 1)
        t = float(z_to_t(z, df))
        return Bound(z, z_to_p(z), t, df, ruler.name, ruler.at(t, c))

    def _setting(self, assumed: Assumptions) -> Setting:
        assumed = in_standard_errors(self.study, assumed)
        with np.errstate(all="ignore"):
            if self.test is None:
                return setting(assumed.method, self.study.z, **assumed.options)
            return self.test.setting(assumed.method, **assumed.options)

    def _for_every_aim(
        self, targets: tuple[float, ...], assumed: Assumptions, sites: tuple[float, ...] | None
    ) -> tuple[float, ...]:
        aims = [
            in_standard_errors(self.study, aim) for aim in {assumed, assumed.refuting or assumed}
        ]
        sizes = [_relative_sizes(self.study.z, self.test, targets, aim, sites) for aim in aims]
        return tuple(np.max(sizes, axis=0).tolist())


@lru_cache(maxsize=64)  # most edits on a screen leave its curves and ceilings as they were
def _power(
    z: float, test: student.TTest | None, c: float | tuple[float, ...], assumed: Assumptions
) -> float | Array:
    if test is None:
        return normal.power(z, c, assumed.method, **assumed.options)
    return student.power(test, c, assumed.method, **assumed.options)


@lru_cache(maxsize=64)  # a screen asks for the same sizes in several places
def _relative_sizes(
    z: float,
    test: student.TTest | None,
    targets: tuple[float, ...],
    assumed: Assumptions,
    sites: tuple[float, ...] | None,
) -> Array:
    options: dict[str, Any] = {**assumed.options, **({"sites": sites} if sites else {})}
    if test is None:
        return np.asarray(inverses.relative_sample_size(z, targets, assumed.method, **options))
    tests: student.TTest[Any] = test
    if sites:
        tests = tests._replace(df_sites=np.subtract(sites, 1))
    return np.asarray(student.relative_sample_size(tests, targets, assumed.method, **options))


def split(n: float, shares: tuple[int, ...], *, down: bool = False) -> tuple[int, ...]:
    """The whole groups that make up at least `n`, or with `down` at most `n`."""
    exact = (n * share / sum(shares) for share in shares)
    return tuple(math.floor(size + 1e-9) if down else int(round_up(size)) for size in exact)
