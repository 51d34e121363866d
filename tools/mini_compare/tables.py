"""The tables of a report, as rows of text. The first row is the heading."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import PurePath
from statistics import median, median_low

from .runs import Run
from .scores import Field, runs_of, solvers_in, standings

Table = list[list[str]]


def ranking(field: Field) -> Table:
    rows = [["rank", "solver", "points", "decided", "PAR2", "runs", "wrong", "decided by the others", "unconfirmed"]]
    for place, s in enumerate(standings(field), 1):
        figures = [f"{s.points:g}", f"{s.decided:g}", f"{s.par2:.2f}", str(s.runs), str(s.wrong), f"{s.others:g}"]
        rank = str(place) if s.is_ranked() else "out" if s.wrong else "?"
        rows.append([rank, s.solver, *figures, str(s.unconfirmed)])
    return rows


def family_of(instance: str, pattern: re.Pattern[str] | None) -> str:
    """By default, the letters with which the file's name starts; if there are none, its folder."""
    if pattern is None:
        letters = re.match(r"[^\W\d_]+", PurePath(instance).name)
        return letters[0] if letters else str(PurePath(instance).parent)
    found = pattern.search(instance)
    return (found and found[min(pattern.groups, 1)]) or "(other)"


def by_family(field: Field, pattern: re.Pattern[str] | None) -> Table:
    families: dict[str, Field] = defaultdict(dict)
    for name, rivals in field.items():
        families[family_of(rivals[0].instance, pattern)][name] = rivals
    solvers = solvers_in(field)
    rows = [["family", "instances", *(f"{solver}: {what}" for solver in solvers for what in ("points", "decided"))]]
    for family, members in sorted(families.items()):
        cells = {s.solver: [f"{s.points.median:g}", f"{s.decided.median:g}"] for s in standings(members)}
        rows.append([family, str(len(members)), *(cell for s in solvers for cell in cells.get(s, ["", ""]))])
    return rows


def middle(values: Iterable[float | None]) -> str:
    known = [value for value in values if value is not None]
    return f"{median(known):,.0f}" if known else ""


def row_of(runs: list[Run]) -> list[str]:
    times = [run.seconds for run in runs]
    costs = [run.cost for run in runs if run.cost is not None]
    return [
        " ".join(dict.fromkeys(run.status for run in runs)),
        str(median_low(costs)) + (f" ({min(costs)} to {max(costs)})" if len(set(costs)) > 1 else "") if costs else "",
        f"{median(times):.3f}" + (f" ({min(times):.3f} to {max(times):.3f})" if len(set(times)) > 1 else ""),
        middle(run.nodes for run in runs),
        middle(run.conflicts for run in runs),
        middle(run.peak_mib for run in runs),
        total([[run.cpu_seconds for run in runs]], ".3f"),
    ]


def by_instance(field: Field) -> Table:
    rows = [["instance", "solver", "status", "cost", "seconds", "nodes", "conflicts", "MiB", "CPU seconds"]]
    for name, rivals in field.items():
        rows += [[name, solver, *row_of(runs_of(solver, rivals))] for solver in solvers_in({name: rivals})]
    return rows


def decided_by_all(field: Field) -> Field:
    """Only there is the effort of all the solvers that of a whole search."""
    solvers = solvers_in(field)
    return {
        name: rivals
        for name, rivals in field.items()
        if all(run.decided() for run in rivals) and solvers_in({name: rivals}) == solvers
    }


def total(by_instance: list[list[float | None]], style: str) -> str:
    """Of the medians over the seeds; nothing if a run lacks its figure."""
    known = [[figure for figure in figures if figure is not None] for figures in by_instance]
    return format(sum(map(median, known)), style) if known == by_instance else ""


def effort(field: Field) -> Table:
    styles = {"seconds": ",.2f", "cpu_seconds": ",.2f", "nodes": ",.0f", "conflicts": ",.0f"}
    rows = [["solver", "seconds", "CPU seconds", "nodes", "conflicts"]]
    for solver in solvers_in(field):
        own = [runs_of(solver, rivals) for rivals in field.values()]
        figures = {name: [[getattr(run, name) for run in runs] for runs in own] for name in styles}
        rows.append([solver, *(total(figures[name], style) for name, style in styles.items())])
    return rows


def each_once(texts: Iterable[str]) -> str:
    return " / ".join(sorted(set(texts) - {""}))


def settings(runs: list[Run]) -> Table:
    rows = [["solver", "command", "seconds", "memory limit, MiB", "seeds", "version", "machine"]]
    for solver in sorted({run.solver for run in runs}):
        own = runs_of(solver, runs)
        seeds = len({run.seed for run in own})
        limits = [f"{own[0].limit:g}" + (" (CPU)" if own[0].clock == "cpu" else ""), str(own[0].memory_limit or "none")]
        origins = [each_once(run.version for run in own), each_once(run.machine for run in own)]
        rows.append([solver, own[0].command, *limits, str(seeds), *origins])
    return rows


def as_lines(table: Table) -> list[str]:
    """The solver's column has names, and the others have figures."""
    names = table[0].index("solver")
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [
        "  ".join(cell.ljust(widths[i]) if i == names else cell.rjust(widths[i]) for i, cell in enumerate(row))
        for row in table
    ]
