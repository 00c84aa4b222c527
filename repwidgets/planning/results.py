"""Plans, decisions and outcomes as data. `api` describes their fields, and adds their words."""

import math
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from ..core.assessment import Verdict
from ..core.methods import Power
from ..core.sequential import Bound, Look
from ..studies.checks import Groups
from ..studies.comparison import Mismatch
from ..studies.effects import Effect
from ..studies.study import Study
from .cautions import Caution
from .power_analysis import PowerAnalysis
from .spec import Assumptions, ReplicationInputs, Rules


class Option(NamedTuple):
    """Another plan in brief: its target `power`, and its total size `n`."""

    power: float
    n: int


class Superseded(NamedTuple):
    """The `version` that computed a saved plan, and the `n` and `power` of this version."""

    version: str
    n: int | None
    power: float | None


@dataclass(frozen=True)
class Schedule:
    """A plan's `rules`, and its `looks` with their sizes and bounds.

    `expected_n` is the mean size used, and `fixed_n` the size that would do without interim looks.
    In a plan that aims to rule out a margin, `refuting_levels` has the one-sided p-value that does
    so at each look. A look then has no single futility bound.
    """

    rules: Rules
    looks: tuple[Look, ...]
    expected_n: int | None
    fixed_n: int | None
    refuting_levels: tuple[float, ...] = ()


@dataclass(frozen=True)
class PlanResult:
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
    source: ReplicationInputs | None = field(default=None, repr=False, compare=False)

    @property
    def per_site(self) -> int | None:
        sites = self.assumptions.sites
        return self.n // sites if self.n and sites else None


def analysis_of(plan: PlanResult) -> PowerAnalysis:
    return PowerAnalysis.of(plan.study, plan.groups, plan.assumptions)


class Stop(Enum):
    """Why a look ends a study."""

    EFFICACY = auto()
    RULED_OUT = auto()
    FUTILITY = auto()


@dataclass(frozen=True)
class DecisionResult:
    t_i: float
    c: float
    f: float
    powers: dict[str, float]
    boundary: float
    stop: bool
    further: int | None
    success: bool | None
    cautions: tuple[Caution, ...]
    bound: Bound | None = field(repr=False)
    ahead: bool = field(repr=False)
    limit: float | None = field(repr=False)
    futility_cost: float | None = field(repr=False)
    conflict_p: float = field(repr=False)
    original: Study = field(repr=False)
    interim: Study = field(repr=False)
    n: int = field(repr=False)
    assumptions: Assumptions = field(repr=False)
    direction: str | None = field(repr=False)
    threshold: float | None = field(repr=False)
    target: float | None = field(repr=False)
    groups: Groups | None = field(repr=False)
    refuting_power: float | None = field(default=None, repr=False)
    efficacy_bound: Bound | None = field(default=None, repr=False)
    ruling_out: Verdict[float, bool] | None = field(default=None, repr=False, kw_only=True)
    effect: Effect | None = field(default=None, repr=False, kw_only=True)
    reason: Stop | None = field(default=None, repr=False, kw_only=True)
    source: ReplicationInputs | None = field(default=None, repr=False, compare=False)


def kind_at_look(decision: DecisionResult) -> Power:
    """The interim power by which the decision was made."""
    return Power(decision.assumptions.method, interim=True)


class Conclusion(StrEnum):
    """What a replication says of the effect."""

    CONFIRMED = "confirmed"
    SMALLER = "smaller than claimed"
    REFUTED = "refuted"
    INCONCLUSIVE = "inconclusive"


class Evidence(NamedTuple):
    """What a conclusion rests on.

    `shown` says that the replication's own data show the effect, and `lower` that its estimate is
    below the original's. `ruling_out` is the one-sided test against `margin`, or with no margin
    the Bayes factor for no effect. The margin is `capped` if the original's estimate replaced it.
    """

    shown: bool = False
    lower: bool = False
    ruling_out: Verdict[float, bool] = Verdict(False, math.nan, 0.0)
    margin: float | None = None
    capped: bool = False
    mismatch: Mismatch | None = None
    turned: bool = False
    tested: Effect | None = None  # with the interval that goes with `ruling_out`


def tested_level(test: Verdict[float, bool]) -> float:
    """The coverage of the interval whose end a one-sided test holds against its margin."""
    return 1 - 2 * test.level if test.bayes_factor is None and 0.005 < test.level < 0.25 else 0.9


class Monitoring(NamedTuple):
    """What happened at a replication's looks.

    The study went on after the decisions that it `passed`, and after the planned looks of the sizes
    that are `missing` a result. If it ended `short` of its planned size, `closing` is the decision
    on its final result as a look, unless it had an `unrelated_end`.
    """

    passed: tuple[DecisionResult, ...] = ()
    missing: tuple[int, ...] = ()
    closing: DecisionResult | None = None
    short: bool = False
    unrelated_end: bool = False


@dataclass(frozen=True)
class OutcomeResult:
    success: bool
    p: float
    opposite: bool
    effect: Effect
    prediction: tuple[float, float]
    q_p: float
    cautions: tuple[Caution, ...]
    t_r: float = field(repr=False)
    c: float = field(repr=False)
    verdicts: dict[str, Verdict[float, bool]] = field(repr=False)
    refutations: dict[str, Verdict[float, bool]] = field(repr=False)
    original: Study = field(repr=False)
    replication: Study = field(repr=False)
    assumptions: Assumptions = field(repr=False)
    direction: str | None = field(repr=False)
    groups: Groups | None = field(repr=False)
    evidence: Evidence = field(default=Evidence(), repr=False, kw_only=True)
    planned_n: int | None = field(default=None, repr=False)
    monitoring: Monitoring = field(default=Monitoring(), repr=False, kw_only=True)
    source: ReplicationInputs | None = field(default=None, repr=False, compare=False)

    @property
    def conclusion(self) -> Conclusion:
        evidence, confirming = self.evidence, self.verdicts[self.assumptions.confirming]
        ruled_out = evidence.ruling_out.success and not evidence.mismatch
        below_prediction = evidence.lower and self.q_p < 0.05
        if evidence.shown:
            if evidence.lower and (ruled_out or below_prediction):
                return Conclusion.SMALLER
            return Conclusion.CONFIRMED if confirming.success else Conclusion.INCONCLUSIVE
        if ruled_out or is_reversed(self):
            return Conclusion.REFUTED
        return Conclusion.SMALLER if below_prediction else Conclusion.INCONCLUSIVE


def is_reversed(outcome: OutcomeResult) -> bool:
    """Whether the replication is significant in the opposite direction."""
    return outcome.opposite and outcome.p <= outcome.assumptions.two_sided_alpha
