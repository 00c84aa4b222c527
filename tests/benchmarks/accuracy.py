"""Delivered minus stated power, in points, over a grid of originals: `make bench ARGS=accuracy`."""

import math
from itertools import product

import repwidgets as rw
from repwidgets import Study
from tests.planning import raw_data, test_counts

RUNS = 60_000
T_VALUES = 2.3, 3.0, 4.5
METHODS = "CP", "PP"
TABLES = [(10, 50, 1, 50), (6, 30, 0, 30), (15, 20, 7, 20), (30, 50, 18, 50), (20, 100, 8, 100)]
TABLES += [(25, 100, 10, 100), (30, 40, 12, 40), (30, 40, 40, 80), (15, 40, 30, 160)]
TABLES += [(44, 120, 27, 118), (40, 1000, 20, 1000), (25, 100, 50, 400), (60, 300, 10, 100)]
LOOKS = [(2, 0.5, 0.5), (2, 0.5, 1.5), (3, 0.3, 0), (1, 0.5, 0.5), (1, 0.7, 1.5), (2, 0.8, 1.7)]


def plans():
    """Rows of (design, the study, the method, its stated and delivered power)."""
    for t, method in product(T_VALUES, METHODS):
        for n, groups in product((12, 40), (1, 2, 4)):
            result = raw_data.cells(t, n, groups, method, RUNS)
            study = Study.from_t(t, n - groups, groups=groups)
            yield "pairs, two groups, factorial", study, method, result
        for n in (12, 30):
            result = raw_data.cluster_means(t, n, method, RUNS)
            yield "cluster means", Study.from_t(t, n - 2), method, result
        for sizes, sds in product([(6, 6), (4, 8), (10, 10), (8, 22)], [(1, 1), (2, 1), (1, 2)]):
            study = Study.from_t(t, sum(sizes) - 3, groups=sizes, test="welch")
            yield "Welch", study, method, raw_data.welch(t, sizes, sds, method, RUNS)
        for n, lost in [(12, 1), (12, 3), (20, 2), (20, 5), (40, 1), (40, 4)]:
            result = raw_data.cells(t, n, 2, method, RUNS // 2, covariates=lost)
            yield "covariates", Study.from_t(t, n - 2 - lost, n, groups=2), method, result
        for n in (12, 30, 50, 100):
            r = t / math.sqrt(t * t + n - 2)
            result = raw_data.correlation(r, n, method, RUNS)
            yield "correlation", Study.from_correlation(r, n), method, result
    for (a, n_1, c, n_2), method in product(TABLES, METHODS):
        result = raw_data.counts(a, n_1, c, n_2, method, RUNS)
        yield "2×2 counts", Study.from_counts(a, n_1 - a, c, n_2 - c), method, result


def errors():
    """Rows of (design, whether the result warns of its accuracy, the error)."""
    for design, study, method, (stated, delivered) in plans():
        warned = any("can be off" in line for line in rw.plan(study, method=method).warnings)
        yield design, warned, delivered - stated
    for d, tau, count, of_r in product((0.2, 0.4, 0.8), (0.05, 0.2), (3, 5, 10, 30), (False, True)):
        if found := raw_data.sites(d / (1 + of_r), tau / (1 + of_r), count, of_r, RUNS):
            yield "several sites", "can be off" in found[0].text, found[1] - found[0].power
    for (a, n_1, c, n_2), effect in product(TABLES, (1.3, 2, 4)):
        plan = rw.plan(Study.from_counts(a, n_1 - a, c, n_2 - c), effect=effect)
        delivered = test_counts.pearson(plan, test_counts.named_rates(plan))
        yield "2×2 counts, for an effect", "can be off" in plan.text, delivered - plan.power
    for t_o, n_o, (c, f, t_i) in product(T_VALUES, (12, 20, 40, 100, 200), LOOKS):
        n, n_i = 2 * int(c * n_o / 2), 2 * max(int(f * c * n_o / 2), 2)
        decision = rw.monitor(Study.from_t(t_o, n_o - 2), Study.from_t(t_i, n_i - 2), n)
        for name in ("CPi", "IPPi", "PPi"):
            stated, delivered = raw_data.interim(t_o, n_o, t_i, n_i, n, name, RUNS)
            yield "interim power", "can be off" in decision.text, delivered - stated


def table():
    found = {}
    for design, warned, error in errors():
        found.setdefault(design, ([], []))[warned].append(100 * error)
    print("| Design | Without a warning | With one |\n|---|---|---|")
    for design, parts in found.items():
        ranges = [f"{min(part):+.1f} to {max(part):+.1f}" if part else "" for part in parts]
        print(f"| {design} | {' | '.join(ranges)} |")
