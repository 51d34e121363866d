"""The classic solver, built from a copy of the source without extras/."""

import re
import shutil
import subprocess
import sys

import pytest
from conftest import INSTANCES, ROOT, lines, run, shell


@pytest.fixture(scope="module")
def classic(tmp_path_factory):
    folder = tmp_path_factory.mktemp("classic") / "source"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns("extras", "build", ".*", "mini", "mini-*"))
    shell("make classic CXXFLAGS=-O1", folder)
    return lambda *arguments: subprocess.run([folder / "mini-classic", *arguments], capture_output=True, text=True)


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


def test_includes_go_one_way():
    assert "the core" in shell(f"{sys.executable} tools/layout.py", ROOT)


def test_the_reading_order_gives_true_sizes():
    rows = re.findall(r"^\| `([\w/.]+)` \| (\d+) \|", (ROOT / "docs/reading.md").read_text(), re.MULTILINE)
    core = {f"{folder}/{path.stem}" for folder in ("engine", "search") for path in (ROOT / folder).glob("*.h")}
    assert core <= {name for name, _ in rows}
    for name, size in rows:
        assert sum(len(path.read_text().splitlines()) for path in ROOT.glob(f"{name}.[hc]*")) == int(size), name
