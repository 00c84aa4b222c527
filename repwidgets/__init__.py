"""Plan, monitor and teach replication studies.

The formulas load with the package. pandas and the widget stack load when a name needs them.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._version import __version__
from .core.assessment import assess
from .core.inverses import further_sample_size, futility_boundary, relative_sample_size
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
    "Study": "studies.study",
    "load_ssrp": "studies.ssrp",
    "monitor": "studies.monitoring",
    "plan": "studies.planning",
    "plan_for_budget": "studies.planning",
    "power_table": "studies.tables",
    "read_studies": "studies.reading",
    "sample_size_table": "studies.tables",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'repwidgets' has no attribute {name!r}")
    return getattr(_import_module(f".{_LAZY[name]}", __name__), name)
