"""Why the powers differ: from each prior to the replication result that it predicts."""

import math
from collections.abc import Sequence

import numpy as np

from ..core.arrays import Array, quietly
from ..core.beliefs import Belief, direction
from ..core.methods import Power
from .curves import HEIGHT
from .figure import Areas, Axis, Figure, Key, Note, lines, method_keys, segments
from .pens import GUIDES, pen
from .ranges import Range, widened
from .scenario import Scenario

_POINTS = 81
_UPPER, _LOWER, _TALL = 0.55, 0.0, 0.36  # the two bands' baselines, and their tallest curve
_HEADINGS = (
    ("Beliefs about the true effect", _UPPER),
    ("What the replication will estimate", _LOWER),
)


@quietly
def priors_figure(scenario: Scenario, kinds: Sequence[Power], interim: bool) -> Figure:
    """The priors and the likelihood above, and each prior's prediction below."""
    c, f = np.float64(scenario.c), np.float64(scenario.f if interim else 0)
    t_i, problems = direction(scenario.t_o) * scenario.t_i, [scenario.problem(k) for k in kinds]
    likelihood = Belief.normal(abs(scenario.t_o), 1.0)
    if interim:
        likelihood = Belief.normal(np.nan_to_num(t_i / np.sqrt(c * f)), 1 / (c * f))
    span = widened((-3, 7), abs(scenario.t_o) + 2)
    ends = np.divide(problems[0].interval(c), np.sqrt(c)) if c else (math.nan, math.nan)
    low, high = np.clip(ends, *span).tolist()
    pens = [pen(kind.method) for kind in kinds]
    # A prior is drawn by its components, as one of them can be a spike.
    priors = [
        (Belief((component,), (weight,)), line)
        for problem, line in zip(problems, pens, strict=True)
        for weight, component in problem.prior.weighted()
    ]
    estimates = [problem.prior.final_estimate(t_i, c, f) for problem in problems]
    upper = _band([likelihood, *(prior for prior, _ in priors)], span, _UPPER)
    x, y = np.concatenate([upper, _band(estimates, span, _LOWER)], axis=1)
    shade_x, shade_y = _band(estimates, span, _LOWER, inside=(low, high))
    baselines = [(span[0], base, span[1], base) for base in (_UPPER, _LOWER)]
    uprights = [(x, _LOWER, x, _LOWER + _TALL) for x in ends if span[0] < x < span[1]]
    if low > high:  # no estimate succeeds
        uprights = []
    return Figure(
        Axis("Effect, in standard errors of the original", span),
        Axis("", (0, 1), visible=False),
        [
            Areas(shade_x, np.nan_to_num(shade_y, nan=_LOWER), [each.colour for each in pens]),
            lines(*segments([baselines, uprights]), [GUIDES["target"], GUIDES["setting"]]),
            lines(x, y, [GUIDES["likelihood"], *(line for _, line in priors), *pens]),
        ],
        [
            *method_keys(kinds),
            Key("likelihood", GUIDES["likelihood"], guide=True),
            Key("needed", GUIDES["setting"], guide=True),
        ],
        HEIGHT - 50,
        [Note(words, span[0], base + _TALL + 0.02) for words, base in _HEADINGS],
    )


def _band(beliefs: list[Belief], span: Range, base: float, inside: Range | None = None) -> Array:
    """x and y of the distributions on one baseline. With `inside`, that part as closed outlines."""
    variances = [float(V) for belief in beliefs for _, V in belief.components]
    narrowest = min((V for V in variances if 0 < V < math.inf), default=1.0)
    x, y = np.zeros((2, len(beliefs), _POINTS))
    for k, belief in enumerate(beliefs):
        m, V = np.array(belief.components, dtype=float).T
        if not np.isfinite(V).all():  # flat: a low line for a belief, and nothing for a prediction
            x[k], y[k] = np.linspace(*span, _POINTS), 0.06 if base == _UPPER else np.nan
        elif not V.all():
            x[k], y[k] = m[0], np.linspace(0, belief.weights[0], _POINTS)
        else:
            (low, high), sd = inside or span, np.sqrt(V)
            ends = np.clip((max(low, min(m - 4 * sd)), min(high, max(m + 4 * sd))), *span)
            x[k] = np.linspace(ends[0], ends.max(), _POINTS)
            heights = np.exp(-np.square(x[k, :, None] - m) / V / 2) * np.sqrt(narrowest / V)
            y[k] = heights @ np.array(belief.weights)
    if inside is not None:
        x, y = np.pad(x, ((0, 0), (1, 1)), "edge"), np.pad(y, ((0, 0), (1, 1)))
    return np.array([np.nan_to_num(x), base + _TALL * y])
