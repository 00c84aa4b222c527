"""The formulas, the import and large tables. Each function yields (what, ours, theirs, unit)."""

import statistics
import subprocess
import sys
import time
import tracemalloc
from functools import partial

import numpy as np
from scipy.special import ndtr

import repwidgets as rw


def side_by_side(ours, theirs, rounds):
    """The median milliseconds of two functions that are called in turn."""
    times = [], []
    for _ in range(rounds):
        for function, taken in zip((ours, theirs), times, strict=True):
            start = time.perf_counter()
            function()
            taken.append(1000 * (time.perf_counter() - start))
    return [statistics.median(taken) for taken in times]


def formulas():
    rng, n = np.random.default_rng(1), 1_000_000
    t_o, t_i, c = rng.uniform(1.5, 5, n), rng.uniform(-2, 3, n), rng.uniform(0.2, 10, n)
    f, x = rng.uniform(0.05, 0.95, n), rng.normal(size=n)
    calls = {f"power, {m}": partial(rw.power, t_o, c, m) for m in ("CP", "PP", "FBP", "CBP")}
    for method in ("CPi", "IPPi", "PPi"):
        calls[f"interim_power, {method}"] = partial(rw.interim_power, t_o, t_i, c, f, method)
    for method in ("CP", "PP"):
        calls[f"relative_sample_size, {method}"] = partial(
            rw.relative_sample_size, t_o, 0.8, method
        )
    for name, call in calls.items():
        yield name, *side_by_side(call, partial(ndtr, x), 21), "ms"


def plans():
    """Each call plans another original, so that no cache serves it."""
    values = iter(np.random.default_rng(1).uniform(2.2, 4, 10_000).tolist())

    def planned(**options):
        return rw.Replication(rw.Study.from_t(next(values), 58), shrinkage=0.25, **options).plan

    for name, options in {"a plan": {}, "a plan with a look": {"looks": (0.5, 1)}}.items():
        made = [planned(**options) for _ in range(101)]
        times = side_by_side(
            lambda made=made: made.pop().forecast, partial(planned, **options), 101
        )
        yield f"the forecast, against {name}", *times, "ms"


def importing():
    codes = "import repwidgets; repwidgets.power(2.5, 1)", "import scipy.special"
    runs = [partial(subprocess.run, [sys.executable, "-c", code], check=True) for code in codes]
    yield "import and one power", *side_by_side(*runs, 21), "ms"


def tables():
    def job(rows):
        rng = np.random.default_rng(1)
        cells = zip(rng.uniform(2, 5, rows), rng.uniform(-0.2, 0.5, rows), strict=True)
        lines = (f"S{k},t(38) = {t:.2f},{r:.3f},50,120\n" for k, (t, r) in enumerate(cells))
        file = ("study,result,r_i,n_i,n_r\n" + "".join(lines)).encode()
        return lambda: rw.power_table(rw.read_studies(file))

    def peak(run):
        tracemalloc.start()
        run()
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most / 1e6

    large, small = job(100_000), job(10_000)
    yield "100,000 studies against 10,000: time", *side_by_side(large, small, 3), "ms"
    yield "100,000 studies against 10,000: peak memory", peak(large), peak(small), "MB"
