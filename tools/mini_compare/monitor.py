"""Holds a solver's processes to the limits, and notes their memory, their CPU time and when they print each cost."""

import contextlib
import os
import re
import signal
import subprocess
import threading
import time
from pathlib import Path
from typing import BinaryIO, NamedTuple

from .runs import Run

GRACE = 1.0  # seconds between SIGTERM and SIGKILL, as in the competition
TICK = 0.002  # seconds
LOOKS_PER_AGE = 50  # a run is looked at ever less often
LONGEST_BLINK = 0.1  # seconds
CPU_FIELDS = slice(11, 15)  # of /proc/PID/stat, after the name: its own ticks, and those of its ended children
COLOUR = re.compile(r"\x1b\[[\d;]*m")
COST = re.compile(r"^o +(-?\d+)", re.MULTILINE)


class Usage(NamedTuple):
    mib: float = 0.0  # at the peak
    cpu_seconds: float = 0.0


class Ending(NamedTuple):
    status: int | None  # None if the solver had to be stopped
    timely_bytes: int  # of its output: those that came within the limits


def usage_of(pid: int) -> Usage:
    """Of the process and its living descendants, added up."""
    parts = [Usage()]
    with contextlib.suppress(OSError):  # it may have just ended
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text(errors="replace"))
        ticks = sum(map(int, Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()[CPU_FIELDS]))
        parts.append(Usage(int(peak[1]) / 1024 if peak else 0.0, ticks / os.sysconf("SC_CLK_TCK")))
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            parts += [usage_of(int(child)) for child in children.read_text().split()]
    return Usage(*map(sum, zip(*parts, strict=True)))


class Monitor:
    def __init__(self, run: Run, pid: int, log: BinaryIO) -> None:
        self._run, self._pid, self._log = run, pid, log
        self._unfinished = b""  # line
        self._next_look = 0.0

    def look(self, now: float) -> None:
        if now < self._next_look:
            return
        self._next_look = now + min(now / LOOKS_PER_AGE, LONGEST_BLINK)
        usage = usage_of(self._pid)
        self._run.peak_mib = max(self._run.peak_mib or 0, round(usage.mib, 1)) or None
        self.note_cpu(usage.cpu_seconds)
        self.read_costs(now)

    def note_cpu(self, seconds: float) -> None:
        self._run.cpu_seconds = max(self._run.cpu_seconds or 0, round(seconds, 3))

    def read_costs(self, now: float) -> None:
        lines, _, self._unfinished = (self._unfinished + self._log.read()).rpartition(b"\n")
        costs = COST.findall(COLOUR.sub("", lines.decode(errors="replace")))
        self._run.progress += [(round(now, 3), int(cost)) for cost in costs[-1:]]

    def is_over_memory(self) -> bool:
        return self._run.memory_limit is not None and (self._run.peak_mib or 0) > self._run.memory_limit


def has_ended(pid: int) -> bool:
    """It is not reaped yet, so that its CPU time can still be asked for."""
    return os.waitid(os.P_PID, pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is not None


def end(process: "subprocess.Popen[bytes]") -> float:
    """Return its CPU time."""
    deadline = time.monotonic() + GRACE
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGTERM)
        while not has_ended(process.pid) and time.monotonic() < deadline:
            time.sleep(TICK)
        os.killpg(process.pid, signal.SIGKILL)
    _, status, resources = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return resources.ru_utime + resources.ru_stime


def launch(run: Run, words: list[str], log: Path, stop: threading.Event) -> Ending:
    """Fill in the run's measures."""
    start = time.monotonic()
    with log.open("wb") as output, log.open("rb") as written:
        process = subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT, start_new_session=True
        )
        monitor = Monitor(run, process.pid, written)
        while not has_ended(process.pid) and (now := time.monotonic() - start) < run.limit and not stop.is_set():
            monitor.look(now)
            if monitor.is_over_memory():
                run.note = f"stopped at the memory limit of {run.memory_limit} MiB"
                break
            time.sleep(TICK)
        is_timely, timely_bytes = has_ended(process.pid), log.stat().st_size
        run.seconds = round(min(time.monotonic() - start, run.limit), 3)
        monitor.note_cpu(end(process))
        monitor.read_costs(run.seconds)
    return Ending(process.returncode if is_timely else None, timely_bytes)
