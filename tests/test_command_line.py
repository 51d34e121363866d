import json
import os
import pty
import re
import resource
import signal
import subprocess

import pytest
from conftest import INSTANCES, MINI, golomb, instance, lines, run

COUNTS = {"queens-4": 2, "queens-8": 92, "send-more-money": 1, "magic-square": 880, "word-square": 1025}
COUNTS |= {"langford": 52, "pigeons": 0, "timetable": 0, "parity": 0, "hidden-core": 0, "colouring": 3}
COUNTS |= {"three-in-a-row": 1}
OPTIMA = {"knapsack": 29, "golomb": 25, "tour": 97}


def test_every_bundled_instance_has_a_known_answer():
    assert {path.stem for path in INSTANCES.glob("*.xml")} == set(COUNTS) | set(OPTIMA)


@pytest.mark.parametrize("preset", ["default", "classic"])
@pytest.mark.parametrize("name", COUNTS)
def test_counts(name, preset):
    output = run("--count", f"--preset={preset}", INSTANCES / f"{name}.xml").stdout
    assert lines(output, "s") == ["SATISFIABLE" if COUNTS[name] else "UNSATISFIABLE"]
    assert f"FOUND SOLUTIONS {COUNTS[name]}" in lines(output, "d")


@pytest.mark.parametrize("preset", ["default", "classic"])
@pytest.mark.parametrize("name", OPTIMA)
def test_optima(name, preset):
    path = INSTANCES / f"{name}.xml"
    output = run(f"--preset={preset}", path).stdout
    assert all(line[:2] in ("c ", "s ", "v ", "o ", "d ") for line in output.splitlines())
    assert lines(output, "s") == ["OPTIMUM FOUND"]
    assert lines(output, "o")[-1] == str(OPTIMA[name])
    assert f"BOUND {OPTIMA[name]}" in lines(output, "d")
    assert run("--check=-", path, input=output).returncode == 0


def test_all_prints_each_solution_once():
    solutions = lines(run("--all", "-", input=(INSTANCES / "queens-8.xml").read_text()).stdout, "v")
    assert len(solutions) == len(set(solutions)) == 92


def test_check_names_the_violated_constraint(write):
    solution = write("<instantiation><list>q[]</list><values>1 3 2 4</values></instantiation>")
    result = run(f"--check={solution}", INSTANCES / "queens-4.xml")
    assert result.returncode == 1
    assert "safe[2] (line 11)" in result.stdout


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--time-limt=3", "x.xml"], "did you mean '--time-limit'"),
        (["-t=2s", "x.xml"], "unknown option '-t=2s'; did you mean '--time-limit'"),
        (["--timeout=2", "x.xml"], "unknown option '--timeout'; did you mean '--time-limit'"),
        (["-seed=2", "x.xml"], "unknown option '-seed=2'; did you mean '--seed'"),
        (["--laern=on", "x.xml"], "did you mean '--learn'"),
        (["--memory=9", "x.xml"], "did you mean '--memory-limit'"),
        (["--propagation=fc", "x.xml"], "did you mean '--propagate'"),
        (["--consistency=ac", "x.xml"], "unknown option '--consistency'; mini --help lists them"),
        (["x.xml", "--seed"], "not ''"),
        (["--stats", "--all", "x.xml"], "needs a file"),
        (["--tree", "a.xml", "b.xml"], "needs a file"),
        (["--solution-limit=0", "x.xml"], "from 1 to"),
        (["--propagate", "--count", "x.xml"], "cannot go with"),
        (["--propagate", "--algorithm=bt", INSTANCES / "queens-4.xml"], "needs --algorithm=mac or sac"),
        (["--learn=yes", "x.xml"], "auto|off|on"),
        (["--seed=4294967296", "x.xml"], "0 to 4294967295"),
        (["--seed=-1", "x.xml"], "0 to 4294967295"),
        (["--time-limit=nan", "x.xml"], "seconds"),
        (["--why", "--all", "x.xml"], "cannot go with"),
        (["--stats=/no/such/folder/s.json", "x.xml"], "cannot write"),
        (["absent.xml"], "absent.xml: cannot read"),
        (["a.xml", "b.xml"], "one instance"),
        ([], "no instance"),
    ],
)
def test_bad_usage(arguments, message):
    result = run(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_value_may_be_the_next_word():
    spaced = run("--seed", 3, INSTANCES / "queens-8.xml", "--var", "random", "--preset", "classic").stdout
    joined = run("--seed=3", INSTANCES / "queens-8.xml", "--var=random", "--preset=classic").stdout
    assert lines(spaced, "v") == lines(joined, "v") != []


def test_propagation_prints_symbols_and_wide_domains(write):
    variables = '<var id="c" type="symbolic"> red green blue </var> <var id="w"> 0..9 20..2000000000 </var>'
    path = write(instance(variables, "<intension>ne(c,green)</intension><intension>gt(w,5)</intension>"))
    assert lines(run("--propagate", path).stdout, "d")[:2] == ["DOMAIN c red blue", "DOMAIN w 6..9 20..2000000000"]


def test_a_switch_that_the_algorithm_ignores_is_named():
    output = run("--algorithm=fc", "--restarts=luby", "--val=max", INSTANCES / "queens-4.xml").stdout
    assert [line for line in lines(output, "c") if "needs" in line] == ["--restarts=luby needs --algorithm=mac"]


def test_the_trace_says_what_breaks_a_symmetry():
    root = run("--trace", "--restarts=off", "--skip=permutations", INSTANCES / "queens-4.xml").stdout.partition(
        "decide"
    )[0]
    assert "by the breaking of a symmetry" in root and "derived" not in root


@pytest.mark.parametrize("switches", ["--algorithm=bt", "--algorithm=fc", "--algorithm=mac --table=ac3"])
def test_the_lectures_quote_true_traces(switches):
    manual = (INSTANCES.parent / "docs/lectures.md").read_text()
    shown = manual.split(f"$ ./mini {switches} --trace instances/three-in-a-row.xml\n")[1].split("```")[0]
    output = run(*switches.split(), "--trace", INSTANCES / "three-in-a-row.xml").stdout
    assert all(part in output for part in shown.split("...\n"))


def test_the_readme_shows_its_instance_and_the_true_answer():
    readme = (INSTANCES.parent / "README.md").read_text()
    path = INSTANCES / "colouring.xml"
    assert readme.partition("```xml\n")[2].partition("```")[0] in path.read_text()
    assert lines(run(path).stdout, "v") == lines(readme, "v")


def test_help_fits_a_screen():
    text = run("--help").stdout.splitlines()
    assert len(text) <= 24 and max(map(len, text)) <= 80


def assert_kept_the_best(output, path):
    costs = [int(cost) for cost in lines(output, "o")]
    assert costs == sorted(set(costs), reverse=True)
    assert lines(output, "s") == ["SATISFIABLE"]
    assert f'cost="{costs[-1]}"' in lines(output, "v")[0]
    assert run("--check=-", path, input=output).returncode == 0


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_prints_the_best_solution(write, number):
    path = write(golomb(16))
    with subprocess.Popen([MINI, path], stdout=subprocess.PIPE, text=True) as process:
        output = ""
        while not lines(output, "o"):
            output += process.stdout.readline()
        process.send_signal(number)
        output += process.stdout.read()
    assert process.returncode == 0
    assert_kept_the_best(output, path)


def test_the_time_limit_ends_a_read_that_never_would():
    with subprocess.Popen([MINI, "--time-limit=0.1", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert b"s UNKNOWN" in process.stdout.read()
    assert process.returncode == 0


def test_a_count_that_is_cut_short_says_so(write):
    output = run("--count", "--time-limit=0.2", write(golomb(16))).stdout
    assert "the count is incomplete" in output


def test_running_out_of_memory_is_reported(write):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

    path = write(instance('<array id="x" size="[3000000]"> 0..9 </array>', ""))
    result = run(path, preexec_fn=cap)
    assert result.returncode == 0
    assert "c stopped: out of memory\ns UNKNOWN" in result.stdout


def test_a_terminal_gets_a_progress_line(write):
    screen, terminal = pty.openpty()
    with subprocess.Popen([MINI, write(golomb(16))], stdout=terminal) as process, os.fdopen(screen) as shown:
        line = next(line for line in shown if "conflicts" in line)
        process.kill()
    os.close(terminal)
    assert "best cost" in line and "bound" in line


def test_statistics(tmp_path):
    run(f"--stats={tmp_path}/s.json", "--seed=7", "--lns=off", INSTANCES / "golomb.xml")
    stats = json.loads((tmp_path / "s.json").read_text())
    assert [stats[key] for key in ("status", "complete", "cost", "bound", "seed")] == ["OPTIMUM FOUND", True, 25, 25, 7]
    assert stats["options"]["lns"] == "off" and stats["width"] > 0
    assert set(stats["seconds"]) == {"read", "presolve", "search", "total"}
    assert all(stats[key] > 0 for key in ("solutions", "nodes", "conflicts", "restarts", "peak_memory_kib"))
    assert stats["propagators"]["sum"]["calls"] > 0 and stats["propagators"]["sum"]["removals"] > 0


def test_the_trace_tells_four_queens():
    trace = lines(run("--trace", "--preset=classic", INSTANCES / "queens-4.xml").stdout, "c")
    steps = [line.split(" by ")[0] for line in trace[1:] if "infer" not in line]
    assert steps == [
        "decide q[0] = 1",
        "  fail with a wipe-out of q[2]",
        "refute q[0] != 1",
        "last-conflict chooses q[0]",
        "decide q[0] = 2",
        "  solution",
    ]


def test_observers_do_not_change_the_search(tmp_path):
    path = INSTANCES / "golomb.xml"
    watched = run("--trace", f"--tree={tmp_path}/tree.html", path).stdout
    assert lines(watched, "d") == lines(run(path).stdout, "d")
    assert " learn " in watched and "c restart" in watched.replace("   ", " ")


def test_why_names_a_minimal_clash():
    clash = [line.split()[0] for line in lines(run("--why", INSTANCES / "timetable.xml").stdout, "c") if "line" in line]
    assert clash == ["introFirst", "logicBeforeSearch", "demoAfterSearch", "demoBeforeNoon"]


def test_why_says_when_it_is_cut_short(write):
    pairs = "".join(f"<intension>ne(p[{i}],p[{j}])</intension>" for i in range(20) for j in range(i))
    easy = "<intension>lt(y,0)</intension>" * 190
    path = write(instance('<array id="p" size="[20]"> 1..19 </array><var id="y"> 0 1 </var>', easy + pairs))
    output = run("--why", "--preset=classic", "--time-limit=1", path).stdout
    assert "the smallest set so far" in output and lines(output, "s") == ["UNSATISFIABLE"]


@pytest.mark.parametrize(
    "arguments, figure",
    [
        ("word-square --var=lex --last-conflict=off --count --table=ac3rm", "NODES 1039"),
        ("word-square --var=lex --last-conflict=off --count --table=ct", "NODES 1039"),
        ("hidden-core --var=lex --last-conflict=off", "CONFLICTS 36864"),
        ("hidden-core --var=lex", "CONFLICTS 346"),
        ("hidden-core --last-conflict=off", "CONFLICTS 6"),
        ("pigeons", "CONFLICTS 60540"),
        ("pigeons --learn=on", "CONFLICTS 17134"),
        ("magic-square --count --alldiff=matching", "NODES 16232"),
        ("parity --learn=on", "CONFLICTS 323"),
        ("../labs/strip --count --restarts=geometric --decompose=on", "FOUND SOLUTIONS 485778"),
        ("../labs/strip --count --restarts=geometric --decompose=on", "NODES 140"),
        ("../labs/assignment", "CONFLICTS 1884"),
        ("../labs/assignment --restarts=geometric", "CONFLICTS 1547"),
        ("../labs/assignment --restarts=geometric --lagrange=on", "CONFLICTS 28"),
    ],
)
def test_the_labs_quote_true_figures(arguments, figure):
    name, *switches = arguments.split()
    assert figure in lines(run("--preset=classic", *switches, INSTANCES / f"{name}.xml").stdout, "d")
    assert f"{int(figure.split()[-1]):,}" in (INSTANCES.parent / "docs/labs.md").read_text()


@pytest.mark.parametrize("learn", ["auto", "off", "on"])
def test_one_arm_alone_is_complete(learn):
    output = run(f"--learn={learn}", "--restarts=off", INSTANCES / "knapsack.xml").stdout
    assert lines(output, "s") == ["OPTIMUM FOUND"]


def test_classic_optimisation_is_one_tree():
    trace = run("--preset=classic", "--trace", INSTANCES / "knapsack.xml").stdout
    assert "restart" not in trace and not re.search(r"decide -?\(cost\)", trace)
    assert lines(trace, "s") == ["OPTIMUM FOUND"]


def test_the_last_failure_counts():
    output = run("--preset=classic", "--all", "--trace", INSTANCES / "queens-4.xml").stdout
    assert "CONFLICTS 2" in lines(output, "d") and output.count(" fail ") == 2


def test_unused_variables_can_be_left_out_of_a_count(write):
    path = write(instance('<array id="x" size="[2]"> 0..2 </array>', "<intension>ge(x[0],0)</intension>"))
    assert "FOUND SOLUTIONS 9" in lines(run("--count", path).stdout, "d")
    assert "FOUND SOLUTIONS 3" in lines(run("--count", "--skip-unused", path).stdout, "d")


def test_a_trace_gives_the_cost_its_own_sign():
    story = run("--preset=classic", "--trace", INSTANCES / "knapsack.xml").stdout
    assert "infer (cost) <= 34 by the objective" in story and "-(cost)" not in story


@pytest.mark.parametrize(
    ("constraint", "told"),
    [
        ("<circuit> x[] </circuit>", "circuit(x[])"),
        (
            "<noOverlap> <origins> x[] </origins> <lengths> 1 2 0 1 </lengths> </noOverlap>",
            "noOverlap(origins: x[]; lengths: 1 2 0 1)",
        ),
        (
            "<cumulative> <origins> x[] </origins> <lengths> 2x4 </lengths> <heights> 1x4 </heights>"
            "<condition> (le,2) </condition> </cumulative>",
            "cumulative(origins: x[]; lengths: 2x4; heights: 1x4; condition: (le,2))",
        ),
    ],
)
def test_a_global_is_told_in_the_users_variables(write, constraint, told):
    path = write(instance('<array id="x" size="[4]"> 0..3 </array>', constraint))
    story = run("--preset=classic", "--all", "--trace", path).stdout
    decisions = [line.split("decide ")[1] for line in story.splitlines() if "decide " in line]
    assert decisions and all(decision.startswith("x[") for decision in decisions)
    assert told in story and "aux" not in story
