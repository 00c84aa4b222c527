"""A plan's trade between the number of sites and their size."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.parameters import PARAMETERS
from .assumptions import MOST_SITES
from .plan import Plan
from .sizing import Sizing

_COUNTS = np.unique(np.geomspace(2, MOST_SITES, 40).round().astype(int)).tolist()
_MOST_TRIED = 60  # numbers of sites in one search, which are all there are unless sites are many


class Spread(NamedTuple):
    """A number of `sites`, and the total `n` that they need."""

    sites: int
    n: int


class Trade(NamedTuple):
    """`spreads` that reach a target, from the fewest sites on, and the `cheapest` of them."""

    spreads: list[Spread]
    cheapest: Spread | None


def trade_of(plan: Plan, target: float, site_cost: float | None) -> Trade:
    """The ways to reach `target` by a t-test on sites. `site_cost` is counted in participants."""
    sizing, assumed = Sizing.of(plan.study, plan.groups), replace(plan.assumptions, sites=None)
    found: dict[int, int] = {}

    def add(counts: list[int]) -> None:
        for k, c in zip(counts, sizing.sizes_by_sites(target, assumed, tuple(counts)), strict=True):
            if groups := replace(sizing, sites=k).groups_for(c, k):
                found[k] = sum(groups)

    def add_between(low: float, high: float) -> None:
        add(np.unique(np.linspace(max(low, 2), high, _MOST_TRIED).round().astype(int)).tolist())

    add(_COUNTS)
    if not found:
        return Trade([], None)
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
    spreads = [Spread(k, found[k]) for k in sorted(found) if k <= most]
    return Trade(spreads, None if best is None else Spread(best, found[best]))
