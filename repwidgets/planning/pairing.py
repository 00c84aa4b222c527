"""An original and a later result, brought into one design and one unit."""

from dataclasses import replace

from ..studies.checks import Groups
from ..studies.comparison import designs_differ, is_open
from ..studies.design import EVENTS, PARTICIPANTS
from ..studies.study import Study, check_study, lacks_events, study_of, with_groups
from .sizing import Sizing


def paired_up(
    original: Study, later: Study, groups: Groups | None, name: str
) -> tuple[Sizing, Study]:
    """The original as it is read alone, and `later` in its design unless that names another."""
    check_study("original study", original)
    check_study(name, later)
    for which, study in (("original", original), (name, later)):
        if lacks_events(study):
            raise ValueError(
                f"The {which} is a hazard ratio, whose information is in events, not patients: "
                f"{EVENTS} Count the planned total in events too."
            )
    sizing = Sizing.of(original, groups)
    original = sizing.study
    design = original.design if original.t is not None and not later.on_fishers_scale else None
    if design and is_open(later) and not (is_open(original) and later.design in (None, design)):
        later = with_groups(later, design.groups)
    takes_unit = later.unit == PARTICIPANTS and original.unit != PARTICIPANTS
    if (
        later.reported
        and takes_unit
        and not (original.unit == "pairs" and designs_differ(original, later))
    ):
        sample = replace(later.reported.sample, unit=original.unit)
        later = study_of(replace(later.reported, sample=sample))
    if {original.unit, later.unit} - {PARTICIPANTS, "pairs"} and original.unit != later.unit:
        raise ValueError(
            f"The original counts {original.unit}, but the {name} counts {later.unit}: "
            "give both in the same unit."
        )
    sizes = later.design.sizes if later.design else None
    if groups is None and sizes and len(sizes) == len(sizing.shares):
        seen = Sizing(original, sizes)
        if abs(seen.cost - 1) > 0.05:  # more than chance imbalance
            sizing = seen
    return sizing, later
