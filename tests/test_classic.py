"""The classic solver, built from a copy of the source without extras/."""

import re
import shutil
import subprocess

import pytest
from conftest import INSTANCES, ROOT, instance, lines, run, shell


@pytest.fixture(scope="module")
def classic(tmp_path_factory):
    folder = tmp_path_factory.mktemp("classic") / "source"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns("extras", "build", ".*", "mini", "mini-*"))
    shell("make classic CXXFLAGS=-O1", folder)

    def classic(*arguments, prefix=()):
        return subprocess.run([*prefix, folder / "mini-classic", *arguments], capture_output=True, text=True)

    return classic


IN_THE_TRACK = [path for path in sorted(INSTANCES.glob("*.xml")) if path.stem not in ("golomb", "hidden-core", "tour")]
SWITCHES = ["", "--count", "--var=dom --last-conflict=2", "--table=str2 --val=max", "--table=ac3rm --var=lex"]


@pytest.mark.parametrize("switches", SWITCHES)
@pytest.mark.parametrize("path", IN_THE_TRACK, ids=lambda path: path.stem)
def test_it_visits_the_same_nodes_as_the_preset(classic, path, switches):
    own, full = classic(*switches.split(), path).stdout, run("--preset=classic", *switches.split(), path).stdout
    assert lines(own, "d") != []
    assert [lines(own, kind) for kind in "svod"] == [lines(full, kind) for kind in "svod"]


@pytest.mark.parametrize("switch", ["--learn=on", "--table=ct", "--var=activity", "--preset=default", "--trace"])
def test_it_names_the_full_solver_for_what_it_lacks(classic, switch):
    result = classic(switch, INSTANCES / "queens-4.xml")
    assert (result.returncode, result.stdout) == (2, "")
    assert switch.partition("=")[0] in result.stderr and "mini --preset=classic" in result.stderr


@pytest.mark.parametrize(
    "form",
    [
        "<allEqual>x[]</allEqual>",
        "<allDifferent><list>x[]</list><except>0</except></allDifferent>",
        "<slide><list>x[]</list><intension>lt(%0,%1)</intension></slide>",
        "<sum><list>x[]</list><condition>(in,1..2)</condition></sum>",
    ],
)
def test_a_form_beyond_the_track_is_unsupported(classic, write, form):
    result = classic(write(instance('<array id="x" size="[3]"> 0..2 </array>', form)))
    assert (result.returncode, result.stdout) == (3, "s UNSUPPORTED\n")


def test_an_error_has_its_line(classic, write):
    result = classic(write(instance('<var id="x"> 0 1 </var>', "\n\n<intension>lt(x,y)</intension>")))
    assert result.returncode == 2 and re.search(r":[3-9]: undeclared variable 'y'", result.stderr)


def test_a_signal_keeps_the_best_solution(classic, write):
    pairs = "".join(f"<intension>ne(x[{i}],x[{j}])</intension>" for i in range(20) for j in range(i))
    path = write(instance('<array id="x" size="[20]"> 0..30 </array>', pairs, '<minimize type="sum">x[]</minimize>'))
    output = classic(path, prefix=["timeout", "0.5"]).stdout
    assert lines(output, "s") == ["SATISFIABLE"] and f'cost="{lines(output, "o")[-1]}"' in output


@pytest.mark.parametrize("guard", ["eq(b,1)", "1"])
def test_a_cycle_keeps_to_the_limits_of_time_and_memory(classic, write, guard):
    variables = '<array id="x" size="[2]"> 0..1000000000 </array> <var id="b"> 0 1 </var>'
    cycle = "".join(f"<intension>imp({guard},lt(x[{i}],x[{1 - i}]))</intension>" for i in (0, 1))
    path = write(instance(variables, cycle, "<maximize>b</maximize>"))
    output = classic("--time-limit=1", path, prefix=["prlimit", f"--as={200 << 20}"]).stdout
    assert lines(output, "s") != [] and "out of memory" not in output
