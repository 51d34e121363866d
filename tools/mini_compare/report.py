"""Merges runs, and writes the files of a report."""

import csv
import re
from dataclasses import asdict, fields
from itertools import combinations
from pathlib import Path
from typing import Any

from . import tables
from .claims import judge, stem_of
from .latex import as_latex
from .markdown import as_markdown
from .page import Page
from .runs import Run, UsageError, load
from .scores import Field, by_limits, field_of, runs_of, solvers_in, standings, tracks_of

STARVED = 0.5  # of a core
SHORTEST_JUDGED = 0.5  # seconds: a shorter run may mostly wait for its files
LONGEST_NAME = 100  # of a file
MOST_PAIRS = 15  # with more, each solver meets only the best
RANKING = (
    "A proof or the best cost earns a point, but only half if another solver proves that cost. PAR2 is the mean time, "
    "with twice the limit for an undecided run. With several seeds, a figure is their median, and their range follows. "
    "A proof is unconfirmed if no other solver or known answer has it. A solver that shows no solution, and whose "
    "proofs are mostly unconfirmed, has no rank."
)
PAIRS = (
    "Each instance counts once, with the median time of its seeds. The ratio of times is a geometric mean, the "
    "ranges are 95% bootstrap intervals, and p is from Wilcoxon's signed-rank test, not corrected for the number of "
    "pairs. In a plot, what lies beyond a dotted line is undecided."
)


def merge(folders: list[Path]) -> list[Run]:
    """Errors that a corrected command has left behind are dropped."""
    found: list[tuple[Path, Run]] = []
    for folder in folders:
        paths = sorted((folder / "runs").glob("*.json"))
        if not paths:
            raise UsageError(f"{folder}: no runs to report")
        found += [(folder, load(path)) for path in paths]
    versions: dict[str, str] = {run.instance: run.instance_digest for _, run in found if run.instance_digest}
    runs: dict[tuple[str, str, int, str], Run] = {}
    settings: dict[str, tuple[str, float, str, int]] = {}
    for folder, run in sorted(found, key=lambda item: item[1].status == "ERROR"):
        if settings.setdefault(run.solver, run.setting()) == run.setting():
            version = run.instance_digest or versions.get(run.instance, "")
            runs.setdefault((run.instance, run.solver, run.seed, version), run)
        elif run.status != "ERROR":
            raise UsageError(f"{folder}: the runs of {run.solver!r} differ in their command or limit")
    return [runs[key] for key in sorted(runs)]


def inert(cell: object) -> object:
    """A spreadsheet would run a text that starts like a formula, unless an apostrophe comes first."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def write_csv(rows: list[list[object]] | tables.Table, path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8", errors="replace") as file:
        csv.writer(file).writerows([inert(cell) for cell in row] for row in rows)


def rows_of(runs: list[Run]) -> list[list[object]]:
    columns = [column.name for column in fields(Run) if column.name != "progress"]
    return [[*columns], *([record[column] for column in columns] for record in map(asdict, runs))]


def ignores_seeds(solver: str, field: Field) -> bool:
    """Some instance shows one search for all seeds, and none shows two. A clock may stop one search anywhere."""
    repeated = [own for rivals in field.values() if len(own := runs_of(solver, rivals)) > 1]
    ended = [own for own in repeated if all(run.nodes is not None and run.seconds < run.limit for run in own)]
    has_one_search = all(len({(run.nodes, run.conflicts) for run in own}) == 1 for own in ended)
    return bool(ended) and has_one_search and all(len({(run.status, run.cost) for run in own}) == 1 for own in repeated)


def is_starved(run: Run) -> bool:
    is_judged = run.clock == "wall" and run.seconds >= SHORTEST_JUDGED
    return is_judged and run.cpu_seconds is not None and run.cpu_seconds < STARVED * run.seconds


def remarks_on(runs: list[Run], field: Field) -> list[str]:
    remarks = [f"{run.status}: {run.solver} on {run.instance}: {run.note}; see {run.log}" for run in runs if run.note]
    for run in filter(is_starved, runs):
        remarks.append(
            f"starved: {run.solver} on {run.instance} had {run.cpu_seconds} s of CPU in {run.seconds} s; see --cpu"
        )
    if len(by_limits(field)) > 1:
        remarks.append("the runs have different limits, and only those with the same are compared")
    for solver in sorted({run.solver for run in runs}):
        builds = {run.program_digest for run in runs_of(solver, runs)} - {""}
        if len(builds) > 1:
            remarks.append(f"the runs of {solver} are of {len(builds)} different builds")
        if ignores_seeds(solver, field):
            remarks.append(f"the seed changed nothing for {solver}: its ranges show only the noise of the clock")
    machines = {run.machine for run in runs} - {""}
    if len(machines) > 1:
        remarks.append(f"the runs are from {len(machines)} kinds of machine, so their times may not be comparable")
    return remarks


def pairs_in(field: Field, wanted: list[str] | None) -> list[tuple[str, ...]]:
    if wanted:
        return [tuple(wanted)] if set(wanted) <= set(solvers_in(field)) else []
    ranked = [standing.solver for standing in standings(field) if not standing.is_doubtful]
    pairs: list[tuple[str, ...]] = list(combinations(ranked, 2))
    return pairs if len(pairs) <= MOST_PAIRS else pairs[: len(ranked) - 1]


def add_analysis(page: Page, field: Field, pairs: list[tuple[str, ...]], out: Path, limits: str) -> list[str]:
    """Write the plots, and return the verdicts."""
    from . import paired, plots  # they take a second to import, which no single job should wait for

    def save(figure: Any, name: str) -> None:
        for form in plots.FORMS:
            (out / f"{name}{limits.replace(' ', '-')}.{form}").write_bytes(plots.rendered(figure, form))

    def show(figure: Any, name: str, title: str) -> None:
        page.heading(title + limits)
        page.image(plots.rendered(figure, "png"), title)
        save(figure, name)

    show(plots.cactus(field), "cactus", "Instances decided within a time")
    if "COP" in tracks_of(field):
        show(plots.quality(tracks_of(field)["COP"]), "quality", "Quality of the solutions over time")
        (out / "costs").mkdir(exist_ok=True)
        page.begin_fold("Cost against time, for each instance")
        for number, (name, rivals) in enumerate(tracks_of(field)["COP"].items(), 1):
            figure = plots.costs(name, rivals)
            page.image(plots.rendered(figure, "png"), f"Cost against time on {name}")
            save(figure, f"costs/{number}-" + re.sub(r"[^\w-]", "_", stem_of(name), flags=re.ASCII)[:LONGEST_NAME])
        page.end_fold()
    if pairs:
        page.heading("Pairs")
        page.paragraph(PAIRS)
    lines = []
    for a, b in pairs:
        verdicts, figure = paired.compare_pair(a, b, field), plots.scatter(a, b, field)
        lines += [f"{a} against {b}", *(f"  {verdict}" for verdict in verdicts)]
        page.begin_fold(f"{a} against {b}", is_open=(a, b) == pairs[0])
        for verdict in verdicts:
            page.paragraph(verdict)
        page.image(plots.rendered(figure, "png"), f"The times of {a} and {b}")
        page.end_fold()
        if (a, b) == pairs[0]:
            save(figure, "scatter")
    return lines


def summaries_of(field: Field) -> dict[str, tables.Table]:
    """By heading."""
    found = {f"{title}, {len(track)} instances": tables.ranking(track) for title, track in tracks_of(field).items()}
    if common := tables.decided_by_all(field):
        found[f"Totals over the {len(common)} that every run decides"] = tables.effort(common)
    return found


def add_summaries(page: Page, summaries: dict[str, tables.Table]) -> list[str]:
    lines = []
    page.paragraph(RANKING)
    for heading, table in summaries.items():
        lines += [heading, *tables.as_lines(table), ""]
        page.heading(heading)
        page.table(table)
    return lines


def write_for_paper(titled: dict[str, tables.Table], out: Path) -> None:
    for name, markup in (("tables.md", as_markdown), ("tables.tex", as_latex)):
        text = "\n".join(markup(title, table) for title, table in titled.items())
        (out / name).write_text(text, encoding="utf-8", errors="replace")


def add_details(page: Page, field: Field, runs: list[Run], families: tables.Table) -> None:
    page.heading("Details")
    folds = {"By family": families, "By instance": tables.by_instance(field), "Commands": tables.settings(runs)}
    for title, table in folds.items():
        page.begin_fold(title, is_open=title != "By instance")
        page.table(table)
        page.end_fold()


def report(
    folders: list[Path], family: re.Pattern[str] | None, known: list[Path], pair: list[str] | None = None
) -> int:
    """Write the files into the first folder. Return 1 if any answer is wrong."""
    out, runs = folders[0], merge(folders)
    field = field_of(runs)
    judge(field, known)
    parts = by_limits(field)
    if pair and not any(pairs_in(part, pair) for part in parts.values()):
        raise UsageError(f"--pair takes two of {', '.join(solvers_in(field))}, with the same limits")
    apart = {name + limits: rivals for limits, part in parts.items() for name, rivals in part.items()}
    families = tables.by_family(apart, family)
    write_csv(rows_of(runs), out / "results.csv")
    write_csv(families, out / "families.csv")
    page = Page("Solvers compared")
    summaries = {title + limits: table for limits, part in parts.items() for title, table in summaries_of(part).items()}
    write_for_paper(summaries | {"By family": families, "Commands": tables.settings(runs)}, out)
    lines = add_summaries(page, summaries)
    for limits, part in parts.items():
        lines += add_analysis(page, part, pairs_in(part, pair), out, limits)
    add_details(page, field, runs, families)
    remarks = remarks_on(runs, field)
    for remark in remarks:
        page.paragraph(remark)
    text = "\n".join(lines + remarks).encode(errors="replace").decode()
    (out / "report.html").write_text(page.html(), encoding="utf-8", errors="replace")
    (out / "ranking.txt").write_text(text + "\n", encoding="utf-8")
    print(text)
    return int(any(run.status == "WRONG" for run in runs))
