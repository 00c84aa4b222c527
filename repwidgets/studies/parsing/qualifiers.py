"""What a row says about its result apart from the numbers: the sample, the test and the effect."""

import re
from dataclasses import dataclass, field

from ..checks import FISHER_OFFSET, Groups
from ..design import PARTICIPANTS, Sample
from ..numerals import quote
from . import vocabulary
from .cells import CellError, Cells, RefusalError
from .headings import QUALIFIERS
from .quantity import OmnibusError

_QUALIFYING = {*QUALIFIERS, "groups", "value", "n1", "each"}


@dataclass
class Qualifiers:
    """The defaults stand for what the row does not say."""

    n: int | None = None
    groups: Groups | None = None
    unit: str = PARTICIPANTS
    test: str = "student"
    statistic: str = ""  # "t", "F", "chi2", "z" or "other"
    effect: str = ""
    degrees: tuple[float, ...] = ()  # from a label such as "F(1, 52)"
    sides: int = 2
    unknown: dict[str, str] = field(default_factory=dict)  # what is not understood, by kind

    @property
    def sample(self) -> Sample:
        return Sample(self.n, self.groups, self.unit)


def read_qualifiers(cells: Cells) -> Qualifiers:
    """Everything that qualifies the result in `cells`, or a CellError."""
    said = Qualifiers(cells.size("n") if "n" in cells else None)
    if "one" in cells.stems.get("p", ""):
        said.sides = 1
    if _QUALIFYING.isdisjoint(cells.given):
        return said
    if "groups" in cells:
        said.groups = cells.size("groups", least=1)
    if is_label(cells):
        _describe(cells, "result", said)
    for kind in ("test", "type", "design"):
        if kind in cells:
            _describe(cells, kind, said)
    if "paired" in cells:
        _pairing(cells, said)
    if "unit" in cells:
        _unit(cells, said)
    _sides(cells, said)
    _group_sizes(cells, said)
    return said


def is_label(cells: Cells) -> bool:
    """Whether a "statistic" column names the statistic, whose value has a column of its own."""
    if "value" not in cells or "result" not in cells:
        return False
    text = cells.words("result")
    return not re.search("[=<>]", text) and bool(re.match(r"[^\W\d]", text))


def comparison(cells: Cells, kind: str) -> str:
    """The "<", "=" or ">" in a column of its own."""
    if kind not in cells:
        return "="
    found = vocabulary.comparison_of(cells.words(kind))
    if found is None:
        raise CellError(kind, f"{quote(cells.text(kind))} is not understood: write <, = or >.")
    return found


def degrees_of_freedom(cells: Cells, said: Qualifiers) -> tuple[float | None, float | None]:
    """The first of a pair of degrees of freedom; and the second, or the only one."""
    first = cells.number("df1") if "df1" in cells else None
    if "df2" in cells:
        if first is None and "df" in cells and cells.number("df") != cells.number("df2"):
            first = cells.number("df")
        return first, cells.number("df2")
    if "df" in cells:
        pair = re.fullmatch(r"[(\[]?(\d+)(, |; ?|/|,)(\d+(?:[.,]\d+)?)[)\]]?", cells.words("df"))
        if pair and (pair[2] != "," or said.statistic == "F" or "fvalue" in cells):
            return float(pair[1]), cells.read("df", pair[3])
        return first, cells.number("df")
    if len(said.degrees) == 2:
        return said.degrees[0], said.degrees[1]
    return first, said.degrees[0] if said.degrees else None


def refuse_omnibus(cells: Cells, said: Qualifiers) -> None:
    """Raise if the degrees of freedom show a test of several effects at once."""
    first, second = degrees_of_freedom(cells, said)
    if said.statistic == "chi2" or "chi2" in cells:
        first = first or second
    elif second is None and (
        said.statistic == "t" or cells.first("student", "t") or _has_text(cells)
    ):
        return
    if first is not None and first != 1:
        column = cells.first("df1", "df", "test", "type", "result")
        raise RefusalError(column, OmnibusError(f"it has {first:g} degrees of freedom"))


def _has_text(cells: Cells) -> bool:
    return "result" in cells and "(" in cells.words("result")


def _describe(cells: Cells, kind: str, said: Qualifiers) -> None:
    meaning = vocabulary.meaning_of(cells.words(kind))
    if meaning.unfit:
        raise RefusalError(kind, f"{quote(cells.text(kind))} is {meaning.unfit}.")
    if meaning.harmless and not meaning.understood:
        cells.remarks.notes.append(
            f"{cells.headers[kind]}: {quote(cells.text(kind))} was passed over."
        )
    elif not meaning.understood:
        examples = "“paired” or “between”" if kind == "design" else "“t”, “d” or “odds ratio”"
        _unknown(cells, kind, said, examples)
        return
    said.statistic = said.statistic or meaning.statistic
    if meaning.effect and (kind == "type" or not said.effect):
        said.effect = meaning.effect
    said.degrees = said.degrees or meaning.degrees
    said.sides = meaning.sides or said.sides
    said.unit = meaning.unit or said.unit
    if meaning.test != "student":
        said.test = meaning.test
    _set_groups(kind, said, 1 if meaning.effect == "dz" else meaning.groups)


def _unknown(cells: Cells, kind: str, said: Qualifiers, examples: str) -> None:
    said.unknown[kind] = (
        f"{quote(cells.text(kind))} is not understood. Write it like {examples}, or leave the "
        "column out if it does not bear on the result."
    )


def _set_groups(kind: str, said: Qualifiers, groups: int | None) -> None:
    if groups and said.groups and (groups == 1) != (said.groups == 1):
        raise RefusalError(
            kind, "the row says both that there is one group and that there are more."
        )
    said.groups = said.groups or groups


def _pairing(cells: Cells, said: Qualifiers) -> None:
    word = cells.words("paired")
    if word in vocabulary.YES:
        _set_groups("paired", said, 1)
        said.unit = "pairs"
    elif word not in vocabulary.NO:
        _describe(cells, "paired", said)
        if said.groups is None:
            _unknown(cells, "paired", said, "“yes” or “no”")


def _unit(cells: Cells, said: Qualifiers) -> None:
    word = cells.words("unit")
    if word in ("pair", "pairs"):
        _set_groups("unit", said, 1)
        said.unit = "pairs"
    elif word in ("event", "events", "deaths") or vocabulary.CLUSTERS.fullmatch(word):
        said.unit = "events" if word in ("event", "deaths") else word
        cells.remarks.notes.append(f"The sample sizes count {word}, not participants.")
    elif not vocabulary.PEOPLE.fullmatch(word):
        _unknown(cells, "unit", said, "“participants”, “pairs”, “clusters” or “events”")


def _sides(cells: Cells, said: Qualifiers) -> None:
    if "tails" in cells:
        sides = vocabulary.sides_of(cells.words("tails"))
        said.sides = sides or 2
        if sides is None:
            _unknown(cells, "tails", said, "1 or 2")
    for kind, if_yes, if_no in (("onetailed", 1, 2), ("twotailed", 2, 1)):
        if kind in cells:
            word = cells.words(kind)
            said.sides = if_yes if word in vocabulary.YES else if_no
            if word not in vocabulary.YES | vocabulary.NO:
                _unknown(cells, kind, said, "“yes” or “no”")


def _group_sizes(cells: Cells, said: Qualifiers) -> None:
    if "n1" in cells and "n2" in cells:
        kind, sizes = "n1", [cells.size("n1", least=1), cells.size("n2", least=1)]
    elif "each" in cells:
        count = said.groups if isinstance(said.groups, int) else 2
        kind, sizes = "each", [cells.size("each", least=1)] * min(count, 101)
    elif "n1" in cells and said.groups == 1:
        kind, sizes = "n1", [cells.size("n1")]
    else:
        return
    if said.groups == 1:
        if len(set(sizes)) > 1:
            raise RefusalError(kind, "the design has one group, but there are two different sizes.")
        said.n = said.n or sizes[0]
    elif said.n not in (None, sum(sizes)) or said.groups not in (None, len(sizes)):
        cells.remarks.doubt(
            f"{len(sizes)} groups with {sum(sizes)} in all do not fit the row's n or design, "
            "so their sizes were left out."
        )
    elif said.unit != "events":
        if sum(sizes) <= FISHER_OFFSET:
            raise CellError(kind, f"{sum(sizes)} in all are too few: n must be at least 4.")
        said.n, said.groups = sum(sizes), tuple(sizes)
