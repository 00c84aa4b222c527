"""The control for each trait of a model."""

from typing import Literal, overload

from ipywidgets import Widget

from ...core.methods import choose
from ...core.priors import PRIORS
from ..state.model import ANALYSIS_PRIORS, ReplicationModel
from ..state.settings import setting_names
from .control import Control
from .criteria import CriterionMenu, GoalMenu, WhenUsed
from .fields import Menu, Segments
from .sliders import Slider

_P_VALUES = {"p_o": "t_o", "p_i": "t_i", "p_r": "t_r"}


@overload
def slider(model: ReplicationModel, name: Literal["goal"]) -> GoalMenu: ...
@overload
def slider(model: ReplicationModel, name: str) -> Control: ...
def slider(model: ReplicationModel, name: str) -> Control | GoalMenu:
    """The control for one trait of `model`: a slider with a box to type in, or a menu.

    The controls for `t_o`, `t_i` and `t_r` also take a two-sided p-value. A typed value is kept
    exactly, and the slider widens to hold it. "goal" asks whether to confirm or to refute, which
    decides the criteria that the menu "criterion" offers.

    >>> model = ReplicationModel()
    >>> slider(model, "c").entry.value = "25"
    >>> model.c
    25.0
    >>> model.close()
    """
    if not isinstance(model, ReplicationModel):
        raise TypeError(f"model must be a ReplicationModel, but got {model!r:.80}.")
    if name == "goal":
        return GoalMenu(model)
    name = choose("name", _P_VALUES.get(name, name), setting_names(ReplicationModel))
    if name == "design_prior":
        return prior_menu(model, interim=True)
    if name == "analysis_prior":
        return Menu(model, name, "Analysis prior", ANALYSIS_PRIORS)
    if name == "criterion":
        return CriterionMenu(model)
    return Slider(model, name)


def prior_menu(model: ReplicationModel, interim: bool, sizing: bool = False) -> Control:
    """The menu of design priors, without the flat one unless there are interim data."""
    offered = (p for p in PRIORS.values() if interim or not p.needs_interim)
    labels = {p.name: p.label for p in offered if p.for_sizing or not sizing}
    return Menu(model, "design_prior", "Design prior", labels)


def prior_segments(model: ReplicationModel, interim: bool) -> Control:
    """The three design priors that are used most."""
    names = ("point", "normal", "flat" if interim else "track_record")
    labels = {name: PRIORS[name].label.partition(" (")[0] for name in names}
    helps = [f"This prior {PRIORS[name].help}." for name in names]
    return Segments(model, "design_prior", "Design prior", labels, helps)


def prior_controls(model: ReplicationModel) -> Widget:
    return WhenUsed(model, {name: Slider(model, name) for name in ("assurance", "published_below")})


def assumptions(
    model: ReplicationModel, interim: bool, margin: Widget | None = None, shrinkage: bool = True
) -> list[Widget]:
    """The controls that explorers fold away. `margin` replaces the slider of that name."""
    own = {"margin": margin or Slider(model, "margin"), "gamma": Slider(model, "gamma")}
    return [
        GoalMenu(model),
        CriterionMenu(model),
        WhenUsed(model, own),
        prior_menu(model, interim),
        prior_controls(model),
        *([Slider(model, "shrinkage")] if shrinkage else []),
        *(slider(model, name) for name in ("analysis_prior", "heterogeneity", "alpha")),
    ]
