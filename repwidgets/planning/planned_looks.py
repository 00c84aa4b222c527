"""Judging a replication's results by its plan's looks, at the sizes that it really reached."""

import math
from collections.abc import Sequence
from dataclasses import replace

from scipy.special import ndtr, ndtri

from ..core.alpha_spending import bounds_as_reached, efficacy_bounds
from ..core.beliefs import direction
from ..core.methods import refutes
from ..core.sequential import check_looks
from ..studies.comparison import form_of, wald_scale
from ..studies.study import size_of
from .cautions import Caution, about_rules, raised
from .final_analysis import judge
from .findings import Levels, at_level, finding_of
from .interim_analysis import analysis_at_look, bound_at_look, decide_at
from .pairing import paired_up
from .results import (
    Conclusion,
    DecisionResult,
    Monitoring,
    OutcomeResult,
    PlanResult,
    Stop,
    analysis_of,
    is_reversed,
    kind_at_look,
)
from .spec import Assumptions, Entry, Rules
from .stopping import interim_assumptions

# These are shares of the planned size.
_COMPLETE = 0.85  # from here a study has its planned size,
_LATE_LOOK, _COMPLETE_AFTER_LATE_LOOK = 0.75, 0.98  # unless a look came later than this
_NORMAL_MISS = 0.15  # a final sample this near the plan needs no remark
_INTERIM_AT_LOOK = 0.1  # an interim result this near a planned look is that look
_FINAL_AT_LOOK = 0.02  # a final result further on is taken to have passed it
_CLEAR_OF_LOOKS = 0.05  # a study of version 0.2 that ended further from them keeps its verdict
_SAME = 0.999  # two analyses whose sizes are in at least this ratio are one


class _Looks:
    """A plan's looks, and the levels that they leave to an analysis of any size."""

    def __init__(self, plan: PlanResult, rules: Rules) -> None:
        if plan.n is None:
            raise ValueError(
                "The plan has no sample size, so it cannot judge a result: change the plan."
            )
        self.plan, self.rules, self.n = plan, rules, plan.n
        self.analysis = analysis_of(plan)
        self.planned = plan.schedule.looks if plan.schedule else ()
        self.interim_sizes = [look.n for look in self.planned[:-1]]

    def size(self, entry: Entry) -> int:
        plan = self.plan
        study = paired_up(plan.study, entry.study, plan.groups, "result", plan.assumptions)[1]
        return size_of("result", study)

    def standing_for(self, sizes: Sequence[int], nearness: float) -> dict[int, int]:
        """The planned look behind each of `sizes` that has one. `nearness` is for the last."""
        found: dict[int, int] = {}
        previous = 0
        for size in sizes:
            late = self.n * (nearness if size == sizes[-1] else _INTERIM_AT_LOOK)
            free = [n for n in self.interim_sizes if n > previous and n not in found.values()]
            near = [n for n in free if -self.n * _INTERIM_AT_LOOK <= size - n <= late]
            if near:
                found[size] = min(near, key=lambda n: abs(n - size))
            previous = size
        return found

    def analyses(self, sizes: Sequence[int], nearness: float = _INTERIM_AT_LOOK) -> list[int]:
        """`sizes`, and the planned looks for which none stands: those spend their level too."""
        replaced = self.standing_for(sizes, nearness).values()
        return sorted({*sizes, *(n for n in self.interim_sizes if n not in replaced)})

    def efficacy_bound(self, analyses: Sequence[int], *, complete: bool) -> float:
        """The z-value that is a success at the last of `analyses`."""
        if not self.planned:
            alpha = self.plan.assumptions.two_sided_alpha
            return efficacy_bounds("none", (1.0,), alpha)[0] if complete else math.inf
        bounds = [abs(look.efficacy.z) if look.efficacy else math.inf for look in self.planned]
        return self._bound(self.rules.efficacy, bounds, analyses, complete)

    def margin_level(self, level: float, analyses: Sequence[int], *, complete: bool) -> float:
        """What Pocock's function leaves of the one-sided `level` to the last of `analyses`."""
        schedule, aim = self.plan.schedule, self.plan.assumptions.refuting
        bounds = efficacy_bounds("pocock", self.rules.looks if self.planned else (1.0,), 2 * level)
        if schedule and schedule.refuting_levels and aim and level == aim.two_sided_alpha / 2:
            bounds = tuple((-ndtri(schedule.refuting_levels)).tolist())
        return float(ndtr(-self._bound("pocock", bounds, analyses, complete)))

    def is_short(self, n: int, entered: Sequence[int]) -> bool:
        """Whether a final sample of `n` is only a look, after interim results of these sizes."""
        if n >= _SAME * self.n:
            return False
        late = any(look > _LATE_LOOK for look in self.rules.looks[:-1]) or any(
            size > _LATE_LOOK * self.n + len(self.analysis.shares) for size in entered
        )
        needed = self.n * (_COMPLETE_AFTER_LATE_LOOK if late else _COMPLETE)
        return n < needed or any(size >= _SAME * n for size in (*entered, *self.interim_sizes))

    def _bound(
        self, rule: str, bounds: Sequence[float], analyses: Sequence[int], complete: bool
    ) -> float:
        def fractions(sizes: Sequence[int]) -> tuple[float, ...]:
            return tuple(self.analysis.size_scale.f(size, self.n) for size in sizes)

        planned = tuple(zip(fractions([*self.interim_sizes, self.n]), bounds, strict=True))
        return bounds_as_reached(rule, planned, fractions(analyses), complete)[-1]


def decide(plan: PlanResult, rules: Rules, entries: Sequence[Entry]) -> DecisionResult:
    """The decision at the last of `entries`, by the plan's priors and bounds."""
    looks = _Looks(plan, rules)
    sizes = [looks.size(entry) for entry in entries]
    if sizes[-1] >= _SAME * looks.n:
        raise ValueError(
            f"The interim result has {sizes[-1]:,} of the planned {looks.n:,}: enter it as the "
            "final result, or check the plan."
        )
    if sizes != sorted(set(sizes)):
        raise ValueError(
            f"Each look needs a larger sample than the one before, but they are {sizes}."
        )
    check_looks([looks.analysis.size_scale.f(size, looks.n) for size in (*sizes, looks.n)])
    return _decide(looks, entries[-1], sizes, _INTERIM_AT_LOOK)


def _decide(looks: _Looks, entry: Entry, sizes: Sequence[int], nearness: float) -> DecisionResult:
    plan, rules, assumed = looks.plan, looks.rules, looks.plan.assumptions
    every = looks.analyses(sizes, nearness)
    so_far, to_the_end = [n for n in every if n <= sizes[-1]], [*every, looks.n]
    judged, aim = interim_assumptions(looks.analysis, rules), assumed.refuting
    margin_level = None
    if aim and aim.method.gamma is None:
        level = aim.two_sided_alpha / 2
        margin_level = looks.margin_level(level, so_far, complete=False)
        aim = _at_level(aim, looks.margin_level(level, to_the_end, complete=True))
    if aim and refutes(assumed.method):
        judged = aim
    elif looks.planned:
        judged = _at_level(judged, float(ndtr(-looks.efficacy_bound(to_the_end, complete=True))))
    threshold = rules.futility or 0.3
    decision = decide_at(plan.study, entry, looks.n, judged, plan.groups, threshold)
    if Caution.NO_ADVICE in decision.cautions:
        return decision
    if aim and assumed.refute:
        problem = looks.analysis.under(aim).normal_problem
        power = problem.interim_power(decision.t_i, decision.c, decision.f)
        decision = replace(decision, refuting_power=float(power))
    if aim and margin_level is not None:
        finding = finding_of(looks.analysis, decision.interim, entry.direction)
        decision = replace(decision, ruling_out=at_level(finding.verdict(aim), margin_level))
    needed, sign = looks.efficacy_bound(so_far, complete=False), direction(plan.study.z)
    decision = replace(decision, efficacy_bound=bound_at_look(decision, sign * needed))
    planned_n = looks.standing_for(sizes, nearness).get(sizes[-1])
    if rules.futility is None:
        never = -sign * math.inf
        decision = replace(decision, threshold=None, bound=None, boundary=never, futility_cost=0)
    elif planned_n == sizes[-1] or (planned_n and plan.superseded):
        decision = _with_planned_boundary(decision, looks, planned_n)
    reason = _reason_to_stop(decision, looks, sign * decision.t_i >= needed)
    won = reason == (Stop.RULED_OUT if refutes(assumed.method) else Stop.EFFICACY)
    dropped = {Caution.NOT_SIGNIFICANT} - set(plan.cautions)  # which only the spent level raised
    if math.isfinite(needed) or (looks.planned and margin_level):
        dropped.add(Caution.TYPE_ONE_ERROR)
    cautions = [each for each in decision.cautions if each not in dropped]
    if planned_n is None:
        cautions.append(Caution.UNPLANNED_LOOK)
    return replace(
        decision,
        success=True if won else None,
        stop=reason is not None and not won,
        reason=reason,
        cautions=(*cautions, *about_rules(rules)),
    )


def _at_level(assumed: Assumptions, level: float) -> Assumptions:
    """`assumed` at a one-sided `level`, unless that is its own."""
    if math.isclose(level, assumed.two_sided_alpha / 2):
        return assumed
    return replace(assumed, alpha=level * assumed.sides)


def _with_planned_boundary(
    decision: DecisionResult, looks: _Looks, planned_n: int
) -> DecisionResult:
    """`decision`, with its futility boundary moved as the plan's printed one says."""
    printed = next(look.futility for look in looks.planned if look.n == planned_n)
    if printed is None or decision.threshold is None:
        return decision
    problem, f = (
        analysis_at_look(decision).normal_problem,
        looks.analysis.size_scale.f(planned_n, looks.n),
    )
    computed = float(problem.boundary(looks.plan.c, f, decision.threshold))
    if not abs(printed.z - computed) > 1e-6 or math.isinf(computed):
        return decision
    boundary = decision.boundary + printed.z - computed
    return replace(decision, boundary=boundary, bound=bound_at_look(decision, boundary))


def _reason_to_stop(decision: DecisionResult, looks: _Looks, crossed: bool) -> Stop | None:
    threshold, method = decision.threshold, decision.assumptions.method
    if crossed:
        return Stop.EFFICACY
    futile = threshold is not None and decision.powers[kind_at_look(decision).name] < threshold
    if decision.bound is not None:
        futile = direction(decision.original.z) * (decision.t_i - decision.boundary) < 0
    ruled_out = looks.planned and decision.ruling_out and decision.ruling_out.success
    if ruled_out and (futile or threshold is None or refutes(method)):
        return Stop.RULED_OUT
    return Stop.FUTILITY if futile and (decision.refuting_power or 0) < (threshold or 0) else None


def conclude(
    plan: PlanResult,
    rules: Rules,
    interims: Sequence[Entry],
    final: Entry,
    unrelated_end: bool | None,
) -> OutcomeResult:
    """The outcome under the plan's criterion, at the levels that the looks have left.

    `unrelated_end` is None for a result that was saved by version 0.2, which did not ask.
    """
    looks = _Looks(plan, rules)
    n, entered = looks.size(final), [looks.size(entry) for entry in interims]
    if entered and n < entered[-1]:
        raise ValueError(
            f"The final sample ({n:,}) is smaller than the interim one ({entered[-1]:,})."
        )

    def judged(levels: Levels | None) -> OutcomeResult:
        return judge(plan.study, final, plan.assumptions, plan.groups, levels)

    earlier = [size for size in entered if size < _SAME * n]
    passed = tuple(decide(plan, rules, interims[: at + 1]) for at in range(len(earlier)))
    has_looks = bool(entered or looks.planned)
    short = has_looks and looks.is_short(n, entered)
    clear = all(abs(n - size) > _CLEAR_OF_LOOKS * looks.n for size in entered + looks.interim_sizes)
    kept = short and clear and unrelated_end is None
    closing, as_planned = None, judged(None)
    if short and not (unrelated_end or kept):
        nearness = _FINAL_AT_LOOK if earlier == entered else _INTERIM_AT_LOOK
        closing = _decide(looks, final, [*earlier, n], nearness)
        analyses = [size for size in looks.analyses([*earlier, n], nearness) if size <= n]
        level = closing.efficacy_bound.p / 2 if closing.efficacy_bound else 0.0
    else:
        analyses = [*(size for size in looks.analyses(earlier) if size < _SAME * n), n]
        level = float(ndtr(-looks.efficacy_bound(analyses, complete=True)))
    complete = closing is None

    def margin_level(nominal: float) -> float:
        return looks.margin_level(nominal, analyses, complete=complete)

    outcome = judged(Levels(level, margin_level, complete)) if has_looks else as_planned
    declared = bool(unrelated_end) and n < looks.n
    explained = declared or kept or (closing is not None and closing.reason is not None)
    checks = {
        Caution.SUCCESS_WITHHELD: not complete and as_planned.success and not outcome.success,
        Caution.END_NOT_DECLARED: kept,
        Caution.FAR_FROM_PLAN: (short or abs(n / looks.n - 1) > _NORMAL_MISS) and not explained,
        Caution.PASSED_A_STOP: any(each.stop for each in passed),
        Caution.PASSED_A_BOUND: any(each.success for each in passed),
    }
    missing = tuple(size for size in analyses[:-1] if size not in earlier)
    outcome = replace(outcome, monitoring=Monitoring(passed, missing, closing, short, declared))
    checks[Caution.REJUDGED] = unrelated_end is None and _may_differ_from_0_2(outcome, as_planned)
    cautions = (*outcome.cautions, *about_rules(rules), *raised(checks))
    return replace(outcome, planned_n=looks.n, cautions=cautions)


def _may_differ_from_0_2(outcome: OutcomeResult, unadjusted: OutcomeResult) -> bool:
    """Whether version 0.2, which spent no level on a margin, may have said something else."""
    scales = [wald_scale(study) for study in (outcome.original, outcome.replication)]
    own_c = math.isclose(outcome.c, (scales[0].se / scales[1].se) ** 2)
    counts = "counts" in map(form_of, (outcome.original, outcome.replication))
    if outcome.evidence.mismatch or outcome.assumptions.sites or counts or not own_c:
        return True
    monitoring, method = outcome.monitoring, outcome.assumptions.method
    if (monitoring.closing or monitoring.missing) and outcome.success != unadjusted.success:
        return True
    too_small = next(iter(unadjusted.refutations.values())).success
    if outcome.verdicts["significance" if refutes(method) else method.criterion].success:
        short = outcome.evidence.lower and outcome.q_p < 0.05
        then = Conclusion.SMALLER if too_small or short else Conclusion.CONFIRMED
    else:
        then = Conclusion.REFUTED if too_small or is_reversed(outcome) else Conclusion.INCONCLUSIVE
    return then != outcome.conclusion or scales[0].name != scales[1].name
