"""Makes mini the solver of PyCSP3: call use() once, then solve(), value() and bound() as usual.

trace(), tree() and why() solve the model too, and show how. statistics() describes the last run.
"""

import html
import os
import shlex
from pathlib import Path
from typing import Any

import pycsp3

from ._choice import Choice
from ._names import remember_origins
from ._process import Listener, MiniError, find_executable
from ._solver import Mini
from ._start import instantiation_of

__all__ = ["MiniError", "restore", "start_from", "statistics", "trace", "tree", "use", "why"]

CLASSIC = "--preset=classic"
LONGEST_TRACE = 10_000  # lines

remember_origins()
_choice = Choice()  # there is one, as PyCSP3 has one model and one solver
_choice.install()


class Lines(list[str]):
    """A list that prints, and shows in a notebook, one item to a line."""

    def __repr__(self) -> str:
        return "\n".join(self)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(repr(self))


class Page(str):
    """The path of a tree page. A notebook shows the page itself."""

    def _repr_html_(self) -> str:
        page = html.escape(Path(self).read_text(encoding="utf-8"))
        return f'<iframe sandbox="allow-scripts" width="100%" height="600" srcdoc="{page}"></iframe>'


def use(executable: str | None = None, time_limit: float | None = None) -> None:
    """Send every later solve() to mini: the given executable, $MINI, the one that pip installed, or the PATH's."""
    limit = [] if time_limit is None else [f"--time-limit={time_limit}"]
    _choice.set([find_executable(executable), *limit])


def restore() -> None:
    """Undo use(): solve() goes to PyCSP3's own solvers again, unless it names mini."""
    _choice.set(None)


def start_from(variables: Any, values: Any) -> None:
    """Give mini's next run a solution, or values to try first. Both may be nested lists; None leaves a value out."""
    _choice.start = instantiation_of(variables, values)


def trace(options: str = CLASSIC, sols: Any = None) -> Lines:
    """Solve the model, and return the story of the search. A long one stops the solver."""
    lines = Lines()

    def listen(comment: str) -> bool:
        if len(lines) > LONGEST_TRACE:
            return False
        if len(lines) == LONGEST_TRACE:
            lines.append(f"the search was stopped after {LONGEST_TRACE} lines")
        elif not comment.startswith("search starts"):
            lines.append(comment)
        return True

    _solve(f"{options} --trace", sols, listen)
    return lines


def tree(path: str | os.PathLike[str] = "tree.html", options: str = CLASSIC, sols: Any = None) -> Page:
    """Solve the model, and write its search tree as a page."""
    _solve(f"{options} --tree={shlex.quote(os.fspath(path))}", sols, lambda _comment: True)
    return Page(os.path.abspath(path))


def why(options: str = "") -> Lines:
    """Return a minimal set of constraints that clash, or none if the model has a solution."""
    clash = Lines()

    def listen(comment: str) -> bool:
        if comment.startswith(("  ", "cut short")):
            clash.append(comment.strip())
        return True

    if _solve(f"{options} --why", None, listen) is pycsp3.UNKNOWN:
        raise MiniError("the search was cut short before it knew whether the model has a solution")
    return clash


def statistics() -> dict[str, Any]:
    """The figures of mini's last run, as --stats writes them."""
    solver = pycsp3.solver()
    if not isinstance(solver, Mini) or solver.statistics is None:
        raise MiniError("there are no statistics yet: call use(), then solve()")
    return solver.statistics


def _solve(options: str, sols: Any, listener: Listener) -> Any:
    usual = _choice.command
    _choice.set(usual or [find_executable(None)], listener)
    try:
        return pycsp3.solve(options=options, sols=sols)
    finally:
        _choice.set(usual)
