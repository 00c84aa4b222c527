"""The words in the columns that qualify a value. All texts here are tidied."""

import re
from functools import lru_cache
from typing import NamedTuple

from .design_words import design_words

YES = {"yes", "y", "true", "t", "1", "1.0", "x"}
NO = {"no", "n", "false", "f", "0", "0.0"}
COMPARISONS = {
    **dict.fromkeys(("=", "==", "eq", "equal", "equals", "exact", "≈", "~"), "="),
    **dict.fromkeys(("<", "<=", "=<", "lt", "le", "less", "less than", "below"), "<"),
    **dict.fromkeys((">", ">=", "gt", "ge", "greater", "greater than", "above", "ns"), ">"),
}
PEOPLE = re.compile(
    r"(?:participant|subject|patient|person|individual|respondent|student|adult|volunteer"
    r"|undergraduate|adolescent|employee|worker)s?|people|children"
)
CLUSTERS = re.compile(
    r"(?:cluster|school|classroom|village|site|team|household|hospital|dyad|couple|group|item"
    r"|animal|firm|observation)s?|classes|families|countries"
)
_SIDES = re.compile(r"(1|one|single|2|two|both|double)(?:\.0)?[-. _]?(?:tail(?:s|ed)?|side[sd]?)?")
_ONE_SIDE = {"greater", "less", "upper", "lower", "left", "right", "directional"}

ASSUMPTIONS = (
    r"levene|shapiro|mauchly|kolmogorov|bartlett|box'?s (?:m|test)|breusch|hosmer|brown[- ]forsythe"
    r"|anderson[- ]darling|jarque|durbin|lilliefors|fligner|folded f|normality|normally distributed"
    r"|(?:homogeneity|equality) of (?:error )?(?:co)?variance|test of sphericity"
)
# Among words that are not known, these may change what a number means. So may any abbreviation.
_TELLING = re.compile(
    r"\b(?:[a-z]{1,3}\d*|[^aeiou ]+)\b|prevalen|proportion|inciden|mean|median|rate|percent|probab"
    r"|ratio|log|exp(?!lor|eri)|partial|square|omega|alpha|kappa|tau|reliab|bayes|poster|cluster"
    r"|wedge|nest|level|cross|change|gain|longit|panel|pair|tail|side|direction|bound|correct"
    r"|transform|rank|standardi|variance|point|glass|cramer|delta|twin|baseline|period|wave"
    r"|omnibus|overall|joint"
)

# In each of these, the first pattern that matches takes its words out of the text.
_UNFIT = {
    "an omnibus test": r"omnibus|kruskal(?: wallis)?|friedman|man[c]?ova|wilks|pillai",
    "no test of an effect against zero": (
        rf"heterogeneity|(?:non ?)?inferiority|equivalence|tost|{ASSUMPTIONS}"
    ),
}
_EFFECTS = {
    "log": (
        r"(?:log|ln) ?(?:(?:odds|hazard|risk|rate) ratio|relative risk|odds|or|hr|rr|irr)"
        r"|logit|log(?: scale)?"
    ),
    "fisher": r"zcor|fisher ?s? z|z ?r",
    "odds ratio": r"odds ratios?|a?or|peto",
    "hazard ratio": r"hazard ratios?|a?hr",
    "risk ratio": r"risk ratios?|relative risk|a?rr",
    "rate ratio": r"(?:incidence )?rate ratios?|irr",
    "dz": r"(?:cohen ?s? )?d ?z",
    "g": r"hedges ?s?(?: g)?|^g$",
    "d": r"(?:cohen ?s? )?d|smdh?|standardi[sz]ed mean differences?",
    "r": r"(?:(?:pearson|spearman) ?s? )?(?:product moment |rank )?(?:correlation|r|rho)|u?cor",
    "difference": (
        r"(?:mean |risk )?diff(?:erences?)?|w?md|rd|s?mc|smc[cr]h?|b|beta|β|slope|coef(?:ficient)?"
    ),
    "ratio": r"(?<!likelihood )(?<!f )(?<!t )ratio|rom",
}
_STATISTICS = {
    "other": (
        r"mann whitney(?: u)?|wilcoxon|(?:signed|log) ?rank|rank sum|fisher ?s? exact|binomial"
        r"|permutation|bootstrap|u|w"
    ),
    "chi2": r"(?:chi|χ|x) ?(?:2|sq(?:uared?)?)|chi|mcnemar|likelihood ratio|lrt|g(?= test)|q",
    "F": r"f(?: ratio)?|(?:rm ?)?anc?ova|analysis of (?:co)?variance",
    "t": r"t(?: ?test| ratio)?|student|welch",
    "z": r"z",
}
_ONE_GROUP = r"within|ws|repeated|cross ?over|pre ?post|(?<!in)dependent|matched|(?<!un)paired"
_TWO_GROUPS = r"between|bs|independent|unpaired|parallel|rct"
_PLAIN_WORDS = re.compile(
    r"\d+(?:x\d+)*|s|x|by|of|for|with|and|the|tests?|statistic|value|score|main|simple|effects?|size"
    r"|interaction|contrast|trend|adjusted|unadjusted|pooled|linear|regression|ols|wald|pearson"
    r"|yates|continuity|correction|count|data|exact|samples?|subjects?|participants?|groups?|pairs?"
    r"|measures?|design|one|two|three|four|six|eight|single|way|cells|arms?|factorial|mixed|models?"
    r"|multilevel|lmm|equal|unequal|variances?|tailed|sided|randomi[sz]ed|experiment(?:al)?|trial"
    r"|focused|planned|correlational|observational|not|non|controlled"
)
_DEGREES = re.compile(
    r"(?<=[a-zχ2])\s?\((\d+(?:\.\d+)?)(?:[,;] ?(\d+(?:\.\d+)?))?(?:, ?n ?= ?\d+)?\)"
)


class Meaning(NamedTuple):
    """What a cell says of the test, the effect and the design; "" or None for what it does not."""

    statistic: str = ""
    effect: str = ""
    groups: int | None = None
    unit: str = ""
    test: str = "student"
    degrees: tuple[float, ...] = ()
    sides: int | None = None
    unfit: str = ""  # why no power can be built on such a test
    understood: bool = True
    harmless: bool = True  # no word that is not understood could change what a number means


def comparison_of(text: str) -> str | None:
    """The "<", "=" or ">" that a cell such as "lt" or "l (<)" stands for."""
    explained = re.fullmatch(r"[a-z ]{1,20}\((\S{1,2})\)", text)
    return COMPARISONS.get(
        explained[1] if explained else text.removeprefix("'").removeprefix("p").strip()
    )


def sides_of(text: str) -> int | None:
    if found := _SIDES.fullmatch(text):
        return 1 if found[1] in ("1", "one", "single") else 2
    return 1 if text in _ONE_SIDE else None


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning:
    """Read a cell such as "hazard ratio", "F(1, 52)" or "paired t-test"."""
    degrees = _DEGREES.search(text)
    rest = words = re.sub(r"[\W_]+", " ", _DEGREES.sub(" ", text)).strip()
    unfit, rest = _take(_UNFIT, rest)
    effect, rest = _take(_EFFECTS, rest)
    statistic, rest = _take(_STATISTICS, rest)
    design = design_words(text)
    negated = bool(re.search(r"\b(?:not|non) ", words))
    one = bool(re.search(rf"\b(?:{_ONE_GROUP})\b", words)) and not negated
    two = bool(re.search(rf"\b(?:{_TWO_GROUPS})\b", words)) and not negated
    groups = design.groups or (None if one == two else 1 if one else 2)
    rest = re.sub(rf"\b(?:{_ONE_GROUP}|{_TWO_GROUPS})\b", " ", rest)
    sides = re.search(r"\b(?:one|two|single|1|2) (?:tailed|sided)", words)
    is_vague = (
        groups is None and (one or two or negated or "mixed" in words) and design.test != "mixed"
    )
    unknown = " ".join(word for word in rest.split() if not _PLAIN_WORDS.fullmatch(word))
    return Meaning(
        statistic,
        effect,
        groups,
        "pairs" if design.unit == "pairs" else "",
        design.test,
        tuple(float(df) for df in degrees.groups() if df) if degrees else (),
        sides_of(sides[0]) if sides else None,
        unfit,
        not (unknown or is_vague),
        not (_TELLING.search(unknown) or is_vague),
    )


def kind_of_column(texts: set[str], is_hinted: bool) -> str:
    """The qualifier that a column with these cells must be, or "".

    Under a header that hints at one, such as "ES metric", a single telling cell is enough.
    """
    if all(map(comparison_of, texts)) and texts - {
        "ns",
        "exact",
        "less",
        "greater",
        "below",
        "above",
    }:
        return "comparison"
    if all(sides_of(text) and re.search("tail|side", text) for text in texts):
        return "tails"
    if len(texts) > 20:
        return ""
    meanings = [meaning_of(text) for text in texts]
    if is_hinted:
        meanings = [each for each in meanings if each.understood and (each.groups or each.effect)]
    if not meanings or not all(meaning.understood for meaning in meanings):
        return ""
    if all(meaning.groups for meaning in meanings):
        return "design"
    if all(meaning.effect for meaning in meanings) and max(map(len, texts)) > 1:
        return "type"
    return ""


def _take(patterns: dict[str, str], text: str) -> tuple[str, str]:
    """The first name whose pattern is in `text`, and the text without its words."""
    for name, pattern in patterns.items():
        rest, count = re.subn(rf"\b(?:{pattern})\b", " ", text)
        if count:
            return name, rest
    return "", text
