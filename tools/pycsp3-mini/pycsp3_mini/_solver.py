"""mini, as PyCSP3 sees a solver."""

import json
import os
import shlex
import sys
import tempfile
from decimal import Decimal
from pathlib import Path
from typing import Any

from pycsp3.solvers.external import ExternalProcess

from ._names import in_own_words, labelled_instance
from ._process import Listener, MiniError, run

# solve(sols=...) adds these for the solvers that come with PyCSP3.
FOREIGN_OPTIONS = {"-xe", "-xc=false", "-a"}


def file_of(option: str, flags: list[str]) -> Path | None:
    """The name may follow an equals sign or a space."""
    words = [word for flag in flags for word in (flag.split("=", 1) if flag.startswith(f"{option}=") else [flag])]
    paths = [Path(name) for word, name in zip(words, words[1:], strict=False) if word == option]
    return paths[-1] if paths else None


def whole_number(digits: str) -> int:
    """int() refuses a text of more than 4,300 digits."""
    return int(Decimal(digits))


def reword_page(page: Path) -> None:
    """The page's data are JSON strings within a script."""
    text = in_own_words(page.read_text(encoding="utf-8"), lambda words: json.dumps(words)[1:-1].replace("<", r"\u003c"))
    page.write_text(text, encoding="utf-8")


class Mini(ExternalProcess):  # type: ignore[misc]
    """PyCSP3 splits commands at blanks and hides their errors, so mini is run here and PyCSP3 only reads the output."""

    def __init__(self, command: list[str], listener: Listener | None, start: str | None) -> None:
        super().__init__("mini", "cat")
        self.mini = command
        self.listener = listener  # for the comments; without one they are printed, if they were asked for
        self.start = start
        self.flags: list[str] = []
        self.statistics: dict[str, Any] | None = None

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
            raise MiniError("core extraction is not available through solve(): call pycsp3_mini.why()")
        path, optimizing = instance
        general = dict(general or {})
        most = int(general["limit_sols"]) if "limit_sols" in general else None
        self.flags += shlex.split((options or {}).get("args", ""))
        if "limit_time" in general:
            self.flags.append(f"--time-limit={general['limit_time']}")
        if "nolimit" in general or (most or 0) > 1:
            self.flags.append("--improving" if optimizing else "--all")
        if {"--all", "--count"} & set(self.flags):
            self.flags.append("--skip-unused")  # PyCSP3 declares an array's holes as variables
        if {"--all", "--improving"} & set(self.flags):
            text += " limit=no"  # with these words, PyCSP3 keeps every solution
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile("w") as output:
            output.write(self.answer(Path(path), Path(scratch), most, echo=general.pop("verbose", None) is not None))
            output.flush()
            name = f"/proc/{os.getpid()}/fd/{output.fileno()}"  # the file's own name may have blanks
            status = super().solve((name, optimizing), text, {}, general, True, **kwargs)
        if "--count" in self.flags and self.statistics:
            self.n_solutions = self.statistics["solutions"]
        return status

    def answer(self, instance: Path, scratch: Path, most: int | None, echo: bool) -> str:
        explaining = bool({"--trace", "--why"} & set(self.flags))
        page = file_of("--tree", self.flags)
        statistics = file_of("--stats", self.flags) or scratch / "statistics.json"
        if self.start is not None:
            (scratch / "start").write_text(self.start, encoding="utf-8")
            self.flags.append(f"--start={scratch / 'start'}")
        if explaining or page:
            instance = labelled_instance(instance, scratch)

        def hear(line: str) -> bool:
            if line.startswith("c ") and self.listener:
                return self.listener(in_own_words(line[2:].rstrip()))
            if echo or (explaining and line.startswith("c ")):
                sys.stdout.write(in_own_words(line))
            return True

        answer = run([*self.mini, *self.flags, f"--stats={statistics}", os.path.abspath(instance)], most, hear)
        if statistics.is_file():
            self.statistics = json.loads(statistics.read_text(), parse_int=whole_number)
        if page and page.is_file():
            reword_page(page)
        return answer
