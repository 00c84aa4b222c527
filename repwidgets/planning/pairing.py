"""An original and a later result, brought into one design and one unit."""

from dataclasses import replace

from ..studies.checks import Groups
from ..studies.comparison import designs_differ, form_of, is_open
from ..studies.design import EVENTS, PARTICIPANTS
from ..studies.study import Study, check_study, lacks_events, study_of, with_groups
from .power_analysis import PowerAnalysis
from .spec import Assumptions

_INTERVAL = ("lower", "upper", "level")
_NO_PARTICIPANTS = "The test on sites was saved without its total n: enter it again with that."


def paired_up(
    original: Study, later: Study, groups: Groups | None, name: str, assumed: Assumptions
) -> tuple[PowerAnalysis, Study]:
    """The original as it is read alone, and `later` in its design unless that names another."""
    check_study("original study", original)
    check_study(name, later)
    for which, study in (("original", original), (name, later)):
        if lacks_events(study):
            raise ValueError(
                f"The {which} is a hazard ratio, whose information is in events, not patients: "
                f"{EVENTS} Count the planned total in events too."
            )
    analysis = PowerAnalysis.of(original, groups, assumed)
    original, sites = analysis.study, analysis.tested_sites
    if sites and (on_sites := _on_sites(later, sites)):
        return analysis, replace(on_sites, unit=original.unit)
    design = original.design if original.t is not None and not later.on_fishers_scale else None
    if design and is_open(later) and not (is_open(original) and later.design in (None, design)):
        later = with_groups(later, design.groups)
    if not (original.unit == "pairs" and designs_differ(original, later)):
        later = _in_unit(later, original.unit)
    if {original.unit, later.unit} - {PARTICIPANTS, "pairs"} and original.unit != later.unit:
        raise ValueError(
            f"The original counts {original.unit}, but the {name} counts {later.unit}: "
            "give both in the same unit."
        )
    if groups is None:
        analysis = analysis.as_allocated(later)
    return analysis, later


def is_on_sites(study: Study, sites: int) -> bool:
    """Whether `study`, as `paired_up` gives it, allows for the differences between its sites."""
    if study.df is None:
        return study.effect is not None and study.effect.is_ratio and form_of(study) == "ci"
    return study.df <= sites


def lacks_participants(study: Study, sites: int) -> bool:
    """Whether the n of a test on sites is missing, or only follows from its degrees of freedom."""
    return study.df is not None and study.df <= sites and (study.n or 0) <= sites + 2


def check_participants(original: Study, later: Study, assumed: Assumptions) -> None:
    """Refuse a test on sites without its n. Only a file of version 0.2 may hold one."""
    sites = PowerAnalysis.of(original, None, assumed).tested_sites
    if sites and lacks_participants(later, sites):
        raise ValueError(
            f"A test with {later.df:g} degrees of freedom is on the {sites} sites, so it does not "
            f"say how many {original.unit} there were: give their total n."
        )


def _on_sites(later: Study, sites: int) -> Study | None:
    """`later` as the planned t-test on the sites' estimates, if it can be that."""
    reported = later.reported
    if reported is None or later.n is None:
        return None
    form, values, printed = reported.form, dict(reported.values), reported.printed
    if form == "cohens_d" and printed:  # whose own error or interval says more than its n
        form, values = "estimate", {"estimate": printed.value, "se": printed.se}
        if printed.se is None:
            form, values = "ci", {name: getattr(printed, name) for name in _INTERVAL}
            values["estimate"] = printed.value
        reported = replace(reported, notes=(), doubts=())
    if form in ("estimate", "ci") and not (values.get("df") or values.get("ratio")):
        values["df"] = sites - 1
    df = values.get("df")
    is_of_sites = isinstance(df, int | float) and 0 < df <= sites
    if form not in ("t", "f", "p", "estimate", "ci") or not is_of_sites:
        return None
    study = study_of(replace(reported, form=form, values=values))
    note = f"It is taken as a t-test on the estimates of {sites} sites."
    doubts = (_NO_PARTICIPANTS,) * lacks_participants(study, sites) + reported.doubts
    return replace(study, notes=(note, *reported.notes, *doubts), doubts=doubts)


def _in_unit(study: Study, unit: str) -> Study:
    """A sample that was not said to count anything else counts the original's unit."""
    if study.unit != PARTICIPANTS or unit == PARTICIPANTS or study.reported is None:
        return study
    return study_of(replace(study.reported, sample=replace(study.reported.sample, unit=unit)))
