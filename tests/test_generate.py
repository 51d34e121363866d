"""mini-generate, and the labs that plot its families."""

import math
import os
import re
import subprocess
import sys

import pytest
from conftest import ROOT, lines, run

ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT / "tools")}


def generate(*arguments):
    command = [sys.executable, "-m", "mini_generate", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT, timeout=60)


def count(*arguments):
    result = run("--count", "--mini-track", "-", input=generate(*arguments).stdout)
    assert result.returncode == 0, result.stderr
    return int(re.search(r"FOUND SOLUTIONS (\d+)", result.stdout)[1])


@pytest.mark.parametrize(
    ("arguments", "solutions"),
    [
        ("qwh 4 16", 576),
        ("qwh 9 0", 1),
        ("qwh 1 1", 1),
        ("colouring 5 10 5", 120),
        ("colouring 3 0 2", 8),
        ("b 4 3 1 0", 81),
        ("b 4 3 1 1", 0),
        ("b 2 5 1 0.4", 15),
    ],
)
def test_known_counts(arguments, solutions):
    assert count(*arguments.split()) == solutions


def test_queens_have_the_textbooks_figures():
    output = run("--count", "--algorithm=bt", "-", input=generate("queens", 8).stdout).stdout
    assert lines(output, "d")[:4] == ["FOUND SOLUTIONS 92", "NODES 15720", "CONFLICTS 13664", "CHECKS 46752"]


def test_the_random_models_have_exactly_their_sizes():
    for arguments, tables, tuples in [
        ("b 20 10 0.5 0.38", 95, 38),
        ("rb 16 3 0.5 2 0.25", round(32 * math.log(16)), 16),
    ]:
        found = re.findall(r"<list>(.*)</list> <conflicts>(.*)</conflicts>", generate(*arguments.split()).stdout)
        assert len(found) == tables and {len(set(re.findall(r"\(.*?\)", text))) for _, text in found} == {tuples}
        assert arguments.startswith("rb") or len({scope for scope, _ in found}) == tables


@pytest.mark.parametrize("arguments", ["b 9 4 0.5 0.3", "rb 9 2 0.8 2 0.2", "qwh 12 60", "colouring 9 12 3"])
def test_a_seed_fixes_the_instance(arguments):
    first, again, other = (generate(*arguments.split(), "--seed", seed).stdout.split("\n", 1)[1] for seed in (1, 1, 2))
    assert first == again != other


def test_a_quasigroup_with_holes_has_a_solution():
    assert all(count("qwh", 10, 45, "--seed", seed) > 0 for seed in range(5))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("b 5 3 1.5 0", "from 0 to 1"),
        ("b 5 3 nan 0", "from 0 to 1"),
        ("b 100000 100 1 0.5", "limit"),
        ("rb 5 9 1 1 0.5", "from 2 to N"),
        ("rb 1000 9 900 1 0.5", "limit"),
        ("qwh 3 10", "from 0 to 9"),
        ("queens 0", "at least 1"),
        ("colouring 3 4 2", "from 0 to 3"),
    ],
)
def test_nonsense_is_refused(arguments, message):
    result = generate(*arguments.split())
    assert (result.returncode, result.stdout) == (2, "") and message in result.stderr


@pytest.mark.parametrize("lab", ["ladder", "phase_transition", "heavy_tail"])
def test_a_lab_prints_what_the_manual_says(lab, tmp_path):
    pytest.importorskip("matplotlib")
    command = [sys.executable, ROOT / f"labs/{lab}.py"]
    result = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=ENVIRONMENT, check=True)
    table, _, picture = result.stdout.partition("The plot is in ")
    assert table in (ROOT / "docs/labs.md").read_text()
    assert (tmp_path / picture.strip()).read_bytes().startswith(b"\x89PNG")
