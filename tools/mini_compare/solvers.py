"""A solver's command line: its placeholders, and the files that it runs."""

import contextlib
import hashlib
import math
import os
import re
import shlex
import shutil
from pathlib import Path

from .runs import Run, UsageError

DIGEST_LENGTH = 16
CHUNK = 1 << 20  # bytes
SCRIPTS = (".jar", ".py", ".sh")


def parse_solvers(texts: list[str]) -> dict[str, str]:
    solvers = dict(text.partition("=")[::2] for text in texts)
    if len(solvers) < len(texts):
        raise UsageError("two solvers have the same name")
    for name, command in solvers.items():
        if not name or "{}" not in command:
            raise UsageError(f"--solver takes NAME=COMMAND, with {{}} for the instance; {name!r} does not")
        require_program(shlex.split(command)[0])
    return solvers


def require_program(name: str) -> None:
    if shutil.which(name) is None:
        raise UsageError(f"cannot find the program {name!r}")


def words_of(run: Run, instance: Path) -> list[str]:
    """A word that starts with {csp} or {cop} is kept only for that kind of instance."""
    own, other = ("{csp}", "{cop}") if run.sense == "csp" else ("{cop}", "{csp}")
    words = [word.removeprefix(own) for word in shlex.split(run.command) if not word.startswith(other)]
    values = {"{}": str(instance), "{seed}": str(run.seed), "{seconds}": str(max(math.ceil(run.limit) - 1, 1))}
    return [re.sub(r"\{\w*\}", lambda match: values.get(match[0], match[0]), word) for word in words]


def digest_of(paths: list[Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        with path.open("rb") as file:
            while chunk := file.read(CHUNK):
                digest.update(chunk)
    return digest.hexdigest()[:DIGEST_LENGTH]


def programs_in(command: str) -> list[Path]:
    """Its executables, scripts and jars, also behind a wrapper such as `timeout` or `sh -c`."""
    programs = []
    for word in shlex.split(command):
        path = shutil.which(word) or (word if word.endswith(SCRIPTS) else "")
        if os.path.isfile(path) and os.access(path, os.R_OK):
            programs.append(Path(path))
        elif " " in word:
            with contextlib.suppress(ValueError):  # it need not be a command
                programs += programs_in(word)
    return programs
