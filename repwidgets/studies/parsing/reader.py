"""The results in a pasted text: in a program's tables, in one sentence or in several."""

import re
from collections import Counter
from dataclasses import replace

from scipy.special import stdtr

from ..design import Sample
from ..forms import Reported
from ..numerals import quote
from .output import read_output
from .quantity import NoResultError, OmnibusError, SeveralError
from .sentences import read_sentence
from .software import as_in_a_paper

LONGEST_TEXT = 20_000
_LONGEST_SENTENCE = 2000
_MOST_NAMED = 12
_PLAIN_TEST = re.compile(
    r"(?P<name>t\(|F\(1, ?)(?P<df>[1-9]\d{0,6})\) ?= ?(?P<value>-?\d{1,3}\.\d{1,8})"
    r"(?:, p ?(?P<relation>[=<]) ?0?(?P<p>\.\d{1,8}))?"
)
_CHOICE = re.compile(r"\nUse: ([^\n]*)\s*$")
# Where a text is cut into its results, as long as a piece has several: the later, the finer.
_CUTS = [
    re.compile(pattern)
    for pattern in (
        r"(?<!\bvs)(?<!\b[Ff]ig)(?<!\bal)(?<![A-Z])\.\s+(?=[A-Z])|\n\s*\n",
        r"(?<=[\d)\]]),?\s+(?:and|but|whereas|while|although)\s+(?![-\d.(])",
        r"(?<=[\d)\]])[;\n]\s*(?![^()]{0,200}\))(?![Pp]\b)",
        r"(?<=[\d)\]])[;,]\s+(?=[^=<>]{0,80}(?:\b[tFr]|χ.)\s?\(\d)",
    )
]


def read(text: str, given: Sample, mark: str | None = None) -> Reported:
    """The one result in `text`, or the one whose label a last line "Use: …" gives.

    `mark` is the decimal mark of the table that holds the text.
    """
    found = read_all(text, given, mark)
    if len(found) == 1:
        return found[0]
    for each in found:
        if each.label == choice_in(text):
            return each
    named = ", ".join(quote(each.label) for each in found[:_MOST_NAMED])
    raise ValueError(
        f"{quote(text)} holds more than one result: {named}{', …' * (len(found) > _MOST_NAMED)}. "
        "Keep only the one to replicate, or choose it from Study.parse_all."
    )


def choice_in(text: str) -> str:
    found = _CHOICE.search(text)
    return found[1].strip() if found else ""


def with_choice(text: str, label: str) -> str:
    """`text`, for which `read` gives the result with this `label`."""
    return f"{_CHOICE.sub('', text).rstrip(chr(10))}\nUse: {label}"


def read_all(text: str, given: Sample, mark: str | None = None) -> list[Reported]:
    """Every result in `text`, with labels that differ, or a ValueError if it has none."""
    if not isinstance(text, str):
        raise ValueError(f"The result must be text such as 't(38) = 2.5', but got {text!r:.80}.")
    if plain := _plain_test(text, given):
        return [plain]
    try:
        if len(text) > LONGEST_TEXT:
            raise ValueError(f"it is longer than the limit of {LONGEST_TEXT:,} characters.")
        pasted = _CHOICE.sub("", text)
        found = read_output(pasted, given) or _in_sentences(as_in_a_paper(pasted), given, mark)
    except ValueError as error:
        raise ValueError(f"Cannot read {quote(text)}: {error}") from None
    except ArithmeticError:
        raise ValueError(f"Cannot read {quote(text)}: a number in it is out of range.") from None
    seen: Counter[str] = Counter()
    for at, each in enumerate(found):
        label = quote(each.label).strip("“”")
        seen[label] += 1
        found[at] = replace(each, label=label if seen[label] == 1 else f"{label} ({seen[label]})")
    return found


def _in_sentences(text: str, given: Sample, mark: str | None, depth: int = 0) -> list[Reported]:
    """The result of the whole text or else those of its pieces, without the omnibus tests."""
    try:
        if len(text) <= _LONGEST_SENTENCE:
            return [replace(read_sentence(text, given, mark), label=text.strip())]
        problem = ValueError(f"it has more than {_LONGEST_SENTENCE:,} characters on one result.")
    except (SeveralError, OmnibusError) as error:
        problem = error
    if depth == len(_CUTS):
        raise problem
    found, pieces = [], _CUTS[depth].split(text)
    if len(pieces) == 1:
        return _in_sentences(text, given, mark, depth + 1)
    for piece in pieces:
        try:
            found += _in_sentences(piece, given, mark, depth + 1)
        except (NoResultError, OmnibusError):
            continue
        except ValueError:
            raise problem from None
    # What is left beside an omnibus test may be only that test's p-value or effect size.
    if isinstance(problem, OmnibusError):
        found = [
            each for each in found if each.form in ("t", "ci") or re.search(r"\(1[,)]", each.label)
        ]
    if not found:
        raise problem
    return found


def _plain_test(text: str, given: Sample) -> Reported | None:
    """A t or F with at most a p-value that agrees: a short cut, as tables hold thousands."""
    match = _PLAIN_TEST.fullmatch(text)
    if match is None:
        return None
    form, value, df = match["name"][0].lower(), float(match["value"]), float(match["df"])
    if form == "f" and value < 0:
        return None
    if match["p"]:
        own, p = 2 * stdtr(df, -(abs(value) if form == "t" else value**0.5)), float(match["p"])
        rounding = 0.05 * p + 5 * 10.0 ** -len(match["p"])
        if own > p + rounding or (match["relation"] == "=" and own < p - rounding):
            return None
    return Reported(form, {form: value, "df": df}, given, label=text)
