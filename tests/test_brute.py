"""Seeded instances against an enumerator that shares nothing with mini. `make stress` runs this where there is one."""

import subprocess
import sys

import pytest
from conftest import ROOT, lines, run

BRUTE, STRESS = ROOT.parent / "shared/brute.py", ROOT / "build/tests/stress"


@pytest.mark.skipif(not (BRUTE.exists() and STRESS.exists()), reason="needs ../shared/brute.py and make stress")
def test_counts_and_optima_agree(tmp_path):
    subprocess.run([STRESS, "write", "0", "300", tmp_path], check=True)
    for path in sorted(tmp_path.glob("*.xml")):
        if "<flow>" in path.read_text():
            continue  # it knows only XCSP3-core
        answer = subprocess.run([sys.executable, "-B", BRUTE, path], capture_output=True, text=True)
        if "ZeroDivisionError" in answer.stderr:
            continue  # it cannot read an objective that is undefined for some assignment
        status, optimum, count, *_ = answer.stdout.split("\t")
        if status == "OPT":
            assert lines(run(path).stdout, "o")[-1] == optimum, path.read_text()
        else:
            assert "FOUND SOLUTIONS " + count.replace("-", "0") in lines(run("--count", path).stdout, "d"), (
                path.read_text()
            )
