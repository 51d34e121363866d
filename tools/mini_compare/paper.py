"""A table in the markup of a paper. The users' text stays text."""

import re

from .tables import Table

LATEX = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{mark: "\\" + mark for mark in "#$%&_{}"},
    **{mark: "{" + mark + "}" for mark in "[*-`"},  # they could extend the line break before them, or form a ligature
}


def on_one_line(text: str) -> str:
    return " ".join(text.split())


def is_figure(table: Table, column: int) -> bool:
    return all(re.fullmatch(r"[-\d.,]*( \(.*\))?|out", row[column]) for row in table[1:])


def as_markdown(title: str, table: Table) -> str:
    def line(cells: list[str]) -> str:
        return f"| {' | '.join(cells)} |"

    head, *rows = [[re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", on_one_line(cell)) for cell in row] for row in table]
    rule = ["---:" if is_figure(table, column) else "---" for column in range(len(head))]
    return "\n".join([f"## {title}", "", *map(line, [head, rule, *rows]), ""])


def as_latex(title: str, table: Table) -> str:
    """It needs no package."""

    def line(cells: list[str]) -> str:
        return " & ".join(on_one_line(cell).translate(str.maketrans(LATEX)) for cell in cells) + r" \\"

    columns = "".join("r" if is_figure(table, column) else "l" for column in range(len(table[0])))
    opening = [r"\begin{table}", r"\centering", rf"\caption{{{title}}}", rf"\begin{{tabular}}{{{columns}}}"]
    body = [r"\hline", line(table[0]), r"\hline", *map(line, table[1:]), r"\hline"]
    return "\n".join([*opening, *body, r"\end{tabular}", r"\end{table}", ""])
