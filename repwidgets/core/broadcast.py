"""The boundary of the core: check arguments, broadcast them, and shape the result like them."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from typing import overload

import numpy as np

from .arrays import Array, Floats, Result, RowLabels, Series, Values
from .parameters import PARAMETERS

BLOCK = 16384  # values at a time, so that the temporaries of a formula stay in the CPU's cache


@overload
def evaluate(
    formula: Callable[..., Floats], block: int = ..., /, **arguments: Values
) -> Result: ...
@overload
def evaluate(
    formula: Callable[..., tuple[Floats, ...]], block: int = ..., /, **arguments: Values
) -> tuple[Result, ...]: ...
def evaluate(
    formula: Callable[..., Floats | tuple[Floats, ...]], block: int = BLOCK, /, **arguments: Values
) -> Result | tuple[Result, ...]:
    """Apply `formula` to the checked arguments, each named as in `PARAMETERS`.

    The formula gets scalars and one-dimensional arrays of at most `block` values, and need not
    care about NaN or floating-point warnings. If it returns a tuple, so does this function.
    """
    checked = {name: PARAMETERS[name].check(value) for name, value in arguments.items()}
    arrays = {name: array for name, (array, _) in checked.items()}
    shape = _common_shape(arrays)
    index = _common_index(arguments, shape)
    flat = {
        name: np.broadcast_to(array, shape).reshape(-1) if array.ndim else array[()]
        for name, array in arrays.items()
    }
    size = math.prod(shape)
    outputs: list[Array] = []
    with np.errstate(all="ignore"):
        for start in range(0, max(size, 1), block):
            part = slice(start, start + block)
            result = formula(**{name: a[part] if a.ndim else a for name, a in flat.items()})
            results = result if isinstance(result, tuple) else (result,)
            outputs = outputs or [np.empty(size) for _ in results]
            for output, values in zip(outputs, results, strict=True):
                output[part] = values
    for name, (_, has_nan) in checked.items():
        if has_nan:
            for output in outputs:
                output[np.isnan(flat[name])] = np.nan
    shaped = tuple(_shaped(output, shape, index) for output in outputs)
    return shaped if isinstance(result, tuple) else shaped[0]


def given(
    alpha: Values, shrinkage: Values, heterogeneity: Values, sites: Values | None
) -> dict[str, Values]:
    """The options of a power, as keywords for `evaluate`."""
    options = {"alpha": alpha, "shrinkage": shrinkage, "heterogeneity": heterogeneity}
    return options if sites is None else options | {"sites": sites}


def _common_shape(arrays: dict[str, Array]) -> tuple[int, ...]:
    shapes = {name: array.shape for name, array in arrays.items() if array.ndim}
    try:
        return np.broadcast_shapes(*shapes.values()) if shapes else ()
    except ValueError:
        listed = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items())
        raise ValueError(f"The arguments do not fit together: {listed}.") from None


def _common_index(arguments: dict[str, Values], shape: tuple[int, ...]) -> RowLabels | None:
    pandas = sys.modules.get("pandas")  # without pandas loaded, no argument can be a Series
    if pandas is None:
        return None
    series = [(name, v) for name, v in arguments.items() if isinstance(v, pandas.Series)]
    if not series:
        return None
    first, index = series[0][0], series[0][1].index
    for name, other in series[1:]:
        if not other.index.equals(index):
            raise ValueError(
                f"{first} and {name} are Series with different indexes, so their rows may not "
                "belong together. Align them first, or pass arrays."
            )
    return index if shape == (len(index),) else None


def _shaped(output: Array, shape: tuple[int, ...], index: RowLabels | None) -> Result:
    if index is not None:
        series: Series = sys.modules["pandas"].Series(output, index=index)
        return series
    return output.reshape(shape) if shape else float(output[0])
