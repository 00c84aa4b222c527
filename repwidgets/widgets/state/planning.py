"""The settings of a plan, an interim look and a design, and the assumptions that they give."""

from ...core.alpha_spending import EFFICACY
from ...core.criteria import CRITERIA, usual_criteria
from ...core.methods import Method, prior_of
from ...core.parameters import PARAMETERS
from ...planning.spec import OPTIONS, Assumptions, check_sides, check_sites
from ...studies.checks import Groups, check_groups, check_size, check_unit
from ...studies.design import PARTICIPANTS
from .calculation import NotYetError
from .model import ReplicationModel, chosen, method_of
from .results import (
    MARGIN_LABEL,
    effect_setting,
    looks_setting,
    optional_size_setting,
    result_setting,
    size_setting,
)
from .settings import Setting, Settings, number, option, option_or_none, setting_names

SIDES = {2: "Two-sided", 1: "One-sided"}
FUTILITY_RULES = {
    "IPPi": "Both studies (IPPi)",
    "PPi": "New data (PPi)",
    "CPi": "Original (CPi)",
    None: "Never",
}
PATHS = {None: "None", "prior": "From the design prior", "null": "With no effect"}
DIRECTIONS = {None: "As the signs say", "same": "As the original", "opposite": "Opposite"}


class AssumptionSettings(Settings):
    """The options of a plan that `model` does not hold, each under the option's own name."""

    model: ReplicationModel

    unit = Setting(PARTICIPANTS, check_unit, "What the sample sizes count.")
    groups = Setting[Groups | None](
        None,
        check_groups,
        "How the replication is divided. This also settles the original's design.",
    )
    sides = Setting(2, check_sides, "Whether the replication's test is one-sided or two-sided.")
    refute = option_or_none(
        "refute", usual_criteria(refuting=True), None, "How to show that the effect is too small."
    )
    margin = effect_setting(
        "margin", "The smallest effect that would matter, on the original's scale."
    )
    effect = effect_setting("effect", "The smallest effect that you would not want to miss.")
    tau = effect_setting("tau", "How much the true effect varies from site to site.")
    sites = Setting[int | None](None, check_sites, PARAMETERS["sites"].help)


class PlanSettings(AssumptionSettings):
    """Those, with the original result and what to solve for."""

    result = result_setting("t(38) = 2.5")
    n = optional_size_setting(
        "n", "The original's participants in total, if its result omits them."
    )
    solve_for = option("solve_for", ("n", "power"), "n")
    budget = size_setting("budget", 100, "The participants that you can recruit, in total.")
    dropout = number("dropout", 0.0)
    site_cost = Setting[float | None](
        None, PARAMETERS["site_cost"].check_one, "Give this to find the cheapest number of sites."
    )


class LookSettings(AssumptionSettings):
    """Those, with an original and an interim result."""

    original = result_setting("t(38) = 2.5")
    n_o = optional_size_setting("n_o", "The original's participants in total.")
    interim = result_setting("t(48) = 1.1")
    n_i = optional_size_setting("n_i", "The replication's participants so far, in total.")
    direction = option_or_none(
        "direction",
        DIRECTIONS,
        None,
        "Where the interim effect points. F, χ² and p-values have no sign, so they need this.",
    )
    n = size_setting("n", 120, "The replication's planned participants, in total.")
    resize = Setting(False, bool, "Resizing on unblinded data inflates the type I error.")


def assumptions_of(settings: AssumptionSettings, *, interim: bool = False) -> Assumptions:
    """Raises a ValueError if the settings do not fit together."""
    model, margin = settings.model, settings.margin
    options = {name: getattr(settings if _is_own(name) else model, name) for name in OPTIONS}
    if settings.tau is not None:
        options["heterogeneity"] = 0.0
    if prior_of(model.method).is_null:  # these keep their values for when the aim changes back
        options |= {"shrinkage": 0.0, "effect": None}
    elif settings.effect is not None:
        options["shrinkage"] = 0.0
    method = _method(model, chosen(model, interim).method.prior, model.criterion, margin)
    options["refute"] = settings.refute and _method(model, "zero", settings.refute, margin)
    return Assumptions(method, **options)


def settings_for(assumed: Assumptions) -> tuple[dict[str, object], dict[str, object]]:
    """The inverse: the values of the settings, and those of their model."""
    methods = [each for each in (assumed.refute, assumed.method) if each]
    given = {name: v for each in methods for name, v in vars(each).items() if v is not None}
    own = {name: getattr(assumed, name) for name in OPTIONS if _is_own(name)}
    own |= {
        "margin": given.pop("margin", None),
        "refute": assumed.refute and assumed.refute.criterion,
    }
    given["design_prior"] = given.pop("prior")
    return own, given | {name: getattr(assumed, name) for name in OPTIONS if not _is_own(name)}


def _is_own(option: str) -> bool:
    return option in setting_names(AssumptionSettings)


def _method(model: ReplicationModel, prior: str, criterion: str, margin: float | None) -> Method:
    """A method whose `margin` is on the original's own scale, as `plan` takes it."""
    if margin is None and CRITERIA[criterion].parameter == "margin":
        raise NotYetError(f"Enter the “{MARGIN_LABEL}”.")
    return method_of(model, prior, criterion, margin)


class DesignSettings(Settings):
    """The looks and their rules. `model` holds the rest."""

    model: ReplicationModel

    looks = looks_setting((0.3, 0.6, 1.0))
    efficacy = option("efficacy", EFFICACY, "none", "The rule for stopping early with a success.")
    futility_method = option_or_none(
        "futility_method",
        FUTILITY_RULES,
        "IPPi",
        "The interim power that is held against the threshold.",
    )
    n_o = size_setting(
        "n_o", 100, "The original's participants in total. The replication has c times as many."
    )
    groups = Setting(
        2,
        lambda value: check_size("groups", value, least=1),
        "The groups or cells of the t-test, for the bounds as t and as an effect size.",
    )
    paths = option_or_none("paths", PATHS, None, "Simulated studies to draw over the boundaries.")
