"""Compare solvers, or settings of one solver, on a folder of XCSP3 instances.

  run FOLDER --solver 'a=mini --seed={seed} {}' --peer ace --seeds 3 --limit 60 --out results
  jobs FOLDER ... [--slurm]   print the runs still to do, for GNU parallel or as a Slurm array
  report results [MORE ...]   merge runs; write report.html, results.csv, the tables and the plots
  peers                       print the command lines of the other solvers that are installed
  fetch LIST FOLDER           download the instances of mini's benchmarks

Each finished run is one file under results/runs, so repeating a command resumes it.
"""

import argparse
import os
import re
import sys
from pathlib import Path

from .campaign import run_all
from .fetch import GITHUB, bundled_lists, fetch
from .jobs import print_jobs
from .peers import PEERS, print_peers
from .report import report
from .runs import UsageError


def own_mini(program: Path) -> str:
    """The one that was installed beside this program, or built in its checkout, or else the one on the PATH."""
    places = (program.parent / "mini", program.parent.parent / "mini")
    return next((str(path) for path in places if path.is_file()), "mini")


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be positive")
    return int(text)


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def campaign_arguments(program: Path) -> argparse.ArgumentParser:
    campaign = argparse.ArgumentParser(add_help=False)
    add = campaign.add_argument
    add("folder", type=Path, help="searched for instances, with its subfolders")
    add("--solver", action="append", default=[], metavar="NAME=COMMAND", help="{} is the instance, {seed} the seed")
    add("--peer", action="append", default=[], type=str.lower, choices=PEERS, help="a solver with a ready command")
    add("--limit", type=float, default=60, help="seconds for each run (default 60)")
    add("--cpu", action="store_true", help="the limit and the times are of CPU time, as in the competition")
    add("--memory", type=positive, metavar="MIB", help="resident memory for each run (default no limit)")
    add("--seeds", type=positive, default=1, metavar="N", help="run each command that has {seed} with 0 to N - 1")
    add("--out", type=Path, default=Path("results"), help="the folder of results (default results)")
    add("--checker", default=own_mini(program), help="the mini that verifies solutions")
    add("--instance", action="append", help="only this file of the folder, and no report")
    add("--only-seed", type=int, help=argparse.SUPPRESS)  # for one job
    return campaign


def parse_arguments(program: Path) -> argparse.Namespace:
    campaign = campaign_arguments(program)
    reporting = argparse.ArgumentParser(add_help=False)
    reporting.add_argument("--family", type=pattern, metavar="REGEX", help="finds the family in an instance's path")
    reporting.add_argument(
        "--known", type=Path, action="append", default=[], metavar="PATH", help="earlier results, or a file of answers"
    )
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="action", required=True)
    add = commands.add_parser("run", parents=[campaign, reporting]).add_argument
    add("--jobs", type=positive, default=1, help="runs at once")
    add = commands.add_parser("jobs", parents=[campaign]).add_argument
    add("--slurm", action="store_true", help="for sbatch")
    add("--cores", type=positive, help="for each task of --slurm (default the most --threads of any command)")
    add = commands.add_parser("report", parents=[reporting]).add_argument
    add("folders", type=Path, nargs="+")
    add("--pair", nargs=2, metavar="SOLVER", help="test and plot only these two against each other")
    commands.add_parser("peers")
    add = commands.add_parser("fetch").add_argument
    add("list", help=f"{', '.join(bundled_lists())}, or a file like those")
    add("folder", type=Path)
    add("--mirror", default=GITHUB, help="serves OWNER/REPOSITORY/COMMIT/PATH (default %(default)s)")
    add("--models", type=Path, metavar="CLONE", help="compile the listed PyCSP3 models from this clone")
    args = parser.parse_args()
    if args.action in ("run", "jobs") and not (args.limit > 0 and (args.solver or args.peer)):
        parser.error("a --solver or a --peer is needed, and --limit must be positive")
    return args


def main() -> int:
    program = Path(sys.argv[0]).resolve()
    if own_mini(program) != "mini":  # its environment need not be activated
        os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), os.path.dirname(own_mini(program))])
    args = parse_arguments(program)
    try:
        if args.action == "fetch":
            return fetch(args.list, args.folder, args.mirror, args.models)
        if args.action == "peers":
            return print_peers()
        if args.action == "report":
            return report(args.folders, args.family, args.known, args.pair)
        return run_all(args) if args.action == "run" else print_jobs(args, program)
    except (UsageError, OSError, ValueError) as error:
        print(f"compare: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
