"""The example programs."""

import json
import signal
import subprocess

import pytest
from conftest import EXAMPLES, INSTANCES, ROOT, golomb, lines, shell

HEURISTIC = ROOT / "build/examples/heuristic"


@pytest.mark.parametrize("name", ["queens", "propagator"])
def test_it_prints_what_the_manual_says(name):
    assert EXAMPLES[name] in shell(f"build/examples/{name}", ROOT)


def test_a_heuristic_is_a_value_of_var(tmp_path):
    def solve(options):
        return shell(f"'{HEURISTIC}' --preset=classic {options} '{INSTANCES}/hidden-core.xml'", tmp_path)

    own = solve("--var=conflict --stats=s.json --tree=t.html --trace")
    assert lines(own, "s") == ["UNSATISFIABLE"] and "c decide" in own and (tmp_path / "t.html").exists()
    assert json.loads((tmp_path / "s.json").read_text())["options"]["var"] == "conflict"
    assert lines(own, "d") != lines(solve("--var=conflict --var=wdeg"), "d") == lines(solve(""), "d")
    assert "--var=conflict" in solve("--help")
    assert "this program adds conflict" in solve("--var=other 2>&1; true")
    assert len((ROOT / "examples/heuristic.cpp").read_text().splitlines()) < 40


def test_a_value_order_and_a_restart_policy_are_values_of_their_switches(tmp_path):
    def solve(options):
        program = ROOT / "build/examples/values_and_restarts"
        return shell(f"'{program}' --preset=classic {options} '{INSTANCES}/queens-8.xml'", tmp_path)

    assert "c decide q[1] = 4" in solve("--val=middle --trace")
    assert "FOUND SOLUTIONS 92" in solve("--val=middle --restarts=arithmetic --count --stats=s.json")
    statistics = json.loads((tmp_path / "s.json").read_text())
    assert (statistics["options"]["val"], statistics["options"]["restarts"]) == ("middle", "arithmetic")
    assert statistics["restarts"] > 2 and "--restarts=arithmetic" in solve("--help")


def test_a_program_of_ones_own_keeps_its_best_solution_at_sigterm(write):
    with subprocess.Popen(
        [HEURISTIC, "--var=conflict", write(golomb(16))], stdout=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stdout if line.startswith("o "))
        process.send_signal(signal.SIGTERM)
        assert lines(process.stdout.read(), "s") == ["SATISFIABLE"]
    assert process.returncode == 0


def test_a_constraint_joins_the_model_that_is_read(tmp_path):
    def solve(options):
        return shell(f"'{ROOT}/build/tests/custom_command' {options} '{INSTANCES}/queens-4.xml'", tmp_path)

    assert "FOUND SOLUTIONS 1" in solve("--count")
    assert "c decide q[3] = 4" in solve("--preset=classic --var=last --trace")
    assert "c decide q[1] = 4" in solve("--preset=classic --var=last --trace --row 1.9999999 --stats=s.json")
    assert json.loads((tmp_path / "s.json").read_text())["options"]["row"] == "1.9999999"
    assert "--row=NUMBER" in solve("--help") and "--row takes a number" in solve("--row=x 2>&1; true")
    (tmp_path / "mirror").write_text("<instantiation><list>q[]</list><values>3 1 4 2</values></instantiation>")
    assert "rising" in shell(
        f"'{ROOT}/build/tests/custom_command' --check=mirror '{INSTANCES}/queens-4.xml'; true", tmp_path
    )
