"""Parts 1 to 3 and 7: power and sample size before a replication starts."""

from ...core.inverses import relative_sample_size
from ...core.methods import TRACK_RECORD
from ...core.power import power, power_limit
from ...core.pvalues import p_to_z
from ...planning.api import plan, plan_for_budget
from ...studies.sizes import round_up
from ...studies.study import Study
from ..marking import Key
from .kinds import Slid, Starts, Typed, chance, choice, people, slider

_P01, _P01_ONE_SIDED = p_to_z(0.01), p_to_z(0.01, sides=1)
_R30, _D60 = Study.from_correlation(0.3, 50), Study.from_cohens_d(0.6, 60)
_T38 = Study.from_t(2.5, 38)


def _n(study: Study, method: str = "PP", alpha: float = 0.05, dropout: float = 0.0) -> int:
    return plan(study, 0.8, method, alpha=alpha, dropout=dropout).recruit or 0


TYPED: Typed = {
    "1.1": lambda: choice(
        2,
        ("About 95%", "95% is one minus the level, which says nothing about power."),
        ("About 80%", "That is what one would hope for, but the original only just made it."),
        (
            f"About {power(p_to_z(0.05), 1, 'CP'):.0%}",
            "The replication is centred on the threshold, so it is a coin toss.",
        ),
        ("About 5%", "That would be the rate if there were no effect at all."),
    ),
    "1.2": lambda: chance(
        power(_P01, 1, "CP"),
        mistakes={"sides": power(_P01_ONE_SIDED, 1, "CP"), "pp_for_cp": power(_P01, 1)},
        hint="Type the p-value into its box, set c to 1 and read the conditional curve.",
        explanation="Even at p = 0.01, more than one exact repeat in four fails.",
    ),
    "1.3": lambda: chance(
        power(_P01, 1),
        mistakes={"cp_for_pp": power(_P01, 1, "CP"), "sides": power(_P01_ONE_SIDED, 1)},
        hint="Keep p = 0.01 and c = 1, and read the headline.",
        explanation="Uncertainty pulls power towards 50%.",
    ),
    "1.5": lambda: chance(
        power_limit(p_to_z(0.1)),
        mistakes={"sides": power_limit(p_to_z(0.1, sides=1)), "cp_for_pp": power_limit(1, "CP")},
        hint="Type the p-value in and read where the curve levels off.",
        explanation="The rest is the chance that the true effect points the other way.",
    ),
    "2.1": lambda: choice(
        0,
        ("They are too large", "Only the lucky estimates got through the filter."),
        ("They are about right", "All estimates together are, but we see only the significant."),
        ("They are too small", "A small estimate is not significant, so it is not published."),
    ),
    "2.2": lambda: chance(
        power(2.5, 2, shrinkage=0.25),
        mistakes={
            "cp_for_pp": power(2.5, 2, "CP", shrinkage=0.25),
            "share_kept": power(2.5, 2, shrinkage=0.75),
            "no_shrinkage": power(2.5, 2),
        },
        explanation="A modest correction takes the study below the usual 80%.",
    ),
    "2.4": lambda: Key(
        relative_sample_size(2.5, heterogeneity=0.5),
        mistakes={
            "cp_for_pp": relative_sample_size(2.5, method="CP"),
            "no_heterogeneity": relative_sample_size(2.5),
        },
        hint="The sentence under the headline gives the size.",
        explanation="Heterogeneity widens the prior, so more data are needed.",
    ),
    "2.5": lambda: choice(
        2,
        (
            f"Close to {power(3.5, 0.01):.0%}",
            "That is CP and PP. Pooling counts the original's data too.",
        ),
        ("Close to 50%", "Try it: set the original z-value to 3.5 and c to 0.01."),
        (
            f"Close to {power(3.5, 0.01, 'FBP'):.0%}",
            "The original passes the pooled test alone, so the replication hardly tests anything.",
        ),
    ),
    "2.6": lambda: chance(
        power(2.5, 4, TRACK_RECORD),
        tolerance=0.006,
        mistakes={"power_for_record": power(2.5, 4), "cp_for_pp": power(2.5, 4, "CP")},
        hint="Set c to 4, and read the track-record power.",
        explanation="Some originals are false, and no sample size finds an effect that is absent.",
    ),
    "2.7": lambda: choice(
        1,
        ("Many more find the effect", "A few more do. Compare the other two numbers."),
        ("Far fewer end with no answer", "A larger study settles the question, either way."),
        ("Fewer show the effect to be smaller", "More do: that takes precision too."),
    ),
    "3.1": lambda: people(
        _n(_R30, "CP"),
        mistakes={
            "n_minus_3": round_up(50 * relative_sample_size(_R30.z, method="CP")),
            "sides": _n(_R30, "CP", alpha=0.1),
            "pp_for_cp": _n(_R30),
        },
        hint="Find c, turn it into participants and round up.",
    ),
    "3.2": lambda: people(
        _n(_D60),
        mistakes={"cp_for_pp": _n(_D60, "CP"), "sides": _n(_D60, alpha=0.1)},
        hint="Type d = 0.6, n = 60, and keep the normal prior with no inflation.",
        explanation="That is well over twice the original.",
    ),
    "3.3": lambda: people(
        _n(_D60, dropout=0.15),
        tolerance=1,
        mistakes={"dropout_added": round_up(1.15 * _n(_D60))},
        hint="Open the fold, set the dropout to 0.15 and read the number to recruit.",
    ),
    "3.4": lambda: chance(
        plan_for_budget(_T38, 60).power or 0,
        mistakes={"cp_for_pp": plan_for_budget(_T38, 60, "CP").power or 0},
        hint="Type the budget under “My own size”, with the dropout back at 0.",
        explanation="Report this number rather than claiming 80%.",
    ),
    "3.5": lambda: choice(
        1,
        ("Take its square root as t", "That works only with one degree of freedom."),
        ("Find the contrast that the claim rests on", "A replication needs a direction."),
        ("Use its p-value", "The p-value of an omnibus test has no direction either."),
    ),
    "7.2": lambda: chance(
        power(p_to_z(0.02), 3, shrinkage=0.25),
        mistakes={
            "cp_for_pp": power(p_to_z(0.02), 3, "CP", shrinkage=0.25),
            "sides": power(p_to_z(0.02, sides=1), 3, shrinkage=0.25),
        },
        hint="rw.p_to_z turns the p-value into t_o.",
    ),
    "7.3": lambda: choice(
        1,
        ("They are in different cells", "Cells do not matter: the next cell's slider works."),
        ("They are on different models", "Parts stay in step only on one model."),
        ("The plot needs to be shown again", "A plot redraws itself."),
    ),
}

SLID: Slid = {
    "1.4": lambda model: slider(
        "c",
        relative_sample_size(model.t_o),
        tolerance=0.05,
        mistakes={"cp_for_pp": relative_sample_size(model.t_o, method="CP")},
        explanation="Predictive power asks for nearly half as many again as conditional power.",
    ),
    "2.3": lambda model: slider(
        "shrinkage",
        1 - p_to_z(0.1, sides=1) / model.t_o,
        tolerance=0.015,
        hint="Watch the dashed ceiling meet the target line.",
        explanation="Beyond this, no budget buys 90%.",
    ),
    "7.1": lambda model: slider(
        "c",
        relative_sample_size(model.t_o, 0.8, shrinkage=model.shrinkage),
        tolerance=0.1,
        mistakes={
            "cp_for_pp": relative_sample_size(model.t_o, 0.8, "CP", shrinkage=model.shrinkage)
        },
        explanation="Your dashboard works.",
    ),
}

STARTS: Starts = {
    "1.4": {"t_o": 2.5, "c": 1},
    "2.3": {"t_o": 2.5, "target": 0.9},
    "7.1": {"t_o": 3, "c": 1, "shrinkage": 0.25},
}
