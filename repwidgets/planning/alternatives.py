"""The sizes that other assumptions, and other numbers of sites, give for the same study."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.parameters import PARAMETERS
from .results import PlanResult, analysis_of
from .sample_size import fixed_plan
from .scheduling import with_looks
from .spec import MOST_SITES, RECOMMENDED_SHRINKAGE, Assumptions, Entry, PlanSpec, Rules

_SITE_COUNTS = np.unique(np.geomspace(2, MOST_SITES, 40).round().astype(int)).tolist()
_MOST_TRIED = 60  # numbers of sites in one search, which are all there are unless sites are many


class Choice(NamedTuple):
    """One of the usual ways to size a replication."""

    label: str
    help: str
    prior: str
    shrinkage: float

    def is_that_of(self, plan: PlanResult) -> bool:
        return plan.target is not None and self.applied(plan.assumptions) == plan.assumptions

    def applied(self, assumed: Assumptions) -> Assumptions:
        return replace(assumed, effect=None, shrinkage=self.shrinkage).under(self.prior)


RECOMMENDED = Choice(
    "Allow for inflation", "a quarter smaller, and uncertain", "normal", RECOMMENDED_SHRINKAGE
)
CHOICES = (
    Choice("As reported", "the effect that G*Power takes", "point", 0.0),
    RECOMMENDED,
    Choice("Cautious", "half the effect", "point", 0.5),
)


def plan_by(choice: Choice, plan: PlanResult, target: float) -> PlanResult | None:
    """`plan` for the `target` by `choice`, with its other options; None if those forbid it."""
    if choice.is_that_of(plan):
        return plan
    spec = PlanSpec(Entry(plan.study), choice.applied(plan.assumptions), target, None, plan.groups)
    try:
        return with_looks(fixed_plan(spec), plan.schedule.rules if plan.schedule else Rules())
    except ValueError:
        return None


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
