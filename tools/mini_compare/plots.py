"""The plots of a report."""

import io
import warnings
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from .runs import Run
from .scores import Field, best_score, median_times, runs_of, solvers_in, tracks_of

FORMS = ("png", "pdf", "svg")
TRUETYPE = 42  # publishers refuse the fonts of type 3
EARLIEST = 0.001  # seconds, where a log scale starts
MOMENTS = 200  # at which the quality is read
STYLES = ("-",) * 10 + ("--",) * 10 + (":",) * 10  # the colours repeat after ten


def literal(text: str) -> str:
    """matplotlib would read a formula between dollars."""
    return text.replace("$", r"\$")


def new_axes(size: tuple[float, float] = (7.0, 4.2), **settings: Any) -> Any:
    axes = Figure(figsize=size, layout="constrained").subplots()
    axes.set(**settings)
    axes.grid(alpha=0.3)
    return axes


def with_legend(axes: Any, marks: list[Any], labels: list[str]) -> Figure:
    axes.legend(marks, [literal(label) for label in labels])
    figure: Figure = axes.figure
    return figure


def rendered(figure: Figure, form: str) -> bytes:
    image = io.BytesIO()
    with warnings.catch_warnings(), rc_context({"pdf.fonttype": TRUETYPE}):
        warnings.filterwarnings("ignore", "Glyph")  # a name may be in a script that the font lacks
        figure.savefig(image, format=form, dpi=130)
    return image.getvalue()


def longest_limit(field: Field) -> float:
    return max(2 * EARLIEST, *(run.limit for rivals in field.values() for run in rivals))


def cactus(field: Field) -> Figure:
    limit = longest_limit(field)
    axes = new_axes(xlabel=f"instances decided, of {len(field)}", ylabel="seconds", yscale="log")
    axes.set(xlim=(0, len(field) + 0.5), ylim=(EARLIEST, 1.2 * limit))
    axes.locator_params(axis="x", integer=True)
    curves = []
    for solver, style in zip(solvers_in(field), cycle(STYLES)):
        medians = median_times(solver, field)
        times = [time for name, time in medians.items() if time <= runs_of(solver, field[name])[0].limit]
        curves += axes.plot(range(1, len(times) + 1), np.maximum(sorted(times), EARLIEST), style, marker=".", ms=4)
    return with_legend(axes, curves, solvers_in(field))


def scatter(a: str, b: str, field: Field) -> Figure:
    limit = longest_limit(field)
    span = (EARLIEST / 1.5, 3 * limit)
    axes = new_axes((5.2, 5.0), xscale="log", yscale="log", xlim=span, ylim=span)
    axes.set(xlabel=f"{literal(a)}, seconds", ylabel=f"{literal(b)}, seconds")
    axes.plot(span, span, color="grey", linewidth=0.8)
    axes.axhline(limit, color="grey", linestyle=":")
    axes.axvline(limit, color="grey", linestyle=":")
    marks = []
    for track, marker in zip(tracks_of(field).values(), "ox", strict=False):
        xs, ys = median_times(a, track), median_times(b, track)
        places = np.maximum([[xs[name], ys[name]] for name in xs if name in ys], EARLIEST).reshape(-1, 2)
        marks.append(axes.scatter(*places.T, s=18, marker=marker, alpha=0.7))
    return with_legend(axes, marks, list(tracks_of(field)))


def quality_of(run: Run, best: int | None, moments: Any) -> Any:
    """1 less the primal gap (Berthold, 2013). Only the last cost is verified, so none counts as better than that."""
    final = run.score()
    quality = np.zeros(len(moments))
    if final is None or best is None:
        return quality
    sign = -1 if run.sense == "max" else 1
    for seconds, score in [*((at, max(sign * cost, final)) for at, cost in run.progress), (run.seconds, final)]:
        gap = abs(score - best) / max(abs(score), abs(best), 1)
        quality[moments >= seconds] = max(1 - gap, 0)
    return quality


def quality(field: Field) -> Figure:
    """The field must be of optimisation instances."""
    moments = np.geomspace(EARLIEST, longest_limit(field), MOMENTS)
    axes = new_axes(xlabel="seconds", ylabel="mean quality: 1 at the best cost found", xscale="log", ylim=(0, 1.02))
    curves = []
    for solver, style in zip(solvers_in(field), cycle(STYLES)):
        runs = [(run, best_score(rivals)) for rivals in field.values() for run in runs_of(solver, rivals)]
        curves += axes.plot(moments, np.mean([quality_of(run, best, moments) for run, best in runs], axis=0), style)
    return with_legend(axes, curves, solvers_in(field))


def costs(name: str, rivals: list[Run]) -> Figure:
    """Of one optimisation instance. Each seed has a line, and a star marks a proof."""
    goal = "greatest" if rivals[0].sense == "max" else "least"
    axes = new_axes((5.2, 3.4), xlabel="seconds", ylabel=f"{goal} cost so far", xscale="log", title=literal(name))
    axes.set(xlim=(EARLIEST, 1.2 * longest_limit({name: rivals})))
    marks = []
    solvers = solvers_in({name: rivals})
    for number, (solver, style) in enumerate(zip(solvers, cycle(STYLES))):
        marks += axes.plot([], [], style, color=f"C{number}")
        for run in runs_of(solver, rivals):
            if run.score() is None:
                continue
            times, values = np.array([*run.progress, (run.seconds, run.cost)], dtype=float).T
            times = np.maximum(times, EARLIEST)
            axes.plot(times, values, style, color=f"C{number}", drawstyle="steps-post", alpha=0.8)
            axes.plot(times[-1], values[-1], "*" if run.decided() else ".", color=f"C{number}", ms=9)
    return with_legend(axes, marks, solvers)
