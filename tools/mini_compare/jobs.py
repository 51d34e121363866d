"""Hands the runs that are still to do to a scheduler."""

import argparse
import hashlib
import os
import re
import shlex
import sys
from pathlib import Path

from .campaign import plan
from .monitor import wall_limit_of
from .runs import Run

MOST_TASKS = 1000  # of a Slurm array, whose usual MaxArraySize is 1001
SPARE_MINUTES = 5  # for each run, to unpack and check
SPARE_MIB = 512  # for the runner, and for a solver that is ending at its limit


def job_of(run: Run, args: argparse.Namespace, program: Path) -> str:
    words = [str(program), "run", str(args.folder.resolve()), f"--instance={run.instance}"]
    words += [f"--solver={run.solver}={run.command}", f"--limit={run.limit}", f"--checker={args.checker}"]
    if run.seed:
        words.append(f"--only-seed={run.seed}")
    if run.clock == "cpu":
        words.append("--cpu")
    if run.memory_limit:
        words.append(f"--memory={run.memory_limit}")
    line = f"cd {shlex.quote(os.getcwd())} && {shlex.join([*words, f'--out={args.out}'])}"
    return on_one_line(line)


def on_one_line(command: str) -> str:
    """A line end can only stand within single quotes there, and comes from a variable instead."""
    if "\n" not in command:
        return command
    return "nl=$(printf '\\n.'); nl=${nl%.}; " + command.replace("\n", "'\"$nl\"'")


def most_threads(runs: list[Run]) -> int:
    return max(
        (int(count) for run in runs for count in re.findall(r"--threads(?:=|\s+)['\"]?(\d+)", run.command)), default=1
    )


def slurm_script(runs: list[Run], jobs: list[str], args: argparse.Namespace) -> list[str]:
    """Slurm refuses a long script, so each task has a line of a side file. That is named by its content, lest a later
    campaign change it under an array that is still waiting."""
    tasks = [jobs[first::MOST_TASKS] for first in range(min(len(jobs), MOST_TASKS))]
    text = os.fsencode("".join("; ".join(task) + "\n" for task in tasks))
    side_file = args.out.resolve() / f"jobs-{hashlib.sha256(text).hexdigest()[:12]}.txt"
    side_file.write_bytes(text)
    requests = [
        f"--array=0-{len(tasks) - 1}",
        f"--time={len(tasks[0]) * (int(wall_limit_of(runs[0]) / 60) + SPARE_MINUTES)}",
    ]
    requests.append(f"--cpus-per-task={args.cores or most_threads(runs)}")
    if args.memory:
        requests.append(f"--mem={args.memory + SPARE_MIB}M")
    own_line = f'sed -n "$((SLURM_ARRAY_TASK_ID + 1))p" {shlex.quote(str(side_file))} | sh'
    return ["#!/bin/sh", *(f"#SBATCH {request}" for request in requests), own_line]


def print_jobs(args: argparse.Namespace, program: Path) -> int:
    runs = plan(args)
    lines = [job_of(run, args, program) for run in runs]
    if args.slurm and lines:
        lines = slurm_script(runs, lines, args)
    sys.stdout.writelines(line + "\n" for line in lines)
    return 0
