"""The record of one run, and its file."""

import hashlib
import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path

FORMAT = 4
UNCHECKED = "unchecked, since the checker cannot read the instance"


class UsageError(Exception):
    """Something that the user has to change."""


@dataclass
class Run:
    """One solver on one instance. The status is SAT, UNSAT, OPT, UNKNOWN, UNSUPPORTED, ERROR or WRONG."""

    instance: str
    solver: str
    command: str
    limit: float
    sense: str = "csp"  # or min, or max
    status: str = "UNKNOWN"
    cost: int | None = None
    seconds: float = 0.0
    note: str = ""

    # Format 1 lacks these.
    seed: int = 0
    memory_limit: int | None = None  # MiB
    nodes: int | None = None
    conflicts: int | None = None
    peak_mib: float | None = None
    progress: list[tuple[float, int]] = field(default_factory=list)  # when each cost was printed
    instance_digest: str = ""
    program_digest: str = ""

    log: str = ""  # it follows from where the record lies, and is not stored

    # Formats 1 and 2 lack these.
    cpu_seconds: float | None = None
    machine: str = ""
    version: str = ""
    # Formats 1 to 3 lack this.
    clock: str = "wall"  # or cpu: what the limit and the seconds measure

    is_unconfirmed = False  # it is a proof that no other solver has; the report finds out, and it is not stored

    def path(self, out: Path) -> Path:
        key = [self.solver, self.instance, *([self.seed] if self.seed else [])]
        return out / "runs" / f"{hashlib.sha256(json.dumps(key).encode()).hexdigest()[:24]}.json"

    def limits(self) -> tuple[float, str, int]:
        return self.limit, self.clock, self.memory_limit or 0

    def setting(self) -> tuple[str, float, str, int]:
        return self.command, *self.limits()

    def is_proof(self) -> bool:
        return self.status in ("UNSAT", "OPT")

    def is_verified(self) -> bool:
        """It has a solution, which the checker has accepted."""
        return self.status in ("SAT", "OPT") and not self.note.startswith(UNCHECKED)

    def par2(self) -> float:
        return self.seconds if self.decided() else 2 * self.limit

    def decided(self) -> bool:
        return self.status in ("UNSAT", "OPT") or (self.status == "SAT" and self.sense == "csp")

    def score(self) -> int | None:
        """The cost of a verified solution, negated if it is maximised."""
        if self.cost is None or self.status not in ("SAT", "OPT"):
            return None
        return -self.cost if self.sense == "max" else self.cost


def load(path: Path) -> Run:
    try:
        record = json.loads(path.read_text())
        if record.pop("format") > FORMAT:
            raise UsageError(f"{path}: written by a later version of compare")
        return Run(**record, log=str(path.with_suffix(".log")))
    except (ValueError, KeyError, TypeError) as error:
        raise UsageError(f"{path}: not a run of compare ({error}); delete it to repeat that run") from error


def save(run: Run, out: Path) -> None:
    partial = run.path(out).with_suffix(f".{os.getpid()}.part")
    record = {"format": FORMAT, **asdict(run)}
    del record["log"]
    partial.write_text(json.dumps(record) + "\n")
    partial.replace(run.path(out))
