"""What the end-to-end tests share. They run the built ./mini as a user would."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
MINI = str(ROOT / "mini")
INSTANCES = ROOT / "instances"

# What the examples without arguments print.
EXAMPLES = {
    "queens": '<instantiation type="optimum" cost="20">',
    "propagator": "20 schedules\n",
}


def shell(command, folder, **variables):
    """It runs as if no make had started the tests."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    options = {"cwd": folder, "env": environment | variables, "capture_output": True, "text": True}
    result = subprocess.run(command, shell=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def run(*arguments, **options):
    return subprocess.run([MINI, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options)


def lines(output, kind):
    return [line[2:] for line in output.splitlines() if line.startswith(kind + " ")]


def instance(variables, constraints, objective=""):
    goal = f"<objectives>{objective}</objectives>" if objective else ""
    return (
        f'<instance format="XCSP3" type="{"COP" if objective else "CSP"}">\n<variables>{variables}</variables>\n'
        f"<constraints>{constraints}</constraints>\n{goal}</instance>\n"
    )


def golomb(marks):
    """Solutions come at once, and with 16 marks the proof is out of reach."""
    gaps = " ".join(f"sub(x[{j}],x[{i}])" for j in range(marks) for i in range(j))
    order = "<slide><list>x[]</list><intension>lt(%0,%1)</intension></slide>"
    variables = f'<array id="x" size="[{marks}]"> 0..{2 * marks**2} </array>'
    return instance(variables, f"{order}<allDifferent>{gaps}</allDifferent>", f"<minimize>x[{marks - 1}]</minimize>")


@pytest.fixture
def write(tmp_path):
    def write(content, name="instance.xml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
