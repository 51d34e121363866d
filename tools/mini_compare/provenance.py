"""What a paper has to say of a run: the machine, and the solver's version."""

import contextlib
import functools
import importlib.metadata
import os
import platform
import re
import subprocess
from pathlib import Path

from .solvers import programs_in

PATIENCE = 2  # seconds, for --version
PACKAGES = {"cosoco": ("cosoco",), "cpmpy": ("ortools", "cpmpy")}  # by a word in the command


@functools.cache
def this_machine() -> str:
    processor = platform.machine()
    with contextlib.suppress(OSError):
        model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
        processor = model[1] if model else processor
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()} {platform.release()}"


def own_version(program: Path) -> str:
    """Only a program that mentions --version is asked, since another might take it for an instance."""
    if program.suffix == ".jar":
        return program.stem
    with contextlib.suppress(OSError, subprocess.SubprocessError):
        if b"--version" in program.read_bytes():
            words = [str(program.absolute()), "--version"]
            answer = subprocess.run(words, input=b"", capture_output=True, timeout=PATIENCE, check=True)
            return answer.stdout.decode(errors="replace").strip().partition("\n")[0]
    return ""


@functools.cache
def version_of(command: str) -> str:
    """Of each program, jar and known Python package in the command."""
    versions = [own_version(program) for program in programs_in(command)]
    for package in (name for word, names in PACKAGES.items() if word in command for name in names):
        with contextlib.suppress(importlib.metadata.PackageNotFoundError):
            versions.append(f"{package} {importlib.metadata.version(package)}")
    return "; ".join(dict.fromkeys(filter(None, versions)))
