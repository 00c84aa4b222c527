"""Power and sample size for a replication of one study, by the test that it will use."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy.special import nctdtrinc, ndtri

from ..core.arrays import Array
from ..core.beliefs import Belief, direction
from ..core.methods import TELESCOPES
from ..core.parameters import ENDLESS
from ..core.problem import Problem
from ..core.pvalues import z_to_p
from ..core.sequential import Bound
from ..core.student import NORMAL_DF, TTest, ZTest
from ..core.tdist import one_t_to_z, t_to_r, z_to_t
from ..studies.checks import FISHER_OFFSET, Groups, check_groups
from ..studies.design import variance_per_unit
from ..studies.effects import CountsScale, EffectScale
from ..studies.sizes import SizeScale, smallest, split
from ..studies.study import Study, check_study, size_of, with_groups
from .scales import heterogeneity_of, oriented, scale_of_test, size_of_effect
from .spec import REFUTING_ALPHA, Assumptions


@dataclass(frozen=True)
class PowerAnalysis:
    """Replications of `study`, as `assumed`, whose groups have the relative sizes `shares`."""

    study: Study
    shares: tuple[int, ...]
    assumed: Assumptions

    @classmethod
    def of(cls, study: Study, groups: Groups | None, assumed: Assumptions) -> "PowerAnalysis":
        """`groups` settles the original's design, and gives equal groups or their ratio."""
        study = check_study("original study", study)
        if groups is not None:
            groups = check_groups(groups)
            study = with_groups(study, groups)
        size_of("original study", study)
        if groups is None:
            return cls(study, study.design.shares if study.design else (1,), assumed)
        return cls(study, groups if isinstance(groups, tuple) else (1,) * groups, assumed)

    def under(self, assumed: Assumptions) -> "PowerAnalysis":
        return self if assumed == self.assumed else replace(self, assumed=assumed)

    def as_allocated(self, later: Study) -> "PowerAnalysis":
        """This, with the groups of a `later` result if their ratio differs by more than chance."""
        sizes = later.design.sizes if later.design else None
        if sizes is None or len(sizes) != len(self.shares):
            return self
        seen = replace(self, shares=sizes)
        return seen if abs(seen.cost - 1) > 0.05 else self

    @cached_property
    def cost(self) -> float:
        """The participants that these groups need for each one in the original's."""
        design = self.study.design
        if design is None or self.study.on_fishers_scale:
            return 1.0
        return variance_per_unit(self.shares, design) / variance_per_unit(design.shares, design)

    @property
    def reallocated(self) -> bool:
        return not math.isclose(self.cost, 1)

    @cached_property
    def effect_scale(self) -> EffectScale:
        return scale_of_test(self.study, self.assumed)

    @cached_property
    def heterogeneity(self) -> float:
        return heterogeneity_of(self.study, self.assumed, self.effect_scale)

    @property
    def tested_sites(self) -> int | None:
        """The number of sites, if the analysis is a t-test on their estimates."""
        sites = self.assumed.sites or 1
        return sites if sites > 1 and self.heterogeneity else None

    @cached_property
    def size_scale(self) -> SizeScale:
        offset = FISHER_OFFSET if self.study.on_fishers_scale else 0
        n_o = size_of("original study", self.study) * self.cost
        return SizeScale(n_o, offset, self.tested_sites or 1)

    @cached_property
    def test(self) -> ZTest | TTest:
        """The original's test, with what the replication's degrees of freedom follow from."""
        t, df, groups = self.study.t, self.study.df, len(self.shares)
        if t is None or df is None:
            if not self.tested_sites:
                return ZTest(self.study.z)
            t, df = self.study.z, NORMAL_DF
        df_same = self.size_scale.n_o - groups if self.reallocated else df
        return TTest(t, df, groups, df_same, (self.tested_sites or 1) - 1)

    @cached_property
    def problem(self) -> Problem:
        """The problem for `test`, in the original's standard errors."""
        return self._on_this_scale(self.test.problem)

    @cached_property
    def normal_problem(self) -> Problem:
        """The problem for z-values, by which interim looks are judged."""
        return self._on_this_scale(self.test.normal_problem)

    def c_of(self, sizes: tuple[int, ...]) -> float:
        """The relative size of whole groups, whose ratio rounding may have moved."""
        design = self.study.design
        moved = variance_per_unit(self.shares, design) / variance_per_unit(sizes, design)
        return float(self.size_scale.c(sum(sizes)) * (1 if self.study.on_fishers_scale else moved))

    def power(self, c: float) -> float:
        """The power at the relative size `c`."""
        return float(_powers(self.test, self.problem, (c,))[0])

    def powers(self, c: Array) -> Array:
        return _powers(self.test, self.problem, tuple(c.tolist())).copy()

    @property
    def limit(self) -> float:
        """The power with ever more participants."""
        return self.power(math.inf)

    def information(self, c: float) -> float:
        """What `c` is worth, once the differences between sites are allowed for."""
        return c if self.assumed.sites is None else float(self.problem.information(c))

    def relative_sizes(self, *targets: float) -> list[float]:
        """The c that reaches each of `targets` for every aim; `inf` where none does."""
        aims = map(self.under, self.assumed.aims)
        return list(
            map(float, np.max([_sizes(aim.test, aim.problem, targets) for aim in aims], axis=0))
        )

    def sizes_by_sites(self, target: float, sites: Sequence[int]) -> list[float]:
        """The c for a t-test on each number of `sites`."""
        counts, sizes = np.array(sites, dtype=float), []
        for aim in self.assumed.aims:
            two = self.under(replace(aim, sites=2))
            assert isinstance(two.test, TTest)
            tests: TTest[Any] = two.test
            problem = two.problem._replace(site_variance=two.heterogeneity / counts)
            sizes.append(np.asarray(tests._replace(df_sites=counts - 1).size(problem, target)))
        return list(map(float, np.max(sizes, axis=0)))

    def groups_for(self, c: float) -> tuple[int, ...] | None:
        """The smallest groups, whole at every site, that reach `c`; None if it is infinite."""
        if math.isinf(c):
            return None
        k, one_each = self.assumed.sites or 1, sum(self.shares) / min(self.shares)
        least = k * one_each * (2 if self.tested_sites else 1)  # a site needs two in each group
        n = max(self.size_scale.n(c), smallest(len(self.shares)), least)
        return tuple(k * size for size in split(n / k, self.shares))

    def effect_at(self, statistic: float, c: float = 1.0) -> float:
        """The effect, in the original's direction, behind a statistic at the relative size `c`."""
        return self.effect_scale.at(direction(self.study.z) * statistic, c)

    @property
    def assumed_effect(self) -> float:
        """The mean of the design prior, as an effect size."""
        study, mean = self.study, float(self.problem.prior.mean)
        if self.assumed.effect is not None:
            return oriented(study, "effect", self.assumed.effect)
        assert study.effect is not None
        if math.isclose(mean, abs(study.z if study.t is None else study.t)):
            return study.effect.value
        return self.effect_at(mean) + 0.0

    @property
    def margin(self) -> float | None:
        """The criterion's margin as an effect in the original's direction, if it has one."""
        if self.assumed.method.margin is not None:
            return oriented(self.study, "margin", self.assumed.method.margin)
        has_margin, size = self.assumed.criterion.has_margin, self.problem.parameter
        return self.effect_at(float(size)) if has_margin and size is not None else None

    def smallest_effect(self, c: float) -> float | None:
        """The smallest estimate that would confirm the effect; None if all or none would."""
        criterion = self.assumed.criterion
        lower, upper = self.test.limits(self.problem, np.float64(c))
        needed = float(lower)
        if criterion.refutes or math.isinf(needed) or (upper is not None and upper <= lower):
            return None
        plain = criterion.name == "significance" and self.assumed.sites is None
        if self.study.test == "correlation" and plain:
            df = self.size_scale.n(c) - 2
            t = float(z_to_t(needed, df))
            return float(direction(self.study.z) * t_to_r(t, df))
        return self.effect_at(needed, self.information(c))

    def ruled_out(self, c: float) -> float:
        """The effect that a one-sided 5% test rules out with a chance of 80%, if there is none."""
        quantiles = ndtri([1 - REFUTING_ALPHA, 0.8])
        if isinstance(self.test, TTest):
            quantiles = z_to_t(quantiles, self.test.df_at(c))
        if self.tested_sites:  # whose few degrees of freedom need the noncentral t
            quantiles = np.asarray(nctdtrinc(self.tested_sites - 1, 0.2, quantiles[0]))
        null = self.under(self.assumed.for_refuting(TELESCOPES))
        return null.effect_at(float(quantiles.sum()), null.information(c))

    def bound(self, z: float, n: int) -> Bound | None:
        """The bound `z` in the terms of the test on `n` units; None if it is infinite."""
        if math.isinf(z):
            return None
        c = self.size_scale.c(n)
        if self.study.test == "correlation":
            return correlation_bound(z, self.effect_scale.at(z, c), n - 2)
        df = round(float(self.test.df_at(c)), 1) if isinstance(self.test, TTest) else None
        return bound_on(self.effect_scale, z, df, c)

    def _on_this_scale(self, make: Callable[..., Problem]) -> Problem:
        """A test's problem, with the margin and the effect brought into standard errors."""
        study, assumed, scale = self.study, self.assumed, self.effect_scale
        options = {"alpha": assumed.two_sided_alpha, "shrinkage": assumed.shrinkage}
        problem = make(
            assumed.method, heterogeneity=self.heterogeneity, sites=assumed.sites, **options
        )
        parameter, effect = problem.parameter, assumed.effect
        if (margin := assumed.method.margin) is not None:
            parameter = size_of_effect(study, "margin", margin, scale)
            if not parameter:
                raise ValueError(f"A margin of {margin:g} is no effect at all: give a wider one.")
        if isinstance(study.ruler, CountsScale) and scale.reported is not None:  # a log odds ratio
            effect = scale.reported
            if assumed.criterion.parameter == "detectable" and parameter is not None:
                parameter = parameter * study.ruler.woolf.se / scale.se
        prior = problem.prior
        if effect is not None:
            size, mean = size_of_effect(study, "effect", effect, scale), prior.mean
            prior = prior.mapped(lambda m, V: (m - mean + size, V))
        components = prior.mapped(lambda m, V: (float(m), float(V))).components
        prior = Belief(components, tuple(map(float, prior.weights)))
        return problem._replace(prior=prior, parameter=parameter)


def bound_on(scale: EffectScale, z: float, df: float | None, c: float = 1.0) -> Bound:
    """The bound `z` for a t-test on `df`, or a z-test, in a study of relative size `c`."""
    t = None if df is None else float(z_to_t(z, df))
    return Bound(z, z_to_p(z), t, df, scale.name, scale.at(z if t is None else t, c))


def correlation_bound(z: float, r: float, df: float) -> Bound:
    """The bound `z` on Fisher's scale, where it is the correlation `r`, for the t-test of r."""
    t = r * math.sqrt(df / max(1 - r * r, 1e-300))
    return Bound(z, z_to_p(one_t_to_z(t, df)), t, df, "r", r)


# Most edits on a screen leave its curves and ceilings as they were.
@lru_cache(maxsize=128)
def _powers(test: ZTest | TTest, problem: Problem, c: tuple[float, ...]) -> Array:
    return np.asarray(test.power(problem, np.minimum(c, ENDLESS)))


@lru_cache(maxsize=64)  # a screen asks for the same sizes in several places
def _sizes(test: ZTest | TTest, problem: Problem, targets: tuple[float, ...]) -> Array:
    return np.asarray(test.size(problem, np.array(targets)))
