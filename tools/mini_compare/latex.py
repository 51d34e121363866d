"""A table in LaTeX that needs no package, cut into parts that fit the page of an `article`. Text stays text."""

import re
from collections import defaultdict

from .markdown import is_figure, on_one_line
from .tables import Table

ESCAPES = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{mark: "\\" + mark for mark in "#$%&_{}"},
    **{mark: "{" + mark + "}" for mark in "[*-`"},  # they could extend the line break before them, or form a ligature
}
BEST = {"points": max, "decided": max, "PAR2": min, "seconds": min, "CPU seconds": min, "nodes": min, "conflicts": min}
LONGEST_WORD = 14  # a longer one may break anywhere
MOST_LINES = 45

# In points, at \footnotesize.
PAGE_WIDTH = 340
WIDEST_COLUMN = 130
GAP = 6
NARROW_LETTER = 5
WIDE_LETTER = 9


def width_of(text: str) -> int:
    return sum(WIDE_LETTER if re.match(r"[A-Zmw@%#&+=<>]", letter) else NARROW_LETTER for letter in text)


def column_width(table: Table, column: int) -> int:
    """A heading may wrap."""
    texts = [*table[0][column].split(), *(row[column] for row in table[1:])]
    return min(max(map(width_of, texts)), WIDEST_COLUMN)


def escaped(text: str) -> str:
    def word_of(word: str) -> str:
        joint = r"\allowbreak{}" if len(word) > LONGEST_WORD else ""
        return joint.join(ESCAPES.get(letter, letter) for letter in word)

    return " ".join(map(word_of, on_one_line(text).split()))


def best_cells(table: Table) -> set[tuple[int, int]]:
    """Rivals share a column if a row is a solver's, and else a row. A solver without a rank has no rivals."""
    rivals: dict[tuple[str, int], dict[tuple[int, int], float]] = defaultdict(dict)
    for line, row in enumerate(table[1:], 1):
        for column, heading in enumerate(table[0]):
            measure, figure = heading.rpartition(": ")[2], re.match(r"[\d,.]+", row[column])
            if measure in BEST and figure and "command" not in table[0] and row[0] not in ("out", "?"):
                rivals[measure, 0 if measure == heading else line][line, column] = float(figure[0].replace(",", ""))
    return {
        cell
        for (measure, _), figures in rivals.items()
        for cell, figure in figures.items()
        if len(set(figures.values())) > 1 and figure == BEST[measure](figures.values())
    }


def cut(sizes: dict[int, int], room: int) -> list[list[int]]:
    """The keys, in runs whose sizes fit."""
    parts: list[list[int]] = [[]]
    for key, size in sizes.items():
        if parts[-1] and size + sum(sizes[earlier] for earlier in parts[-1]) > room:
            parts.append([])
        parts[-1].append(key)
    return parts


def tabular(table: Table, lines: list[int], columns: list[int]) -> list[str]:
    best = best_cells(table)
    figures = {column for column in columns if is_figure(table, column)}

    def cell(line: int, column: int) -> str:
        text = escaped(table[line][column])
        side = r"\raggedleft " if column in figures else r"\raggedright "
        return side + (rf"\textbf{{{text}}}" if (line, column) in best else text)

    head, *rows = (" & ".join(cell(line, column) for column in columns) + r"\tabularnewline" for line in [0, *lines])
    widths = "".join(f"p{{{column_width(table, column)}pt}}" for column in columns)
    return [rf"\begin{{tabular}}{{{widths}}}", r"\hline", head, r"\hline", *rows, r"\hline", r"\end{tabular}"]


def as_latex(title: str, table: Table) -> str:
    """Each part repeats the column that names the rows."""
    names = table[0].index("solver") if "solver" in table[0] else 0
    widths = {column: column_width(table, column) + GAP for column in range(len(table[0])) if column != names}
    heights = {line: 1 + max(map(width_of, table[line])) // WIDEST_COLUMN for line in range(1, len(table))}
    room = PAGE_WIDTH - column_width(table, names) - GAP
    parts = [(lines, sorted([names, *part])) for part in cut(widths, room) for lines in cut(heights, MOST_LINES)]
    label = "-".join(re.findall(r"\w+", title.lower()))
    text = []
    for number, (lines, columns) in enumerate(parts, 1):
        caption, suffix = (title, "") if number == 1 else (f"{title}, continued", f"-{number}")
        text += [r"\begin{table}[htbp]", rf"\centering\footnotesize\setlength{{\tabcolsep}}{{{GAP // 2}pt}}"]
        text += [
            rf"\caption{{{caption}}}\label{{tab:{label}{suffix}}}",
            *tabular(table, lines, columns),
            r"\end{table}",
        ]
    return "\n".join([*text, ""])
