"""Makes mini the solver of PyCSP3: call use() once, then solve(), value() and bound() as usual."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import warnings
from typing import Any

import pycsp3
from pycsp3.solvers.external import ExternalProcess

__all__ = ["MiniError", "use"]

# solve(sols=...) adds these for the solvers that come with PyCSP3.
FOREIGN_OPTIONS = {"-xe", "-xc=false", "-a"}


class MiniError(RuntimeError):
    """mini is missing, or refused the model or an option."""


def use(executable: str | None = None, time_limit: float | None = None) -> None:
    """Send every later solve() to mini: the given executable, or else $MINI, or else the one on the PATH."""
    name = executable or os.environ.get("MINI", "mini")
    path = shutil.which(name)
    if path is None:
        raise MiniError(f"cannot find the executable {name!r}: install mini, or pass its path to use()")
    command = [path] if time_limit is None else [path, f"--time-limit={time_limit}"]

    def make_solver(_name: object) -> _Mini:
        pycsp3._solver = _Mini(command)
        return pycsp3._solver  # type: ignore[no-any-return]

    pycsp3._set_solver = make_solver  # PyCSP3 has no public way to register a solver


def _run(command: list[str], most: int | None, echo: bool) -> str:
    """Return mini's output. It is stopped after `most` solutions or on Ctrl-C, and keeps its best either way."""
    marker = "v " if "--all" in command else "o "
    shown = "c" if {"--trace", "--why"} & set(command) else ""
    lines: list[str] = []
    found = 0
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None and process.stderr is not None
        while True:
            try:
                line = process.stdout.readline()
            except KeyboardInterrupt:
                process.terminate()
                continue
            if not line:
                break
            if line.startswith(marker) and found == most:
                continue
            found += line.startswith(marker)
            if line.startswith(marker) and found == most:
                process.terminate()
            if echo or line[0] == shown:
                sys.stdout.write(line)
            if line.startswith("c the count is incomplete") and found != most:
                warnings.warn(f"the search was cut short: there may be more than {found} solutions", stacklevel=4)
            if line[0] in "sv":  # PyCSP3 would search comments for its keywords too
                lines.append(line)
        message = process.stderr.read().strip()
    if process.returncode != 0:
        raise MiniError(message or f"mini ended with status {process.returncode}")
    return "".join(lines) + f"d FOUND SOLUTIONS {found if found or marker == 'v ' else 1}\n"


class _Mini(ExternalProcess):  # type: ignore[misc]
    """PyCSP3 splits commands at blanks and hides their errors, so mini is run here and PyCSP3 only reads the output."""

    def __init__(self, command: list[str]) -> None:
        super().__init__("mini", "cat")
        self.mini = command
        self.flags: list[str] = []

    def setting(self, value: str | None) -> None:
        self.flags = [word for word in shlex.split(value or "") if word not in FOREIGN_OPTIONS]

    def solve(
        self,
        instance: tuple[str, bool],
        text: str = "",
        options: dict[str, Any] | None = None,
        general: dict[str, Any] | None = None,
        compiler: bool = False,
        *,
        verbose: int = 0,
        extraction: bool = False,
        **kwargs: Any,
    ) -> Any:
        if extraction:
            raise MiniError("core extraction is not available through PyCSP3: run mini --why on the compiled file")
        path, optimizing = instance
        general = dict(general or {})
        most = int(general["limit_sols"]) if "limit_sols" in general else None
        command = [*self.mini, *self.flags, *shlex.split((options or {}).get("args", "")), os.path.abspath(path)]
        if "limit_time" in general:
            command.append(f"--time-limit={general['limit_time']}")
        if not optimizing and ("nolimit" in general or (most or 0) > 1):
            command += ["--all", "--skip-unused"]  # PyCSP3 declares an array's holes as variables
        with tempfile.TemporaryFile("w") as output:
            output.write(_run(command, most, echo=general.pop("verbose", None) is not None))
            output.flush()
            name = f"/proc/{os.getpid()}/fd/{output.fileno()}"  # the file's own name may have blanks
            return super().solve((name, optimizing), text, {}, general, True, **kwargs)
