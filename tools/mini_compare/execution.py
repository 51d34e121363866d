"""Runs one solver on one instance, and verifies its answer."""

import contextlib
import gzip
import lzma
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from .runs import UNCHECKED, Run, UsageError, save

GRACE = 1.0  # seconds between SIGTERM and SIGKILL, as in the competition
STATUSES = {"SATISFIABLE": "SAT", "UNSATISFIABLE": "UNSAT", "OPTIMUM FOUND": "OPT", "UNSUPPORTED": "UNSUPPORTED"}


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


def launch(words: list[str], log: Path, limit: float, stop: threading.Event) -> tuple[int | None, float]:
    """Return the exit status, or None if the solver had to be stopped, and the seconds taken."""
    start = time.monotonic()
    with log.open("wb") as output:
        process = subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT, start_new_session=True
        )
    while process.poll() is None and time.monotonic() - start < limit and not stop.is_set():
        time.sleep(0.002)
    status, seconds = process.poll(), time.monotonic() - start
    with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
        os.killpg(process.pid, signal.SIGTERM)
        process.wait(GRACE)
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    return status, round(min(seconds, limit), 3)


def verify(run: Run, output: str, instance: Path, checker: str) -> None:
    """Check the last solution, and its cost, with mini --check."""
    text = " ".join(re.findall(r"^v (.*)", output, re.MULTILINE))
    solutions = re.findall(r"<instantiation([^>]*)>(.*?)</instantiation>", text)
    if not solutions:
        run.status, run.note = "ERROR", "no solution was printed"
        return
    attributes, body = solutions[-1]
    costs = re.findall(r"^o +(-?\d+)", output, re.MULTILINE)[-1:] + re.findall(r"cost=.(-?\d+)", attributes)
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
    log = run.path(out).with_suffix(".log")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            instance, run.sense = unpack(folder / run.instance, Path(scratch))
        except (OSError, EOFError, lzma.LZMAError) as error:
            raise UsageError(f"{folder / run.instance}: {error}") from error
        words = [word.replace("{}", str(instance)) for word in shlex.split(run.command)]
        status, run.seconds = launch(words, log, run.limit, stop)
        if stop.is_set():
            return
        output = re.sub(r"\x1b\[[\d;]*m", "", log.read_text(errors="replace"))
        answers = re.findall(r"^s +(.*?)\s*$", output, re.MULTILINE)
        run.status = STATUSES.get(answers[-1], "UNKNOWN") if answers else "UNKNOWN"
        if run.status in ("SAT", "OPT"):
            verify(run, output, instance, checker)
        elif run.status == "UNKNOWN" and status:
            run.status, run.note = "ERROR", f"exit status {status}"
    save(run, out)
    print(f"{run.solver}: {run.instance}: {run.status} in {run.seconds} s", file=sys.stderr)
