"""Exercises with instant feedback, and a live simulation.

`exercise` gives one of the course's exercises, and `keep_answers` saves the answers to them.
`Numeric`, `Choice` and `SliderTask` make new ones. `Worksheet` puts them beside a plot.
"""

import typing as _typing

from .._lazy import loader as _loader

if _typing.TYPE_CHECKING:
    from .course_exercises import exercise, keep_answers
    from .exercises import Choice, Numeric, SliderTask
    from .simulation import Simulation
    from .worksheet import Worksheet
else:
    __getattr__ = _loader(
        __name__,
        {
            "course_exercises": ["exercise", "keep_answers"],
            "exercises": ["Choice", "Numeric", "SliderTask"],
            "simulation": ["Simulation"],
            "worksheet": ["Worksheet"],
        },
    )

__all__ = ["Choice", "Numeric", "Simulation", "SliderTask", "Worksheet", "exercise", "keep_answers"]


def __dir__() -> list[str]:
    return __all__
