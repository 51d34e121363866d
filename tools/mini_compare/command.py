"""Compare solvers, or settings of one solver, on a folder of XCSP3 instances.

  run FOLDER --solver 'a=mini {}' --solver 'b=mini --learn=off {}' --limit 60 --out results
  jobs FOLDER ... [--slurm]   print the runs still to do, for GNU parallel or as a Slurm array
  report results [MORE ...]   merge runs; write results.csv, ranking.txt and cactus.png
  fetch LIST FOLDER           download the instances of mini's benchmarks

Each finished run is one file under results/runs, so repeating a command resumes it.
"""

import argparse
import sys
from pathlib import Path

from .campaign import print_jobs, run_all
from .fetch import GITHUB, bundled_lists, fetch
from .report import report
from .runs import UsageError


def own_mini(program: Path) -> str:
    """The one that was installed beside this program, or built in its checkout, or else the one on the PATH."""
    places = (program.parent / "mini", program.parent.parent / "mini")
    return next((str(path) for path in places if path.is_file()), "mini")


def parse_arguments(program: Path) -> argparse.Namespace:
    campaign = argparse.ArgumentParser(add_help=False)
    add = campaign.add_argument
    add("folder", type=Path, help="searched for instances, with its subfolders")
    add("--solver", action="append", required=True, metavar="NAME=COMMAND", help="{} stands for the instance")
    add("--limit", type=float, default=60, help="wall-clock seconds for each run (default 60)")
    add("--out", type=Path, default=Path("results"), help="the folder of results (default results)")
    add("--checker", default=own_mini(program), help="the mini that verifies solutions")
    add("--instance", action="append", help="only this file of the folder, and no report")
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="action", required=True)
    commands.add_parser("run", parents=[campaign]).add_argument("--jobs", type=int, default=1, help="runs at once")
    commands.add_parser("jobs", parents=[campaign]).add_argument("--slurm", action="store_true", help="for sbatch")
    commands.add_parser("report").add_argument("folders", type=Path, nargs="+")
    add = commands.add_parser("fetch").add_argument
    add("list", help=f"{', '.join(bundled_lists())}, or a file like those")
    add("folder", type=Path)
    add("--mirror", default=GITHUB, help="serves OWNER/REPOSITORY/COMMIT/PATH (default %(default)s)")
    args = parser.parse_args()
    if not getattr(args, "limit", 1) > 0 or getattr(args, "jobs", 1) < 1:
        parser.error("--limit and --jobs must be positive")
    return args


def main() -> int:
    program = Path(sys.argv[0]).resolve()
    args = parse_arguments(program)
    try:
        if args.action == "fetch":
            return fetch(args.list, args.folder, args.mirror)
        if args.action == "report":
            return report(args.folders)
        return run_all(args) if args.action == "run" else print_jobs(args, program)
    except (UsageError, OSError, ValueError) as error:
        print(f"compare: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
