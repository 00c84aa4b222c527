"""A report as HTML."""

from collections.abc import Iterable

from markupsafe import Markup

from ..figures.svg import data_uri
from .blocks import Block, Bullets, Code, Heading, Paragraph, Picture, Report, Table, in_apa_style

_PAGE = Markup("""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 15px/1.4 system-ui, sans-serif; color: #222; max-width: 46em; margin: 2em auto; padding: 0 1em; }}
h2 {{ font-size: 1.15em; margin: 1em 0 0.2em; }}
p, ul {{ margin: 0.4em 0; }}
@media print {{ body {{ font-size: 10pt; margin: 0 auto; }} img {{ max-width: 75%; }} }}
figure {{ margin: 1em 0; }}
figcaption {{ font-size: 0.9em; color: #555; }}
img {{ max-width: 100%; }}
table {{ border-collapse: collapse; font-size: 0.9em; }}
th, td {{ text-align: left; padding: 0.1em 0.8em 0.1em 0; border-bottom: 1px solid #ccc; }}
pre {{ background: #f4f4f4; padding: 0.8em; white-space: pre-wrap; font-size: 0.85em; }}
</style>
</head>
<body>
<main>
<h1>{title}</h1>
{body}
</main>
</body>
</html>
""")  # noqa: E501


def page(report: Report) -> str:
    """`report` as a page that needs no other file."""
    return _PAGE.format(
        title=report.title, body=fragment([Paragraph(report.summary), *report.blocks])
    )


def fragment(blocks: Iterable[Block]) -> Markup:
    """`blocks`, to go inside a page."""
    return Markup("\n").join(map(_block, blocks))


def _each(template: str, texts: Iterable[str]) -> Markup:
    return Markup("").join(Markup(template).format(styled_text(text)) for text in texts)


def styled_text(text: str) -> Markup:
    """`text`, with its statistical symbols in italics."""
    parts = enumerate(in_apa_style(text))
    return Markup("").join(Markup("<i>{}</i>").format(p) if at % 2 else p for at, p in parts)


def _block(block: Block) -> Markup:
    match block:
        case Heading(text):
            return Markup("<h2>{}</h2>").format(text)
        case Paragraph(text):
            return _each("<p>{}</p>", [text])
        case Bullets(items):
            return Markup("<ul>{}</ul>").format(_each("<li>{}</li>", items))
        case Table(header, rows):
            lines = [_each("<th>{}</th>", header), *(_each("<td>{}</td>", row) for row in rows)]
            return Markup("<table><tr>{}</tr></table>").format(Markup("</tr><tr>").join(lines))
        case Picture(figure, caption):
            html = Markup('<figure><img src="{}" alt="{}"><figcaption>{}</figcaption></figure>')
            return html.format(data_uri(figure), figure.description, caption)
        case Code(source):
            return Markup("<pre>{}</pre>").format(source)
