"""The Social Sciences Replication Project.

`ssrp.csv` holds the test statistics reported by Camerer et al. (2018), "Evaluating the
replicability of social science experiments in Nature and Science between 2010 and 2015", Nature
Human Behaviour 2, 637-644, which are in the public domain (CC0).
"""

import csv
import math
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from .checks import FISHER_OFFSET
from .comparison import signed_z
from .sizes import SizeScale
from .study import Study

if TYPE_CHECKING:
    import pandas as pd

CREDIT = "Social Sciences Replication Project (Camerer et al. 2018, CC0)"
_STAGES = {"original": "o", "interim": "i", "final": "r"}
_COLUMNS = ["study", "r_o", "n_o", "r_i", "n_i", "r_r", "n_r", "t_o", "t_i", "t_r", "c", "f"]


def load_ssrp() -> "pd.DataFrame":
    """The 21 studies of the Social Sciences Replication Project (Camerer et al. 2018, CC0).

    `r_*`, `n_*` and `t_*` are the correlation, the total sample size and the z-value of the
    original (`o`), the first stage (`i`) and both stages pooled (`r`). As in the paper,
    `c = (n_r - 3)/(n_o - 3)` and `f = (n_i - 3)/(n_r - 3)`. The eleven studies that stopped after
    the first stage have NaN for the final columns, `c` and `f`.

    >>> ssrp = load_ssrp()
    >>> len(ssrp), int(ssrp.f.notna().sum())
    (21, 10)
    """
    import pandas as pd

    return pd.DataFrame(list(records().values()), columns=_COLUMNS)


@cache
def records() -> dict[str, dict[str, Any]]:
    """The rows of `load_ssrp` by study, without the columns that a study lacks."""
    rows: dict[str, dict[str, Any]] = {}
    text = files(__package__).joinpath("ssrp.csv").read_text(encoding="utf-8")
    for line in csv.DictReader(text.splitlines()):
        row = rows.setdefault(line["study"], {"study": line["study"]})
        n, stage = int(line["n"]), _STAGES[line["stage"]]
        z = signed_z(Study(row.get("t_o", 1.0)), _as_in_paper(line["result"], n), line["direction"])
        r = math.tanh(z / math.sqrt(n - FISHER_OFFSET))
        row |= {f"r_{stage}": r, f"n_{stage}": n, f"t_{stage}": z}
        if stage == "r":
            scale = SizeScale(row["n_o"], FISHER_OFFSET)
            row |= {"c": scale.c(n), "f": scale.f(row["n_i"], n)}
    return rows


def _as_in_paper(result: str, n: int) -> Study:
    """The paper takes t and F to a correlation, and that to Fisher's z."""
    study = Study.parse(result, n)
    if study.t is None or study.r is None:
        return study
    return Study.from_correlation(study.r, n)


def settings_of(study: str, interim: bool) -> tuple[dict[str, float], str]:
    """A study's `t_o`, `t_i`, `c` and, at `interim`, `f`, with a sentence on what they are."""
    row = records()[study]
    scale, sizes = (
        SizeScale(row["n_o"], FISHER_OFFSET),
        f"{row['n_o']:,} participants in the original",
    )
    values = {"t_o": row["t_o"], "t_i": row["t_i"]}
    if not interim:
        return values | {"c": scale.c(row["n_i"])}, f"{sizes}, {row['n_i']:,} in stage 1."
    if "c" in row:
        note = f"{sizes}, {row['n_i']:,} of {row['n_r']:,} at interim."
        return values | {"c": row["c"], "f": row["f"], "t_r": row["t_r"]}, note
    # The second stage was sized for half the original effect, and the first for three quarters.
    f = (0.5 / 0.75) ** 2
    note = f"{sizes}. It stopped at {row['n_i']:,}; c and f follow the SSRP's rule for stage 2."
    return values | {"c": scale.c(row["n_i"]) / f, "f": f}, note
