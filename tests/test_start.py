"""--start and --improving."""

import pytest
from conftest import INSTANCES, golomb, lines, run

QUEENS = INSTANCES / "queens-4.xml"
RULER = "0 1 4 11 26 32 56 68 76 115 117 134 150 163 168 177"  # the shortest with 16 marks


def values(names, text):
    return f"<instantiation><list>{names}</list><values>{text}</values></instantiation>"


@pytest.mark.parametrize("preset", ["default", "classic"])
@pytest.mark.parametrize(("given", "found"), [("3 1 4 2", "3 1 4 2"), ("* * * 2", "3 1 4 2"), ("2 2 9 *", "2 4 1 3")])
def test_a_solution_is_kept_and_a_hint_is_followed(write, preset, given, found):
    output = run(f"--preset={preset}", f"--start={write(values('q[]', given))}", QUEENS).stdout
    assert f"<values> {found} </values>" in output
    assert preset == "default" or ("only a hint" in output) == (given != found)


def test_a_known_solution_survives_the_time_limit(write):
    output = run("--time-limit=0.3", f"--start={write(values('x[]', RULER), 'start')}", write(golomb(16))).stdout
    assert lines(output, "o") == ["177"] and lines(output, "s") == ["SATISFIABLE"] and RULER in output


def test_an_earlier_answer_is_a_start(write):
    answer = write(run(INSTANCES / "knapsack.xml").stdout)
    output = run(f"--start={answer}", INSTANCES / "knapsack.xml").stdout
    assert lines(output, "o") == ["29"] and lines(output, "s") == ["OPTIMUM FOUND"]


def test_a_count_ignores_the_start(write):
    assert "FOUND SOLUTIONS 2" in run("--count", f"--start={write(values('q[]', '3 1 4 2'))}", QUEENS).stdout


def test_a_start_of_another_model_is_bad_input(write):
    result = run(f"--start={write(chr(10) + values('y[]', '1'), 'start.xml')}", QUEENS)
    assert result.returncode == 2 and "start.xml:2: " in result.stderr


def test_no_output_replaces_the_start(write):
    start = write(values("q[]", "3 1 4 2"))
    result = run(f"--start={start}", f"--stats={start}", QUEENS)
    assert result.returncode == 2 and start.read_text() == values("q[]", "3 1 4 2")


def test_improving_prints_a_solution_for_each_cost():
    output = run("--improving", "--preset=classic", INSTANCES / "knapsack.xml").stdout
    costs = lines(output, "o")
    assert len(costs) > 1 and [line.split('"')[3] for line in lines(output, "v")] == [*costs, costs[-1]]
