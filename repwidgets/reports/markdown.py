"""A report as Markdown."""

import re
from collections.abc import Sequence

from ..figures.svg import data_uri
from .blocks import Block, Bullets, Code, Heading, Paragraph, Picture, Report, Table

_SPECIAL = re.compile(r"[\\`*_\[\]|~$]|<(?! )|&(?! )|^[#>+-]")


def markdown(report: Report, *, pictures: bool = True) -> str:
    """`report`, with its pictures inside the text unless they are left out."""
    blocks = [block for block in report.blocks if pictures or not isinstance(block, Picture)]
    parts = [f"# {_text(report.title)}", _text(report.summary), *map(_block, blocks)]
    return "\n\n".join(parts) + "\n"


def _text(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", " ".join(text.split()))


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(map(_text, cells))} |"


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return f"## {_text(text)}"
        case Paragraph(text):
            return _text(text)
        case Bullets(items):
            return "\n".join(f"- {_text(item)}" for item in items)
        case Table(header, rows):
            return "\n".join([_row(header), "|" + "---|" * len(header), *map(_row, rows)])
        case Picture(figure, caption):
            return f"![{_text(caption)}]({data_uri(figure)})\n\n{_text(caption)}"
        case Code(source):
            return f"```python\n{source}\n```"
