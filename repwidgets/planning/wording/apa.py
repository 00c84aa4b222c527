"""A result as a paper prints it, for the paragraphs that users paste."""

import math
from dataclasses import replace
from typing import Any

from ...figures.numbers import p_in_words, without_zero
from ...studies.effects import Effect
from ...studies.forms import PrintedEstimate
from ...studies.study import Study
from . import common

_NUMERALS = {2: "two", 3: "three", 4: "four", 6: "six", 8: "eight"}


def as_given(value: float, decimals: int = 2) -> str:
    """A number with the digits that it was given with, unless it was computed.

    >>> as_given(2.5), as_given(2.345), as_given(0.00042), as_given(2 / 3)
    ('2.50', '2.345', '0.00042', '0.67')
    """
    for places in range(decimals, 13):
        if math.isclose(round(value, places), value, rel_tol=1e-12):
            if places == decimals or abs(value) * 10**places < 1e6:
                return f"{value:.{places}f}"
            break
    return f"{value:.2f}" if abs(value) >= 0.095 else f"{value:.2g}"


def result(study: Study, effect: Effect | None = None, *, interval: bool = False) -> str:
    """A result as it was given, and then `effect` if that is not part of it."""
    estimate = _estimate(study)
    parts = [*_descriptives(study), *_test(study)]
    if estimate:
        parts.insert(0, _quoted(estimate))
    if effect is None or math.isnan(effect.value):
        return ", ".join(parts)
    name, limits = effect.name, (effect.lower, effect.upper)
    if estimate and estimate.name == name and abs(estimate.value - effect.value) < 0.011:
        if interval and estimate.lower is None:
            parts[0] += f", 95% CI [{', '.join(common.effect_value(name, x) for x in limits)}]"
        return ", ".join(parts)
    words = common.effect_in_words(name, effect.value)
    if interval:
        words += f", 95% CI [{', '.join(common.effect_value(name, x) for x in limits)}]"
    if study.bound:
        return f"{', '.join(parts)}, which implies at least {words}"
    if (
        study.reported
        and study.reported.form in ("t", "f", "means", "counts", "contrast")
        and not estimate
    ):
        return ", ".join((*parts, words))
    return f"{', '.join(parts)}, which corresponds to {words}"


def _values(study: Study) -> tuple[str, dict[str, Any]]:
    return (study.reported.form, dict(study.reported.values)) if study.reported else ("z", {})


def _estimate(study: Study) -> PrintedEstimate | None:
    """The estimate that was given, if one was."""
    form, values = _values(study)
    if study.reported and (printed := study.reported.printed):
        name = study.effect.name if form == "ci" and study.effect else printed.name
        return replace(printed, name=name) if "ratio" in name else printed
    if form == "estimate":
        return PrintedEstimate("estimate", values["estimate"], values["se"])
    if form == "ci" and study.effect:
        limits = values["lower"], values["upper"], values.get("level", 0.95)
        return PrintedEstimate(study.effect.name, study.effect.value, None, *limits)
    if form == "cohens_d":
        return PrintedEstimate(study.effect.name if study.effect else "d", values["d"])
    return PrintedEstimate("r", study.r) if study.on_fishers_scale and study.r is not None else None


def _quoted(estimate: PrintedEstimate) -> str:
    name, value = estimate.name, as_given(estimate.value)
    value = without_zero(value) if name == "r" else value
    words = f"{name} = {value}" if len(name) < 3 else f"{common.article(name)} of {value}"
    if estimate.se is not None:
        words += f" (SE = {as_given(estimate.se)})"
    if estimate.lower is not None and estimate.upper is not None:
        limits = f"{as_given(estimate.lower)}, {as_given(estimate.upper)}"
        words += f", {100 * estimate.level:g}% CI [{limits}]"
    return words


def _descriptives(study: Study) -> list[str]:
    form, given = _values(study)
    if form == "counts":
        a, b, c, d = (int(given[cell]) for cell in "abcd")
        return [f"{a:,} of {a + b:,} against {c:,} of {c + d:,}"]
    if form == "means":
        groups = (
            f"M = {as_given(given[f'm{k}'])} (SD = {as_given(given[f'sd{k}'])})" for k in (1, 2)
        )
        return [" against ".join(groups)]
    if form == "contrast":
        pairs = zip(given["means"], given["sds"], strict=True)
        means = ", ".join(f"M = {as_given(mean)} (SD = {as_given(sd)})" for mean, sd in pairs)
        weights = ", ".join(f"{weight:g}" for weight in given["weights"])
        return [f"{means} and, for their contrast with the weights {weights}"]
    return []


def _test(study: Study) -> list[str]:
    """The statistic and its p-value. A statistic that was only inferred from p is left out."""
    assert study.statistic is not None
    (name, value), (form, given) = study.statistic, _values(study)
    if form == "p":
        p = f"p {'<' if study.bound else '='} {as_given(given['p']).removeprefix('0')}"
        return [f"one-sided {p}" if given.get("sides") == 1 else p]
    if form == "ci" or study.on_fishers_scale:
        return [p_in_words(study.p)]
    df = {"t": f"({study.df or 0:g})", "F": f"(1, {study.df or 0:g})", "χ²": "(1)"}.get(name, "")
    digits = as_given(value) if form in ("t", "f", "z", "chi2") else f"{value:.2f}"
    return [f"{name}{df} = {digits}", p_in_words(study.p)]


def original(study: Study) -> str:
    return f"The original study found {result(study, study.effect)}, with {sample(study)}."


def sample(study: Study, *, equal: bool = True) -> str:
    """The sample, by its groups where those are known. Without sizes, they may be `equal`."""
    design, n = study.design, study.n or 0
    if design is None or design.groups == 1 or design.basis == "assumed":
        return common.counted(n, study.unit)
    count = _NUMERALS.get(design.groups, design.groups)
    groups = f"{count} {'groups' if design.groups == 2 or design.weights else 'cells'}"
    if design.sizes and len(set(design.sizes)) > 1:
        return f"{' and '.join(f'{size:,}' for size in design.sizes)} {study.unit} in {groups}"
    if n % design.groups or not (equal or design.sizes):
        return f"{common.counted(n, study.unit)} in {groups}"
    return f"{common.counted(n // design.groups, study.unit)} in each of {groups}"
