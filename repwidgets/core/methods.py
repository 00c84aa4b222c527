"""A method is a design prior with a success criterion. The paper names seven of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from .criteria import CRITERIA, Criterion
from .parameters import PARAMETERS
from .priors import OWN_DEFAULTS, PRIORS, Prior


def choose(argument: str, value: object, options: Iterable[str]) -> str:
    """The option that `value` names, in any case, or an error that lists the options."""
    options = tuple(options)
    for option in options:
        if isinstance(value, str) and value.strip().lower() == option.lower():
            return option
    listed = ", ".join(map(repr, options))
    raise ValueError(f"{argument} must be one of {listed}, but got {value!r:.80}.")


_OWN = ("margin", *OWN_DEFAULTS)


@dataclass(frozen=True, repr=False)
class Method:
    """A design prior and a success criterion, accepted wherever a name such as "PP" is.

    Parameters
    ----------
    prior
        "point", "normal", "flat" (at interim only), "empirical_bayes", "safeguard",
        "bias_corrected", "track_record", or "zero" for no effect.
    criterion
        To confirm the original: "significance", "pooled", "meta", "sceptical", "sceptical_nominal",
        "sceptical_controlled", "edgington", "edgington_weighted", "harmonic", "replication_bf",
        "sceptical_bf" or "agreement". To refute it: "small_telescopes", "inferiority",
        "equivalence" or "null_bf".
    margin
        For "inferiority", "equivalence" and "agreement". It is on the study's own scale wherever a
        `Study` is given, as in `plan`, and in the original's standard errors wherever `t_o` is.
    gamma
        For the Bayes factors: 0.1, the default, asks for ten-to-one evidence.
    assurance, published_below
        For "bias_corrected": the chance of at least the planned power (0.8), and the two-sided
        p-value that the original needed to be published (0.05).

    Examples
    --------
    >>> Method("point", "pooled")
    Method(prior='point', criterion='pooled')
    >>> Method("zero", "null_bf")
    Method(prior='zero', criterion='null_bf', gamma=0.1)
    """

    prior: str = "normal"
    criterion: str = "significance"
    margin: float | None = None
    gamma: float | None = None
    assurance: float | None = None
    published_below: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "prior", choose("prior", self.prior, PRIORS))
        object.__setattr__(self, "criterion", choose("criterion", self.criterion, CRITERIA))
        used = parameters_of(self.prior, self.criterion)
        for name in _OWN:
            value = getattr(self, name)
            if name in used:
                object.__setattr__(self, name, _checked(name, value, self.criterion))
            elif value is not None:
                raise ValueError(
                    f"{name} has no effect with the prior {self.prior!r} and the criterion "
                    f"{self.criterion!r}: leave it out."
                )

    def __repr__(self) -> str:
        listed = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"Method({', '.join(listed)})"


def _checked(name: str, value: float | None, criterion: str) -> float:
    if value is None and name not in OWN_DEFAULTS:
        raise ValueError(
            f"The criterion {criterion!r} needs a margin: the smallest effect that would matter."
        )
    return PARAMETERS[name].check_one(OWN_DEFAULTS[name] if value is None else value)


def parameters_of(prior: str, criterion: str) -> list[str]:
    """The fields of `Method` that this prior and this criterion use."""
    used = CRITERIA[criterion].parameter, *PRIORS[prior].parameters
    return [name for name in _OWN if name in used]


def method_from(prior: str, criterion: str, values: Mapping[str, float | None]) -> Method:
    """The method of this prior and this criterion, with those of `values` that they use."""
    prior, criterion = choose("prior", prior, PRIORS), choose("criterion", criterion, CRITERIA)
    own = {name: values.get(name) for name in parameters_of(prior, criterion)}
    return Method(prior, criterion, **own)


def with_prior(method: Method, prior: str) -> Method:
    """`method` under another prior, without the parameters of its own."""
    return method if prior == method.prior else method_from(prior, method.criterion, vars(method))


def prior_of(method: Method) -> Prior:
    return PRIORS[method.prior]


def criterion_of(method: Method) -> Criterion:
    return CRITERIA[method.criterion]


def prior_parameters(method: Method) -> dict[str, float]:
    """The values of the parameters that belong to the method's prior."""
    return {name: getattr(method, name) for name in prior_of(method).parameters}


def refutes(method: Method) -> bool:
    """Whether a success by `method` speaks against the original."""
    return CRITERIA[method.criterion].refutes


class Power(NamedTuple):
    """One kind of power: a method, applied at the start or at the interim look."""

    method: Method
    interim: bool

    @property
    def name(self) -> str:
        """The paper's name, such as "IPPi", or one built like it, such as "PP sceptical"."""
        prior, criterion = self.method.prior, self.method.criterion
        if (prior, criterion, self.interim) in _NAMES:
            return _NAMES[prior, criterion, self.interim]
        stem = _NAMES.get((prior, "significance", self.interim))
        stem = stem or (f"{prior} interim" if self.interim else prior)
        name = stem if criterion == "significance" else f"{stem} {criterion}"
        return name.replace("_", " ").replace("bayes", "Bayes")

    @property
    def uncertain(self) -> bool:
        """Whether the prior allows for a range of effects, so that power has a ceiling."""
        return prior_of(self.method).is_uncertain

    @property
    def title(self) -> str:
        """The name in plain words, to stand inside a sentence."""
        if self.name in _TITLES:
            return _TITLES[self.name]
        if self.method.criterion == "significance":
            return PRIORS[self.method.prior].power
        plain, criterion = Power(Method(self.method.prior), self.interim), self.method.criterion
        return f"{plain.title} ({CRITERIA[criterion].short or criterion.replace('_', ', ')})"


TRACK_RECORD = Method("track_record")
TELESCOPES = Method("zero", "small_telescopes")

NAMED = {
    "CP": Power(Method("point"), False),
    "PP": Power(Method("normal"), False),
    "FBP": Power(Method("normal", "pooled"), False),
    "CBP": Power(Method("point", "pooled"), False),
    "CPi": Power(Method("point"), True),
    "IPPi": Power(Method("normal"), True),
    "PPi": Power(Method("flat"), True),
}
_NAMES = {
    (method.prior, method.criterion, interim): name for name, (method, interim) in NAMED.items()
}
_TITLES = {
    "FBP": "fully Bayesian power",
    "CBP": "conditional Bayesian power",
    "IPPi": "informed predictive power",
}


def kind_of(method: str | Method, *, interim: bool = False) -> Power:
    """A paper name with its own stage, or a `Method` at the stage that `interim` gives."""
    if isinstance(method, Method):
        return Power(method, interim or PRIORS[method.prior].needs_interim)
    return NAMED[choose("method", method, NAMED)]


def at_start(method: str | Method) -> Method:
    """The method meant, for a calculation made before any replication data are in."""
    kind = kind_of(method)
    if kind.interim:
        raise ValueError(
            f"method {method!r} needs interim data: use interim_power(t_o, t_i, c, f), "
            "or one of 'CP', 'PP', 'FBP' and 'CBP'."
        )
    return kind.method


def at_interim(method: str | Method) -> Method:
    """The method meant, for a calculation made at an interim look."""
    return kind_of(method).method
