"""How many sites a replication should have."""

import math
from typing import NamedTuple

from .inverses import relative_sample_size
from .methods import Method
from .parameters import ENDLESS, PARAMETERS


class Sites(NamedTuple):
    """A number of `sites`, their total relative size `c`, and the `cost` of both together."""

    sites: int | None
    c: float
    cost: float


def best_sites(
    t_o: float,
    site_cost: float,
    power: float = 0.8,
    method: str | Method = "PP",
    *,
    alpha: float = 0.05,
    shrinkage: float = 0.0,
    heterogeneity: float = 0.0,
) -> Sites:
    """The number of equal sites that reaches the target `power` at the lowest cost.

    `site_cost` is the cost of opening a site, over that of the original's participants. The other
    arguments are those of `relative_sample_size`, as single numbers. The heterogeneity is taken as
    known, so this asks for fewer sites than an analysis that estimates it: `plan` allows for that.

    Returns the `sites`, their total `c` and the `cost`, which is `c + sites * site_cost`. They are
    None, `inf` and `inf` if no number of sites reaches the target.

    >>> best = best_sites(3.5, site_cost=0.1, heterogeneity=0.5)
    >>> best.sites, round(best.c, 2)
    (2, 1.08)
    """
    given = {"t_o": t_o, "site_cost": site_cost, "power": power, "heterogeneity": heterogeneity}
    t_o, site_cost, power, h = (PARAMETERS[name].check_one(value) for name, value in given.items())
    alpha, shrinkage = (
        PARAMETERS["alpha"].check_one(alpha),
        PARAMETERS["shrinkage"].check_one(shrinkage),
    )
    c_e = relative_sample_size(
        t_o, power, method, alpha=alpha, shrinkage=shrinkage, heterogeneity=h, sites=ENDLESS
    )
    if math.isinf(c_e):
        return Sites(None, math.inf, math.inf)
    fewest, ideal = math.floor(h * c_e) + 1, c_e * (h + math.sqrt(h / site_cost))
    options = []
    for rounded in (math.floor(ideal), math.ceil(ideal)):
        k = max(rounded, fewest)
        c = c_e / (1 - c_e * h / k)
        options.append(Sites(k, c, c + k * site_cost))
    return min(options, key=lambda option: option.cost)
