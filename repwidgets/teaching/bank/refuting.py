"""Part 8: showing that an effect is too small."""

from ...core.inverses import relative_sample_size
from ...core.methods import Method
from ...planning.api import compare, plan
from ...planning.results import Conclusion
from ...studies.study import Study
from ..marking import ChoiceKey, Key
from .kinds import Slid, Starts, Typed, choice, people, slider

_TELESCOPES = Method("zero", "small_telescopes")
_GERVAIS = Study.from_correlation(0.289, 57)
_MARGIN = 0.1


def _to_refute(method: Method, sides: int = 1) -> int:
    return plan(_GERVAIS, method=method, sides=sides).n or 0


def _equivalence() -> Key:
    within = Method("zero", "equivalence", margin=_MARGIN)
    below = Method("zero", "inferiority", margin=_MARGIN)
    to_detect = plan(_GERVAIS, effect=_MARGIN).n or 0
    return people(
        _to_refute(within),
        mistakes={
            "margin_ignored": _to_refute(_TELESCOPES),
            "one_margin_only": _to_refute(below),
            "detect_for_refute": to_detect,
            "level_halved": _to_refute(within, sides=2),
        },
        hint="Choose equivalence, and type 0.1 as the smallest effect that matters.",
        explanation="Half the margin of small telescopes, and both sides of zero, cost a lot.",
    )


def _both_aims() -> Key:
    to_confirm, to_refute = plan(_GERVAIS, shrinkage=0.25).n or 0, _to_refute(_TELESCOPES)
    unshrunk = plan(_GERVAIS, refute=_TELESCOPES).n or 0
    return people(
        plan(_GERVAIS, shrinkage=0.25, refute=_TELESCOPES).n or 0,
        mistakes={
            "plans_added": to_confirm + to_refute,
            "refute_only": to_refute,
            "no_inflation": unshrunk,
        },
        hint="Go back to small telescopes, and press the recommended size.",
        explanation=f"Finding it takes {to_confirm} and refuting it {to_refute}: take the larger.",
    )


def _conclusion() -> ChoiceKey:
    outcome = compare(Study.from_correlation(0.377, 36), Study.from_correlation(0.15, 306))
    reasons = {
        Conclusion.CONFIRMED: "It is significant, but compare the top of the interval with 0.26.",
        Conclusion.SMALLER: "The effect is there, but the original was too small to study it.",
        Conclusion.REFUTED: "It rules out 0.26, but it is also significant.",
        Conclusion.INCONCLUSIVE: "That is for an interval that holds both zero and 0.26.",
    }
    options = {name.capitalize(): reason for name, reason in reasons.items()}
    return ChoiceKey(options, correct=outcome.conclusion.capitalize())


TYPED: Typed = {
    "8.1": lambda: choice(
        2,
        ("There is no effect", "A small study often misses an effect that is there."),
        ("The effect is too small to matter", "It may be, but this test compares it with zero."),
        ("The data are compatible with no effect", "They may be compatible with a large one too."),
        ("The chance of no effect is 29%", "A p-value is worked out by assuming no effect."),
    ),
    "8.3": _equivalence,
    "8.4": _both_aims,
    "8.5": _conclusion,
}

SLID: Slid = {
    "8.2": lambda model: slider(
        "c",
        relative_sample_size(model.t_o, 0.8, _TELESCOPES, alpha=model.alpha),
        tolerance=0.06,
        mistakes={"rule_of_thumb": 2.5},
        hint="Read the power given no effect.",
        explanation="The well-known 2.5 times the original's sample is only a rule of thumb.",
    ),
}

STARTS: Starts = {
    "8.2": {
        "t_o": 2.19,
        "c": 1,
        "alpha": 0.1,
        "design_prior": "zero",
        "criterion": "small_telescopes",
    },
}
