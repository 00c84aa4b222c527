"""Several sites, in words."""

from ...figures.numbers import chosen_percent, percent
from ..alternatives import SiteOptions
from ..results import PlanResult, analysis_of
from ..scales import effect_scale_of
from . import common


def shares(plan: PlanResult) -> list[str]:
    """What each site does, and the ceiling that their number sets."""
    sites = plan.assumptions.sites
    if sites is None:
        return []
    ceiling = f"With {_counted(sites)}, the power levels off at {percent(plan.limit)}."
    if plan.per_site is None:
        return [f"That is with {_counted(sites)}: more sites may reach it."]
    each = f"That is {common.counted(plan.per_site, plan.study.unit)} at each of {_counted(sites)}."
    if analysis_of(plan).tested_sites:
        each += " Analyse them by a t-test on the sites' estimates."
    return [each, ceiling] if plan.limit < 0.999 else [each]


def promise(plan: PlanResult) -> list[str]:
    """For a preregistration."""
    if plan.per_site is None or plan.assumptions.sites is None:
        return []
    name = effect_scale_of(plan.study).name
    tau = plan.assumptions.tau
    if tau is None:
        tau = abs(analysis_of(plan).effect_at(plan.assumptions.heterogeneity**0.5))
        tau = max(tau, 1 / tau) if effect_scale_of(plan.study).is_ratio else tau
    each = f"Each of {_counted(plan.assumptions.sites)} will contribute {plan.per_site:,}"
    if plan.assumptions.sites == 1:
        each = "One site will collect all the data"
    spread = f"a standard deviation between sites of τ = {common.effect_value(name, tau)}"
    if sites := analysis_of(plan).tested_sites:
        test = f"The test is on the sites' estimates, with {sites - 1} df (the Hartung–Knapp test)"
        return [f"{each}. {test}, and its power assumes {spread}."]
    return [f"{each}, and we assume {spread}."]


def advice(found: SiteOptions, target: float, unit: str) -> str:
    """The fewest sites that will do, and the cheapest number."""
    if not found.options:
        return f"No number of sites reaches {chosen_percent(target)}."
    line = f"{chosen_percent(target)} takes at least {_counted(found.options[0].sites)}."
    if best := found.cheapest:
        each = common.counted(best.n // best.sites, unit)
        line += f" The cheapest way is {_counted(best.sites)} of {each}, {best.n:,} in total."
    return line


def _counted(sites: int) -> str:
    return "1 site" if sites == 1 else f"{sites:,} sites"
