"""Holds each claim of UNSAT or of an optimum against the other runs, and against answers that are known."""

import csv
import re
from collections import defaultdict
from pathlib import Path, PurePath

from .runs import Run, UsageError, load
from .scores import Field

STATUSES = ("SAT", "UNSAT", "OPT")
SUFFIX = re.compile(r"\.xml(\.\w+)?$")


def stem_of(instance: str) -> str:
    return SUFFIX.sub("", PurePath(instance).name)


def answers_in(path: Path) -> list[Run]:
    """A table with the columns instance, status and cost, with tabs or commas between."""
    lines = path.read_text(encoding="utf-8-sig").splitlines() or [""]
    answers = []
    for line, row in enumerate(csv.DictReader(lines, delimiter="\t" if "\t" in lines[0] else ","), 2):
        instance, status, cost = ((row.get(column) or "").strip() for column in ("instance", "status", "cost"))
        if not instance or status not in STATUSES or not re.fullmatch(r"-?\d+|-?", cost):
            raise UsageError(f"{path}:{line}: a row needs an instance, a status of {', '.join(STATUSES)}, and any cost")
        answers.append(Run(instance, str(path), "", 0, status=status, cost=int(cost) if cost.strip("-") else None))
    return answers


def runs_in(folder: Path) -> list[Run]:
    runs = [load(path) for path in sorted((folder / "runs").glob("*.json"))]
    if not runs:
        raise UsageError(f"{folder}: no runs")
    return runs


def is_about(known: Run, run: Run) -> bool:
    """Of two with one stem. A name with a folder must be the instance's whole name."""
    if known.instance_digest and run.instance_digest:
        return known.instance_digest == run.instance_digest
    return "/" not in known.instance or SUFFIX.sub("", known.instance) == SUFFIX.sub("", run.instance)


def disproves(witness: Run, run: Run) -> bool:
    if not witness.is_verified() or not run.is_proof():
        return False
    if run.status == "UNSAT" or run.cost is None or witness.cost is None:
        return run.status == "UNSAT"
    return witness.cost > run.cost if run.sense == "max" else witness.cost < run.cost


def confirms(witness: Run, run: Run) -> bool:
    return witness.solver != run.solver and (witness.status, witness.cost) == (run.status, run.cost)


def judge(field: Field, sources: list[Path]) -> None:
    """Mark the proofs that a solution disproves, and then those that nobody confirms."""
    known = defaultdict(list)
    for source in sources:
        for answer in runs_in(source) if source.is_dir() else answers_in(source):
            known[stem_of(answer.instance)].append(answer)
    evidence = {
        name: rivals + [answer for answer in known[stem_of(rivals[0].instance)] if is_about(answer, rivals[0])]
        for name, rivals in field.items()
    }
    for name, rivals in field.items():
        for run in rivals:
            if witness := next((other for other in evidence[name] if disproves(other, run)), None):
                run.status, run.note = "WRONG", f"{witness.solver} has a solution that disproves it"
        for run in rivals:
            run.is_unconfirmed = run.is_proof() and not any(confirms(other, run) for other in evidence[name])
