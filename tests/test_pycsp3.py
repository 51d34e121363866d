"""The package in tools/, against the real PyCSP3."""

import importlib.util
import os
import re
import signal
import subprocess
import sys

import pytest
from conftest import MINI, ROOT, shell

pytestmark = pytest.mark.skipif(importlib.util.find_spec("pycsp3") is None, reason="needs pycsp3")


ENVIRONMENT = os.environ | {"MINI": MINI, "PYTHONPATH": str(ROOT / "tools/pycsp3-mini")}
PERMUTATIONS = "x = VarArray(size=3, dom=range(3))\nsatisfy(AllDifferent(x))\n"


def output_of(tmp_path, text, *arguments, **variables):
    (tmp_path / "model.py").write_text(f"from pycsp3 import *\nimport pycsp3_mini\npycsp3_mini.use()\n{text}")
    command = [sys.executable, "model.py", *arguments]
    result = subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT | variables, capture_output=True, text=True)
    return result.stdout + result.stderr


def run_model(tmp_path, text, **variables):
    output = output_of(tmp_path, text, **variables)
    return [line[2:] for line in output.splitlines() if line.startswith("> ")] or output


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
satisfy(Cumulative(origins=x, lengths=[1, 2, 1, 2], heights=[1, 1, 2, 2]) >= 1)
try:
    solve()
except pycsp3_mini.MiniError as error:
    print(">", "<cumulative>" in str(error))
"""
    assert run_model(tmp_path, model) == ["True"]


def test_the_solve_flag_prints_the_solution(tmp_path):
    output = output_of(tmp_path, PERMUTATIONS, "-solve")
    assert "Result:  SAT" in output and "<values> 0 1 2 </values>" in output


@pytest.mark.parametrize(
    "model",
    [
        "y = VarArray(size=6, dom=range(3))\n" + PERMUTATIONS,
        "x = VarArray(size=[3, 3], dom=lambda i, j: range(3) if i < j else None)\nsatisfy(AllDifferent(x))\n",
    ],
)
def test_unused_variables_and_holes_do_not_multiply_the_solutions(tmp_path, model):
    assert run_model(tmp_path, model + 'solve(sols=ALL)\nprint(">", n_solutions())') == ["6"]


def test_a_count_that_is_cut_short_warns(tmp_path):
    model = "x = VarArray(size=20, dom=range(20))\nsatisfy(AllDifferent(x))\npycsp3_mini.use(time_limit=0.01)\n"
    assert "cut short" in output_of(tmp_path, model + "solve(sols=ALL)")
    assert "cut short" not in output_of(tmp_path, PERMUTATIONS + "solve(sols=2)")


def test_a_trace_and_a_clash_are_shown(tmp_path):
    assert "decide x[0] = 0" in output_of(tmp_path, PERMUTATIONS + 'solve(options="--preset=classic --trace")')
    clash = output_of(tmp_path, PERMUTATIONS + 'satisfy(Sum(x) > 3)\nsolve(options="--why")')
    assert "allDifferent(x[0],x[1],x[2])" in clash


def test_the_temporary_folder_may_have_a_blank(tmp_path):
    (tmp_path / "my files").mkdir()
    model = PERMUTATIONS + 'solve()\nprint(">", sorted(values(x)))'
    assert run_model(tmp_path, model, TMPDIR=str(tmp_path / "my files")) == ["[0, 1, 2]"]


def test_a_clash_names_the_lines_and_comments_of_the_model(tmp_path):
    model = """x = VarArray(size=3, dom=range(3))
satisfy(
    # all apart
    AllDifferent(x),
    x[0] < 5,
    # small steps
    [x[i + 1] - x[i] == 0 for i in range(2)],
)
for line in pycsp3_mini.why():
    print(">", line)
"""
    apart, steps = run_model(tmp_path, model)
    assert apart == "model.py:7, all apart: allDifferent(x[0],x[1],x[2])"
    assert steps.startswith("model.py:10, small steps: eq(") and "(line" not in steps


def test_a_satisfiable_model_has_no_clash(tmp_path):
    assert run_model(tmp_path, PERMUTATIONS + 'print(">", len(pycsp3_mini.why()))') == ["0"]


def test_a_trace_spells_out_auxiliary_variables(tmp_path):
    model = PERMUTATIONS + "satisfy(Maximum(x[:2]) * x[2] == 2)\nprint(pycsp3_mini.trace())"
    output = output_of(tmp_path, model)
    assert "(maximum([x[0],x[1]])) != " in output and "by model.py:6: " in output and "aux" not in output


def test_a_long_trace_stops_the_solver(tmp_path):
    model = "x = VarArray(size=20, dom=range(19))\nsatisfy(x[i] != x[j] for i, j in combinations(20, 2))\n"
    assert run_model(tmp_path, model + 'print(">", pycsp3_mini.trace()[-1])') == [
        "the search was stopped after 10000 lines"
    ]


def test_the_tree_and_the_statistics(tmp_path):
    model = """page = pycsp3_mini.tree("my tree.html", sols=ALL)
print(">", n_solutions(), pycsp3_mini.statistics()["solutions"], page._repr_html_().startswith("<iframe"))
solve(options="--stats=own.json --seed=7")
print(">", pycsp3_mini.statistics()["seed"])
"""
    assert run_model(tmp_path, PERMUTATIONS + model) == ["6 6 True", "7"]
    assert "by model.py:5: allDifferent" in (tmp_path / "my tree.html").read_text()
    assert (tmp_path / "own.json").exists()


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["as a notebook does", "as a terminal does"])
def test_ctrl_c_keeps_the_best_solution(tmp_path, send):
    (tmp_path / "model.py").write_text("""from pycsp3 import *
import pycsp3_mini
pycsp3_mini.use(time_limit=60)
x = VarArray(size=16, dom=range(512))
satisfy(Increasing(x, strict=True), AllDifferent(x[j] - x[i] for i, j in combinations(16, 2)))
minimize(x[-1])
status = solve(verbose=0)
print(">", status is SAT, bound() == value(x[-1]), pycsp3_mini.statistics()["seconds"]["total"] < 60)
""")
    options = {"cwd": tmp_path, "env": ENVIRONMENT, "stdout": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen([sys.executable, "-u", "model.py"], **options) as process:
        next(line for line in process.stdout if line.startswith("o "))
        send(process.pid, signal.SIGINT)
        assert "> True True True" in process.stdout.read()
    assert process.returncode == 0


@pytest.mark.parametrize("variant", ["board", "places", "mirror"])
def test_the_modelling_lab_quotes_true_figures(tmp_path, variant):
    output = shell(f"'{sys.executable}' '{ROOT}/labs/langford.py' -variant={variant}", tmp_path, **ENVIRONMENT)
    figures = [f"{int(number):,}" for number in re.findall(r"\d+", output.splitlines()[-1])]
    assert f"| `{variant}` | {' | '.join(figures)} |" in (ROOT / "docs/labs.md").read_text()


def test_a_definition_keeps_the_line_and_comment_of_its_use(tmp_path):
    model = """x = VarArray(size=3, dom=range(3))
satisfy(
    x[1] > 0,
    # the first two
    Maximum(x[:2]) * x[2] <= 9,
    # the last two  tag(late)
    Maximum(x[1:]) * x[0] <= 7,
)
print(pycsp3_mini.trace())
"""
    output = output_of(tmp_path, model)
    assert "by model.py:8, the first two: maximum(list: x[0] x[1];" in output
    assert "by model.py:10, the last two: maximum(list: x[1] x[2];" in output


@pytest.mark.parametrize("solver", ["CHOCO", "ACE", '"ace"', '"[ace,seed=3]"', '"[mini,seed=3]"'])
def test_what_is_asked_for_and_ignored_is_warned_of(tmp_path, solver):
    output = output_of(tmp_path, PERMUTATIONS + f"print(solve(solver={solver}))")
    assert "model.py:6: UserWarning: mini " in output and "SAT" in output


def test_a_plain_call_has_no_warning(tmp_path):
    assert "Warning" not in output_of(tmp_path, PERMUTATIONS + "solve(sols=ALL)\nsolve(solver='mini')")
    assert "Warning" not in output_of(tmp_path, PERMUTATIONS, "-solve")


def test_restore_undoes_use_and_mini_can_still_be_named(tmp_path):
    model = """pycsp3_mini.restore()
print(">", solver(CHOCO).name, solve.__kwdefaults__["solver"] is ACE)
print(">", solve(solver="[mini,limit=no]") is SAT, solver().name, n_solutions())
"""
    assert run_model(tmp_path, PERMUTATIONS + model) == ["Choco-solver True", "True mini 6"]
    assert "Result:  SAT" in output_of(tmp_path, PERMUTATIONS + "pycsp3_mini.restore()", "-solver=mini")


def test_minis_own_goals_give_the_number_of_solutions(tmp_path):
    model = """solve(options="--count")
print(">", n_solutions())
solve(options="--all")
print(">", n_solutions(), len({tuple(values(x, sol=i)) for i in range(6)}))
satisfy(Sum(x) > 3)
solve(options="--count")
print(">", n_solutions())
"""
    assert run_model(tmp_path, PERMUTATIONS + model) == ["6", "6 6", "0"]


def test_each_improving_solution_is_kept(tmp_path):
    model = """maximize(x * [1, 2, 100])
for sols in (ALL, 2):
    solve(sols=sols, options="--preset=classic --val=max --var=lex")
    print(">", [values(x, sol=i) for i in range(n_solutions())][:: n_solutions() - 1], bound())
"""
    everything, two = run_model(tmp_path, PERMUTATIONS + model)
    assert everything == "[[2, 1, 0], [0, 1, 2]] 202" and two.startswith("[[2, 1, 0], [")


def test_a_foreign_option_is_quoted_as_typed(tmp_path):
    assert "'-t=2s'; did you mean '--time-limit'" in output_of(tmp_path, PERMUTATIONS + 'solve(options="-t=2s")')


def test_a_start_serves_the_next_run_only(tmp_path):
    model = """pycsp3_mini.start_from(x, [1, 2, 0])
solve()
print(">", values(x))
pycsp3_mini.start_from([x[0], x[1]], [2, None])
solve()
print(">", value(x[0]))
solve()
print(">", values(x))
"""
    assert run_model(tmp_path, PERMUTATIONS + model) == ["[1, 2, 0]", "2", "[0, 1, 2]"]


@pytest.mark.parametrize(
    "given", ["[1, 0, 0, 1]", "[[1, 0], [0, 1]]", "numpy.eye(2)", "numpy.eye(2, dtype=bool)", "[1.0, 0, False, 1]"]
)
def test_a_start_may_be_flat_and_of_any_kind_of_whole_number(tmp_path, given):
    pytest.importorskip("numpy")
    model = f"""import numpy
x = VarArray(size=[2, 2], dom=range(2))
satisfy(Sum(x) == 2)
pycsp3_mini.start_from(x, {given})
solve()
pycsp3_mini.start_from(x, values(x))
solve()
print(">", [value(cell) for row in x for cell in row])
"""
    assert run_model(tmp_path, model) == ["[1, 0, 0, 1]"]


def test_a_start_that_is_no_whole_number_is_refused(tmp_path):
    assert "but x[1] has 0.5" in output_of(tmp_path, PERMUTATIONS + "pycsp3_mini.start_from(x, [1, 0.5, 2])")


def test_a_model_after_clear_is_told_in_its_own_words(tmp_path):
    model = """clear()
y = VarArray(size=2, dom=range(3))
satisfy(Maximum(y) + Minimum(y) == 9)
print(pycsp3_mini.why())
"""
    output = output_of(tmp_path, PERMUTATIONS + model)
    assert "maximum(" in output and "aux_gb" not in output


def test_a_long_count_and_a_value_after_a_space(tmp_path):
    model = """
x = VarArray(size=5000, dom=range(10))
satisfy([x[i] + x[i + 1] >= 0 for i in range(0, 5000, 2)])
solve(options="--count --stats mine.json")
print(">", n_solutions() == 10**5000, pycsp3_mini.statistics()["complete"])
"""
    assert run_model(tmp_path, model) == ["True True"]
    assert (tmp_path / "mine.json").exists()
