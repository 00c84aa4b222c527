"""A report as a Word file. This needs the extra “word”."""

import io
import re
import sys
from typing import Any

from ..figures.svg import svg
from .blocks import Bullets, Code, Heading, Paragraph, Picture, Report, Table, in_apa_style

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def word(report: Report) -> bytes:
    """The content of a .docx file, or an ImportError that says what to install."""
    try:
        import docx
        import resvg_py
        from docx.shared import Inches, Pt
    except ImportError as error:
        if sys.platform == "emscripten":
            raise ImportError(
                "Python in a browser cannot write Word files. Save as HTML, which Word opens."
            ) from error
        raise ImportError(
            "A Word report needs the extra “word”: run pip install python-docx resvg-py. "
            "A report in HTML or Markdown needs nothing more."
        ) from error

    document = docx.Document()
    document.core_properties.title = report.title
    document.core_properties.author = document.core_properties.comments = ""
    document.styles["Normal"].font.size = Pt(10)
    document.add_heading(report.title, level=1)
    for block in (Paragraph(report.summary), *report.blocks):
        match block:
            case Heading(text):
                document.add_heading(_text(text), level=2)
            case Paragraph(text):
                _write(document.add_paragraph(), text)
            case Bullets(items):
                for item in items:
                    _write(document.add_paragraph(style="List Bullet"), item)
            case Table(header, rows):
                table = document.add_table(0, len(header), style="Light List Accent 1")
                for row in (header, *rows):
                    for cell, text in zip(table.add_row().cells, row, strict=True):
                        _write(cell.paragraphs[0], text)
            case Picture(figure, caption):
                png = bytes(resvg_py.svg_to_bytes(svg_string=svg(figure), zoom=3))
                document.add_picture(io.BytesIO(png), width=Inches(5.5))
                document.add_paragraph(_text(caption), style="Caption")
            case Code(source):
                font = document.add_paragraph().add_run(_text(source)).font
                font.name, font.size = "Courier New", Pt(9)
    document.save(file := io.BytesIO())
    return file.getvalue()


def _write(paragraph: Any, text: str) -> None:
    for at, part in enumerate(in_apa_style(_text(text))):
        paragraph.add_run(part).italic = True if at % 2 else None


def _text(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)
