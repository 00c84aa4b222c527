"""How much each interim power listens to the original and to the interim result."""

import numpy as np

from ..core.methods import NAMED
from ..core.properties import original_share, weight_crossover
from .figure import Axis, Figure, Key, Markers, lines, method_keys, segments
from .pens import GUIDES, pen
from .ranges import widened
from .scenario import SWEEPS, Scenario

NAMES = ("CPi", "IPPi", "PPi")


def weights_figure(scenario: Scenario, against: str) -> Figure:
    """Against "f", the original's share of the weight; against "c", the f up to which it leads."""
    sweep = SWEEPS[against]
    options = {"shrinkage": scenario.shrinkage, "heterogeneity": scenario.heterogeneity}
    position = sweep.position(scenario)
    span = widened(sweep.usual, position)
    x = np.append(sweep.grid(span), position)
    pens = [pen(NAMED[name].method) for name in NAMES]
    if against == "f":
        y = np.array([original_share(scenario.c, x, name, **options) for name in NAMES])
        label, equal = (
            "Original's share of the weight",
            [Key("equal", GUIDES["target"], guide=True)],
        )
    else:
        y = np.array([weight_crossover(x, name, **options) for name in NAMES])
        label, equal = "Original leads up to this f", []
    return Figure(
        Axis(sweep.label, span),
        Axis(label, (0, 1), percent=True),
        [
            lines(x[:-1], y[:, :-1], pens, NAMES),
            lines(*segments([[(0, 0.5, 1, 0.5)]]), [key.pen for key in equal]),
            Markers(
                np.full(len(NAMES), position), y[:, -1], [each.colour for each in pens], size=80
            ),
        ],
        [*method_keys(NAMED[name] for name in NAMES), *equal],
    )
