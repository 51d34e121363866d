"""The classic solver, built from a copy of the source without extras/."""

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


@pytest.mark.parametrize("switches", ["", "--count", "--restarts=luby --saving=phase", "--table=str2 --val=max"])
@pytest.mark.parametrize("path", sorted(INSTANCES.glob("*.xml")), ids=lambda path: path.stem)
def test_it_visits_the_same_nodes_as_the_preset(classic, path, switches):
    if switches == "--count" and path.stem in ("golomb", "tour"):
        switches = "--why"  # their solutions are countless
    own, full = classic(*switches.split(), path).stdout, run("--preset=classic", *switches.split(), path).stdout
    assert lines(own, "d") != []
    assert [lines(own, kind) for kind in "svod"] == [lines(full, kind) for kind in "svod"]


@pytest.mark.parametrize("switch", ["--learn=on", "--table=ct", "--var=activity", "--preset=default", "--trace"])
def test_it_names_the_full_build_for_what_it_lacks(classic, switch):
    result = classic(switch, INSTANCES / "queens-4.xml")
    assert (result.returncode, result.stdout) == (2, "")
    assert "the full build, ./mini" in result.stderr


@pytest.mark.parametrize("guard", ["eq(b,1)", "1"])
def test_a_cycle_keeps_to_the_limits_of_time_and_memory(classic, write, guard):
    variables = '<array id="x" size="[2]"> 0..1000000000 </array> <var id="b"> 0 1 </var>'
    cycle = "".join(f"<intension>imp({guard},lt(x[{i}],x[{1 - i}]))</intension>" for i in (0, 1))
    path = write(instance(variables, cycle, "<maximize>b</maximize>"))
    output = classic("--time-limit=1", path, prefix=["prlimit", f"--as={200 << 20}"]).stdout
    assert lines(output, "s") != [] and "out of memory" not in output
