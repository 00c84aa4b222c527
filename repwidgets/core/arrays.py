"""The types of the numbers that go into the core, through its formulas, and come out.

A function that broadcasts has three overloads, tried in turn: every argument a `Number` gives a
float, else every argument `Numbers` gives an `Array`, else one is a Series and so is the result.
Each overload takes all that the one before it does, so their modules turn off mypy's overlap check.
"""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

    Series: TypeAlias = pd.Series[float]
    FlagSeries: TypeAlias = pd.Series[bool]
    RowLabels: TypeAlias = pd.Index
    _IntSeries: TypeAlias = pd.Series[int]
    _PandasArray: TypeAlias = pd.Index | pd.DataFrame | pd.api.extensions.ExtensionArray
else:  # pandas is slow to import, and only a type checker needs it here
    Series = FlagSeries = RowLabels = _IntSeries = _PandasArray = object

Array: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

Floats: TypeAlias = float | Array
"""What a formula works on, once the arguments are checked."""

Limits: TypeAlias = tuple[Floats, Floats]
"""The ends of an interval, which is empty unless the first is below the second."""

Number: TypeAlias = float | np.floating | np.integer
"""An argument that is one number."""

Numbers: TypeAlias = (
    Number
    | NDArray[np.floating | np.integer]
    | Sequence[Number]
    | Sequence[Sequence[Number]]
    | _PandasArray
)
"""An argument that is a number, an array or a list."""

Values: TypeAlias = Numbers | Series | _IntSeries
"""Any argument that broadcasts: a number, an array, a list or a pandas Series."""

Result: TypeAlias = float | Array | Series
"""A result, which takes the form of the arguments."""

Form = TypeVar("Form", bound=Result, covariant=True)
"""The form of every field of a result that has several."""

_P = ParamSpec("_P")
_R = TypeVar("_R")


def quietly(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Decorate a formula that meets infinities or 0/0 by design, so that NumPy does not warn."""

    @wraps(function)
    def quiet(*arguments: _P.args, **keywords: _P.kwargs) -> _R:
        with np.errstate(all="ignore"):
            return function(*arguments, **keywords)

    return quiet
