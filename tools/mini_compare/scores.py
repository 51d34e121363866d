"""Scores runs as the competition does. Each seed is a round of its own, and a figure is the median of the rounds."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from statistics import mean, median

from .runs import Run

Field = dict[str, list[Run]]  # by instance: the runs of all solvers


def field_of(runs: list[Run]) -> Field:
    """Files that had one name at different times are different instances."""
    digests: dict[str, set[str]] = defaultdict(set)
    for run in runs:
        digests[run.instance] |= {run.instance_digest} - {""}
    field = defaultdict(list)
    for run in runs:
        suffix = f" ({run.instance_digest[:8] or 'no digest'})" if len(digests[run.instance]) > 1 else ""
        field[run.instance + suffix].append(run)
    return dict(field)


def solvers_in(field: Field) -> list[str]:
    return sorted({run.solver for rivals in field.values() for run in rivals})


def runs_of(solver: str, rivals: list[Run]) -> list[Run]:
    return [run for run in rivals if run.solver == solver]


def tracks_of(field: Field) -> dict[str, Field]:
    tracks: dict[str, Field] = {"CSP": {}, "COP": {}}
    for name, rivals in field.items():
        tracks["CSP" if rivals[0].sense == "csp" else "COP"][name] = rivals
    return {title: track for title, track in tracks.items() if track}


def by_limits(field: Field) -> dict[str, Field]:
    """Runs are compared only at one limit. Each part goes by words for its limits, unless it is the only one."""
    parts: dict[str, Field] = defaultdict(lambda: defaultdict(list))
    for name, rivals in field.items():
        for run in rivals:
            memory = f" and {run.memory_limit} MiB" if run.memory_limit else ""
            parts[f" at {run.limit:g} s{' of CPU' if run.clock == 'cpu' else ''}{memory}"][name].append(run)
    return {words if len(parts) > 1 else "": dict(part) for words, part in sorted(parts.items())}


def best_score(rivals: list[Run]) -> int | None:
    return min((score for run in rivals if (score := run.score()) is not None), default=None)


def points(run: Run, rivals: list[Run]) -> float:
    """1 for a proof or the best bound, but 0.5 for a bound that another solver proves."""
    if run.decided():
        return 1
    if run.score() is None or run.score() != best_score(rivals):
        return 0
    return 0.5 if any(rival.decided() for rival in rivals) else 1


def rounds_of(field: Field) -> list[Field]:
    """A solver that has no seeds takes part in every round."""
    seeds = sorted({run.seed for rivals in field.values() for run in rivals})
    return [
        {name: [r for r in rivals if r.seed == seed or "{seed}" not in r.command] for name, rivals in field.items()}
        for seed in seeds
    ]


@dataclass
class Spread:
    median: float
    least: float
    most: float

    def __format__(self, style: str) -> str:
        extremes = f" ({self.least:{style}} to {self.most:{style}})" if self.least < self.most else ""
        return f"{self.median:{style}}{extremes}"


@dataclass
class Standing:
    solver: str
    points: Spread
    decided: Spread
    par2: Spread
    others: Spread  # what all the other solvers decide together
    runs: int
    wrong: int
    unconfirmed: int
    is_doubtful: bool  # it has shown no solution, and most of its proofs are unconfirmed

    def is_ranked(self) -> bool:
        return self.wrong == 0 and not self.is_doubtful


def standing_of(solver: str, field: Field, rounds: list[Field]) -> Standing:
    entries = [[(run, rivals) for rivals in each.values() for run in runs_of(solver, rivals)] for each in rounds]

    def spread(total: Callable[[list[float]], float], measure: Callable[[Run, list[Run]], float]) -> Spread:
        totals = [total([measure(run, rivals) for run, rivals in entry]) for entry in entries if entry]
        return Spread(median(totals), min(totals), max(totals))

    own = [run for rivals in field.values() for run in runs_of(solver, rivals)]
    unconfirmed = sum(run.is_unconfirmed for run in own)
    has_solution = any(run.status in ("SAT", "OPT") for run in own)
    is_mostly_unconfirmed = 2 * unconfirmed > sum(run.is_proof() for run in own)
    return Standing(
        solver,
        points=spread(sum, points),
        decided=spread(sum, lambda run, _: run.decided()),
        par2=spread(mean, lambda run, _: run.par2()),
        others=spread(sum, lambda run, rivals: any(rival.decided() for rival in rivals if rival is not run)),
        runs=len(own),
        wrong=sum(run.status == "WRONG" for run in own),
        unconfirmed=unconfirmed,
        is_doubtful=not has_solution and is_mostly_unconfirmed and len(solvers_in(field)) > 1,
    )


def standings(field: Field) -> list[Standing]:
    """The best first, and the disqualified last."""
    rounds = rounds_of(field)
    table = [standing_of(solver, field, rounds) for solver in solvers_in(field)]
    return sorted(table, key=lambda s: (s.wrong > 0, s.is_doubtful, -s.points.median, s.par2.median))


def median_times(solver: str, field: Field) -> dict[str, float]:
    """By instance, with twice the limit for a run that has not decided it."""
    return {
        name: median(run.par2() for run in own) for name, rivals in field.items() if (own := runs_of(solver, rivals))
    }


def mean_points(solver: str, field: Field) -> dict[str, float]:
    earned = defaultdict(list)
    for each in rounds_of(field):
        for name, rivals in each.items():
            for run in runs_of(solver, rivals):
                earned[name].append(points(run, rivals))
    return {name: mean(values) for name, values in earned.items()}
