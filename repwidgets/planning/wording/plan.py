"""A plan in words."""

import math

from ...core.methods import Power, refutes
from ...figures.numbers import capital, chosen_percent, level_in_words, of_100, percent
from ...reports.blocks import Block, Paragraph, Picture, Report, report_of, sections
from ...studies.sizes import split
from ..cautions import Caution
from ..figures import plan_picture
from ..forecast import forecast_of, reason_for_none, recommended_plan
from ..results import PlanResult, Superseded, analysis_of
from ..sample_size import with_dropout
from ..scales import assumed_rates
from . import apa, code, common, refuting, schedule, sites
from .common import article, counted, sizes_in_words
from .curves import Answer, nothing_left, out_of_reach

_SMALLEST_EFFECT = "Instead, plan for the smallest effect that would interest you."
_OUR_MODEL = "The forecast is by a model of repwidgets, which is not peer-reviewed."


def headline(plan: PlanResult) -> str:
    """The answer, in one sentence."""
    kind = _kind(plan)
    if plan.n is None or plan.power is None:
        if plan.schedule and plan.schedule.fixed_n:
            return f"With these looks, no sample size reaches {chosen_percent(plan.target or 0)}."
        if plan.assumptions.refuting:
            aims = "both aims" if plan.assumptions.refute else "refuting the effect"
            return (
                f"No sample size reaches {chosen_percent(plan.target or 0)} for {aims}: the power "
                f"levels off at {percent(plan.limit)}."
            )
        dips = Caution.ALREADY_MET in plan.cautions
        return out_of_reach(kind, plan.target or 0, plan.limit, dips)
    goal = f" (target {chosen_percent(plan.target)})" if plan.target else ""
    sizes = sizes_in_words(plan.per_group or (plan.n,), plan.study.unit)
    sizes = f"At most {sizes}" if plan.schedule else sizes
    if refutes(plan.assumptions.method):
        return f"{sizes} give {refuting.chance(plan)}{goal}."
    both = f", and {refuting.chance(plan)}" if plan.assumptions.refute else ""
    return f"{sizes} give {article(kind.title)} of {percent(plan.power)}{both}{goal}."


def text(plan: PlanResult) -> str:
    return " ".join((headline(plan), *details(plan), *warnings(plan)))


def details(plan: PlanResult) -> list[str]:
    """What follows the headline: recruiting, the effect, and cheaper plans."""
    return [*recruiting(plan), *effects(plan), *if_halved(plan), *forecast(plan), *options(plan)]


def answer(plan: PlanResult) -> Answer:
    """For a screen: what to do in a few words, and the sentences that go under those."""
    assumed, unit = plan.assumptions, plan.study.unit
    rest = [*recruiting(plan), *options(plan)]
    if plan.n is None or plan.power is None:
        short, _, why = headline(plan).rstrip(".").partition(": ")
        return Answer("", short, [f"{capital(why)}."] * bool(why) + rest)
    size = f"{'Observe' if unit == 'events' else 'Analyse'} {'at most ' * bool(plan.schedule)}"
    size += counted(plan.n, unit)
    if plan.per_group:
        size += f", {common.per_group(plan.per_group)}"
    if assumed.criterion.refutes:
        gives = f"That gives {refuting.chance(plan, 0)}."
        return Answer("", size, [gives, *refuting.remarks(plan), *rest])
    about = "about " * assumed.prior.is_uncertain
    gives = f"That gives {percent(plan.power, 0)} {_kind(plan).title}"
    lines = [f"{gives} if the effect is {about}{_effect(plan, plan.assumed_effect)}."]
    if _is_shrunk(plan) and (first := plan.study.effect):
        had = common.effect_value(first.name, first.value)
        lines.append(f"The original had {had}, but many published effects turn out far smaller.")
    if assumed.refute:
        lines.append(f"It also gives {refuting.chance(plan, 0)}.")
    return Answer("", size, [*lines, *_rates(plan), *rest])


def recruiting(plan: PlanResult) -> list[str]:
    """What the looks do, how many to recruit, and in what groups."""
    unit, design = plan.study.unit, plan.study.design
    lines = [schedule.summary(plan.schedule, unit)] if plan.schedule else []
    lines += sites.shares(plan)
    if plan.n is None or plan.recruit is None:
        return lines
    if unit == "events":
        dropout = f" and {chosen_percent(plan.dropout)} drop out" if plan.dropout else ""
        return [
            *lines,
            f"These are events to observe. The patients that this takes depend on the share who "
            f"will have one: {2 * plan.recruit:,} if half do{dropout}, and {10 * plan.recruit:,} "
            "if a tenth do.",
        ]
    if plan.dropout:
        known = plan.per_group and not plan.budget
        recruits = with_dropout(plan.per_group or (), plan.dropout) if known else (plan.recruit,)
        dropout = chosen_percent(plan.dropout)
        lines.append(f"With {dropout} dropout, recruit {sizes_in_words(recruits, unit)}.")
    if unit == "clusters":
        lines.append("The clusters must be of the same size as the original's.")
    if design and design.basis == "assumed" and design.groups == 1:
        lines.append("This assumes one group, with repeated measures.")
    elif design is None or design.basis == "assumed":
        halves = split(plan.n, (1, 1), down=plan.target is None)
        line = f"If there are two equal groups, analyse {sizes_in_words(halves, unit)}"
        if plan.dropout and plan.target:
            line += f", and recruit {sizes_in_words(with_dropout(halves, plan.dropout), unit)}"
        lines.append(f"{line}.")
    return lines


def effects(plan: PlanResult) -> list[str]:
    """The plan on the scale of the original's effect size."""
    about_refuting = [*refuting.remarks(plan), *refuting.null_result(plan)] if plan.n else []
    if _assumes_nothing(plan):
        return []
    if refutes(plan.assumptions.method):
        return [*about_refuting, *_rates(plan)]
    by_counts = plan.study.test == "chi2" and not analysis_of(plan).tested_sites
    test = f", and {article(common.name_of_test(plan.study))}" if by_counts else ""
    assumes = f"The plan assumes {_effect(plan, plan.assumed_effect)}{test}."
    return [assumes, *_smallest_effect(plan), *_rates(plan), *about_refuting]


def _rates(plan: PlanResult) -> list[str]:
    """For counts, the rates behind each aim's power."""
    lines = []
    for aim in plan.assumptions.aims:
        if rates := assumed_rates(plan.study, aim):
            first, second = (f"{100 * rate:.3g}%" for rate in rates)
            named = f"rates of {first} in the first group and {second} in the second"
            if first == second:
                named = f"a rate of {first} in both groups"
            lines.append(f"The power{' to refute' * refutes(aim.method)} is for {named}.")
    return lines


def _assumes_nothing(plan: PlanResult) -> bool:
    """Whether a prior that is meant to expect an effect has none left."""
    assert plan.study.effect is not None
    none = math.isclose(plan.assumed_effect, plan.study.effect.is_ratio, abs_tol=1e-12)
    return none and not (plan.assumptions.prior.is_null or plan.assumptions.criterion.refutes)


def if_halved(plan: PlanResult) -> list[str]:
    """For a plan without shrinkage, what publication bias may do to it."""
    corrected = plan.assumptions.effect is not None or plan.assumptions.method.assurance
    corrected = corrected or not plan.assumptions.prior.for_sizing
    if plan.power_if_halved is None or _is_shrunk(plan) or corrected:
        return []
    name = "predictive power" if _kind(plan).uncertain else "power"
    return [
        "Published effects are often inflated: if the true one is half as large, the "
        f"{name} is {percent(plan.power_if_halved)}."
    ]


def forecast(plan: PlanResult) -> list[str]:
    """How the plan is likely to end and, for a budget, how the recommended size would."""
    expected = forecast_of(plan)
    if expected is None:
        return []
    found, smaller, unclear = (count or "almost none" for count in of_100(expected))
    lines = [
        f"Of 100 replications like this, {found} find the effect, {smaller} show it to be "
        f"smaller or absent, and {unclear} give no answer, judging by past ones (mostly in "
        "psychology and social science; preregistered originals and clinical trials do better)."
    ]
    advised = recommended_plan(plan) if plan.budget else None
    if advised and advised.n and (advised.n != plan.n) and (then := forecast_of(advised)):
        found, _, unclear = (count or "almost none" for count in of_100(then))
        lines.append(
            f"With the recommended {counted(advised.n, plan.study.unit)} in total, {found} would "
            f"find it and {unclear} give no answer."
        )
    return lines


def options(plan: PlanResult) -> list[str]:
    """Near or past the ceiling: what the last points cost, and what can be done instead."""
    unit, lines = plan.study.unit, []
    if lower := plan.lower_target:
        takes = f"{chosen_percent(lower.power)} takes {counted(lower.n, unit)}"
        if plan.n is None:
            lines.append(f"Instead, you can aim lower: {takes}.")
        else:
            lines.append(
                f"The target is near the ceiling of {percent(plan.limit)}, so the last points "
                f"cost {plan.n - lower.n:,} more: {takes}."
            )
    if certain := plan.conditional:
        lines.append(
            f"If an effect below {_effect(plan, plan.assumed_effect)} would not interest you, use "
            f"conditional power: {counted(certain.n, unit)} give {chosen_percent(certain.power)}."
        )
    assumed = plan.assumptions
    other_remedy = plan.schedule or assumed.sites or assumed.refuting or assumed.effect is not None
    decided = {Caution.ALREADY_MET, Caution.HOPELESS} & set(plan.cautions)
    if plan.n is None and not (lines or other_remedy or decided):
        lines.append(_SMALLEST_EFFECT)
    return lines


def warnings(plan: PlanResult) -> list[str]:
    """A sentence for each of the plan's cautions."""
    found = [_superseded(plan.superseded, plan.study.unit)] if plan.superseded else []
    for caution in plan.cautions:
        if caution != Caution.SUPERSEDED:
            found += common.warnings(caution, plan.study, plan.assumptions)
    return found


def _superseded(now: Superseded, unit: str) -> str:
    start = f"These are the numbers as they were planned with repwidgets {now.version}."
    if now.n is None or now.power is None:
        return f"{start} This version finds the target out of reach."
    return f"{start} This version would give {counted(now.n, unit)} and {percent(now.power)}."


def paragraph(plan: PlanResult) -> str:
    """A paragraph for a preregistration."""
    if plan.n is None or _assumes_nothing(plan):
        remedies = [*recruiting(plan), *options(plan)] if plan.n is None else [_SMALLEST_EFFECT]
        if Caution.NOTHING_LEFT in plan.cautions:
            remedies.insert(0, nothing_left(plan.study.p, plan.assumptions.method))
        reason = headline(plan) if plan.n is None else "The prior leaves no effect to plan for."
        return " ".join(("There is no paragraph for a preregistration yet.", reason, *remedies))
    since = [_superseded(plan.superseded, plan.study.unit)] if plan.superseded else []
    return " ".join((apa.original(plan.study), _reasoning(plan), *_promise(plan), *since))


def overview(plan: PlanResult) -> list[Block]:
    return [Paragraph(text(plan)), *bounds(plan)]


def bounds(plan: PlanResult) -> list[Block]:
    """The table of the looks, if there are any."""
    if plan.schedule is None or not plan.schedule.looks:
        return []
    sign = -1 if plan.study.z < 0 else 1
    return [schedule.table(plan.schedule, plan.study.unit, sign, plan.assumptions)]


def caption(plan: PlanResult) -> str:
    if plan.schedule:
        return "Power by sample size without interim looks. The point is the plan, with its looks."
    return "Power by sample size. The point is the plan." if plan.n else "Power by sample size."


def body(plan: PlanResult) -> list[Block]:
    """What a report adds to the plan's paragraph."""
    study, assumed = plan.study, plan.assumptions
    by_t = study.t is not None or analysis_of(plan).tested_sites
    theory = "the noncentral t distribution" if by_t else "the normal approximation"
    expected = forecast(plan)
    further = [*expected, _OUR_MODEL] if expected else [*if_halved(plan), reason_for_none(plan)]
    if plan.n is not None:
        further += [schedule.summary(plan.schedule, study.unit)] if plan.schedule else []
        further += [*_smallest_effect(plan), *refuting.null_result(plan), *options(plan)]
    basis = f"Power is by {theory}, for the original's design and spread."
    notes = common.other_notes(study)
    selection = common.selection(assumed.method) if assumed.effect is None else []
    lists = {"What to expect": further, "Assumptions": [*notes, *selection, basis]}
    return [Picture(plan_picture(plan), caption(plan)), *bounds(plan), *sections(lists)]


def _smallest_effect(plan: PlanResult) -> list[str]:
    if plan.smallest_effect is None:
        return []
    outcome = "significant" if plan.assumptions.criterion.name == "significance" else "a success"
    return [
        f"The smallest effect that would be {outcome} is {_effect(plan, plan.smallest_effect)}."
    ]


def document(plan: PlanResult) -> Report:
    """The plan's report."""
    keywords = code.keywords(plan.assumptions, interim=False)
    keywords |= {"groups": plan.groups, "dropout": plan.dropout}
    source = f"study = {code.constructor(plan.study)}\nplan = "
    if plan.source is not None:
        source = f"{code.replication(plan.source)}\nplan = rep.plan"
    elif plan.target:
        source += code.call("plan", "study", power=plan.target, **keywords)
    else:
        source += code.call("plan_for_budget", "study", n=plan.budget, **keywords)
    blocks = [*sections({"Warnings": warnings(plan)}), *body(plan)]
    return report_of("Replication plan", paragraph(plan), blocks, f"{source}\nprint(plan.text)")


def _kind(plan: PlanResult) -> Power:
    return Power(plan.assumptions.method, interim=False)


def _effect(plan: PlanResult, value: float) -> str:
    assert plan.study.effect is not None
    return common.effect_in_words(plan.study.effect.name, value)


def _is_shrunk(plan: PlanResult) -> bool:
    return plan.assumptions.shrinkage > 0 and Caution.SHRINKAGE_IGNORED not in plan.cautions


def _reasoning(plan: PlanResult) -> str:
    assumed, effect = plan.assumptions, _effect(plan, plan.assumed_effect)
    prior = assumed.prior
    if refutes(assumed.method):
        return "We aim to show that the effect is too small to matter."
    if assumed.effect is not None:
        start = f"We planned for the smallest effect of interest, {effect}"
    elif _is_shrunk(plan):
        start = (
            "Because published effects tend to be overestimated, we reduced this effect by "
            f"{chosen_percent(assumed.shrinkage)}, to {effect}"
        )
    else:
        start = f"We assumed {effect}{' on average' * prior.is_mixture}"
    power = f"{_kind(plan).title} (Micheloud & Held, 2022)"
    if prior.is_conditional:
        return f"{start}, and took that as the true effect by using {power}."
    if (assurance := assumed.method.assurance) and assumed.effect is None:
        return (
            f"{start}: the estimate corrected for publication bias and uncertainty, with an "
            f"assurance of {chosen_percent(assurance)} (Anderson, Kelley & Maxwell, 2017)."
        )
    if not prior.is_predictive:
        return f"{start}, by using {_kind(plan).title}, which {prior.help}."
    spread = ""
    if assumed.heterogeneity or assumed.tau:
        spread = f", and for heterogeneity between studies ({common.heterogeneity(assumed)}),"
    return f"{start}, and allowed for its uncertainty{spread} by using {power}."


def _promise(plan: PlanResult) -> list[str]:
    assert plan.n is not None
    assert plan.power is not None
    assumed, unit = plan.assumptions, plan.study.unit
    size = counted(plan.n, unit)
    if plan.per_group:
        size += f" ({common.per_group(plan.per_group)})"
    if assumed.method.criterion == "significance":
        name = "t-test" if analysis_of(plan).tested_sites else common.name_of_test(plan.study)
        test = f"{'one' if assumed.sides == 1 else 'two'}-sided {name}"
        level = level_in_words(assumed.alpha)
        success = f"of a significant {test} (α = {level}) in the original direction"
    else:
        success = f"that {assumed.criterion.help} ({common.standard(assumed)})"
    chance = article(f"{percent(plan.power, 0)} chance")
    size = f"at most {size}" if plan.schedule else size
    aims = [] if refutes(assumed.method) else [f"{chance} {success}"]
    if assumed.refuting:
        aims.append(f"{refuting.chance(plan, 0)} ({refuting.name_of_test(assumed.refuting)})")
    verb = "observe" if unit == "events" else "analyse"
    lines = [f"We will {verb} {size}, which gives {', and '.join(aims)}."]
    lines += [*_rates(plan), *sites.promise(plan)]
    if plan.schedule:
        lines += schedule.promise(plan.schedule, unit, assumed)
    if plan.dropout and unit == "events":
        lines.append(
            f"We will recruit enough patients to allow for {chosen_percent(plan.dropout)} dropout."
        )
    elif plan.dropout:
        lines.append(
            f"To allow for {chosen_percent(plan.dropout)} dropout, we will recruit "
            f"{counted(plan.recruit or 0, unit)}."
        )
    return lines
