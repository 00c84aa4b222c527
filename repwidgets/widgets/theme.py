"""Colours, dashes and the style sheet.

All the curves of a plot are one bqplot mark, which keeps a redraw to one message. A mark has one
dash pattern but an opacity a line, so each pen has its own opacity, too close to 1 to see, and the
style sheet picks the dashes by it. Saved SVG and PNG files keep them.
"""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ..core.criteria import CRITERIA
from ..core.methods import Method
from ..core.priors import PRIORS

GREY = "#8a8a8a"
INK = "var(--jp-ui-font-color1, #333)"
RED, BLUE, GREEN = "#d55e00", "#1f83cc", "#009e73"

# After Okabe and Ito: (colour under significance, colour under the other criteria, dash length).
_PRIOR_LOOKS = [
    (RED, "#e69f00", 8),
    (BLUE, "#56b4e9", 0),
    (GREEN, "#7fb241", 2),
    ("#cc79a7", "#a883e0", 13),
    ("#a08400", "#a67c68", 5),
]


class Pen(NamedTuple):
    """How a line is drawn."""

    colour: str
    dashes: str = "none"
    width: float = 2.5

    @property
    def opacity(self) -> float:
        return round(1 - (1 + _pens().index(self)) / 10_000, 4)


GUIDES = {
    "target": Pen(GREY, "none", 1),
    "futility": Pen(GREY, "none", 1),
    "ceiling": Pen(GREY, "12 4", 1),
    "crossing": Pen(GREY, "4 3", 1),
    "minimum": Pen(GREY, "1.5 3", 1.5),
    "likelihood": Pen("#a9a9a9", "none", 6),
    "data": Pen(GREY, "none", 2),
}
SUCCESS, FUTILITY = Pen(GREEN), Pen(RED, "8 4")


@cache
def pen(method: Method) -> Pen:
    """The colour and dashes that a method has everywhere."""
    plain, other, dash = _PRIOR_LOOKS[list(PRIORS).index(method.prior) % len(_PRIOR_LOOKS)]
    dots = list(CRITERIA).index(method.criterion)
    if not dots:
        return Pen(plain, f"{dash} 4" if dash else "none")
    return Pen(other, f"{dash or 18} 3" + " 2 3" * dots)


def ceiling_pen(method: Method) -> Pen:
    return GUIDES["ceiling"]._replace(colour=pen(method).colour)


@cache
def _pens() -> list[Pen]:
    methods = [Method(prior, criterion) for prior in PRIORS for criterion in CRITERIA]
    return list(
        dict.fromkeys(
            [*map(pen, methods), *map(ceiling_pen, methods), *GUIDES.values(), SUCCESS, FUTILITY]
        )
    )


@cache
def style_sheet() -> str:
    """The HTML that styles every widget."""
    dashes = "".join(
        f'path.line[style*="opacity: {each.opacity};"]'
        f"{{stroke-dasharray:{each.dashes}!important;stroke-width:{each.width}px!important}}"
        for each in _pens()
    )
    return f"<style>{files(__package__).joinpath('theme.css').read_text('utf-8')}{dashes}</style>"
