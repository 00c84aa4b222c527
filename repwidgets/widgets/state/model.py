"""The state that controls and plots share."""

from collections.abc import Collection, Iterable
from typing import Protocol

from traitlets import Bunch, Set, observe

from ...core.criteria import CRITERIA
from ...core.methods import Method, Power, kind_of, method_from, refutes, with_prior
from ...core.parameters import Options
from ...core.priors import PRIORS
from ...figures.scenario import Scenario
from .settings import Setting, SettingError, Settings, number, option, setting_names

ANALYSIS_PRIORS = {"flat": "Flat (replication alone)", "normal": "Normal (pool both studies)"}


class Closable(Protocol):
    def close(self) -> None: ...


class ReplicationModel(Settings):
    """The settings of one replication. Every control and plot made on it stays in step with it.

    The traits are `t_o`, `t_i`, `t_r`, `c`, `f`, `alpha`, `shrinkage`, `heterogeneity`,
    `design_prior`, `analysis_prior`, `criterion`, the `target` power and the `futility` threshold;
    and `margin`, `gamma`, `assurance` and `published_below` for the methods that have them.
    `analysis_prior="normal"` and `criterion="pooled"` are one choice, and each sets the other.

    >>> model = ReplicationModel(t_o=2.5)
    >>> model.update(c=3, shrinkage=0.25)
    >>> model
    ReplicationModel(t_o=2.5, t_i=1.0, c=3.0, f=0.4, shrinkage=0.25)
    """

    t_o = number("t_o", 2.8)
    t_i = number("t_i", 1.0)
    c = number("c", 2.0)
    f = number("f", 0.4)
    t_r = number("t_r", 2.0)
    alpha = number("alpha", 0.05)
    shrinkage = number("shrinkage", 0.0)
    heterogeneity = number("heterogeneity", 0.0)
    design_prior = option("design_prior", PRIORS, "normal", "What we believe about the effect.")
    analysis_prior = option(
        "analysis_prior", ANALYSIS_PRIORS, "flat", "Whether the final analysis uses the original."
    )
    criterion = option("criterion", CRITERIA, "significance", "What counts as a success.")
    target = number("target", 0.8)
    futility = number("futility", 0.3)
    margin = number("margin", 1.5)
    gamma = number("gamma", 0.1)
    assurance = number("assurance", 0.8)
    published_below = number("published_below", 0.05)

    _priors_shown = Set()  # by any view: a control that moves none of them is disabled

    def __init__(self, **values: object) -> None:
        super().__init__()
        self._views: dict[Closable, Collection[str]] = {}  # each with the priors that it shows
        self.update(**values)

    def update(self, **values: object) -> None:
        """Set several traits with one redraw. If any value is bad, none is set."""
        if "criterion" in values and "analysis_prior" in values:
            pooled = str(values["criterion"]).lower() == "pooled"
            if pooled != (str(values["analysis_prior"]).lower() == "normal"):
                raise SettingError("analysis_prior='normal' goes with criterion='pooled' only.")
        super().update(**values)

    @property
    def method(self) -> Method:
        """The chosen design prior and criterion, with their own parameters."""
        return method_of(self, self.design_prior, self.criterion, self.margin)

    @property
    def options(self) -> Options:
        """`alpha`, `shrinkage` and `heterogeneity`, to pass on to the formulas with `**`."""
        return Options(alpha=self.alpha, shrinkage=self.shrinkage, heterogeneity=self.heterogeneity)

    def close(self) -> None:
        """Close every control and plot made on this model."""
        for view in list(self._views):
            view.close()

    def __repr__(self) -> str:
        shown = {name: getattr(self, name) for name in setting_names(type(self))}
        del shown["criterion" if self.criterion == "pooled" else "analysis_prior"]
        listed = ", ".join(
            f"{name}={value!r}"
            for name, value in shown.items()
            if name in ("t_o", "t_i", "c", "f") or value != self.trait_defaults(name)
        )
        return f"ReplicationModel({listed})"

    @observe("criterion")
    def _follow_criterion(self, change: Bunch) -> None:
        self.analysis_prior = "normal" if self.criterion == "pooled" else "flat"

    @observe("analysis_prior")
    def _follow_analysis_prior(self, change: Bunch) -> None:
        if (self.analysis_prior == "normal") != (self.criterion == "pooled"):
            self.criterion = "pooled" if self.analysis_prior == "normal" else "significance"


def attach(model: ReplicationModel, view: Closable, priors: Collection[str] = ()) -> None:
    """Note that `view` closes with `model`, and shows the results of these `priors`."""
    if model._views.get(view) != priors:
        model._views[view] = priors
        model._priors_shown = set().union(*model._views.values())


def detach(model: ReplicationModel, view: Closable) -> None:
    model._views.pop(view, None)
    model._priors_shown = set().union(*model._views.values())


def priors_shown(model: ReplicationModel) -> set[str]:
    """The design priors whose results any view of `model` shows."""
    return model._priors_shown


def scenario_of(model: ReplicationModel) -> Scenario:
    """The model's numbers, as plain values."""
    numbers = model.t_o, model.t_i, model.c, model.f
    return Scenario(*numbers, **model.options, target=model.target, futility=model.futility)


def chosen(model: ReplicationModel, interim: bool) -> Power:
    """The model's own power. At the start, the normal prior stands in for the flat one."""
    if PRIORS[model.design_prior].needs_interim and not interim:
        return Power(with_prior(model.method, "normal"), False)
    return Power(model.method, interim)


def compared(model: ReplicationModel, interim: bool) -> tuple[Power, ...]:
    """The paper's priors and the chosen one, under the chosen criterion."""
    priors = ["point", "normal", "flat"] if interim else ["point", "normal"]
    own = chosen(model, interim).method
    if refutes(own):  # the priors that believe the original say little here
        priors = ["flat"] if interim else []
    priors.append(own.prior)
    return tuple(Power(with_prior(own, prior), interim) for prior in dict.fromkeys(priors))


def method_of(model: ReplicationModel, prior: str, criterion: str, margin: float | None) -> Method:
    """A method with this `margin`, and with the model's other parameters."""
    own = {name: getattr(model, name) for name in ("gamma", "assurance", "published_below")}
    return method_from(prior, criterion, own | {"margin": margin})


Methods = str | Method | Iterable[str | Method] | None
Listed = tuple[str | Method, ...] | None


def methods_setting() -> Setting[Listed]:
    def check(methods: str | Method | list[str | Method]) -> Listed:
        listed = tuple(methods) if isinstance(methods, list | tuple) else (methods,)
        if not listed:
            raise ValueError("methods is empty: name at least one, such as ('CP', 'PP').")
        for method in listed:
            kind_of(method)
        return listed

    return Setting(None, check)


def shown_kinds(
    model: ReplicationModel, methods: Listed, interim: bool
) -> tuple[tuple[Power, ...], Power]:
    """`methods`, or else the kinds that the model's priors choose; and the one that leads.

    That is the model's own power if it is among them, or else the nearest to it.
    """
    interim = interim or any(kind_of(method).interim for method in methods or ())
    if methods is not None:
        listed = [kind_of(method, interim=interim) for method in methods]
    elif interim or refutes(model.method):
        listed = list(compared(model, interim))
    else:
        listed = [kind_of("CP"), kind_of("PP"), *compared(model, interim)]
    kinds, own = tuple(dict.fromkeys(listed)), chosen(model, interim)
    return kinds, max(kinds, key=lambda kind: (kind == own, kind.method.prior == own.method.prior))
