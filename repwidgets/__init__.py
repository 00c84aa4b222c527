"""Plan, monitor and teach replication studies.

The formulas load with the package. pandas and the widget stack load when a name needs them.
"""

import typing as _typing

from ._lazy import loader as _loader
from ._version import __version__
from .core.assessment import assess
from .core.inverses import best_sites, further_sample_size, futility_boundary, relative_sample_size
from .core.methods import Method
from .core.power import interim_power, interim_power_limit, power, power_limit
from .core.properties import (
    crossing_point,
    interim_weights,
    minimum_interim_power,
    minimum_power,
    weight_crossover,
)
from .core.pvalues import p_to_z, z_to_p
from .core.sequential import SequentialDesign

_LAZY = {
    "rcompat": [],
    "teaching": [],
    "planning.api": [
        "Decision",
        "Outcome",
        "Plan",
        "compare",
        "monitor",
        "plan",
        "plan_for_budget",
    ],
    "planning.replication": ["Replication"],
    "widgets.screens.workbench": ["Workbench"],
    "tables.reading": ["read_studies"],
    "studies.ssrp": ["load_ssrp"],
    "studies.study": ["Study"],
    "tables.computing": ["power_table", "sample_size_table"],
    "widgets.controls.model_controls": ["slider"],
    "widgets.displays.curves": ["PowerCurves"],
    "widgets.screens.explorers": ["InterimExplorer", "PowerExplorer"],
    "widgets.state.model": ["ReplicationModel"],
    "widgets.screens.monitor": ["InterimMonitor"],
    "widgets.controls.picker": ["StudyPicker"],
    "widgets.screens.planner": ["Planner"],
    "widgets.screens.project": ["ProjectExplorer"],
    "widgets.displays.readouts": ["Readout", "Verdicts"],
    "widgets.screens.sequential": ["SequentialExplorer"],
    "widgets.displays.explanations": ["PriorPlot", "WeightsPlot"],
}

if _typing.TYPE_CHECKING:
    from . import rcompat as rcompat
    from . import teaching as teaching
    from .planning.api import Decision, Outcome, Plan, compare, monitor, plan, plan_for_budget
    from .planning.replication import Replication
    from .studies.ssrp import load_ssrp
    from .studies.study import Study
    from .tables.computing import power_table, sample_size_table
    from .tables.reading import read_studies
    from .widgets.controls.model_controls import slider
    from .widgets.controls.picker import StudyPicker
    from .widgets.displays.curves import PowerCurves
    from .widgets.displays.explanations import PriorPlot, WeightsPlot
    from .widgets.displays.readouts import Readout, Verdicts
    from .widgets.screens.explorers import InterimExplorer, PowerExplorer
    from .widgets.screens.monitor import InterimMonitor
    from .widgets.screens.planner import Planner
    from .widgets.screens.project import ProjectExplorer
    from .widgets.screens.sequential import SequentialExplorer
    from .widgets.screens.workbench import Workbench
    from .widgets.state.model import ReplicationModel
else:
    __getattr__ = _loader(__name__, _LAZY)


def __dir__() -> list[str]:
    return [*__all__, "rcompat", "teaching"]


__all__ = [
    "Decision",
    "InterimExplorer",
    "InterimMonitor",
    "Method",
    "Outcome",
    "Plan",
    "Planner",
    "PowerCurves",
    "PowerExplorer",
    "PriorPlot",
    "ProjectExplorer",
    "Readout",
    "Replication",
    "ReplicationModel",
    "SequentialDesign",
    "SequentialExplorer",
    "Study",
    "StudyPicker",
    "Verdicts",
    "WeightsPlot",
    "Workbench",
    "__version__",
    "assess",
    "best_sites",
    "compare",
    "crossing_point",
    "further_sample_size",
    "futility_boundary",
    "interim_power",
    "interim_power_limit",
    "interim_weights",
    "load_ssrp",
    "minimum_interim_power",
    "minimum_power",
    "monitor",
    "p_to_z",
    "plan",
    "plan_for_budget",
    "power",
    "power_limit",
    "power_table",
    "read_studies",
    "relative_sample_size",
    "sample_size_table",
    "slider",
    "weight_crossover",
    "z_to_p",
]
