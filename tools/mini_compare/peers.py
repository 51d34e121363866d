"""Ready command lines for other solvers, each on one core and with its settings for the competition."""

import importlib.util
import shlex
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .runs import UsageError

JAVA = "java -XX:+UseSerialGC -Xss64m -Xmx4g"


def file_in(package: str, pattern: str) -> str | None:
    """Quoted for a shell. The package is not imported, since importing PyCSP3 starts a compilation."""
    spec = importlib.util.find_spec(package)
    folders = (spec and spec.submodule_search_locations) or []
    return next((shlex.quote(str(path)) for folder in folders for path in sorted(Path(folder).glob(pattern))), None)


def jar_of(solver: str) -> str | None:
    return shutil.which("java") and file_in("pycsp3", f"solvers/{solver}/*.jar")


def cosoco() -> str | None:
    program = file_in("cosoco_bin", "cosoco") or (shutil.which("cosoco") and "cosoco")
    search = "{csp}-var=wdeg {csp}-stick=1 {cop}-var=robin {cop}-val=max {cop}-nr=1"
    return program and f"{program} {{}} -restarts=io -model=2 -colors=0 -verb=0 {search}"


def ace() -> str | None:
    jar = jar_of("ace")
    return jar and f"{JAVA} -jar {jar} {{}} -npc=true"


def choco() -> str | None:
    jar = jar_of("choco")
    return jar and f"{JAVA} -cp {jar} org.chocosolver.parser.xcsp.ChocoXCSP {{}} -f -p 1"


def cp_sat() -> str | None:
    """CPMpy reads the instance for it, and must stop by itself to print a solution."""
    if not all(importlib.util.find_spec(package) for package in ("cpmpy", "ortools", "psutil")):
        return None
    return f"{shlex.quote(sys.executable)} -m cpmpy.tools.xcsp3.xcsp3_cpmpy {{}} -c 1 -l {{seconds}} --intermediate"


class Peer(NamedTuple):
    command: Callable[[], str | None]  # None if it is not installed
    needs: str


PEERS = {
    "cosoco": Peer(cosoco, "pip install cosoco"),
    "ace": Peer(ace, "Java, and pip install pycsp3"),
    "choco": Peer(choco, "Java, and pip install pycsp3"),
    "cp-sat": Peer(cp_sat, "pip install cpmpy ortools psutil"),
}


def as_solver(name: str) -> str:
    """In the form of --solver."""
    command = PEERS[name].command()
    if not command:
        raise UsageError(f"{name} is not installed: it needs {PEERS[name].needs}")
    return f"{name}={command}"


def print_peers() -> int:
    for name in PEERS:
        try:
            print("--solver", shlex.quote(as_solver(name)))
        except UsageError as error:
            print("#", error)
    return 0
