"""A report as plain blocks. Their strings are text: each form escapes them as it must."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._version import __version__
from ..figures.figure import Figure

# Each work under the words by which a report cites it.
_REFERENCES = {
    "Anderson, Kelley & Maxwell, 2017": (
        "Anderson, S. F., Kelley, K., & Maxwell, S. E. (2017). Sample-size planning for more "
        "accurate statistical power. Psychological Science, 28(11), 1547–1562. "
        "doi:10.1177/0956797617723724"
    ),
    "Lakens et al., 2018": (
        "Lakens, D., Scheel, A. M., & Isager, P. M. (2018). Equivalence testing for psychological "
        "research: A tutorial. Advances in Methods and Practices in Psychological Science, 1(2), "
        "259–269. doi:10.1177/2515245918770963"
    ),
    "Lan & DeMets, 1983": (
        "Lan, K. K. G., & DeMets, D. L. (1983). Discrete sequential boundaries for clinical "
        "trials. Biometrika, 70(3), 659–663."
    ),
    "Micheloud & Held, 2022": (
        "Micheloud, C., & Held, L. (2022). Power calculations for replication studies. "
        "Statistical Science, 37(3), 369–379. doi:10.1214/21-STS828"
    ),
    "Simonsohn, 2015": (
        "Simonsohn, U. (2015). Small telescopes: Detectability and the evaluation of replication "
        "results. Psychological Science, 26(5), 559–569. doi:10.1177/0956797614567341"
    ),
}
_ITALIC = re.compile(
    r"((?<![\w'’.-])(?:[dfgnprtzFMN]|dz|SD|SE)(?= [=<>≤≥] |\(\d|-(?:test|value))"
    r"|(?<=\. )[A-Z][A-Za-z ]+, \d+(?=\(\d+\), \d))"  # a symbol, or a journal with its volume
)


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Bullets(NamedTuple):
    items: Sequence[str]


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


class Picture(NamedTuple):
    figure: Figure
    caption: str


class Code(NamedTuple):
    source: str


Block = Heading | Paragraph | Bullets | Table | Picture | Code


class Report(NamedTuple):
    """A `summary` that can be pasted as it is, and the `blocks` behind it."""

    title: str
    summary: str
    blocks: Sequence[Block]


def sections(lists: Mapping[str, Sequence[str]]) -> list[Block]:
    """A heading and its bullets for each of `lists` that is not empty."""
    return [b for title, items in lists.items() if items for b in (Heading(title), Bullets(items))]


def report_of(title: str, summary: str, blocks: Sequence[Block], code: str) -> Report:
    """A report that ends with the works that it cites, and the code that reproduces it."""
    credit = f"Computed with repwidgets {__version__}, which builds on Micheloud & Held, 2022."
    said = repr([summary, credit, *(block for block in blocks if not isinstance(block, Picture))])
    references = [work for citation, work in _REFERENCES.items() if citation in said]
    closing = Heading("Code"), Paragraph(credit), Code(f"import repwidgets as rw\n\n{code}")
    return Report(title, summary, [*blocks, *sections({"References": references}), *closing])


def in_apa_style(text: str) -> list[str]:
    """`text` with true minus signs, in parts of which every second one is italic."""
    return _ITALIC.split(re.sub(r"(?<=[ \[(])-(?=\.?\d)", "−", text))
