"""The colour and the dashes that each method and each guide has everywhere."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..core.criteria import CRITERIA
from ..core.methods import Method, Power
from ..core.priors import PRIORS

GREY = "#8a8a8a"
GREYS = (GREY, "#a9a9a9")
INK = "var(--jp-ui-font-color1, #333)"
RED, BLUE, GREEN, PURPLE = "#d55e00", "#1f83cc", "#009e73", "#7b68c9"

# After Okabe and Ito: (colour under significance, colour under the other criteria, dash length).
PRIOR_LOOKS = [
    (RED, "#e69f00", 8),
    (BLUE, "#56b4e9", 0),
    (GREEN, "#7fb241", 2),
    ("#cc79a7", "#a883e0", 13),
    ("#a08400", "#a67c68", 5),
    ("#2aa7b0", "#b0762a", 10),
    ("#6b8e23", "#c9598f", 3),
    (PURPLE, "#a596e6", 16),
]


class Pen(NamedTuple):
    """How a line is drawn. `dashes` is as SVG's stroke-dasharray."""

    colour: str
    dashes: str = "none"
    width: float = 2.5
    opacity: float = 1.0
    rounded: bool = False  # its ends are round, so that a line of no length is a dot


GUIDES = {
    "target": Pen(GREY, "none", 1),
    "futility": Pen(GREY, "none", 1),
    "ceiling": Pen(GREY, "12 4", 1),
    "crossing": Pen(GREY, "1.5 3", 1),
    "setting": Pen(GREY, "4 3", 1),
    "minimum": Pen(GREY, "1.5 3", 1.5),
    "likelihood": Pen(GREYS[1], "none", 6),
    "data": Pen(GREY, "none", 2),
}
SUCCESS, FUTILITY = Pen(GREEN), Pen(RED, "8 4")


def pen(method: Method) -> Pen:
    """The pen of `method`: its prior sets the colour and the dash, and its criterion adds dots."""
    plain, other, dash = PRIOR_LOOKS[list(PRIORS).index(method.prior) % len(PRIOR_LOOKS)]
    dots = list(CRITERIA).index(method.criterion)
    if not dots:
        return Pen(plain, f"{dash} 4" if dash else "none")
    return Pen(other, f"{dash or 18} 3" + " 2 3" * dots)


def plain_names(kinds: Sequence[Power]) -> list[str]:
    """The kinds' names for a plot: in words, without a criterion that they all share."""
    titles = [kind.title for kind in kinds]
    if len({kind.method.criterion for kind in kinds}) == 1:
        titles = [title.partition(" (")[0] for title in titles]
    if all(kind.interim for kind in kinds):  # which the axis says
        titles = [re.sub(r"^power from the | power\b", "", title) for title in titles]
    if len(set(titles)) < len(titles):  # as at the start and at interim
        titles = [f"{title}, {kind.name}" for title, kind in zip(titles, kinds, strict=True)]
    return [title[:1].upper() + title[1:] for title in titles]


def ceiling_pen(method: Method) -> Pen:
    return GUIDES["ceiling"]._replace(colour=pen(method).colour)
