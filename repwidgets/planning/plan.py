"""From a study to the number of participants that its replication needs."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from ..core.methods import Method, at_start, refutes
from ..core.parameters import PARAMETERS
from ..core.priors import PRIORS
from ..reports.blocks import Block, Report
from ..reports.reportable import Reportable
from ..studies.checks import Groups, check_groups, check_size
from ..studies.scale import SMALLEST_N, round_up
from ..studies.study import Study
from . import accuracy, cautions
from .assumptions import Assumptions, refuting_method
from .cautions import Caution
from .schedule import Schedule
from .sizing import Sizing, split
from .terms import margin_of
from .wording import plan as wording

if TYPE_CHECKING:
    from .replication import Replication

_ROUND_TARGETS = (0.9, 0.8, 0.7, 0.6, 0.5)
_COSTLY = 2  # a target is near the ceiling if it takes this many times the next round one's size


class _Default(str):
    """A default, which can be told from the same name when a caller gives it."""


USUAL_METHOD = _Default("PP")


def method_for(method: str | Method, effect: float | None) -> Method:
    """The method meant. An effect of interest has no uncertainty, unless a method adds it."""
    return at_start("CP" if method is USUAL_METHOD and effect is not None else method)


class Option(NamedTuple):
    """Another plan in brief: its target `power`, and its total size `n`."""

    power: float
    n: int


class Superseded(NamedTuple):
    """The `version` that base a saved plan, and the `n` and `power` that this one would give."""

    version: str
    n: int | None
    power: float | None


@dataclass(frozen=True)
class Plan(Reportable):
    """A replication's size and power, with all that they came from.

    Attributes
    ----------
    c
        The relative sample size before rounding; `inf` if the target is out of reach.
    n
        The participants, or other units, to analyse in total; None if the target is out of reach.
    per_group
        `n` by group; None unless there are known to be several groups.
    recruit
        The participants to recruit, in total, allowing for dropout.
    power, limit
        The power with `n` participants, and with ever more.
    power_if_halved
        The power of `n` with a shrinkage of 0.5.
    assumed_effect, smallest_effect
        The effect that is planned for, and the smallest estimate that would be a success, on the
        scale of `study.effect`.
    ruled_out
        The effect that `n` has an 80% chance to rule out, at one-sided 5%, if there is none.
    refuting_power, margin
        If refuting the effect is an aim: the chance of that, and the effect that it rules out.
    per_site
        With several sites, the share of `n` that each has.
    lower_target, conditional
        Near or past the ceiling: the `power` and `n` of a lower target, and of the same target if
        the assumed effect is taken as certain. Otherwise None.
    cautions, warnings
        The reasons to be careful, as codes and as sentences.
    text
        The result in words, ending with the `warnings`.
    study, assumptions, target, budget, groups, dropout
        The inputs. `study` has its design settled, and `sizes` is `n` as it was rounded.
    schedule, superseded
        For the plan of a `Replication`: its interim `looks` with their bounds, and what this
        version would compute if the saved numbers differ. Otherwise None.

    Examples
    --------
    >>> base = plan(Study.parse("t(50) = 2.34"), groups=2, shrinkage=0.25)
    >>> base.per_group, round(base.assumed_effect, 2), round(base.smallest_effect, 2)
    ((149, 149), 0.49, 0.23)
    """

    c: float
    n: int | None
    per_group: tuple[int, ...] | None
    recruit: int | None
    power: float | None
    limit: float
    power_if_halved: float | None
    assumed_effect: float
    smallest_effect: float | None
    cautions: tuple[Caution, ...]
    lower_target: Option | None = field(repr=False)
    conditional: Option | None = field(repr=False)
    sizes: tuple[int, ...] | None = field(repr=False)
    study: Study = field(repr=False)
    assumptions: Assumptions = field(repr=False)
    target: float | None = field(repr=False)
    budget: int | None = field(repr=False)
    groups: Groups | None = field(repr=False)
    dropout: float = field(repr=False)
    ruled_out: float | None = field(default=None, repr=False)
    refuting_power: float | None = field(default=None, repr=False)
    margin: float | None = field(default=None, repr=False)
    schedule: Schedule | None = field(default=None, repr=False)
    superseded: Superseded | None = field(default=None, repr=False)
    source: "Replication | None" = field(default=None, repr=False, compare=False)

    @property
    def per_site(self) -> int | None:
        sites = self.assumptions.sites
        return self.n // sites if self.n and sites else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(wording.warnings(self))

    @property
    def text(self) -> str:
        return " ".join((wording.headline(self), *wording.details(self), *self.warnings))

    def _document(self) -> Report:
        return wording.document(self)

    def _overview(self) -> list[Block]:
        return wording.overview(self)


def plan(
    study: Study,
    power: float = 0.8,
    method: str | Method = USUAL_METHOD,
    *,
    alpha: float = 0.05,
    sides: int = 2,
    shrinkage: float = 0.0,
    heterogeneity: float = 0.0,
    groups: Groups | None = None,
    dropout: float = 0.0,
    effect: float | None = None,
    refute: str | Method | None = None,
    sites: int | None = None,
    tau: float | None = None,
) -> Plan:
    """The `Plan` for a replication of `study` with the target `power`, by the original's test.

    Sizes are rounded up to whole groups, and are never below 10. `effect`, `tau` and a method's
    margin are on the scale of `study.effect`, and only their size counts.

    Parameters
    ----------
    sides
        With 1, `alpha` is one-sided.
    groups
        A number of equal groups or cells, or a ratio such as (1, 2). It also settles an original
        whose design was assumed. Without it, the original's groups are kept.
    dropout
        The share of recruits expected to be lost.
    effect
        The smallest effect of interest, which takes the place of the estimate. Unless a `method`
        is given, the power is then conditional.
    refute
        "small_telescopes", "null_bf", or a `Method` with a refuting criterion. The size then also
        has the target power to refute the effect, at one-sided 5%, if there is none.
    sites, tau
        The number of equal sites, and the standard deviation of the effect between them. `tau`
        takes the place of `heterogeneity`. The plan is then for a t-test on the sites' estimates.

    The other options are those of `power`.

    Examples
    --------
    >>> plan(Study.from_correlation(0.3, 50), method="CP").n
    85
    >>> plan(Study.parse("t(38) = 2.5"), groups=2).per_group
    (40, 40)
    >>> plan(Study.parse("t(38) = 2.5"), groups=2, effect=0.5).per_group
    (64, 64)
    """
    target = PARAMETERS["power"].check_one(power)
    sizing = Sizing.of(study, groups)
    options = alpha, sides, shrinkage, heterogeneity, effect, tau, sites, refuting_method(refute)
    assumed = Assumptions(method_for(method, effect), *options)
    sizing = sizing.under(assumed)
    lower = tuple(each for each in _ROUND_TARGETS if each < target - 0.025)
    c = sizing.relative_sizes((target, *lower[:1]), assumed)[0]
    base = _plan(
        sizing, assumed, c, sizing.groups_for(c, assumed.sites), groups, _check_dropout(dropout)
    )
    base = replace(base, target=target)
    if sizing.scale.n(c) < SMALLEST_N:
        return replace(base, cautions=(Caution.MINIMUM, *base.cautions))
    return _with_options(base, sizing, target, lower)


def plan_for_budget(
    study: Study,
    n: int,
    method: str | Method = USUAL_METHOD,
    *,
    alpha: float = 0.05,
    sides: int = 2,
    shrinkage: float = 0.0,
    heterogeneity: float = 0.0,
    groups: Groups | None = None,
    dropout: float = 0.0,
    effect: float | None = None,
    refute: str | Method | None = None,
    sites: int | None = None,
    tau: float | None = None,
) -> Plan:
    """The `Plan` for a replication of `study` that can recruit `n` participants in total.

    Dropout comes off `n`, which is then rounded down to whole groups. Options are as in `plan`.

    >>> round(plan_for_budget(Study.parse("t(38) = 2.5"), 100).power, 3)
    0.844
    """
    budget, dropout = check_size("n", n), _check_dropout(dropout)
    sizing = Sizing.of(study, groups)
    options = alpha, sides, shrinkage, heterogeneity, effect, tau, sites, refuting_method(refute)
    assumed = Assumptions(method_for(method, effect), *options)
    sizing, k = sizing.under(assumed), assumed.sites or 1
    sizes = tuple(k * size for size in split(budget * (1 - dropout) / k, sizing.shares, down=True))
    whole = "in whole groups at every site" if assumed.sites else "in whole groups"
    check_size(f"n, after dropout and {whole},", sum(sizes), least=max(4, len(sizes) + 1))
    check_size("the smallest group, after dropout,", min(sizes), least=1)
    if sizing.sites:
        check_size("a site's n, after dropout,", sum(sizes) // k, least=sizing.scale.offset + 1)
    base = _plan(sizing, assumed, sizing.c_of(sizes), sizes, groups, dropout)
    return replace(base, budget=budget, recruit=budget)


def _check_dropout(dropout: float) -> float:
    return PARAMETERS["dropout"].check_one(dropout)


def _plan(
    sizing: Sizing,
    assumed: Assumptions,
    c: float,
    sizes: tuple[int, ...] | None,
    groups: Groups | None,
    dropout: float,
) -> Plan:
    """The plan with the groups `sizes`, as yet without a target or a budget."""
    n = recruit = power = if_halved = smallest = per_group = None
    ruled_out = refuting_power = None
    design, refuting = sizing.study.design, assumed.refuting
    if sizes is not None:
        n, recruit = sum(sizes), sum(int(round_up(size / (1 - dropout))) for size in sizes)
        power = sizing.power(sizing.c_of(sizes), assumed)
        if not refutes(assumed.method):
            if_halved = sizing.power(sizing.c_of(sizes), halved(assumed))
        if refuting:
            refuting_power = sizing.power(sizing.c_of(sizes), refuting)
        ruled_out = sizing.ruled_out(sizing.c_of(sizes), assumed)
        smallest = sizing.smallest_effect(sizing.c_of(sizes), assumed)
        if len(sizes) > 1 and design and design.basis != "assumed":
            per_group = sizes
    return Plan(
        c=c,
        n=n,
        per_group=per_group,
        recruit=recruit,
        power=power,
        limit=min(map(sizing.limit, {assumed, refuting or assumed})),
        power_if_halved=if_halved,
        assumed_effect=sizing.assumed_effect(assumed),
        smallest_effect=smallest,
        cautions=_cautions(sizing, assumed, sizes),
        lower_target=None,
        conditional=None,
        sizes=sizes,
        study=sizing.study,
        assumptions=assumed,
        target=None,
        budget=None,
        groups=None if groups is None else check_groups(groups),
        dropout=dropout,
        ruled_out=ruled_out,
        refuting_power=refuting_power,
        margin=margin_of(sizing.study, refuting) if refuting else None,
    )


def halved(assumed: Assumptions) -> Assumptions:
    """Half the original effect. A prior that ignores shrinkage gives way to its plain kin."""
    prior = assumed.method.prior
    if "shrinkage" not in PRIORS[prior].uses:
        prior = "normal" if "heterogeneity" in PRIORS[prior].uses else "point"
    return replace(assumed.under(prior), shrinkage=0.5, effect=None)


def _with_options(base: Plan, sizing: Sizing, target: float, lower: tuple[float, ...]) -> Plan:
    """`base`, with cheaper plans if its target is near or past the ceiling."""
    assumed = base.assumptions
    if {Caution.HOPELESS, Caution.ALREADY_MET, Caution.NOTHING_LEFT} & set(base.cautions):
        return base
    found = sizing.relative_sizes((target, *lower[:1]), assumed)[1:]
    if found and math.isinf(found[0]):
        found = sizing.relative_sizes(lower, assumed)
    options = (_option(sizing, assumed, each, c) for each, c in zip(lower, found, strict=False))
    cheaper = next(filter(None, options), None)
    near = cheaper and base.n and base.n >= _COSTLY * cheaper.n and base.limit < 0.999
    if base.n and not near:
        return base
    if assumed.method.prior != "normal" or refutes(assumed.method):
        return replace(base, lower_target=cheaper)
    certain = assumed.under("point")
    (c,) = sizing.relative_sizes((target,), certain)
    return replace(base, lower_target=cheaper, conditional=_option(sizing, assumed, target, c))


def _option(sizing: Sizing, assumed: Assumptions, power: float, c: float) -> Option | None:
    sizes = sizing.groups_for(c, assumed.sites)
    return None if sizes is None else Option(power, sum(sizes))


def _cautions(
    sizing: Sizing, assumed: Assumptions, sizes: tuple[int, ...] | None
) -> tuple[Caution, ...]:
    return (
        *cautions.about_criterion(sizing.study, assumed),
        *cautions.about_original(sizing.study, assumed),
        *accuracy.about_plan(sizing, assumed, sizes),
        *cautions.about_options(assumed),
        *cautions.about_sites(sizing.study, assumed),
    )
