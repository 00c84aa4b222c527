"""A row's directions: relative to the original, or as signs."""

import math
from dataclasses import replace

from ..studies.comparison import OVERRULED, is_overruled, signed_z
from ..studies.numerals import quote
from ..studies.parsing.cells import CellError, Cells
from ..studies.study import Study

_SIGNS = {
    **dict.fromkeys(("positive", "pos", "+", "plus", "1", "+1", "1.0", "increase"), 1),
    **dict.fromkeys(("negative", "neg", "-", "minus", "-1", "-1.0", "decrease"), -1),
}
_RELATIVE = {
    **dict.fromkeys(("same", "same direction", "consistent"), "same"),
    **dict.fromkeys(("opposite", "opposite direction", "reversed", "reverse"), "opposite"),
}


def directed(cells: Cells, original: Study) -> Study:
    """The original, with the sign that its row gives it."""
    sign = _SIGNS.get(cells.words("direction")) if "direction" in cells else None
    if sign is None or cells.words("direction") == "-":
        return original
    if original.signed and original.z * sign < 0:
        cells.remarks.doubt(OVERRULED)
    return replace(original, z=math.copysign(original.z, sign), signed=True)


def later_z(cells: Cells, original: Study, later: Study) -> float:
    """The z-value of a later result, with the sign that its row gives it."""
    word = cells.words("direction") if "direction" in cells else None
    if word == "-" and later.signed and original.signed:  # a dash may stand for an empty cell
        word = None
    direction = _RELATIVE.get(word or "", word)
    if word in _SIGNS:
        direction = "same" if (_SIGNS[word] > 0) == (original.z >= 0) else "opposite"
        if word == "-" or not original.signed or (original.z < 0 and not later.signed):
            basis = "negative" if original.z < 0 else "positive"
            cells.remarks.doubt(
                f"The original was taken as {basis}, and so {quote(word)} as the {direction} "
                "direction. “same” or “opposite” would leave no doubt."
            )
    try:
        z = signed_z(original, later, direction)
    except ValueError as error:
        raise CellError("direction", error) from None
    if is_overruled(original, later, z):
        cells.remarks.doubt(OVERRULED)
    return z
