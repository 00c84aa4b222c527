"""The inputs of a plan, as the user gave them.

An option is declared here and nowhere else: as a field of `Assumptions`, and as a key of the
options that carry it. The functions' signatures, the file, the report's code and the screens read
these declarations.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import partial, wraps
from typing import Any, NamedTuple, ParamSpec, TypedDict, TypeVar, get_args

from ..core.alpha_spending import EFFICACY
from ..core.criteria import Criterion, usual_criteria
from ..core.methods import Method, at_interim, choose, criterion_of, prior_of, refutes, with_prior
from ..core.parameters import PARAMETERS
from ..core.priors import Prior
from ..core.sequential import check_looks
from ..studies.checks import Groups, check_groups, check_real, check_size
from ..studies.study import Study

MOST_SITES = 10_000
RECOMMENDED_POWER, RECOMMENDED_SHRINKAGE = 0.8, 0.25  # of predictive power, as in the paper
REFUTING_ALPHA = 0.05  # one-sided, as is the custom


class AnalysisOptions(TypedDict, total=False):
    """The options that say how the replication is analysed. `compare` takes these."""

    alpha: float
    sides: int
    heterogeneity: float
    refute: str | Method | None
    sites: int | None
    tau: float | None


class PlanOptions(AnalysisOptions, total=False):
    """Those, and the options that say what effect to expect."""

    shrinkage: float
    effect: float | None


def check_sides(sides: object) -> int:
    """1 or 2."""
    if isinstance(sides, bool) or sides not in (1, 2):
        raise ValueError(f"sides must be 1 or 2, but got {sides!r}.")
    return 1 if sides == 1 else 2


def check_sites(sites: object) -> int:
    """A whole number of sites."""
    count = PARAMETERS["sites"].check_one(sites)
    if count > MOST_SITES:
        raise ValueError(f"sites can be at most {MOST_SITES:,}, but got {count:g}.")
    return int(count)


def _check_refute(refute: str | Method) -> Method:
    """The criterion that `refute` names or holds, under the prior of no effect."""
    name = refute.criterion if isinstance(refute, Method) else refute
    name = choose("refute", name, usual_criteria(refuting=True, chosen=str(name)))
    return with_prior(refute, "zero") if isinstance(refute, Method) else Method("zero", name)


def _option(default: object, check: Callable[[Any], object]) -> Any:
    """A field whose value passes through `check`, unless it is left at None."""
    return field(default=default, metadata={"check": check})


@dataclass(frozen=True)
class Assumptions:
    """A `method` with the options of `plan`.

    `alpha` is for that many `sides`. The margins, `effect` and `tau` are on the study's own scale.
    """

    method: Method = field(default_factory=Method)
    _: KW_ONLY
    alpha: float = _option(0.05, PARAMETERS["alpha"].check_one)
    sides: int = _option(2, check_sides)
    shrinkage: float = _option(0.0, PARAMETERS["shrinkage"].check_one)
    heterogeneity: float = _option(0.0, PARAMETERS["heterogeneity"].check_one)
    effect: float | None = _option(None, partial(check_real, "effect"))
    refute: Method | None = _option(None, _check_refute)  # noqa: RUF009
    sites: int | None = _option(None, check_sites)
    tau: float | None = _option(None, partial(check_real, "tau"))

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            value = getattr(self, name)
            if value is not None or option.default is not None:
                vars(self)[name] = option.metadata["check"](value)
        if self.sides == 1 and self.alpha > 0.25:
            raise ValueError(f"A one-sided alpha must be at most 0.25, but got {self.alpha:g}.")
        if self.tau is not None and self.heterogeneity:
            raise ValueError("tau and heterogeneity say the same thing: give only one of them.")
        if self.effect is not None and (self.prior.is_null or self.prior.is_mixture):
            assumes = "assumes no effect" if self.prior.is_null else "sets its own effects"
            raise ValueError(
                f"The prior {self.prior.name!r} {assumes}, so it cannot take an effect."
            )
        if self.refute is not None and refutes(self.method):
            raise ValueError("With refute, the method must be one that confirms the effect.")

    @property
    def prior(self) -> Prior:
        return prior_of(self.method)

    @property
    def criterion(self) -> Criterion:
        return criterion_of(self.method)

    @property
    def two_sided_alpha(self) -> float:
        """The level as the formulas take it: only the original's direction ever counts."""
        return self.alpha * 2 / self.sides

    @property
    def confirming(self) -> str:
        """The name of the criterion that confirms: significance, if the plan only refutes."""
        return "significance" if refutes(self.method) else self.method.criterion

    @property
    def refuting(self) -> "Assumptions | None":
        """The assumptions for refuting the effect, if that is an aim."""
        if refutes(self.method):
            return self
        return None if self.refute is None else self.for_refuting(self.refute)

    @property
    def aims(self) -> list["Assumptions"]:
        """These, and those for refuting if that is a second aim."""
        return list(dict.fromkeys((self, self.refuting or self)))

    def for_refuting(self, method: Method) -> "Assumptions":
        """The same study, held to `method` at the customary level."""
        as_given = replace(self, method=Method(), shrinkage=0.0, effect=None, refute=None)
        return replace(as_given, method=method, alpha=REFUTING_ALPHA, sides=1)

    def under(self, prior: str) -> "Assumptions":
        """These, with another design prior."""
        return replace(self, method=with_prior(self.method, prior))

    def compared(self) -> list["Assumptions"]:
        """These, under the paper's priors for an interim look and under their own."""
        priors = dict.fromkeys(("point", "normal", "flat", self.method.prior))
        return [self.under(prior) for prior in priors]

    def recommended(self) -> "Assumptions":
        """The recommended plan's assumptions, at the same level."""
        return Assumptions(alpha=self.alpha, sides=self.sides, shrinkage=RECOMMENDED_SHRINKAGE)

    def halved(self) -> "Assumptions":
        """Half the original effect. A prior that ignores shrinkage gives way to the paper's."""
        kept = "shrinkage" in self.prior.uses
        prior = self.method.prior if kept else "normal" if self.prior.is_uncertain else "point"
        return replace(self.under(prior), shrinkage=0.5, effect=None)


OPTIONS = {each.name: each for each in fields(Assumptions) if each.metadata}


def assumptions_from(method: Method, options: Mapping[str, Any]) -> Assumptions:
    """The assumptions of a public function's keywords."""
    return Assumptions(method, **options)


_P = ParamSpec("_P")
_R = TypeVar("_R")


def with_options(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Decorate a function with `**options: Unpack[...]`, to list them in its signature."""
    signature = inspect.signature(function)
    *named, rest = signature.parameters.values()
    kinds = get_args(rest.annotation)[0].__annotations__
    for name, option in OPTIONS.items():
        if name in kinds:
            kind, default = inspect.Parameter.KEYWORD_ONLY, option.default
            named.append(inspect.Parameter(name, kind, default=default, annotation=kinds[name]))
    known = {each.name for each in named}

    @wraps(function)
    def checked(*arguments: _P.args, **keywords: _P.kwargs) -> _R:
        if unknown := sorted(keywords.keys() - known):
            name = function.__qualname__
            raise TypeError(f"{name}() got an unexpected keyword argument {unknown[0]!r}")
        return function(*arguments, **keywords)

    vars(checked)["__signature__"] = signature.replace(parameters=named)
    return checked


@dataclass(frozen=True)
class Rules:
    """When a replication is analysed, and when it stops. They are those of `SequentialDesign`."""

    looks: tuple[float, ...] = (1.0,)
    futility: float | None = 0.3
    futility_method: Method = field(default_factory=Method)
    efficacy: str = "none"

    @classmethod
    def of(
        cls, looks: Sequence[float], futility: float | None, method: str | Method, efficacy: str
    ) -> "Rules":
        """The rules, checked."""
        threshold = None if futility is None else PARAMETERS["futility"].check_one(futility)
        rule = choose("efficacy", efficacy, EFFICACY)
        return cls(check_looks(looks), threshold, at_interim(method), rule)


class Entry(NamedTuple):
    """A result as it came in: its `study`, its `direction` if given, and the `text` if pasted."""

    study: Study
    direction: str | None = None
    text: str = ""


@dataclass(frozen=True)
class PlanSpec:
    """Every input of a plan. With a `budget`, the `target` is not used."""

    original: Entry
    assumptions: Assumptions
    target: float = 0.8
    budget: int | None = None
    groups: Groups | None = None
    dropout: float = 0.0
    rules: Rules = field(default_factory=Rules)

    def __post_init__(self) -> None:
        vars(self).update(
            target=PARAMETERS["power"].check_one(self.target),
            budget=None if self.budget is None else check_size("budget", self.budget),
            groups=None if self.groups is None else check_groups(self.groups),
            dropout=PARAMETERS["dropout"].check_one(self.dropout),
        )


@dataclass(frozen=True)
class ReplicationInputs:
    """A plan's inputs, and the results as they were entered."""

    brief: PlanSpec
    interims: tuple[Entry, ...] = ()
    final: Entry | None = None
    unrelated_end: bool | None = False
