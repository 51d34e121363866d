"""Finds mini's executable, and runs it."""

import contextlib
import importlib.metadata
import os
import shutil
import signal
import subprocess
import warnings
from collections.abc import Callable, Iterator

DISTRIBUTION = "mini-solver"

Listener = Callable[[str], bool]  # is given text from mini, and returns False to stop it


class MiniError(RuntimeError):
    """mini is missing, or refused the model or an option."""


def installed_executable() -> str | None:
    """It need not be on the PATH: a notebook's environment is seldom activated."""
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        for file in importlib.metadata.files(DISTRIBUTION) or []:
            if file.name == "mini":
                return shutil.which(str(file.locate()))
    return None


def find_executable(given: str | None) -> str:
    name = given or os.environ.get("MINI") or installed_executable() or "mini"
    path = shutil.which(name)
    if path is None:
        raise MiniError(f"cannot find the executable {name!r}: install mini, or pass its path to use()")
    return os.path.abspath(path)


@contextlib.contextmanager
def interruptible(command: list[str]) -> Iterator["subprocess.Popen[str]"]:
    """Ctrl-C stops the process and not Python, so all of its last words can be read."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, encoding="utf-8", errors="replace") as process:
        usual = signal.signal(signal.SIGINT, lambda *_: process.terminate())
        try:
            yield process
        except BaseException:
            process.kill()
            raise
        finally:
            signal.signal(signal.SIGINT, usual)


def one_for_each_cost(answer: list[str], found: int) -> list[str]:
    """The final answer repeats the best solution, and mini may have found more than were asked for."""
    solutions = [line for line in answer if line.startswith("v ")]
    return [line for line in answer if line.startswith("s ")] + solutions[: max(found - 1, 0)] + solutions[-1:]


def run(command: list[str], most: int | None, listener: Listener) -> str:
    """Return mini's answer. It is stopped after `most` solutions or on Ctrl-C, and keeps its best either way."""
    marker = "v " if "--all" in command else "o "
    answer: list[str] = []
    found = 0
    with interruptible(command) as process:
        assert process.stdout is not None and process.stderr is not None
        for line in process.stdout:
            if line.startswith(marker) and found == most:
                continue
            found += line.startswith(marker)
            if not listener(line) or (line.startswith(marker) and found == most):
                process.terminate()
            if line.startswith("c the count is incomplete") and found != most:
                warnings.warn("the search was cut short: there may be more solutions", stacklevel=4)
            if line[0] in "sv":  # PyCSP3 would search comments for its keywords too
                answer.append(line)
        message = process.stderr.read().strip()
    if process.returncode not in (0, -signal.SIGINT, -signal.SIGTERM):  # a signal may come before mini listens
        raise MiniError(message or f"mini ended with status {process.returncode}")
    if "--improving" in command and marker == "o ":
        answer = one_for_each_cost(answer, found)
    return "".join(answer) + f"d FOUND SOLUTIONS {found if found or marker == 'v ' else 1}\n"
