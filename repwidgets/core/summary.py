"""Sentences about a power curve that plans and widgets share."""

import math

import numpy as np

from .criteria import CRITERIA
from .methods import Power
from .parameters import ENDLESS
from .text import chosen_percent, percent


def out_of_reach(kind: Power, target: float, limit: float) -> str:
    """Why a target has no sample size."""
    return (
        f"No sample size reaches {chosen_percent(target)}: "
        f"{kind.title} levels off at {percent(limit)}."
    )


def hopeless(t_o: float, criterion: str, alpha: float) -> str:
    """A sentence if no replication of this original can meet the criterion, or else ""."""
    with np.errstate(all="ignore"):
        threshold = CRITERIA[criterion].threshold(np.abs(t_o), np.float64(ENDLESS), alpha)
    if math.isfinite(threshold):
        return ""
    return (
        f"The original is too weak for the criterion “{CRITERIA[criterion].label}”: "
        "no replication can succeed, whatever its size or result."
    )
