"""The power that a plan delivers: simulated raw data, analysed by the real test.

Each function returns (stated, delivered). For CP the truth is the original's estimate. For PP it
is drawn from the original's posterior under the usual flat priors.
"""

import math

import numpy as np
from scipy import stats

import repwidgets as rw
from repwidgets import Study


def _noncentralities(rng, t, df, method, runs):
    if method == "CP":
        return np.full(runs, t)
    return t * np.sqrt(rng.chisquare(df, runs) / df) + rng.normal(size=runs)


def _share(p):
    return float((p < 0.025).mean())


def cells(t, n_o, groups, method, runs, covariates=0, allocation=None):
    """A contrast in a linear model: pairs (one group), two groups or a factorial design."""
    rng = np.random.default_rng(1)
    sizes = groups if isinstance(groups, tuple) else (n_o // groups,) * groups
    df = n_o - len(sizes) - covariates
    plan = rw.plan(Study.from_t(t, df, n_o, groups=groups), method=method, groups=allocation)
    _, _, variance = _contrast(rng, sizes, covariates, np.zeros(runs))
    effect = _noncentralities(rng, t, df, method, runs) * np.sqrt(variance)
    t_r, df_r, _ = _contrast(rng, plan.per_group or (plan.n,), covariates, effect)
    return plan.power, _share(stats.t.sf(t_r, df_r))


def _contrast(rng, sizes, covariates, effect):
    """Fit the model to fresh data; give the contrast's t, its df and its variance over σ²."""
    runs, k = len(effect), len(sizes)
    cell = np.repeat(np.arange(k), sizes)
    signs = np.where(np.arange(k) % 2, -1.0, 1.0)
    y = effect[:, None] * signs[cell] / k + rng.normal(size=(runs, len(cell)))
    x = np.eye(k)[cell][None]
    if covariates:
        extra = rng.normal(size=(runs, len(cell), covariates))
        x = np.concatenate([np.broadcast_to(x, (runs, len(cell), k)), extra], axis=2)
    weights = np.append(signs, np.zeros(covariates))
    inverse = np.linalg.inv(x.swapaxes(1, 2) @ x)
    beta = inverse @ (x.swapaxes(1, 2) @ y[..., None])
    df = len(cell) - k - covariates
    residual = np.square(y - (x @ beta)[..., 0]).sum(axis=1) / df
    variance = inverse @ weights @ weights
    return beta[..., 0] @ weights / np.sqrt(residual * variance), df, variance


def welch(t, sizes, sds, method, runs):
    """For PP, originals with this t are drawn too. Each is planned for by its own df."""
    rng = np.random.default_rng(2)
    sizes, sds = np.array(sizes), np.array(sds)
    true_parts = sds**2 / sizes
    parts, gap = np.tile(true_parts, (runs, 1)), np.zeros(runs)
    if method == "PP":
        parts = parts * rng.chisquare(sizes - 1, (runs, 2)) / (sizes - 1)
        gap = math.sqrt(true_parts.sum()) * rng.normal(size=runs)
    gap += t * np.sqrt(parts.sum(axis=1))
    dfs = np.round(2 * parts.sum(axis=1) ** 2 / (parts**2 / (sizes - 1)).sum(axis=1)) / 2
    stated, p = np.empty(runs), np.empty(runs)
    for df in np.unique(dfs):
        plan = rw.plan(Study.from_t(t, df, groups=tuple(sizes), test="welch"), method=method)
        own = dfs == df
        a, b = (rng.normal(0, sds[k], (own.sum(), n)) for k, n in enumerate(plan.per_group))
        a += gap[own, None]
        test = stats.ttest_ind(a, b, axis=1, equal_var=False, alternative="greater")
        stated[own], p[own] = plan.power, test.pvalue
    return stated.mean(), _share(p)


def cluster_means(t, clusters, method, runs, members=5, icc=0.2):
    rng = np.random.default_rng(3)
    plan = rw.plan(Study.from_t(t, clusters - 2, groups=2, unit="clusters"), method=method)
    se = math.sqrt((icc + (1 - icc) / members) * 4 / clusters)
    gap = _noncentralities(rng, t, clusters - 2, method, runs) * se
    shape = 2, runs, plan.per_group[0]
    people = rng.normal(size=(*shape, members)) * math.sqrt(1 - icc)
    a, b = rng.normal(size=shape) * math.sqrt(icc) + people.mean(axis=3)
    p = stats.ttest_ind(a + gap[:, None], b, axis=1, alternative="greater")[1]
    return plan.power, _share(p)


def correlation(r, n_o, method, runs):
    rng = np.random.default_rng(4)
    plan = rw.plan(Study.from_correlation(r, n_o), method=method)
    rho = np.full((runs, 1), r)
    if method == "PP":  # the exact confidence distribution of a correlation
        u, v = (np.sqrt(rng.chisquare(df, (runs, 1))) for df in (n_o - 2, n_o - 1))
        rho = np.sin(np.arctan((r / math.sqrt(1 - r * r) * u + rng.normal(size=(runs, 1))) / v))
    x, noise = rng.normal(size=(2, runs, plan.n))
    y = rho * x + np.sqrt(1 - rho**2) * noise
    seen = (stats.zscore(x, axis=1) * stats.zscore(y, axis=1)).mean(axis=1)
    return plan.power, _share(stats.t.sf(seen * np.sqrt((plan.n - 2) / (1 - seen**2)), plan.n - 2))


def counts(a, n_1, c, n_2, method, runs):
    rng = np.random.default_rng(5)
    plan = rw.plan(Study.from_counts(a, n_1 - a, c, n_2 - c), method=method)
    rates = [np.full(runs, a / n_1), np.full(runs, c / n_2)]
    if method == "PP":
        rates = [rng.beta(x + 0.5, n - x + 0.5, runs) for x, n in ((a, n_1), (c, n_2))]
    m_1, m_2 = plan.per_group
    x_1, x_2 = rng.binomial(m_1, rates[0]), rng.binomial(m_2, rates[1])
    pooled = (x_1 + x_2) / (m_1 + m_2)
    se = np.sqrt(pooled * (1 - pooled) * (1 / m_1 + 1 / m_2)) + 1e-12
    return plan.power, _share(stats.norm.sf((x_1 / m_1 - x_2 / m_2) / se))


def interim(t_o, n_o, t_i, n_i, n, name, runs):
    """Two groups. Interim samples are made to have exactly `t_i`, and weighted by its density."""
    rng = np.random.default_rng(6)
    studies = (Study.from_t(t, size - 2, groups=2) for t, size in ((t_o, n_o), (t_i, n_i)))
    stated = rw.monitor(*studies, n).powers[name]
    first = rng.normal(size=(2, runs, n_i // 2))
    first -= first.mean(axis=2, keepdims=True)
    sd, se = np.sqrt(np.square(first).sum(axis=(0, 2)) / (n_i - 2)), 2 / math.sqrt(n_i)
    seen = t_i * sd * se
    if name == "PPi":
        gap, weights = seen + se * rng.normal(size=runs), np.ones(runs)
    else:
        method = "CP" if name == "CPi" else "PP"
        gap = _noncentralities(rng, t_o, n_o - 2, method, runs) * 2 / math.sqrt(n_o)
        weights = stats.norm.pdf((seen - gap) / se) * sd
    rest = rng.normal(size=(2, runs, (n - n_i) // 2))
    a = np.hstack([first[0] + seen[:, None], rest[0] + gap[:, None]])
    p = stats.ttest_ind(a, np.hstack([first[1], rest[1]]), axis=1, alternative="greater")[1]
    return stated, float(np.average(p < 0.025, weights=weights))


def sites(effect, tau, count, correlations, runs):
    """The t-test on the sites' Cohen's d, or Fisher's z. Gives the plan too."""
    rng = np.random.default_rng(7)
    study = Study.from_correlation(0.3, 80) if correlations else Study.from_t(2.5, 78, groups=2)
    plan = rw.plan(study, effect=effect, tau=tau, sites=count)
    if plan.n is None or plan.n > 3000:
        return None
    found = np.empty((runs, count))
    for site in range(count):
        x, y = rng.standard_normal((2, runs, plan.per_site // (2 - correlations)), np.float32)
        if correlations:
            rho = np.tanh(rng.normal(math.atanh(effect), math.atanh(tau), (runs, 1)))
            y = rho * x + np.sqrt(1 - rho**2) * y
            found[:, site] = np.arctanh((stats.zscore(x, 1) * stats.zscore(y, 1)).mean(axis=1))
        else:
            gap = rng.normal(effect, tau, runs) + (x - y).mean(axis=1)
            found[:, site] = gap / np.sqrt((x.var(axis=1, ddof=1) + y.var(axis=1, ddof=1)) / 2)
    return plan, _share(stats.ttest_1samp(found, 0, axis=1, alternative="greater").pvalue)
