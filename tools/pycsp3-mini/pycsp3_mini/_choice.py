"""Decides who solves. PyCSP3 has no public way to add a solver, so two of its functions are replaced."""

import sys
import warnings
from dataclasses import dataclass
from typing import Any

import pycsp3
from pycsp3.classes.auxiliary.enums import TypeSolver
from pycsp3.dashboard import options
from pycsp3.solvers.solver import process_options

from ._process import Listener, find_executable
from ._solver import Mini

# solve() takes `sols` and `verbose` only with one of PyCSP3's own solvers, so this passes for one.
MINI: Any = object.__new__(TypeSolver)
MINI._name_, MINI._value_ = "MINI", 0

KNOWN_SETTINGS = {"limit", "v", "vv", "vvv", "args"}  # within the brackets of "[mini,limit=2s]"


def warn(message: str) -> None:
    """It points at the user's line."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("pycsp3"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


@dataclass
class Choice:
    command: list[str] | None = None  # of mini, while it takes every solve()
    listener: Listener | None = None
    start: str | None = None  # an <instantiation>, for the next run of mini

    def install(self) -> None:
        self._their_solver, self._their_reading = pycsp3._set_solver, pycsp3._process_solving
        pycsp3._set_solver, pycsp3._process_solving = self._make_solver, self._read

    def set(self, command: list[str] | None, listener: Listener | None = None) -> None:
        """The default of solve() changes too, so that a solver that the user has named can be told from it."""
        self.command, self.listener = command, listener
        pycsp3.solve.__kwdefaults__["solver"] = MINI if command else TypeSolver.ACE

    def _read(self, text: str) -> Any:
        name, settings, general = process_options(text)
        is_default = self.command is not None and options.solve and text == TypeSolver.ACE.name  # the flag -solve
        if name.lower() != "mini" and not is_default:
            return self._their_reading(text)
        if unknown := sorted(set(settings) - KNOWN_SETTINGS):
            warn(f'mini ignores {", ".join(unknown)} in {text}: pass its own options, as in options="--seed=3"')
        return MINI, settings, general

    def _make_solver(self, name: Any) -> Any:
        if name is not MINI and self.command is None:
            return self._their_solver(name)
        if name is not MINI:
            asked = getattr(name, "name", name)
            warn(f"mini runs in place of {asked}, and ignores its settings: pycsp3_mini.restore() undoes use()")
        pycsp3._solver = Mini(self.command or [find_executable(None)], self.listener, self.start)
        self.start = None
        return pycsp3._solver
