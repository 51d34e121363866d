"""Merges runs, scores them as the competition does, and writes the tables and the plot."""

import csv
import sys
from collections import defaultdict
from dataclasses import asdict, fields
from pathlib import Path

from .runs import UNCHECKED, Run, UsageError, load


def merge(folders: list[Path]) -> list[Run]:
    """Errors that a corrected command has left behind are dropped."""
    found: list[tuple[Path, Run]] = []
    for folder in folders:
        paths = sorted((folder / "runs").glob("*.json"))
        if not paths:
            raise UsageError(f"{folder}: no runs to report")
        found += [(folder, load(path)) for path in paths]
    runs: dict[tuple[str, str], Run] = {}
    settings: dict[str, tuple[str, float]] = {}
    for folder, run in sorted(found, key=lambda item: item[1].status == "ERROR"):
        if settings.setdefault(run.solver, run.setting()) == run.setting():
            runs.setdefault((run.instance, run.solver), run)
        elif run.status != "ERROR":
            raise UsageError(f"{folder}: the runs of {run.solver!r} differ in their command or limit")
    return [runs[key] for key in sorted(runs)]


def refute(rivals: list[Run]) -> None:
    """Mark the claims of UNSAT or of an optimum that another solver's verified solution disproves."""
    for witness in [run for run in rivals if run.status in ("SAT", "OPT") and not run.note.startswith(UNCHECKED)]:
        for run in rivals:
            own, other = run.score(), witness.score()
            if run.status == "UNSAT" or (run.status == "OPT" and own is not None and other is not None and other < own):
                run.status, run.note = "WRONG", f"{witness.solver} has a solution that disproves it"


def points(run: Run, rivals: list[Run]) -> float:
    """The competition's score: 1 for a proof or the best bound, but 0.5 for a bound that another solver proves."""
    if run.decided():
        return 1
    if run.score() is None or run.score() != min(s for rival in rivals if (s := rival.score()) is not None):
        return 0
    return 0.5 if any(rival.decided() for rival in rivals) else 1


def ranking(title: str, instances: list[list[Run]]) -> list[str]:
    rows = []
    for solver in sorted({run.solver for rivals in instances for run in rivals}):
        own = [(run, rivals) for rivals in instances for run in rivals if run.solver == solver]
        wrong = sum(run.status == "WRONG" for run, _ in own)
        total = sum(points(run, rivals) for run, rivals in own)
        par2 = sum(run.seconds if run.decided() else 2 * run.limit for run, _ in own) / len(own)
        line = f"{solver:20} {total:7g} {sum(run.decided() for run, _ in own):8} {par2:8.2f} {len(own):5} {wrong:6}"
        rows.append((wrong > 0, -total, par2, line))
    lines = [f"{'out' if row[0] else place:>4}  {row[-1]}" for place, row in enumerate(sorted(rows), 1)]
    header = f"rank  {'solver':20} {'points':>7} {'decided':>8} {'PAR2':>8} {'runs':>5} {'wrong':>6}"
    return [f"{title}, {len(instances)} instances", header, *lines, ""] if rows else []


def cactus(runs: list[Run], path: Path) -> None:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        print(f"{path} was not drawn: install matplotlib, then repeat with 'report'", file=sys.stderr)
        return
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    solvers = sorted({run.solver for run in runs})
    times = [sorted(run.seconds for run in runs if run.solver == solver and run.decided()) for solver in solvers]
    curves = [axes.plot(range(1, len(seconds) + 1), seconds, marker=".")[0] for seconds in times]
    axes.set(xlabel="instances decided", ylabel="seconds")
    axes.locator_params(axis="x", integer=True)
    axes.legend(curves, [solver.replace("$", r"\$") for solver in solvers])
    figure.savefig(path)


def inert(cell: object) -> object:
    """A spreadsheet would run a text that starts like a formula, unless an apostrophe comes first."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def report(folders: list[Path]) -> int:
    """Write the files into the first folder. Return 1 if any answer is wrong."""
    runs = merge(folders)
    by_instance: dict[str, list[Run]] = defaultdict(list)
    for run in runs:
        by_instance[run.instance].append(run)
    for rivals in by_instance.values():
        refute(rivals)
    with (folders[0] / "results.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, [field.name for field in fields(Run)])
        writer.writeheader()
        writer.writerows({key: inert(value) for key, value in asdict(run).items()} for run in runs)
    lines = ranking("CSP", [rivals for rivals in by_instance.values() if rivals[0].sense == "csp"])
    lines += ranking("COP", [rivals for rivals in by_instance.values() if rivals[0].sense != "csp"])
    lines += [f"{run.status}: {run.solver} on {run.instance}: {run.note}" for run in runs if run.note]
    (folders[0] / "ranking.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
    print("\n".join(lines))
    cactus(runs, folders[0] / "cactus.png")
    return int(any(run.status == "WRONG" for run in runs))
