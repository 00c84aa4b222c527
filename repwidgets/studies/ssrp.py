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

from .monitoring import signed_z
from .sizes import Scale
from .study import FISHER_OFFSET, Study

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
        study = Study.parse(line["result"], n)
        z = signed_z(Study(row.get("t_o", 1.0)), study, line["direction"])
        r = math.tanh(z / math.sqrt(n - FISHER_OFFSET))
        row |= {f"r_{stage}": r, f"n_{stage}": n, f"t_{stage}": z}
        if stage == "r":
            scale = Scale(row["n_o"], FISHER_OFFSET)
            row |= {"c": scale.c(n), "f": scale.f(row["n_i"], n)}
    return rows
