"""Runs one solver on one instance, and verifies its answer."""

import gzip
import lzma
import re
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from .monitor import COLOUR, COST, launch
from .provenance import this_machine, version_of
from .runs import UNCHECKED, Run, UsageError, save
from .solvers import words_of

NODES = r"^(?:d NODES|c decisions +:) +([\d,]+)"
CONFLICTS = r"^(?:d CONFLICTS|c conflicts +:|d WRONG DECISIONS) +([\d,]+)"
STATUSES = {"SATISFIABLE": "SAT", "UNSATISFIABLE": "UNSAT", "OPTIMUM FOUND": "OPT", "UNSUPPORTED": "UNSUPPORTED"}
WITHOUT_PROOF = {"UNSAT": "UNKNOWN", "OPT": "SAT"}  # the second of grace delivers solutions only


def decompressed(data: bytes) -> bytes:
    return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else lzma.decompress(data)


def unpack(instance: Path, scratch: Path) -> tuple[Path, str]:
    """Return the instance as plain XML, which every solver reads, and its sense."""
    data = instance.read_bytes()
    if instance.suffix != ".xml":
        data = decompressed(data)
        instance = scratch / instance.stem
        instance.write_bytes(data)
    text = re.sub(rb"<!--.*?-->", b"", data.replace(b"\0", b""), flags=re.DOTALL)  # UTF-16 loses its zeros
    goal = re.search(rb"<(min|max)imize\b", text)
    return instance, goal[1].decode() if goal else "csp"


def text_of(output: bytes) -> str:
    return COLOUR.sub("", re.sub(r"\r\n?", "\n", output.decode(errors="replace")))


def status_in(output: str) -> str:
    answers = re.findall(r"^s +(.*?)\s*$", output, re.MULTILINE)
    return STATUSES.get(answers[-1], "UNKNOWN") if answers else "UNKNOWN"


def figure_in(output: str, pattern: str) -> int | None:
    found = re.findall(pattern, output, re.MULTILINE)
    return int("0" + found[-1].replace(",", "")) if found else None


def verify(run: Run, output: str, instance: Path, checker: str) -> None:
    """Check the last solution, and its cost, with mini --check."""
    text = " ".join(re.findall(r"^v (.*)", output, re.MULTILINE))
    solutions = re.findall(r"<instantiation([^>]*)>(.*?)</instantiation>", text)
    if not solutions:
        run.status, run.note = "ERROR", "no solution was printed"
        return
    attributes, body = solutions[-1]
    costs = COST.findall(output)[-1:] + re.findall(r"cost=.(-?\d+)", attributes)
    if run.sense != "csp" and not costs:
        run.status, run.note = "ERROR", "no cost was printed"
        return
    run.cost = None if run.sense == "csp" else int(costs[0])
    solution = "<instantiation" + ("" if run.cost is None else f' cost="{run.cost}"') + f">{body}</instantiation>"
    check = subprocess.run(
        [checker, "--check=-", str(instance)], input=solution, capture_output=True, text=True, start_new_session=True
    )
    if check.returncode == 1 or check.stderr.startswith("<stdin>"):
        run.status, run.note = "WRONG", (check.stderr or check.stdout.removeprefix("c ")).strip()
    elif check.returncode != 0:
        run.note = f"{UNCHECKED}: {check.stderr.strip()}"


def execute(run: Run, folder: Path, out: Path, checker: str, stop: threading.Event) -> None:
    if stop.is_set():
        return
    run.machine, run.version = this_machine(), version_of(run.command)
    log = run.path(out).with_suffix(".running")  # an earlier result keeps its log until there is a new one
    with tempfile.TemporaryDirectory() as scratch:
        try:
            instance, run.sense = unpack(folder / run.instance, Path(scratch))
        except (OSError, EOFError, lzma.LZMAError) as error:
            raise UsageError(f"{folder / run.instance}: {error}") from error
        ending = launch(run, words_of(run, instance), log, stop)
        if stop.is_set():
            return
        written = log.read_bytes()
        output = text_of(written)
        run.nodes, run.conflicts = figure_in(output, NODES), figure_in(output, CONFLICTS)
        run.status = status_in(output)
        if run.status != status_in(text_of(written[: ending.timely_bytes])):
            run.status = WITHOUT_PROOF.get(run.status, run.status)
        if run.status in ("SAT", "OPT"):
            verify(run, output, instance, checker)
        elif run.status == "UNKNOWN" and ending.status:
            run.status, run.note = "ERROR", f"exit status {ending.status}"
    log.replace(log.with_suffix(".log"))
    save(run, out)
    print(f"{run.solver}: {run.instance}: {run.status} in {run.seconds} s", file=sys.stderr)
