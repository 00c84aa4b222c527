"""From a study to the number of participants that its replication needs."""

import math
from dataclasses import replace
from functools import partial

from ..studies.checks import check_size
from ..studies.sizes import SMALLEST_N, round_up, split
from . import accuracy, cautions
from .cautions import Caution
from .power_analysis import PowerAnalysis
from .results import Option, PlanResult
from .spec import PlanSpec

_ROUND_TARGETS = (0.9, 0.8, 0.7, 0.6, 0.5)
# A target is near the ceiling if it takes this many times the size of the next round one.
_NEAR_CEILING_RATIO = 2


def fixed_plan(spec: PlanSpec) -> PlanResult:
    """The plan for the target or the budget of `spec`, without interim looks."""
    analysis = PowerAnalysis.of(spec.original.study, spec.groups, spec.assumptions)
    if spec.budget is not None:
        within = _groups_within(analysis, spec.budget * (1 - spec.dropout))
        return _plan(analysis, spec, analysis.c_of(within), within)
    lower = [each for each in _ROUND_TARGETS if each < spec.target - 0.025]
    c, *next_lower = analysis.relative_sizes(spec.target, *lower[:1])
    plan = _plan(analysis, spec, c, analysis.groups_for(c))
    if analysis.size_scale.n(c) < SMALLEST_N:
        return replace(plan, cautions=(Caution.MINIMUM, *plan.cautions))
    if {Caution.HOPELESS, Caution.ALREADY_MET, Caution.NOTHING_LEFT} & set(plan.cautions):
        return plan
    found = analysis.relative_sizes(*lower) if math.inf in next_lower else next_lower
    cheaper = next(filter(None, map(partial(_option, analysis), lower, found)), None)
    near = cheaper and plan.n and plan.n >= _NEAR_CEILING_RATIO * cheaper.n and plan.limit < 0.999
    if plan.n and not near:
        return plan
    return replace(plan, lower_target=cheaper, conditional=_if_certain(analysis, spec.target))


def with_sizes(plan: PlanResult, sizes: tuple[int, ...] | None) -> PlanResult:
    """`plan` with groups of these `sizes`, and the numbers that follow from them by counting."""
    if sizes is None:
        return replace(plan, sizes=None, n=None, per_group=None, recruit=None)
    design = plan.study.design
    in_groups = len(sizes) > 1 and design and design.basis != "assumed"
    recruit = plan.budget or sum(with_dropout(sizes, plan.dropout))
    per_group = sizes if in_groups else None
    return replace(plan, sizes=sizes, n=sum(sizes), per_group=per_group, recruit=recruit)


def with_dropout(sizes: tuple[int, ...], dropout: float) -> tuple[int, ...]:
    """The numbers to recruit for groups of these `sizes`."""
    return tuple(int(round_up(size / (1 - dropout))) for size in sizes)


def _groups_within(analysis: PowerAnalysis, n: float) -> tuple[int, ...]:
    """The largest groups, whole at every site, that `n` participants can fill."""
    k = analysis.assumed.sites or 1
    sizes = tuple(k * size for size in split(n / k, analysis.shares, down=True))
    whole = "in whole groups at every site" if analysis.assumed.sites else "in whole groups"
    check_size(f"n, after dropout and {whole},", sum(sizes), least=max(4, len(sizes) + 1))
    check_size("the smallest group, after dropout,", min(sizes), least=1)
    if analysis.tested_sites:
        least = analysis.size_scale.offset + 1
        check_size("a site's n, after dropout,", sum(sizes) // k, least=least)
    return sizes


def _plan(
    analysis: PowerAnalysis, spec: PlanSpec, c: float, sizes: tuple[int, ...] | None
) -> PlanResult:
    assumed = spec.assumptions
    refuting = analysis.under(assumed.refuting) if assumed.refuting else None
    plan = PlanResult(
        c=c,
        n=None,
        per_group=None,
        recruit=None,
        power=None,
        limit=min(analysis.limit, (refuting or analysis).limit),
        power_if_halved=None,
        assumed_effect=analysis.assumed_effect,
        smallest_effect=None,
        cautions=(
            *cautions.about_criterion(analysis),
            *cautions.about_original(analysis.study, assumed),
            *(accuracy.about_plan(analysis, sizes) if sizes else ()),
            *cautions.about_options(assumed),
            *cautions.about_sites(analysis),
        ),
        lower_target=None,
        conditional=None,
        sizes=None,
        study=analysis.study,
        assumptions=assumed,
        target=None if spec.budget else spec.target,
        budget=spec.budget,
        groups=spec.groups,
        dropout=spec.dropout,
        margin=refuting.margin if refuting else None,
    )
    if sizes is None:
        return plan
    rounded, confirms = analysis.c_of(sizes), not assumed.criterion.refutes
    return replace(
        with_sizes(plan, sizes),
        power=analysis.power(rounded),
        power_if_halved=analysis.under(assumed.halved()).power(rounded) if confirms else None,
        refuting_power=refuting.power(rounded) if refuting else None,
        smallest_effect=analysis.smallest_effect(rounded),
        ruled_out=analysis.ruled_out(rounded),
    )


def _if_certain(analysis: PowerAnalysis, target: float) -> Option | None:
    """For predictive power, the size by conditional power."""
    assumed = analysis.assumed
    if not assumed.prior.is_predictive or assumed.criterion.refutes:
        return None
    return _option(analysis, target, *analysis.under(assumed.under("point")).relative_sizes(target))


def _option(analysis: PowerAnalysis, power: float, c: float) -> Option | None:
    sizes = analysis.groups_for(c)
    return None if sizes is None else Option(power, sum(sizes))
