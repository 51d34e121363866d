"""What a switch or a figure may cost, and the limit on memory."""

import json

import pytest
from conftest import ROOT, golomb, instance, lines, run

ASSIGNMENT = ROOT / "labs/assignment.xml"


def figures(output):
    return [line for line in lines(output, "d") if line.startswith(("NODES", "CONFLICTS"))]


@pytest.mark.parametrize("switch", ["lns", "annealing", "lagrange", "decompose", "strides"])
def test_an_arm_without_restarts_says_what_it_needs_and_changes_nothing(switch):
    output = run("--preset=classic", f"--{switch}=on", ASSIGNMENT).stdout
    assert f"--{switch}=on needs restarts: add --restarts=geometric" in lines(output, "c")
    assert figures(output) == figures(run("--preset=classic", ASSIGNMENT).stdout)


@pytest.mark.parametrize("switch", ["cliques", "symmetry", "parity", "clauses"])
def test_a_part_of_presolve_says_that_it_needs_presolve(switch):
    output = run("--preset=classic", f"--{switch}=on", ASSIGNMENT).stdout
    assert f"--{switch}=on needs presolve: add --presolve=on" in lines(output, "c")


def test_the_switch_of_a_deleted_technique_is_accepted():
    assert "--cores=on has no effect any more" in lines(run("--cores=on", ASSIGNMENT).stdout, "c")
    assert lines(run("--cores=off", ASSIGNMENT).stdout, "s") == ["OPTIMUM FOUND"]


def test_several_passes_can_be_skipped():
    assert lines(run("--skip=aliases,objective", ASSIGNMENT).stdout, "s") == ["OPTIMUM FOUND"]
    assert run("--skip=aliases,nothing", ASSIGNMENT).returncode == 2


def test_statistics_do_not_change_the_search(tmp_path):
    assert figures(run(f"--stats={tmp_path}/s.json", ASSIGNMENT).stdout) == figures(run(ASSIGNMENT).stdout)
    assert json.loads((tmp_path / "s.json").read_text())["width"] > 0


@pytest.mark.parametrize("seed", range(4))
def test_a_search_goes_on_within_its_memory_limit(write, tmp_path, seed):
    limits = ["--memory-limit=20", "--node-limit=10000"]
    output = run(*limits, f"--seed={seed}", f"--stats={tmp_path}/s.json", write(golomb(16))).stdout
    assert lines(output, "s") == ["SATISFIABLE"]
    assert "stopped: out of memory" not in lines(output, "c")
    assert json.loads((tmp_path / "s.json").read_text())["peak_memory_kib"] <= 20 * 1024


def test_a_search_that_cannot_keep_to_the_limit_says_so_and_keeps_its_solution(write, tmp_path):
    chain = "<slide><list>x[]</list><intension>le(%0,%1)</intension></slide>"
    path = write(instance('<array id="x" size="[30000]"> 0..9 </array>', chain, "<maximize>x[0]</maximize>"))
    start = write("<instantiation><list>x[]</list><values>1x30000</values></instantiation>", "start.txt")
    result = run("--memory-limit=32", f"--start={start}", f"--stats={tmp_path}/s.json", path)
    assert (result.returncode, lines(result.stdout, "s"), lines(result.stdout, "o")) == (0, ["SATISFIABLE"], ["1"])
    assert "the search needs more than --memory-limit allows" in lines(result.stdout, "c")
    assert json.loads((tmp_path / "s.json").read_text())["peak_memory_kib"] <= 32 * 1024
