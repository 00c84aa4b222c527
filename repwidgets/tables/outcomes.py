"""What a project's table says about each study beyond its powers."""

from collections.abc import Sequence
from enum import StrEnum

import numpy as np
import pandas as pd

from ..core.assessment import assess
from ..core.methods import NAMED, Method, Power, parameters_of
from ..core.parameters import Options
from ..core.power import interim_power
from ..core.pvalues import critical
from ..core.tdist import t_to_z
from ..studies.checks import FISHER_OFFSET
from .computing import on_fishers_scale, sample_size_table, scale_of, start_power
from .export import VERSION

START_KINDS = [NAMED[name] for name in ("CP", "PP", "FBP", "CBP")]


class Outcome(StrEnum):
    """How a replication stands."""

    EARLY_SUCCESS = "Significant at interim"
    SUCCESS = "Success at the end"
    FAILURE = "No success"
    UNDECIDED = "Undecided"


def with_outcomes(studies: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """`studies`, with the columns that the project's screens need.

    `c_start` is the relative size of the first stage, or of the only one. `t_last` and `c_last`
    belong to the latest result, and `outcome` says how it stands, by `z_test`: the z-value with
    its own test's p-value. `effect_o` and `effect_last` are correlations, in the original's
    direction.
    """
    table, scale = studies.copy(), scale_of(studies)
    finished = table.t_r.notna()
    c_i = (table.c * table.f).fillna(scale.c(table.n_i))
    table["c_start"] = c_i.fillna(table.c)
    table["t_last"] = table.t_r.where(finished, table.t_i)
    table["c_last"] = table.c.where(finished, c_i)
    sign = np.where(table.t_o < 0, -1, 1)
    n_last = table.n_r.where(finished, table.n_i)
    r_last = table.r_r.where(finished, table.r_i)
    for name, r, t, n in (
        ("effect_o", table.r_o, table.t_o, table.n_o),
        ("effect_last", r_last, table.t_last, n_last),
    ):
        table[name] = sign * r.fillna(np.tanh(t / np.sqrt(n - FISHER_OFFSET)))
    fisher = on_fishers_scale(table, "r").where(finished, on_fishers_scale(table, "i"))
    own = t_to_z(r_last * np.sqrt((n_last - 2) / (1 - r_last.where(fisher) ** 2)), n_last - 2)
    table["z_test"] = np.where(np.isnan(own), table.t_last, own)
    won = sign * table.z_test >= critical(alpha)
    stopped = won & ~finished & table.c.isna() & (table.problem == "")
    table["outcome"] = np.select(
        [stopped, won & finished, finished],
        [Outcome.EARLY_SUCCESS.value, Outcome.SUCCESS.value, Outcome.FAILURE.value],
        Outcome.UNDECIDED.value,
    )
    return table


def results(
    studies: pd.DataFrame,
    target: float,
    at_start: Options,
    interim_kinds: Sequence[Power],
    at_interim: Options,
) -> pd.DataFrame:
    """`studies` with all that follows from them, and the options `at_start` and `at_interim`."""
    table = with_outcomes(studies, at_interim["alpha"])
    method = interim_kinds[-1].method
    parts = [
        sample_size_table(studies, target, ("CP", "PP"), **at_start),
        table[["outcome", "c_start"]],
        start_powers(table, **at_start).add_suffix("_start"),
        interim_powers(table, interim_kinds, **at_interim),
        verdicts(table[table.outcome != Outcome.UNDECIDED], at_interim["alpha"], method),
    ]
    used = {f"start_{name}": value for name, value in at_start.items()}
    used |= {f"interim_{name}": value for name, value in at_interim.items()}
    own = {name: getattr(method, name) for name in parameters_of(method.prior, method.criterion)}
    used |= {f"interim_{name}": value for name, value in own.items()}
    settings = pd.DataFrame(
        {"target": target, **used, "export_version": VERSION}, index=table.index
    )
    return pd.concat([*parts, settings], axis=1)


def start_powers(table: pd.DataFrame, **options: float) -> pd.DataFrame:
    """A column of powers for each of `START_KINDS`, at the size of the first stage."""
    columns = {
        kind.name: start_power(table, table.c_start, kind.method, **options) for kind in START_KINDS
    }
    return pd.DataFrame(columns, index=table.index)


def interim_powers(table: pd.DataFrame, kinds: Sequence[Power], **options: float) -> pd.DataFrame:
    """A column of interim powers for each of `kinds`."""
    look = table.t_o, table.t_i, table.c, table.f
    return pd.DataFrame({kind.name: interim_power(*look, kind.method, **options) for kind in kinds})


def verdicts(table: pd.DataFrame, alpha: float, method: Method) -> pd.DataFrame:
    """Each criterion's verdict and evidence on the latest results, and the Q-test's p-value.

    `method` gives the margin and the level of the Bayes factors.
    """
    latest = table.t_o, table.t_last, table.c_last
    result = assess(*latest, alpha=alpha, margin=method.margin, gamma=method.gamma or 0.1)
    own = assess(table.t_o, table.z_test, table.c_last, alpha=alpha).verdicts["significance"]
    columns = {}
    for name, verdict in (result.verdicts | result.refutations | {"significance": own}).items():
        columns[f"success_{name}"] = verdict.success.astype(object).where(result.q_p.notna())
        if verdict.bayes_factor is None:
            columns[f"p_{name}"] = verdict.p
        else:
            columns[f"bf_{name}"] = verdict.bayes_factor
    interval = {"t_r_lower": result.lower, "t_r_upper": result.upper, "q_p": result.q_p}
    return pd.DataFrame(columns | interval)
