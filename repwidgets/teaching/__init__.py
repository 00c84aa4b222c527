"""Exercises with instant feedback, and a live simulation.

`exercise` gives one of the course's exercises. `Numeric`, `Choice` and `SliderTask` make new ones.
"""

import typing as _typing

from .._lazy import loader as _loader

if _typing.TYPE_CHECKING:
    from .bank import exercise
    from .exercises import Choice, Numeric, SliderTask
    from .simulation import Simulation
else:
    __getattr__ = _loader(
        __name__,
        {
            "bank": ["exercise"],
            "exercises": ["Choice", "Numeric", "SliderTask"],
            "simulation": ["Simulation"],
        },
    )

__all__ = ["Choice", "Numeric", "Simulation", "SliderTask", "exercise"]


def __dir__() -> list[str]:
    return __all__
