"""A table in Markdown. The users' text stays text."""

import re

from .tables import Table


def on_one_line(text: str) -> str:
    return " ".join(text.split())


def is_figure(table: Table, column: int) -> bool:
    return all(re.fullmatch(r"[-\d.,]*( \(.*\))?|out|\?", row[column]) for row in table[1:])


def as_markdown(title: str, table: Table) -> str:
    def line(cells: list[str]) -> str:
        return f"| {' | '.join(cells)} |"

    head, *rows = [[re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", on_one_line(cell)) for cell in row] for row in table]
    rule = ["---:" if is_figure(table, column) else "---" for column in range(len(head))]
    return "\n".join([f"## {title}", "", *map(line, [head, rule, *rows]), ""])
