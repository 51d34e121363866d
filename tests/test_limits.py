"""What a switch or a figure may cost, and the limit on memory."""

import json
import subprocess

import pytest
from conftest import MINI, ROOT, golomb, instance, lines, run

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


def test_several_passes_can_be_skipped():
    assert lines(run("--skip=aliases,objective", ASSIGNMENT).stdout, "s") == ["OPTIMUM FOUND"]
    assert run("--skip=aliases,nothing", ASSIGNMENT).returncode == 2


@pytest.mark.parametrize(
    ("variables", "constraints", "objective"),
    [
        ("[5000]", "", '<minimize type="nValues">x[]</minimize>'),
        ("[2][400000]", "<lex><list>x[0][]</list><list>x[1][]</list><operator>lt</operator></lex>", ""),
    ],
)
def test_a_small_file_that_expands_too_far_is_refused(write, variables, constraints, objective):
    result = run(write(instance(f'<array id="x" size="{variables}"> 0..5000 </array>', constraints, objective)))
    assert result.returncode == 2 and "the file expands to passes the limit" in result.stderr


def test_a_check_keeps_the_limits():
    with subprocess.Popen([MINI, "--time-limit=0.1", "--check=-", ASSIGNMENT], stdin=-1, stderr=-1) as process:
        assert b"not checked" in process.stderr.read()
    assert process.returncode == 2


def test_a_count_of_many_digits_is_exact(write):
    output = run("--count", write(instance('<array id="x" size="[50000]"> 1..1000000000 </array>', ""))).stdout
    assert "FOUND SOLUTIONS 1" + "0" * 450_000 in lines(output, "d")


def test_statistics_do_not_change_the_search(tmp_path):
    assert figures(run(f"--stats={tmp_path}/s.json", ASSIGNMENT).stdout) == figures(run(ASSIGNMENT).stdout)
    assert json.loads((tmp_path / "s.json").read_text())["width"] > 0


@pytest.mark.parametrize("seed", range(4))
def test_a_search_goes_on_within_its_memory_limit(write, tmp_path, seed):
    """Without a limit, these searches take about 40 MiB."""
    limits = ["--memory-limit=38", "--node-limit=10000"]
    output = run(*limits, f"--seed={seed}", f"--stats={tmp_path}/s.json", write(golomb(20))).stdout
    assert lines(output, "s") == ["SATISFIABLE"]
    assert "stopped: out of memory" not in lines(output, "c")
    assert json.loads((tmp_path / "s.json").read_text())["peak_memory_kib"] <= 38 * 1024


def test_a_search_that_cannot_keep_to_the_limit_says_so_and_keeps_its_solution(write, tmp_path):
    chain = "<slide><list>x[]</list><intension>le(%0,%1)</intension></slide>"
    path = write(instance('<array id="x" size="[30000]"> 0..9 </array>', chain, "<maximize>x[0]</maximize>"))
    start = write("<instantiation><list>x[]</list><values>1x30000</values></instantiation>", "start.txt")
    result = run("--memory-limit=32", f"--start={start}", f"--stats={tmp_path}/s.json", path)
    assert (result.returncode, lines(result.stdout, "s"), lines(result.stdout, "o")) == (0, ["SATISFIABLE"], ["1"])
    assert "the search needs more than --memory-limit allows" in lines(result.stdout, "c")
    assert json.loads((tmp_path / "s.json").read_text())["cost"] == 1
