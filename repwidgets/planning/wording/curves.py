"""Sentences about a power curve, for plans and for readouts in z units."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.assessment import Assessment, Verdict, evidence
from ...core.criteria import CRITERIA
from ...core.methods import Method, Power, refutes
from ...core.parameters import ENDLESS
from ...core.pvalues import z_to_p
from ...figures.numbers import (
    capital,
    chosen_percent,
    level_in_words,
    number,
    p_in_words,
    percent,
    without_zero,
)
from ...figures.scenario import Scenario

ALREADY_MET = (
    "The original alone meets this criterion, so a tiny replication succeeds whatever it "
    "finds, and more data first lower the power."
)


class Answer(NamedTuple):
    """What a screen leads with: a `verdict` of one word or none, a headline, and more `lines`."""

    verdict: str
    headline: str
    lines: Sequence[str]


def chance_from_here(kind: Power, power: float, threshold: float) -> str:
    """A headline, with a decimal where the power would round to the threshold."""
    share = percent(power, int(abs(power - threshold) < 0.005))
    return f"{share} chance {'to refute' if refutes(kind.method) else 'of success'} from here"


def evidence_in_words(verdict: Verdict[Any, Any]) -> tuple[str, str]:
    """A p-value or a Bayes factor, and the value that it needs, in APA style."""
    found, needed = evidence(verdict)
    if verdict.bayes_factor is not None or math.isnan(verdict.p):
        return found, needed
    exact = f"p = {without_zero(number(verdict.p, 2))}"
    close = 0.01 * verdict.level < verdict.p < 0.001 and verdict.level < 0.001
    return exact if close else p_in_words(verdict.p), f"≤ {level_in_words(verdict.level)}"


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


def _size_for_target(scenario: Scenario, kind: Power) -> str:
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


def scenario_answer(scenario: Scenario, kind: Power, power: float) -> Answer:
    """What the scenario's `power` means: the size that it takes, or whether to stop."""
    if not kind.interim:
        sizes = {0.5: "half the size", 1: "the same size", 2: "twice the size"}
        size = sizes.get(scenario.c, f"{number(scenario.c)} times the size")
        headline = f"{percent(power, 0)} {kind.title} at {size}"
        return Answer("", headline, [_size_for_target(scenario, kind)])
    if scenario.f == 1:
        return Answer("", finished(power == 1, kind.method).rstrip("."), [])
    stops, z = power < scenario.futility, scenario.boundary(kind)
    side = "below" if stops else "not below"
    lines = [f"{capital(kind.title)} is {side} {chosen_percent(scenario.futility)}."]
    if math.isnan(z):
        lines.append(NO_BOUNDARY)
    elif math.isfinite(z):
        side = "below" if scenario.t_o >= 0 else "above"
        lines.append(f"The study stops for futility at an interim z-value {side} {z:.2f}.")
    headline = chance_from_here(kind, power, scenario.futility)
    return Answer("Stop" if stops else "Continue", headline, lines)


def compatibility(result: Assessment[float, bool], t_r: float, alpha: float) -> str:
    """Whether a finished replication is inside its prediction interval."""
    where, differ = ("inside", "do not differ") if result.q_p >= alpha else ("outside", "differ")
    return (
        f"The replication's z-value, {t_r:.2f}, is {where} the {chosen_percent(1 - alpha)} "
        f"prediction interval, {result.lower:.2f} to {result.upper:.2f}: the two estimates "
        f"{differ} by more than chance explains (Q = {number(result.q)}, "
        f"{p_in_words(result.q_p)})."
    )
