"""Finds the runs that are still to do, and makes them here or hands them to a scheduler."""

import argparse
import os
import shlex
import shutil
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .execution import execute
from .report import report
from .runs import Run, UsageError, load

MOST_TASKS = 1000  # of a Slurm array, whose usual MaxArraySize is 1001
SUFFIXES = (".xml", ".xml.lzma", ".xml.xz", ".xml.gz")


def plan(args: argparse.Namespace) -> list[Run]:
    """The runs that have no result yet."""
    solvers = dict(text.partition("=")[::2] for text in args.solver)
    if len(solvers) < len(args.solver):
        raise UsageError("two solvers have the same name")
    for name, command in solvers.items():
        if not name or "{}" not in command:
            raise UsageError(f"--solver takes NAME=COMMAND, with {{}} for the instance; {name!r} does not")
    for program in [shlex.split(command)[0] for command in solvers.values()] + [args.checker]:
        if shutil.which(program) is None:
            raise UsageError(f"cannot find the program {program!r}")
    instances = args.instance or sorted(
        str(path.relative_to(args.folder)) for path in args.folder.rglob("*") if path.name.endswith(SUFFIXES)
    )
    if not instances:
        raise UsageError(f"{args.folder}: no file ends in {', '.join(SUFFIXES)}")
    (args.out / "runs").mkdir(parents=True, exist_ok=True)
    runs = [Run(instance, name, command, args.limit) for instance in instances for name, command in solvers.items()]
    return [run for run in runs if not is_done(run, args.out)]


def is_done(run: Run, out: Path) -> bool:
    """An error under another command does not count, so that a mistyped command can be corrected."""
    if not run.path(out).exists():
        return False
    old = load(run.path(out))
    if old.setting() != run.setting() and old.status != "ERROR":
        raise UsageError(f"{out} has {run.solver!r} with another command or limit: rename it or change --out")
    return old.setting() == run.setting()


def run_all(args: argparse.Namespace) -> int:
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stop.set())
    with ThreadPoolExecutor(args.jobs) as pool:
        list(pool.map(lambda run: execute(run, args.folder, args.out, args.checker, stop), plan(args)))
    if stop.is_set():
        print("interrupted: repeat the command to resume", file=sys.stderr)
        return 130
    return 0 if args.instance else report([args.out])


def print_jobs(args: argparse.Namespace, program: Path) -> int:
    jobs = []
    for run in plan(args):
        words = [str(program), "run", str(args.folder.resolve()), f"--instance={run.instance}"]
        words += [f"--solver={run.solver}={run.command}", f"--limit={run.limit}", f"--checker={args.checker}"]
        jobs.append(f"cd {shlex.quote(os.getcwd())} && {shlex.join([*words, f'--out={args.out}'])}")
    if args.slurm and jobs:
        tasks = [jobs[first::MOST_TASKS] for first in range(min(len(jobs), MOST_TASKS))]
        minutes = len(tasks[0]) * (int(args.limit / 60) + 5)
        header = f"#!/bin/sh\n#SBATCH --array=0-{len(tasks) - 1}\n#SBATCH --time={minutes}"
        cases = [f"{number}) {'; '.join(task)} ;;" for number, task in enumerate(tasks)]
        jobs = [header, 'case "$SLURM_ARRAY_TASK_ID" in', *cases, "esac"]
    sys.stdout.writelines(job + "\n" for job in jobs)
    return 0
