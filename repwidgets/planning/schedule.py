"""The rules for a plan's interim looks, and the schedule that they give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from ..core.bounds import Look
from ..core.looks import EFFICACY
from ..core.methods import Method, at_interim, choose, method_from, refutes
from ..core.parameters import PARAMETERS
from ..core.priors import PRIORS
from ..core.sequential import SequentialDesign, check_looks
from .assumptions import Assumptions
from .sizing import Sizing
from .terms import in_standard_errors


class Stop(Enum):
    """Why a look ends a study."""

    EFFICACY = auto()
    RULED_OUT = auto()
    FUTILITY = auto()


@dataclass(frozen=True)
class Rules:
    """When a replication is analysed, and when it stops. They are those of `SequentialDesign`."""

    looks: tuple[float, ...] = (1.0,)
    futility: float | None = 0.3
    futility_method: Method = Method()  # noqa: RUF009 (it is frozen)
    efficacy: str = "none"

    @classmethod
    def of(
        cls, looks: Sequence[float], futility: float | None, method: str | Method, efficacy: str
    ) -> "Rules":
        """The rules, checked."""
        threshold = None if futility is None else PARAMETERS["futility"].check_one(futility)
        rule = choose("efficacy", efficacy, EFFICACY)
        return cls(check_looks(looks), threshold, at_interim(method), rule)

    def judging(self, sizing: Sizing, assumed: Assumptions) -> Assumptions:
        """What an interim look of a plan is judged by. The point prior is the plan's own effect."""
        if refutes(assumed.method):
            return assumed
        prior = self.futility_method.prior
        method = method_from(prior, assumed.method.criterion, _own(self.futility_method, assumed))
        by_shrinkage = "shrinkage" in PRIORS[assumed.method.prior].uses and assumed.effect is None
        if prior != "point" or by_shrinkage:
            return replace(assumed, method=method, effect=None)
        return replace(assumed, method=method, shrinkage=0.0, effect=sizing.assumed_effect(assumed))

    def design(self, sizing: Sizing, c: float, assumed: Assumptions) -> SequentialDesign:
        judged = in_standard_errors(sizing.study, self.judging(sizing, assumed))
        return SequentialDesign(
            sizing.study.z,
            c,
            self.looks,
            self.futility,
            judged.method,
            self.efficacy,
            alpha=judged.two_sided_alpha,
            shrinkage=assumed.shrinkage,
            heterogeneity=judged.heterogeneity,
        )


def _own(rule: Method, assumed: Assumptions) -> dict[str, float | None]:
    """The parameters of the rule's prior and of the plan's criterion."""
    return vars(rule) | {"margin": assumed.method.margin, "gamma": assumed.method.gamma}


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
