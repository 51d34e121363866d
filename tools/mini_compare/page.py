"""One HTML file that needs no network and no script. All text is escaped on its way in."""

import base64
from html import escape

from .tables import Table

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 72em; margin: 2em auto; padding: 0 1em; color: #1b1b1b; }
h2 { margin-top: 1.8em; border-bottom: 1px solid #ccc; }
div { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: 0.6em 0; }
th, td { padding: 0.2em 0.7em; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid #888; }
tbody tr:nth-child(even) { background: #f3f3f3; }
img { max-width: 100%; max-height: 32em; }
summary { cursor: pointer; font-weight: 600; margin: 0.5em 0; }
"""


class Page:
    def __init__(self, title: str) -> None:
        self._parts = [
            '<!DOCTYPE html><html lang="en"><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
            f"<title>{escape(title)}</title><style>{STYLE}</style><h1>{escape(title)}</h1>",
        ]

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def table(self, rows: Table) -> None:
        head = "".join(f"<th>{escape(cell)}</th>" for cell in rows[0])
        body = "\n".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows[1:])
        self._parts.append(f"<div><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>")

    def image(self, png: bytes, description: str) -> None:
        source = "data:image/png;base64," + base64.b64encode(png).decode()
        self._parts.append(f'<img alt="{escape(description)}" src="{source}">')

    def begin_fold(self, summary: str, is_open: bool = False) -> None:
        self._parts.append(f"<details{' open' if is_open else ''}><summary>{escape(summary)}</summary>")

    def end_fold(self) -> None:
        self._parts.append("</details>")

    def html(self) -> str:
        return "\n".join([*self._parts, "</html>\n"])
