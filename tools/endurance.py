#!/usr/bin/env python3
"""Run a solver for a long time, and print its pace and memory in each tenth, and how fast it answers SIGTERM.

Usage: endurance.py SECONDS COMMAND... The pace is in nodes per second of processor time.
"""

import os
import pty
import re
import subprocess
import sys
import time
from pathlib import Path

PARTS = 10


def processor_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def resident_mib(pid: int) -> int:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") >> 20


def main(seconds: int, command: list[str]) -> int:
    ours, theirs = pty.openpty()  # mini tells its progress only to a terminal
    process = subprocess.Popen(command, stdout=theirs)
    os.close(theirs)
    part, last_nodes, last_time, stopped = 1, 0, 0.0, 0.0
    with open(ours) as terminal:
        for line in terminal:
            if line.startswith("s "):
                break
            progress = re.match(r"c (\d+) s, (\d+) nodes", line)
            if not progress or int(progress[1]) < part * seconds / PARTS or stopped:
                continue
            nodes, now = int(progress[2]), processor_seconds(process.pid)
            pace = (nodes - last_nodes) / (now - last_time)
            print(f"{line.strip()}: {pace:,.0f} nodes/s, {resident_mib(process.pid)} MiB", flush=True)
            part, last_nodes, last_time = part + 1, nodes, now
            if part > PARTS:
                stopped = time.monotonic()
                process.terminate()
        while not line.startswith("d CONFLICTS"):
            line = terminal.readline()
        process.wait()
    print(f"it ended {time.monotonic() - stopped:.2f} s after SIGTERM" if stopped else "it finished early")
    return process.returncode


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), sys.argv[2:]))
