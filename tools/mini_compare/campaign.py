"""Finds the runs that are still to do, and makes them here."""

import argparse
import signal
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from enum import Enum
from pathlib import Path

from .execution import execute
from .peers import as_solver
from .report import report
from .runs import Run, UsageError, load
from .solvers import digest_of, parse_solvers, programs_in, require_program

SUFFIXES = (".xml", ".xml.lzma", ".xml.xz", ".xml.gz")


class State(Enum):
    """Of a run that is asked for, as the user is told."""

    NEW = "to make"
    CHANGED = "to make again, since the instance or the program has changed"
    DONE = "reused"
    TRUSTED = "reused, though stored without the digests that would show a change"


def instances_of(args: argparse.Namespace) -> list[str]:
    instances: list[str] = args.instance or sorted(
        str(path.relative_to(args.folder)) for path in args.folder.rglob("*") if path.name.endswith(SUFFIXES)
    )
    if not instances:
        raise UsageError(f"{args.folder}: no file ends in {', '.join(SUFFIXES)}")
    return instances


def seeds_of(name: str, command: str, args: argparse.Namespace) -> list[int]:
    if "{seed}" in command:
        return list(range(args.seeds)) if args.only_seed is None else [args.only_seed]
    if args.seeds > 1:
        print(f"{name} runs once on each instance, since its command has no {{seed}}", file=sys.stderr)
    return [0]


def all_runs(args: argparse.Namespace) -> list[Run]:
    solvers = parse_solvers([*args.solver, *map(as_solver, args.peer)])
    require_program(args.checker)
    programs = {name: digest_of(programs_in(command)) for name, command in solvers.items()}
    entries = [(name, seed) for name, command in solvers.items() for seed in seeds_of(name, command, args)]
    runs = []
    for instance in instances_of(args):
        common = {"limit": args.limit, "memory_limit": args.memory, "clock": "cpu" if args.cpu else "wall"}
        common["instance_digest"] = digest_of([args.folder / instance])
        for name, seed in entries:
            runs.append(Run(instance, name, solvers[name], seed=seed, program_digest=programs[name], **common))
    return runs


def state_of(run: Run, out: Path) -> State:
    """An error under another command does not count, so that a mistyped command can be corrected."""
    if not run.path(out).exists():
        return State.NEW
    old = load(run.path(out))
    if old.setting() != run.setting():
        if old.status == "ERROR":
            return State.NEW
        raise UsageError(f"{out} has {run.solver!r} with another command or limit: rename it or change --out")
    if not old.instance_digest:
        return State.NEW if old.status == "ERROR" else State.TRUSTED
    same = (old.instance_digest, old.program_digest) == (run.instance_digest, run.program_digest)
    return State.DONE if same else State.CHANGED


def plan(args: argparse.Namespace) -> list[Run]:
    """The runs that have no valid result yet."""
    states = [(run, state_of(run, args.out)) for run in all_runs(args)]
    (args.out / "runs").mkdir(parents=True, exist_ok=True)
    counts = Counter(state for _, state in states)
    if not args.instance:
        print("runs:", "; ".join(f"{counts[s]} {s.value}" for s in State if counts[s]), file=sys.stderr)
    return [run for run, state in states if state in (State.NEW, State.CHANGED)]


def run_all(args: argparse.Namespace) -> int:
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stop.set())
    with ThreadPoolExecutor(args.jobs) as pool:
        list(pool.map(lambda run: execute(run, args.folder, args.out, args.checker, stop), plan(args)))
    if stop.is_set():
        print("interrupted: repeat the command to resume", file=sys.stderr)
        return 130
    return 0 if args.instance else report([args.out], args.family, args.known)
