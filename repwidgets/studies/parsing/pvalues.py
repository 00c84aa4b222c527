"""The p-values in a text, and which hypothesis each is for."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import ndtri

from ..design import Sample
from ..numerals import quote
from .quantity import NoResultError, Quantity, Reading, Role, SeveralError, maker
from .text import NUMBER, START, Printed, Text

_OTHER = r"non-? ?inferior|equivalen|heterogen|homogen|normality|for (?:interaction|trend)"
_CORRECTED = r"bonferroni|holm|tukey|fwe|fdr|(?<![a-z])corr(?:ected)?\b|(?<=p)[-_ ]?adj|adjusted p"
_P = re.compile(
    rf"{START}p(?:[- _]?val(?:ue)?s?)?"
    r"(?P<tag> ?\([a-z12 -]{1,30}\)| for (?:[a-z-]+ ?){1,4}"
    r"|[-_ ]?(?:adj\w*|corr\w*|unc\w*|fwe|fdr|bonf\w*|holm|tukey|perm|trend|interaction|het\w*))?"
    rf",? ?(?P<relation>[=:<>]|(?<=value )(?:of|was)|(?<=value, )(?=[\d.]))=?"
    rf" ?(?P<value>{NUMBER})(?P<percent> ?%)?"
)
_AFTER = re.compile(r"[ ,(]*(?:for |in a test (?:of|for) )?[a-z -]{0,30}")
_ONE_SIDED = re.compile(
    r"\b(?:one|1|single|right|left|upper|lower)[- ]{0,2}(?:sided|tail)"
    r"|(?<![a-z])(?<!non-)(?<!non )directional(?! (?:hyp|pred|eff))"
)
_TWO_SIDED = re.compile(r"\b(?:two|2)[- ]{0,2}(?:sided|tail)")
_LEVEL_BEFORE = re.compile(
    r"(?:significance (?:level|threshold|was \w+ (?:at|as))|level of significance|set (?:at|to)"
    r"|(?:threshold|criterion|cut-?off|alpha)(?: level)?"
    r"|considered (?:\w+ )?significant (?:at|if|when)"
    r"|(?:denotes?|indicates?)(?: significance)?)(?: (?:was|of|at|a|an|two-sided))*[ :(]*$"
)
_LEVEL_AFTER = re.compile(
    r"[^.,;]{0,20}? (?:considered|regarded|deemed|taken|accepted|defined|used"
    r"|as the (?:thr|crit|sig))"
)
STARS = re.compile(r"\d\*{1,3}(?![*\d]| ?10)")


@dataclass(frozen=True)
class PValue:
    """`purpose` names another hypothesis than "no effect", a correction, or "level"."""

    label: str
    relation: str
    p: Printed
    sides: int = 2
    purpose: str = ""
    df: float | None = None  # of its t-test, where no statistic has them


def take_p_values(text: Text) -> list[PValue]:
    """Take the p-values out of `text`, each once."""
    found = {}
    sides = sides_in(text.whole)
    for match in text.take(_P):
        if re.fullmatch(r"0\d+", match["value"]):
            raise ValueError(f"{quote(match[0])} lacks its decimal point: write .{match['value']}.")
        p = text.number(match, "value")
        if match["percent"]:
            p = Printed(p.value / 100, p.low / 100, p.high / 100)
        relation = match["relation"] if match["relation"] in ("<", ">") else "="
        purpose = _purpose(text.whole, match)
        found[relation, p.value, purpose] = PValue(match[0], relation, p, sides, purpose)
    return list(found.values())


def sides_in(text: str) -> int:
    return 1 if _ONE_SIDED.search(text) and not _TWO_SIDED.search(text) else 2


def _purpose(whole: str, match: re.Match[str]) -> str:
    if re.fullmatch(r"0?[.,](?:05|0*10?|005)0?", match["value"]) and (
        _LEVEL_BEFORE.search(whole, max(match.start() - 80, 0), match.start())
        or (match["relation"] == "<" and _LEVEL_AFTER.match(whole, match.end()))
    ):
        return "level"
    after = _AFTER.match(whole, match.end())
    before = re.split(r"\d[.,]?\d|;", whole[: match.start()])[-1][-40:]
    around = f"{before}{match[0]}{after[0] if after else ''}"
    if re.search(r"superior", around):
        return ""
    if other := re.search(rf"{_OTHER}|(?<=p)[-_ ]?(?:trend|interaction|het)", around):
        return other[0].strip("-_ ").removeprefix("for ")
    if re.search(r"non-? ?inferior", whole):
        return "noninferior"
    return "corrected" if re.search(_CORRECTED, around) else ""


def p_quantities(
    found: Sequence[PValue], sample: Sample, alone: bool, starred: bool
) -> list[Quantity]:
    """What the p-values say about z. `alone` means that there is no other quantity."""
    own = [each for each in found if not each.purpose]
    if alone and not own:
        own = [each for each in found if each.purpose in ("corrected", "trend", "interaction")]
        if found and all(each.purpose == "level" for each in found):
            raise NoResultError(
                f"{quote(found[0].label)} is a level of significance, or a footnote, and not a "
                "test's own p-value."
            )
        if found and not own:
            raise NoResultError(
                f"{quote(found[0].label)} tests another hypothesis than “no effect”. Give the "
                "estimate and its interval."
            )
    if len(own) > 1 and alone:
        raise SeveralError("p-value", own[0].label, own[1].label)
    if len(own) == 1:
        return [_quantity(own[0], sample)]
    if not own and starred:
        stars = Reading(maker("z", sample, z=1.645), allows=(1.645, math.inf))
        return [Quantity("stars", "the stars", (stars,), Role.CHECK)]
    return []


def _quantity(found: PValue, sample: Sample) -> Quantity:
    p, label, sides = found.p, found.label, found.sides
    if not 0 <= p.value <= 1:
        raise ValueError(f"{quote(label)} is no p-value, which lies between 0 and 1.")

    def z_of(p: float) -> float:
        return abs(float(ndtri(min(max(p, 1e-320), 1) / sides)))

    df = {"df": found.df} if found.df else {}
    make = maker("p", sample, notes=(), p=p.value, sides=sides, bound=found.relation == "<", **df)
    if found.relation == ">":
        question = f"p > {p.value:g} does not say how large the effect is: give the test statistic."
        return Quantity(
            "p", label, (Reading(make, allows=(0, z_of(p.value))),), Role.CHECK, question
        )
    if p.value == 0:
        question = (
            f"{quote(label)} has been rounded: give the test statistic, or p < {2 * p.high:g}."
        )
        reading = Reading(make, allows=(z_of(p.high), math.inf))
        return Quantity("p", label, (reading,), Role.CHECK, question)
    doubts: tuple[str, ...] = ()
    if found.purpose:
        why = (
            "is corrected for other tests"
            if found.purpose == "corrected"
            else "may have several df"
        )
        doubts = (f"The p-value {why}, so it may not show this effect's size.",)
    if found.relation == "<":
        reading = Reading(make, allows=(z_of(p.value), math.inf))
        return Quantity("p", label, (reading,), Role.BOUND, doubts=doubts)
    low, high = sorted((z_of(p.high), z_of(p.low)))
    # Programs print their smallest p-value, such as .001, for anything below it.
    floor = p.value <= 0.001 and math.isclose(p.low, p.value / 2)
    widen = (lambda span, result: (span[0], math.inf)) if floor else None
    return Quantity("p", label, (Reading(make, allows=(low, high), widen=widen),), doubts=doubts)
