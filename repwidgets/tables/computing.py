"""Powers and sample sizes for every row of a table of studies."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from ..core import student
from ..core.arrays import Array
from ..core.broadcast import given
from ..core.inverses import relative_sample_size
from ..core.methods import Method, at_start, kind_of
from ..core.parameters import PARAMETERS
from ..core.power import interim_power
from ..core.power import power as normal_power
from ..core.tdist import z_to_t
from ..studies.checks import FISHER_OFFSET
from ..studies.sizes import SizeScale
from .reading import read_studies

Methods = str | Method | Iterable[str | Method]
_KNOWN_TAU = (
    "Interim power takes the heterogeneity as known. For a t-test on few sites' estimates it can "
    "be off by more than 50 points: do not stop or go on by it."
)


def power_table(
    studies: pd.DataFrame,
    methods: Methods = ("CPi", "IPPi", "PPi"),
    *,
    alpha: float = 0.05,
    shrinkage: float = 0.0,
    heterogeneity: float = 0.0,
    sites: int | None = None,
) -> pd.DataFrame:
    """A copy of `studies` with a column of powers for each method; NaN where a row lacks an input.

    "CP", "PP", "FBP" and "CBP" use `t_o` and `c`, and are for Student's t in the rows that have
    `nu_o`. The interim methods use `t_i` and `f` too, and so does a `Method` if the table has
    interim results. A method's margin is in each original's standard errors. With `sites` that
    differ, power at the start is for a t-test on their estimates, as in `plan`.

    >>> from repwidgets import load_ssrp
    >>> power_table(load_ssrp()).set_index("study").IPPi.round(2).filter(like="Duncan").tolist()
    [0.75]
    """
    table, read = _prepared(studies)
    options: dict[str, Any] = given(alpha, shrinkage, heterogeneity, sites)
    has_interim = "t_i" in read and bool(read["t_i"].notna().any())
    tested = _tested_sites(options)
    for method in _each(methods):
        kind = kind_of(method, interim=has_interim)
        names = ("t_o", "t_i", "c", "f") if kind.interim else ("t_o", "c")
        if missing := [name for name in names if name not in read]:
            raise ValueError(f"{kind.name} needs columns that the table lacks: {missing}.")
        if kind.interim:
            look = read["t_o"], read["t_i"], read["c"], read["f"]
            table[kind.name] = interim_power(*look, kind.method, **options)
            if tested > 1:
                earlier = (
                    table["warning"].fillna("")
                    if "warning" in table
                    else pd.Series("", table.index)
                )
                table["warning"] = (
                    earlier.str.replace(_KNOWN_TAU, "") + f" {_KNOWN_TAU}"
                ).str.strip()
        else:
            lost = scale_of(read, tested).c(scale_of(read).n(0)).fillna(0)  # by Fisher's z
            c = (read["c"] + lost).clip(lower=0) if tested > 1 else read["c"]
            table[kind.name] = start_power(read, c, kind.method, **options)
    return table


def sample_size_table(
    studies: pd.DataFrame,
    power: float = 0.8,
    methods: Methods = ("CP", "PP"),
    *,
    alpha: float = 0.05,
    shrinkage: float = 0.0,
    heterogeneity: float = 0.0,
    sites: int | None = None,
) -> pd.DataFrame:
    """A copy of `studies` with the size that each method needs, as in `c_PP` and `n_PP`.

    `n_...` is the total number of participants, in whole groups and at least 10. It is `inf` where
    the target is out of reach, and NaN where `n_o` is missing. Rows with `nu_o` are sized for
    Student's t.

    >>> sample_size_table(pd.DataFrame({"r": [0.3], "n": [50]})).n_CP.tolist()
    [85.0]
    """
    table, read = _prepared(studies)
    options: dict[str, Any] = given(alpha, shrinkage, heterogeneity, sites)
    functions = relative_sample_size, student.relative_sample_size
    for method in _each(methods):
        chosen = at_start(method)
        c = _by_test(read, *functions, power, chosen, options)
        name = kind_of(chosen).name
        table[f"c_{name}"], table[f"n_{name}"] = (
            c,
            scale_of(read, _tested_sites(options)).needed(c, _groups(read), sites or 1),
        )
    return table


def start_power(
    table: pd.DataFrame, c: "pd.Series[float]", method: Method, **options: Any
) -> Array:
    """Each row's power at the start, by its own test."""
    return _by_test(table, normal_power, student.power, c, method, options)


def scale_of(table: pd.DataFrame, sites: int = 1) -> SizeScale:
    """Each row's link between c and participants."""
    return SizeScale(_column(table, "n_o"), FISHER_OFFSET * on_fishers_scale(table, "o"), sites)


def _tested_sites(options: dict[str, Any]) -> int:
    """The number of sites if the analysis is a t-test on their estimates, and otherwise 1."""
    differ = np.all(PARAMETERS["heterogeneity"].check(options["heterogeneity"])[0] > 0)
    return (
        int(PARAMETERS["sites"].check_one(options["sites"])) if "sites" in options and differ else 1
    )


def on_fishers_scale(table: pd.DataFrame, stage: str) -> "pd.Series[bool]":
    """The rows whose result at `stage` is a correlation, and not a t-test."""
    return _column(table, f"r_{stage}").notna() & _column(table, f"nu_{stage}").isna()


def _by_test(
    table: pd.DataFrame,
    for_z: Callable[..., Any],
    for_t: Callable[..., Any],
    argument: Any,
    method: Method,
    options: dict[str, Any],
) -> Array:
    """`for_t(test, argument, ...)` in the rows of t-tests, and `for_z(t_o, ...)` in the others."""
    df, sites = _column(table, "nu_o"), _tested_sites(options)
    if sites > 1:
        df = df.fillna(student.NORMAL_DF)
    if df.isna().all():
        return np.asarray(for_z(table["t_o"], argument, method, **options))
    z, is_t = PARAMETERS["t_o"].check(table["t_o"])[0], df.notna().to_numpy()

    def rows(value: Any, chosen: Any) -> Any:
        return np.asarray(value)[chosen] if np.ndim(value) else value

    def apply(function: Callable[..., Any], first: Any, chosen: Any) -> Any:
        own = {name: rows(value, chosen) for name, value in options.items()}
        return function(first, rows(argument, chosen), method, **own)

    nu = PARAMETERS["df"].check(rows(df, is_t))[0]
    result = np.empty(len(table))
    test = student.TTest(z_to_t(z[is_t], nu), nu, rows(_groups(table), is_t), nu, sites - 1)
    result[is_t], result[~is_t] = apply(for_t, test, is_t), apply(for_z, z[~is_t], ~is_t)
    return result


def _groups(table: pd.DataFrame) -> "pd.Series[float]":
    usual = 1.0 + _column(table, "nu_o").notna()
    return _column(table, "groups_o").fillna(usual)


def _column(table: pd.DataFrame, name: str) -> "pd.Series[float]":
    return table[name].astype(float) if name in table else pd.Series(np.nan, index=table.index)


def _prepared(studies: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table to add columns to, and the same rows in the columns of `read_studies`."""
    if not isinstance(studies, pd.DataFrame) or "t_o" not in studies:
        table = read_studies(studies)
        return table, table
    table = studies.copy()
    if any(f"df_{stage}" in table for stage in "oir"):  # which makes t_o Student's t
        return table, read_studies(table)
    if lacking := [name for name in ("n_o", "c", "f") if name not in table]:
        read = read_studies(table)
        for name in lacking:
            if read[name].notna().any():
                table[name] = read[name].to_numpy()
    return table, table


def _each(methods: Methods) -> Iterable[str | Method]:
    listed = [methods] if isinstance(methods, str | Method) else list(methods)
    named: dict[tuple[str, str], Method] = {}
    for method in listed:
        if (
            isinstance(method, Method)
            and named.setdefault((method.prior, method.criterion), method) != method
        ):
            raise ValueError(
                f"Two methods share the column {kind_of(method).name!r}: make a table for each."
            )
    return listed
