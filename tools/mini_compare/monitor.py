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

import psutil

from .runs import Run

GRACE = 1.0  # seconds between SIGTERM and SIGKILL, as in the competition
WALL_PER_CPU = 20  # under a limit of CPU time, a solver that sleeps is stopped after so many times as long
TICK = 0.002  # seconds
LOOKS_PER_AGE = 50  # a run is looked at ever less often
LONGEST_BLINK = 0.1  # seconds
MEBIBYTE = 2**20
COLOUR = re.compile(r"\x1b\[[\d;]*m")
COST = re.compile(r"^o +(-?\d+)", re.MULTILINE)


class Usage(NamedTuple):
    mib: float = 0.0  # resident
    cpu_seconds: float = 0.0


class Ending(NamedTuple):
    status: int | None  # None if the solver had to be stopped
    timely_bytes: int  # of its output: those that came within the limits


def family_of(pid: int) -> list[psutil.Process]:
    """The process and its descendants."""
    with contextlib.suppress(psutil.Error):  # it may have just ended
        return [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
    return []


def usage_of(pid: int) -> Usage:
    """Of its whole family, added up."""
    mib = seconds = 0.0
    for process in family_of(pid):
        with contextlib.suppress(psutil.Error):
            mib += process.memory_info().rss / MEBIBYTE
            times = process.cpu_times()
            seconds += times.user + times.system + times.children_user + times.children_system
    return Usage(mib, seconds)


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
        self.read_costs(self.seconds(now))

    def seconds(self, now: float) -> float:
        """On the run's own clock."""
        return (self._run.cpu_seconds or 0) if self._run.clock == "cpu" else now

    def is_over_time(self, now: float) -> bool:
        return self.seconds(now) >= self._run.limit or now >= wall_limit_of(self._run)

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


def is_alive(group: int) -> bool:
    try:
        os.killpg(group, 0)
    except ProcessLookupError:
        return False
    return True


def end(process: "subprocess.Popen[bytes]") -> float:
    """Return its CPU time. The whole group has its grace, since a shell dies before the solver within it."""
    deadline = time.monotonic() + GRACE
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGTERM)
    while not has_ended(process.pid) and time.monotonic() < deadline:
        time.sleep(TICK)
    os.kill(process.pid, signal.SIGKILL)
    _, status, resources = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    while is_alive(process.pid) and time.monotonic() < deadline:
        time.sleep(TICK)
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    return resources.ru_utime + resources.ru_stime


def wall_limit_of(run: Run) -> float:
    return run.limit * (WALL_PER_CPU if run.clock == "cpu" else 1)


def launch(run: Run, words: list[str], log: Path, stop: threading.Event) -> Ending:
    """Fill in the run's measures."""
    start = time.monotonic()
    with log.open("wb") as output, log.open("rb") as written:
        process = subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT, start_new_session=True
        )
        monitor = Monitor(run, process.pid, written)
        while (
            not has_ended(process.pid)
            and not monitor.is_over_time(now := time.monotonic() - start)
            and not stop.is_set()
        ):
            monitor.look(now)
            if monitor.is_over_memory():
                run.note = f"stopped at the memory limit of {run.memory_limit} MiB"
                break
            time.sleep(TICK)
        is_timely, timely_bytes = has_ended(process.pid), log.stat().st_size
        wall_seconds = time.monotonic() - start
        monitor.note_cpu(end(process))
        run.seconds = round(min(monitor.seconds(wall_seconds), run.limit), 3)
        monitor.read_costs(run.seconds)
    return Ending(process.returncode if is_timely else None, timely_bytes)
