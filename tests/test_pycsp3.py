"""The package in tools/, against the real PyCSP3."""

import importlib.util
import os
import subprocess
import sys

import pytest
from conftest import MINI, ROOT

pytestmark = pytest.mark.skipif(importlib.util.find_spec("pycsp3") is None, reason="needs pycsp3")


def run_model(tmp_path, text):
    (tmp_path / "model.py").write_text(f"from pycsp3 import *\nimport pycsp3_mini\npycsp3_mini.use()\n{text}")
    environment = os.environ | {"MINI": MINI, "PYTHONPATH": str(ROOT / "tools/pycsp3-mini")}
    result = subprocess.run([sys.executable, "model.py"], cwd=tmp_path, env=environment, capture_output=True, text=True)
    return [line[2:] for line in result.stdout.splitlines() if line.startswith("> ")] or result.stdout + result.stderr


def test_values_all_solutions_and_the_bound(tmp_path):
    model = """
x = VarArray(size=3, dom=range(3))
satisfy(AllDifferent(x))
print(">", solve(sols=ALL) is SAT, n_solutions(), len({tuple(values(x, sol=i)) for i in range(6)}))
print(">", solve(sols=2) is SAT, n_solutions())
maximize(x * [1, 10, 100])
print(">", solve() is OPTIMUM, bound(), values(x), value(x[2]))
satisfy(Sum(x) > 3)
print(">", solve() is UNSAT)
"""
    assert run_model(tmp_path, model) == ["True 6 6", "True 2", "True 210 [0, 1, 2] 2", "True"]


def test_a_time_limit(tmp_path):
    model = """
x = VarArray(size=20, dom=range(19))
satisfy(x[i] != x[j] for i, j in combinations(20, 2))
pycsp3_mini.use(time_limit=0.2)
print(">", solve(options="--preset=classic") is UNKNOWN)
"""
    assert run_model(tmp_path, model) == ["True"]


def test_what_mini_lacks_is_an_exception(tmp_path):
    model = """
x = VarArray(size=4, dom=range(4))
satisfy(Circuit(x))
try:
    solve()
except pycsp3_mini.MiniError as error:
    print(">", "<circuit>" in str(error))
"""
    assert run_model(tmp_path, model) == ["True"]
