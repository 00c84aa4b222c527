"""Estimates in a text, with their intervals or standard errors."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ...core.pvalues import critical
from ...core.tdist import one_t_to_z, z_to_t
from ..design import Sample
from ..forms import Reported
from ..numerals import quote
from ..result import Result
from .quantity import ConflictError, Quantity, Range, Reading, Role, fewest_df, maker, or_students
from .text import NUMBER, START, TAKEN, Printed, Text

# A name's kind. The one nearest to the number counts, but a vague name yields to any other.
_NAMES = {
    "other": r"eta|η\S*|r\^?2|i\^?2|iqr|range|interquartile",
    "index": r"efficacy|relative (?:risk )?reduction|auc|sensitivity|specificity|nnt|icc|kappa",
    "hazard ratio": r"hazards? ratios?|(?:a|adj|s|cs)?hrs?",
    "odds ratio": r"odds[- ]ratios?|(?:a|adj|m|c)or|(?:(?<=pooled )|(?<=adjusted ))or"
    r"|or(?= ?(?:[=:,)\]]|$|(?:of|was|estimate) ?$|for\b))",
    "rate ratio": r"rate ratios?|a?irr",
    "risk ratio": r"risk ratios?|relative risks?|a?rr|prevalence ratios?|a?pr",
    "ratio": r"ratios?|gmr|smr|sir|fold",
    "difference": r"differences?|diff|[sw]?md|m_?diff|a?rd|arr(?=eduction)|b|β|beta|coef\w*|slope"
    r"|[dg](?:_?z)?|ate|att|itt|elasticity|percentage points?",
    "mean": r"m[12]?|mdn|means?|medians?|average",
    "vague": r"effect|estimated?|change|reduc\w+|increase\w*|decrease\w*|higher|lower|gain",
}
_NAME = re.compile(
    START + "(?:" + "|".join(f"({pattern})" for pattern in _NAMES.values()) + r")(?![a-z])"
)
_RATIOS = ("hazard ratio", "odds ratio", "rate ratio", "risk ratio", "ratio")
_UNIT = r"(?: ?%| [a-z][a-z/%. ]{0,24}?)??"
_UP_TO = r"(?:to|and|[,;~]|(?<!to )(?<!and )-|(?<= )(?=[\d.]))"
_LIMITS = rf"(?P<lower>{NUMBER}){_UNIT} ?{_UP_TO} ?(?P<upper>{NUMBER})"
_VALUE = rf"(?<![\w.,])(?P<value>{NUMBER})"
_INTERVAL = re.compile(
    r"(?:(?<![\d.])(?P<level>\d\d(?:\.\d+)?) ?%[- ]?(?:ci|interval|hdi|hpd)|(?<![a-z])ci)"
    rf"(?: of| was| from)?[ =:,(\[]{{0,6}}{_LIMITS}"
)
_BARE_INTERVAL = re.compile(
    rf"{_VALUE}%?(?: ?[(\[] ?|, (?=[\d.]+(?:-| to )))" + _LIMITS + r"(?=%? ?(?:[)\];,]|\.?$))"
)
_SE = re.compile(
    rf"{START}(?:s\.? ?e\.?[mb]?|(?:standard|std\.?) ?err(?:or)?\.?)"
    rf"(?: ?[=:,]| of)? ?(?P<se>{NUMBER})"
)
_BRACKETED = re.compile(rf"{_VALUE}(?P<stars>\**) ?[(\[](?P<se>{NUMBER})[)\]]")
_PLUS_MINUS = re.compile(rf"{_VALUE} ?± ?(?P<se>{NUMBER})(?P<named> ?\(?s\.?e\b)?")
_AFTER_CORRELATION = re.compile(
    rf"{START}(?:r|rho|ρ|r_?s)(?: ?\(\d+\))? ?= ?{NUMBER}"
    rf"(?:[^\d]{{1,3}}[pn] ?[=<>] ?{NUMBER})*[^\d]{{0,4}}$"
)
_PAIR = rf"{NUMBER} ?(?:± ?{NUMBER}|[(\[]{NUMBER}[)\]])"
_TWO_GROUPS = re.compile(
    rf"(?<![\w.,]){_PAIR}[^\d;]{{0,40}}?\b(?:vs|versus|v|and|to|with|against|than)\b[^\d;]{{0,30}}?{_PAIR}"
)
_ANY_NUMBER = re.compile(_VALUE)


@dataclass(frozen=True)
class Estimate:
    """An estimate of a `kind`, with an interval, a standard error or both.

    `spread` says how sure it is that `se` is one: "se", or only "brackets" or "±". In a "column",
    it may be that of the estimate's logarithm.
    """

    kind: str
    label: str
    value: Printed | None
    limits: tuple[Printed, Printed] | None = None
    level: float | None = None
    se: Printed | None = None
    spread: str = "se"


def take_estimates(text: Text, tested: bool) -> list[Estimate]:
    """Take the estimates out of `text`, which may have a test too. One group's are left out."""
    found = []
    for match in text.take(_SE):
        se = Printed.of(match["se"], text.mark)
        found.append(replace(_owner(text, match, _as_fine_as(se)), se=se))
    for match in text.take(_INTERVAL):
        level = float(match["level"]) / 100 if match["level"] else None
        limits = _limits(text, match)
        found.append(replace(_owner(text, match, _within(limits)), limits=limits, level=level))
    bare = list(_BARE_INTERVAL.finditer(text.rest))
    for match in bare:
        estimate = replace(_named(text, match), limits=_limits(text, match))
        if estimate.kind not in ("", "vague") or match[0] == text.whole[:-1]:
            text.remove(*match.span())
            found.append(estimate)
    for pattern, spread in ((_BRACKETED, "brackets"), (_PLUS_MINUS, "±")):
        matches = list(pattern.finditer(text.rest))
        of_groups = [each.span() for each in _TWO_GROUPS.finditer(text.rest)] if matches[1:] else []
        for match in matches:
            if any(start <= match.start() < end for start, end in of_groups):
                continue
            estimate = _named(text, match)
            effect = estimate.kind == "difference" or (
                estimate.kind == "vague" and len(matches) == 1
            )
            if effect or match.groupdict().get("stars"):
                text.remove(*match.span())
                sure = match.groupdict().get("named")
                se = Printed.of(match["se"], text.mark)
                found.append(replace(estimate, se=se, spread="se" if sure else spread))
    found = [each for each in found if each.kind not in ("mean", "other")]
    named = [each for each in found if each.kind not in ("", "vague", "index")]
    are_groups = len(found) == 2 and len({each.value for each in found}) == 2 and tested
    return named or (
        [] if are_groups and not any(each.kind == "index" for each in found) else found
    )


def _limits(text: Text, match: re.Match[str]) -> tuple[Printed, Printed]:
    lower, upper = (Printed.of(match[name], text.mark) for name in ("lower", "upper"))
    between = match.string[match.end("lower") : match.start("upper")]
    if between == " -" and lower.value < -upper.value:  # "-5.2 -1.0" has a minus, not a dash
        upper = Printed(-upper.value, -upper.high, -upper.low)
    return lower, upper


def _owner(text: Text, match: re.Match[str], fits: Callable[[Printed], bool]) -> Estimate:
    """The estimate to which an interval or a standard error belongs.

    It is the nearest number before it that `fits`, or else the only one. Others may be years,
    doses or the names of groups.
    """
    end = match.start()
    if _AFTER_CORRELATION.search(text.whole, max(end - 80, 0), end):
        return Estimate("other", match[0], None)
    numbers = list(_ANY_NUMBER.finditer(text.rest, max(end - 90, 0), end))
    fitting = (each for each in reversed(numbers) if fits(Printed.of(each[0], text.mark)))
    own = next(fitting, numbers[0] if len(numbers) == 1 else None)
    if own is None:
        return Estimate(_kind(text.rest[max(end - 60, 0) : end]), match[0], None)
    estimate = _named(text, own)
    if estimate.kind in ("", "vague"):  # as in "2.1 percentage points (95% CI"
        estimate = replace(estimate, kind=_kind(text.rest[own.end() : end]) or estimate.kind)
    return replace(estimate, label=text.whole[own.start() : match.end()] + _closing(text, match))


def _as_fine_as(se: Printed) -> Callable[[Printed], bool]:
    """An estimate has decimals if its standard error has."""
    return lambda number: number.high - number.low < 0.5 or se.high - se.low > 0.5


def _within(limits: tuple[Printed, Printed]) -> Callable[[Printed], bool]:
    low, high = sorted(limit.value for limit in limits)
    return lambda number: low <= number.value <= high


def _closing(text: Text, match: re.Match[str]) -> str:
    following = text.whole[match.end() : match.end() + 1]
    return following if following in (")", "]") else ""


def _named(text: Text, match: re.Match[str]) -> Estimate:
    start = match.start("value")
    clause = re.split(rf"{TAKEN}|;|\d[.,]\d|\bvs\b|versus", text.rest[max(start - 110, 0) : start])[
        -1
    ]
    return Estimate(_kind(clause), match[0], Printed.of(match["value"], text.mark))


def _kind(clause: str) -> str:
    kinds = [list(_NAMES)[(name.lastindex or 1) - 1] for name in _NAME.finditer(clause)]
    ratios = [kind for kind in kinds if kind in _RATIOS]
    firm = [kind for kind in kinds if kind != "vague"]
    if firm and firm[-1] == "mean" and len(kinds) > 1:  # "difference in means", "mean change"
        firm = [kind for kind in firm if kind != "mean"] or [
            "mean" if "change" in clause else "vague"
        ]
    if ratios and firm and firm[-1] in (*_RATIOS, "other", "index"):
        return next((kind for kind in reversed(ratios) if kind != "ratio"), "ratio")
    return firm[-1] if firm else "vague" if kinds else ""


def estimate_quantity(
    found: Estimate, every: Sequence[Estimate], sample: Sample, df: float | None
) -> Quantity | None:
    """What one of `every` estimate says about z. `df` is that of its t-test, if it is known."""
    if found.kind == "index":
        raise ValueError(
            f"{quote(found.label)} is neither a difference nor a ratio between groups. Give one of "
            "those: an efficacy of 70% is RR = 0.30."
        )
    if found.limits:
        return _interval(found, found.limits, sample, df)
    if found.se is None or (found.kind in _RATIOS and any(other.limits for other in every)):
        return None
    return _with_error(found, found.se, sample, df)


def _with_error(found: Estimate, se: Printed, sample: Sample, df: float | None) -> Quantity:
    if found.value is None:
        raise ValueError(
            f"it is unclear what {quote(found.label)} belongs to. Write the estimate before it, as "
            f"in b = 0.5, SE = {se.value:g}."
        )
    value = found.value.value
    if found.spread == "column":
        return _from_columns(found, (found.value, se), sample, df)
    if found.kind in _RATIOS:
        raise ValueError(
            "the standard error of a ratio can be on two scales: give its interval, as in "
            f"{found.kind} = {value:g}, 95% CI [lower, upper]."
        )
    make = maker("estimate", sample, "estimate", "se", df=df)
    as_error = Reading(make, (found.value, se), widen=or_students)
    if found.spread == "±":
        alone = f"± {se.value:g} was taken as a standard error, not a standard deviation."
        return Quantity("se", found.label, (as_error,), alone=alone)
    if found.spread == "se":
        level = found.kind in ("", "vague") and abs(value) > 10 * se.value
        alone = f"Check that {value:g} is an effect, and not one group's mean." if level else ""
        return Quantity("se", found.label, (as_error,), alone=alone)

    def with_t(estimate: float, t: float) -> Reported:
        return make(estimate, abs(estimate / t) if t else 0)

    as_t = Reading(with_t, (found.value, se), widen=or_students)
    guess = f"{se.value:g} was taken as the standard error. If it is t, write t = {se.value:g}."
    readings = (as_t,) if se.value < 0 else (as_error, as_t) if value and se.value else (as_error,)
    return Quantity("se", found.label, readings, guess=guess)


def _from_columns(
    found: Estimate, numbers: tuple[Printed, Printed], sample: Sample, df: float | None
) -> Quantity:
    """Beside a ratio, programs give the SE of its logarithm or, as Stata does, its own."""
    (value, se), plain = numbers, replace(sample, groups=None)
    of_log = maker("estimate", plain, "estimate", "se")
    as_ratio = Reading(lambda ratio, se: of_log(math.log(ratio), se), numbers, widen=or_students)
    as_stata = Reading(
        lambda ratio, se: of_log(math.log(ratio), se / ratio), numbers, widen=or_students
    )
    if found.kind not in _RATIOS:
        make = maker("estimate", sample, "estimate", "se", df=df)
        readings = Reading(make, numbers, widen=or_students), as_ratio
        return Quantity(
            "se", found.label, readings[: 1 + (found.kind == "vague" and value.low > 0)], guess=""
        )
    if value.value <= 0:
        raise ConflictError(
            f"a ratio is above 0. If {value.value:g} is its logarithm, say “log OR”."
        )
    guess = (
        f"{value.value:g} was taken as the {found.kind} itself, and {se.value:g} as the standard "
        "error of its logarithm. An interval would leave no doubt."
    )
    return Quantity("se", found.label, (as_ratio, as_stata), guess=guess)


def _interval(
    found: Estimate, limits: tuple[Printed, Printed], sample: Sample, df: float | None
) -> Quantity:
    lower, upper = (limit.value for limit in limits)
    doubts: tuple[str, ...] = ()
    if lower > upper and found.value and upper <= found.value.value <= lower:
        limits, lower, upper = (limits[1], limits[0]), upper, lower
        doubts = ("The interval's limits are reversed: check that no minus signs were lost.",)
    value = None if found.value is None else found.value.value
    if value is not None and not lower <= value <= upper:
        if found.kind not in ("", "vague"):
            raise ValueError(f"the estimate {value:g} lies outside {lower:g} to {upper:g}.")
        found, value = replace(found, value=None), None
    level = found.level or 0.95
    notes = () if found.level else ("The interval was taken to be a 95% one.",)

    def reading(ratio: str | bool) -> Reading:
        def make(low: float, high: float) -> Reported:
            inside = None if value is None else min(max(value, low), high)
            values = {"lower": low, "upper": high, "level": level, "ratio": ratio}
            return Reported(
                "ci", values | {"estimate": inside, "df": None if ratio else df}, sample, notes
            )

        return Reading(make, limits, widen=None if ratio else _or_students_interval)

    written = (
        f"{'…' if value is None else f'{value:g}'}, {100 * level:g}% CI [{lower:g}, {upper:g}]"
    )
    question = (
        f"it is unclear if {quote(found.label)} is for a ratio or a difference. Write "
        f"ratio = {written} or difference = {written}."
    )
    scales = _scales(found, limits)
    role = Role.FIRM
    if (
        lower > 0
        and (found.kind == "" or value is None)
        and found.kind not in (*_RATIOS, "difference")
    ):
        role = Role.SUPPORTED if False in scales else Role.FIRM  # or it describes one group
    if len(scales) == 1 and not _is_central(found, limits, scales[0]):
        doubts = ("The estimate is far from its interval's middle, which z is taken from.",)
    elif found.kind == "difference" and lower > 0 and fitting_scales(found, limits) == ["ratio"]:
        doubts = (f"{value:g} sits in its interval as a ratio would. If it is one, say so.",)
    elif not (found.kind or found.level):
        doubts = (
            f"The figures were taken as a {scales[0] or 'difference'} with its 95% interval.",
        )
    kind = found.kind if found.kind in _RATIOS else "interval"
    return Quantity(kind, found.label, tuple(map(reading, scales)), role, question, doubts=doubts)


def _scales(found: Estimate, limits: tuple[Printed, Printed]) -> list[str | bool]:
    """The scales on which the interval can be: a ratio's name, or False for a difference."""
    if found.kind in _RATIOS:
        return [found.kind]
    if found.kind == "difference" or limits[0].value <= 0:
        return [False]
    return fitting_scales(found, limits) or [False, "ratio"]


def fitting_scales(found: Estimate, limits: tuple[Printed, Printed]) -> list[str | bool]:
    """The scales on which the estimate is in the interval's middle, as far as the digits show."""
    if found.value is None:
        return []
    lower, upper = limits
    slack = 0.01 * (upper.value - lower.value)
    middles: dict[str | bool, Range] = {
        False: ((lower.low + upper.low) / 2, (lower.high + upper.high) / 2),
        "ratio": (
            math.sqrt(max(lower.low * upper.low, 0)),
            math.sqrt(abs(lower.high * upper.high)),
        ),
    }
    return [
        scale
        for scale, (least, most) in middles.items()
        if least - slack <= found.value.high and found.value.low <= most + slack
    ]


def _is_central(found: Estimate, limits: tuple[Printed, Printed], ratio: str | bool) -> bool:
    if found.value is None or ("ratio" if ratio else False) in fitting_scales(found, limits):
        return True
    low, own, high = limits[0].value, found.value.value, limits[1].value
    if ratio and low > 0:
        low, own, high = math.log(low), math.log(own), math.log(high)
    return 0.4 * (high - low) < own - low < 0.6 * (high - low)


def _or_students_interval(span: Range, result: Result) -> Range:
    """An interval that was taken as normal may have been Student's, and the reverse."""
    df = fewest_df(result) if result.df is None else result.df
    stretch = float(z_to_t(critical(0.05), df) / critical(0.05))
    if result.df is None:
        others = [one_t_to_z(z * stretch, df) for z in span]
    else:
        others = [float(z_to_t(z, df)) / stretch for z in span]
    return min(span[0], others[0]), max(span[1], others[1])
