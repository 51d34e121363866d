"""Holds a solver's processes to the limits, and notes their memory and when they print each cost."""

import contextlib
import os
import re
import signal
import subprocess
import threading
import time
from pathlib import Path
from typing import BinaryIO

from .runs import Run

GRACE = 1.0  # seconds between SIGTERM and SIGKILL, as in the competition
TICK = 0.002  # seconds
LOOKS_PER_AGE = 50  # a run is looked at ever less often
LONGEST_BLINK = 0.1  # seconds
COLOUR = re.compile(r"\x1b\[[\d;]*m")
COST = re.compile(r"^o +(-?\d+)", re.MULTILINE)


def resident_mib(pid: int) -> float:
    """The peak of the process, and the peaks of its living descendants."""
    total = 0.0
    with contextlib.suppress(OSError):  # it may have just ended
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text(errors="replace"))
        total = int(peak[1]) / 1024 if peak else 0.0
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(resident_mib(int(child)) for child in children.read_text().split())
    return total


class Monitor:
    def __init__(self, run: Run, pid: int, log: BinaryIO) -> None:
        self._run, self._pid, self._log = run, pid, log
        self._unfinished = b""  # line
        self._next_look = 0.0

    def look(self, now: float) -> None:
        if now < self._next_look:
            return
        self._next_look = now + min(now / LOOKS_PER_AGE, LONGEST_BLINK)
        self._run.peak_mib = max(self._run.peak_mib or 0, round(resident_mib(self._pid), 1)) or None
        self.read_costs(now)

    def read_costs(self, now: float) -> None:
        lines, _, self._unfinished = (self._unfinished + self._log.read()).rpartition(b"\n")
        costs = COST.findall(COLOUR.sub("", lines.decode(errors="replace")))
        self._run.progress += [(round(now, 3), int(cost)) for cost in costs[-1:]]

    def is_over_memory(self) -> bool:
        return self._run.memory_limit is not None and (self._run.peak_mib or 0) > self._run.memory_limit


def end(process: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
        os.killpg(process.pid, signal.SIGTERM)
        process.wait(GRACE)
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def launch(run: Run, words: list[str], log: Path, stop: threading.Event) -> int | None:
    """Fill in the run's measures. Return the exit status, or None if the solver had to be stopped."""
    start = time.monotonic()
    with log.open("wb") as output, log.open("rb") as written:
        process = subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT, start_new_session=True
        )
        monitor = Monitor(run, process.pid, written)
        while process.poll() is None and (now := time.monotonic() - start) < run.limit and not stop.is_set():
            monitor.look(now)
            if monitor.is_over_memory():
                run.note = f"stopped at the memory limit of {run.memory_limit} MiB"
                break
            time.sleep(TICK)
        status = process.poll()
        run.seconds = round(min(time.monotonic() - start, run.limit), 3)
        end(process)
        monitor.read_costs(run.seconds)
    return status
