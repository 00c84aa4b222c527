"""Sentences about a power curve, for plans and for readouts in z units."""

import math

import numpy as np

from ...core.assessment import Assessment
from ...core.criteria import CRITERIA
from ...core.methods import Method, Power, refutes
from ...core.parameters import ENDLESS
from ...core.pvalues import z_to_p
from ...figures.scenario import Scenario
from ...reports.text import capital, chosen_percent, number, percent

ALREADY_MET = (
    "The original alone meets this criterion, so a tiny replication succeeds whatever it "
    "finds, and more data first lower the power."
)


def out_of_reach(kind: Power, target: float, limit: float, dips: bool = False) -> str:
    """Why a target has no sample size. A curve that `dips` starts above the target."""
    if dips:
        return (
            f"Only a small sample keeps {chosen_percent(target)}: with more, {kind.title} falls "
            f"below that for good, and levels off at {percent(limit)}."
        )
    return (
        f"No sample size reaches {chosen_percent(target)}: "
        f"{kind.title} levels off at {percent(limit)}."
    )


NO_BOUNDARY = (
    "There is no single futility boundary here: a larger interim result does not always give more "
    "power."
)


def finished(success: bool, method: Method) -> str:
    if refutes(method):
        verb = "is" if success else "is not"
        return f"All the data are in: the effect {verb} shown to be too small."
    return f"All the data are in: the replication has {'succeeded' if success else 'failed'}."


def hopeless(criterion: str) -> str:
    if CRITERIA[criterion].parameter == "margin":
        return (
            "The margin is narrower than the original's own uncertainty, so no replication can "
            "meet this criterion: widen the margin."
        )
    return (
        f"The original is too weak for the criterion “{CRITERIA[criterion].label}”: "
        "no replication can succeed, whatever its size or result."
    )


def nothing_left(p: float, method: Method) -> str:
    """Why the bias correction leaves no effect of an original with this p, and what would."""
    most = 1 - p / (method.published_below or 1)
    start = "Corrected for publication bias, the effect may be zero, so no size is enough."
    if most <= 0.01:
        return f"{start} No assurance helps, as p is not clearly below the level for publication."
    workable = math.ceil(100 * most - 1e-9) - 1
    return (
        f"{start} An assurance of {workable}% or less gives a size, and a lower one a smaller size."
    )


def at_start(scenario: Scenario, kind: Power) -> str:
    """The size at which `kind` reaches the target, and its ceiling."""
    target, name, problem = (
        chosen_percent(scenario.target),
        capital(kind.title),
        scenario.problem(kind),
    )
    c, limit = np.asarray(problem.size(scenario.target)).item(), float(problem.power(ENDLESS))
    dips, corrected = problem.is_already_met, kind.method.assurance is not None
    if math.isinf(c) and corrected and problem.prior.mean == 0:
        return nothing_left(z_to_p(scenario.t_o), kind.method)
    if math.isinf(c):
        return out_of_reach(kind, scenario.target, limit, dips)
    if c == 0:
        return f"{name} is above {target} at every sample size. {ALREADY_MET if dips else ''}"
    ceiling = f" It levels off at {percent(limit)}." if limit < 0.999 else ""
    verb = "dips, and is back at" if dips else "reaches"
    return f"{name} {verb} {target} with {number(c)} times the original's sample size.{ceiling}"


def at_look(scenario: Scenario, kind: Power, power: float) -> str:
    """Whether an interim `power` means stop, and where the boundary is."""
    if scenario.f == 1:
        return finished(power == 1, kind.method)
    threshold = chosen_percent(scenario.futility)
    if power < scenario.futility:
        verdict = f"Stop for futility: {kind.title} is below {threshold}."
    else:
        verdict = f"Continue: {kind.title} is not below {threshold}."
    z = scenario.boundary(kind)
    if math.isnan(z):
        return f"{verdict} {NO_BOUNDARY}"
    if math.isinf(z):
        return verdict
    side = "below" if scenario.t_o >= 0 else "above"
    return f"{verdict} The study stops at an interim z-value {side} {z:.2f}."


def compatibility(result: Assessment[float, bool], t_r: float, alpha: float) -> str:
    """Whether a finished replication is inside its prediction interval."""
    where, differ = ("inside", "do not differ") if result.q_p >= alpha else ("outside", "differ")
    return (
        f"The replication's z-value, {t_r:.2f}, is {where} the {chosen_percent(1 - alpha)} "
        f"prediction interval, {result.lower:.2f} to {result.upper:.2f}: the two estimates "
        f"{differ} by more than chance explains (Q = {number(result.q)}, "
        f"p = {number(result.q_p, 2)})."
    )
