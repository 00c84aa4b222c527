"""HTML for readouts. Every string is escaped unless it is already `Markup`."""

import base64
from collections.abc import Iterable, Sequence
from typing import Any

from markupsafe import Markup

from ..figures.numbers import percent
from ..figures.pens import Pen
from ..planning.wording.curves import Answer
from ..reports.html import styled_text
from .state.calculation import Calculation

_SIGNS = {"Stop": "■", "Continue": "▶", "Success": "★"}


def join(*parts: str) -> Markup:
    return Markup("").join(parts)


def paragraph(text: str, kind: str = "plain") -> Markup:
    """A paragraph, or nothing. `kind` is "headline", "answer", "small", "good" or "warning"."""
    return Markup('<p class="rw-{}">{}</p>').format(kind, text) if text else Markup()


def paragraphs(texts: Iterable[str], kind: str = "plain") -> Markup:
    return join(*(paragraph(text, kind) for text in texts))


def error(problem: str) -> Markup:
    """A message that screen readers announce, or nothing."""
    return (
        Markup('<p class="rw-error" role="alert">{}</p>').format(problem) if problem else Markup()
    )


def words(text: str) -> Markup:
    """A table cell that is aligned left and may wrap."""
    return Markup('<span class="rw-words">{}</span>').format(text)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], lead: Iterable[int] = ()) -> Markup:
    """A table that scrolls sideways if it must, with the rows numbered in `lead` emphasised."""
    emphasised = set(lead)
    lines = [Markup("<tr>{}</tr>").format(_cells("th", header))]
    for at, row in enumerate(rows):
        template = '<tr class="rw-lead">{}</tr>' if at in emphasised else "<tr>{}</tr>"
        lines.append(Markup(template).format(_cells("td", row)))
    return Markup('<div class="rw-scroll" tabindex="0"><table>{}</table></div>').format(
        join(*lines)
    )


def _cells(tag: str, cells: Sequence[str]) -> Markup:
    start, end = Markup(f"<{tag}>"), Markup(f"</{tag}>")
    return start + (end + start).join(cells) + end if cells else Markup()


def swatch(pen: Pen) -> Markup:
    return Markup(
        '<svg class="rw-swatch" width="26" height="8" aria-hidden="true"><path d="M0 4H26" '
        'stroke="{0.colour}" stroke-width="{0.width}" stroke-dasharray="{0.dashes}"/></svg>'
    ).format(pen)


def bar(share: float, colour: str) -> Markup:
    """A percentage on a bar of that length."""
    style = f"--share:{100 * share:.0f}%;--fill:{colour}55"
    return Markup('<span class="rw-bar" style="{}">{}</span>').format(style, percent(share))


def bold(text: str, colour: str = "inherit") -> Markup:
    return Markup('<b style="color:{}">{}</b>').format(colour, text)


def download(label: str, filename: str, content: bytes, mime: str) -> Markup:
    """A button that saves `content` from the browser, so it works on any server."""
    link = Markup('<a class="jupyter-button" download="{}" href="data:{};base64,{}">{}</a>')
    return link.format(filename, mime, base64.b64encode(content).decode(), label)


def pick_button(label: str, value: int) -> Markup:
    """A link that sends `value` to the `Browser` of its view."""
    link = Markup('<button class="rw-link" title="{0}" data-rw-pick="{1}">{0}</button>')
    return link.format(label, value)


def scrolling(html: Markup) -> Markup:
    """A report's table, whose cells wrap, on a screen."""
    return (
        Markup('<div class="rw-scroll rw-wrapping" tabindex="0">{}</div>').format(html)
        if html
        else Markup()
    )


def answer(said: Answer, warnings: Iterable[str] = ()) -> Markup:
    """A headline, with any verdict as a sign that differs from the others in shape too."""
    headline = said.headline
    if said.verdict:
        badge = Markup('<b class="rw-verdict rw-{}">{} {}</b> ')
        headline = badge.format(said.verdict.lower(), _SIGNS[said.verdict], said.verdict) + headline
    lines = paragraph(" ".join(said.lines), "under")
    return paragraph(headline, "headline") + lines + paragraphs(warnings, "warning")


def unseen(html: str) -> Markup:
    """What only screen readers and static copies need, as the screen shows it otherwise."""
    return Markup('<div class="rw-unseen">{}</div>').format(html)


def copy_button(paragraph: str) -> Markup:
    """A button that copies `paragraph`, with its italics."""
    return Markup(
        '<button class="jupyter-button rw-primary" data-rw-copy="{}" data-rw-html="{}">'
        "Copy the paragraph</button>"
    ).format(paragraph, str(styled_text(paragraph)))


def why_not(calculation: Calculation[Any]) -> Markup:
    """Why a calculation has no result: an error, or only what to do next."""
    return paragraph(calculation.error) if calculation.waiting else error(calculation.error)
