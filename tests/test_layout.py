"""The layout of the source, and what the manual says of it."""

import os
import re
import sys

import pytest
from conftest import ROOT, shell

sys.path.insert(0, str(ROOT / "tools"))
import layout  # noqa: E402


def test_includes_go_one_way():
    assert "the core" in shell(f"{sys.executable} tools/layout.py", ROOT)


@pytest.mark.parametrize("cast", ["static_cast<int>(v)", "int(v)", "(int32_t)v", "static_cast<std::uint32_t>(v)"])
def test_a_cast_that_shortens_is_refused(cast):
    assert layout.unchecked_casts("a.cpp", f"\nint x = {cast};") == ["a.cpp:2 should use narrow()"]
    assert layout.unchecked_casts("a.cpp", f"std::function<int(Var)> f = narrow<int>(v);  // {cast}") == []


@pytest.mark.parametrize(
    "name, other",
    [
        ("mini.cpp", "extras/app/run.h"),
        ("search/mac.h", "extras/techniques/context.h"),
        ("extras/globals/flat/shapes.h", "extras/techniques/context.h"),
        ("extras/techniques/portfolio/arm.h", "extras/techniques/symmetry/swaps.h"),
        ("extras/techniques/techniques.cpp", "extras/teaching/lectures/sac.h"),
        ("extras/teaching/lectures/sac.h", "extras/app/run.h"),
    ],
)
def test_an_include_that_goes_the_wrong_way_is_refused(name, other):
    assert layout.wrong_includes(name, f'#include "{other}"') == [f"{name} may not include {other}"]


def reading_order():
    rows = re.findall(r"^\| `([\w/.]+)` \| (\d+) \|", (ROOT / "docs/reading.md").read_text(), re.MULTILINE)
    return [(sorted(ROOT.glob(name if "." in name else f"{name}.[hc]*")), int(size)) for name, size in rows]


def test_the_reading_order_has_the_whole_core_at_its_true_size():
    core = {path for folder in ("engine", "propagators", "search") for path in (ROOT / folder).iterdir()}
    assert core <= {path for paths, _ in reading_order() for path in paths}
    for paths, size in reading_order():
        assert sum(len(path.read_text().splitlines()) for path in paths) == size, paths


def test_each_header_is_read_after_those_that_it_includes():
    order = [path for paths, _ in reading_order() for path in paths]
    for place, path in enumerate(order):
        included = {ROOT / name for name in re.findall(r'#include "(.*)"', path.read_text())}
        assert path.suffix == ".cpp" or included.isdisjoint(order[place + 1 :]), path


@pytest.mark.parametrize(
    "name", ["generate.py", "endurance.py", "compare", "fetch_source.sh", "ports.sh", "from_conda.sh"]
)
def test_a_tool_that_the_manual_calls_can_be_run(name):
    path = ROOT / "tools" / name
    assert os.access(path, os.X_OK) and path.read_text().startswith("#!")
