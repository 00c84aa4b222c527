"""The sizes that other methods, rules of thumb and numbers of sites give for the same study."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.criteria import CRITERIA, usual_criteria
from ..core.methods import Method, Power, method_from, refutes, with_prior
from ..core.parameters import PARAMETERS
from ..core.pvalues import critical, p_to_z
from ..reports.text import capital
from ..studies.checks import FISHER_OFFSET
from ..studies.sizes import split
from .power_analysis import PowerAnalysis
from .results import PlanResult, analysis_of
from .spec import MOST_SITES, Assumptions

G_POWER = "as G*Power gives"
_SITE_COUNTS = np.unique(np.geomspace(2, MOST_SITES, 40).round().astype(int)).tolist()
_MOST_TRIED = 60  # numbers of sites in one search, which are all there are unless sites are many


class Alternative(NamedTuple):
    """A way to size the study, its total size, and the power of that size by the plan's method."""

    label: str
    n: int | None
    power: float
    own: bool = False  # it is the plan's method


def first_alternatives(plan: PlanResult, target: float) -> list[Alternative]:
    """The plan's own method, what G*Power would give, and the original's size."""
    analysis = analysis_of(plan)
    sizes = {_label(each): _size(analysis, target, each) for each in _first(plan.assumptions)}
    if refutes(plan.assumptions.method):
        sizes["2.5 × n, the rule of thumb"] = 2.5 * (plan.study.n or 0)
    rows = _rows(plan, analysis, sizes | {"The same n as the original": plan.study.n or 0})
    if plan.schedule is None or plan.power is None:
        return rows
    fixed = [row._replace(label=f"{row.label}, without looks", own=False) for row in rows[:1]]
    return [Alternative("Your plan, with its looks", plan.n, plan.power, True), *fixed, *rows[1:]]


def more_alternatives(plan: PlanResult, target: float) -> list[Alternative]:
    """The other priors, the pooled methods, and the other rules of thumb."""
    analysis, assumed = analysis_of(plan), plan.assumptions
    shown = [_label(each) for each in _first(assumed)]
    others = [
        replace(assumed, method=each, effect=None, refute=None) for each in _others(assumed.method)
    ]
    sizes = {
        _label(each): _size(analysis, target, each) for each in others if _label(each) not in shown
    }
    if refutes(assumed.method):
        return _rows(plan, analysis, sizes)
    sizes["2.5 × n"] = 2.5 * (plan.study.n or 0)
    for stage, kept in enumerate((0.75, 0.5), start=1):
        sizes[f"SSRP stage {stage} (90% for {kept:.0%} of r)"] = _ssrp_size(analysis, kept)
    return _rows(plan, analysis, sizes)


def _first(assumed: Assumptions) -> list[Assumptions]:
    if refutes(assumed.method):
        return [assumed]
    return [assumed, Assumptions(Method("point"), alpha=assumed.alpha, sides=assumed.sides)]


def _others(own: Method) -> list[Method]:
    if refutes(own):
        names = usual_criteria(refuting=True)
        usable = [name for name in names if own.margin or CRITERIA[name].parameter != "margin"]
        return [method_from("zero", name, vars(own)) for name in usable]
    other = "pooled" if own.criterion == "significance" else "significance"
    return [
        *(with_prior(own, prior) for prior in ("point", "normal")),
        *(Method(prior, other) for prior in ("point", "normal")),
        *(with_prior(own, prior) for prior in ("empirical_bayes", "safeguard")),
    ]


def _label(assumed: Assumptions) -> str:
    if refutes(assumed.method):
        return CRITERIA[assumed.method.criterion].label
    label = capital(Power(assumed.method, interim=False).title)
    if assumed.effect is not None:
        label += " for the effect of interest"
    if assumed.refute:
        return f"{label}, and the power to refute"
    plain = not (assumed.shrinkage or assumed.sites) and assumed.effect is None
    if assumed.prior.is_conditional and assumed.criterion.name == "significance" and plain:
        return f"{label} for the full effect, {G_POWER}"
    return label


def _size(analysis: PowerAnalysis, target: float, assumed: Assumptions) -> float:
    analysis = analysis.under(assumed)
    sizes = analysis.groups_for(*analysis.relative_sizes(target))
    return math.inf if sizes is None else sum(sizes)


def _ssrp_size(analysis: PowerAnalysis, kept: float) -> float:
    """The SSRP's rule: 90% power at the two-sided 5% level, for a share of the correlation."""
    study, n_o = analysis.study, analysis.study.n or 0
    r = math.tanh(study.z / math.sqrt(n_o - FISHER_OFFSET)) if study.r is None else study.r
    if abs(r) < 1e-9:
        return math.inf
    n = FISHER_OFFSET + ((critical(0.05) + p_to_z(0.1, sides=1)) / math.atanh(kept * r)) ** 2
    if study.t is not None and study.df:  # r comes from the df, which may count trials or clusters
        n *= n_o / (study.df + len(analysis.shares))
    return float(max(n, 2 * len(analysis.shares), FISHER_OFFSET + 1))


def _rows(plan: PlanResult, analysis: PowerAnalysis, sizes: dict[str, float]) -> list[Alternative]:
    totals = [_whole(n, analysis.shares) for n in sizes.values()]
    sizes_c = np.maximum([analysis.size_scale.c(n or math.nan) for n in totals], 0)
    powers = analysis.powers(sizes_c)
    return [
        Alternative(label, n, float(power), label == _label(plan.assumptions))
        for label, n, power in zip(sizes, totals, powers, strict=True)
    ]


def _whole(n: float, shares: tuple[int, ...]) -> int | None:
    """`n` rounded up to whole groups, unless it is already a number of participants."""
    if math.isinf(n):
        return None
    return n if isinstance(n, int) else sum(split(n, shares))


class SiteOption(NamedTuple):
    """A number of `sites`, and the total `n` that they need."""

    sites: int
    n: int


class SiteOptions(NamedTuple):
    """`options` that reach a target, from the fewest sites on, and the `cheapest` of them."""

    options: list[SiteOption]
    cheapest: SiteOption | None


def site_options(plan: PlanResult, target: float, site_cost: float | None) -> SiteOptions:
    """The ways to reach `target` by a t-test on sites. `site_cost` is counted in participants."""
    analysis = analysis_of(plan)
    found: dict[int, int] = {}

    def add(counts: list[int]) -> None:
        for k, c in zip(counts, analysis.sizes_by_sites(target, counts), strict=True):
            if groups := analysis.under(replace(plan.assumptions, sites=k)).groups_for(c):
                found[k] = sum(groups)

    def add_between(low: float, high: float) -> None:
        add(np.unique(np.linspace(max(low, 2), high, _MOST_TRIED).round().astype(int)).tolist())

    add(_SITE_COUNTS)
    if not found:
        return SiteOptions([], None)
    add_between(0.75 * min(found), min(found))
    most, best = max(4 * min(found), 20, plan.assumptions.sites or 0), None
    if site_cost is not None:
        each = PARAMETERS["site_cost"].check_one(site_cost)

        def cost(k: int) -> float:
            return found[k] + each * k

        near = min(found, key=cost)
        add_between(near / 2, min(2 * near, MOST_SITES))
        best = min(sorted(found), key=cost)
        most = max(most, 2 * best)
    options = [SiteOption(k, found[k]) for k in sorted(found) if k <= most]
    return SiteOptions(options, None if best is None else SiteOption(best, found[best]))
