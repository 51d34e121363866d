"""The source archive, unpacked elsewhere and built with nothing reused."""

import re
import shutil
import sys

import pytest
from conftest import EXAMPLES, ROOT, shell


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds the installed product in prefix/ and the examples, with the sources moved away."""
    folder = tmp_path_factory.mktemp("archive")
    shell("make dist", ROOT)
    archive = shutil.move(next(ROOT.glob("mini-*.tar.gz")), folder)
    shell(f"tar xf '{archive}' && mv mini-*/ source && cp source/examples/* . && cp -r source/instances .", folder)
    shell("make && make install PREFIX=../prefix && cp LICENSE .. && mv ../source ../moved", folder / "source")
    return folder


def test_the_installed_program_works(folder):
    assert "s OPTIMUM FOUND" in shell("prefix/bin/mini instances/tour.xml", folder)
    assert (folder / "prefix/share/man/man1/mini.1").exists()


def test_the_static_build_needs_no_library(folder):
    if "fetched" not in shell("tools/fetch_source.sh tinyxml2 build/tinyxml2 && echo fetched; true", folder / "moved"):
        pytest.skip("needs Debian's source of tinyxml2")
    shell("make static && mv mini-static ..", folder / "moved")
    assert "s OPTIMUM FOUND" in shell("./mini-static instances/tour.xml", folder)
    assert "not a dynamic executable" in shell("ldd mini-static 2>&1; true", folder)


def test_the_archive_has_the_licence(folder):
    assert "the mini authors" in (folder / "LICENSE").read_text()


def build(source, then, folder):
    command = f"g++ -std=c++20 {source} $(pkg-config --cflags --libs mini) -o own && {then}"
    return shell(command, folder, PKG_CONFIG_PATH=str(folder / "prefix/lib/pkgconfig"))


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_builds_against_the_installed_library(folder, name):
    assert EXAMPLES[name] in build(f"{name}.cpp", "./own", folder)


def test_a_heuristic_is_raced_outside_the_checkout(folder):
    solvers = " ".join(f"--solver '{var}=./own --preset=classic --var={var} {{}}'" for var in ("wdeg", "conflict"))
    race = f"'{sys.executable}' moved/tools/compare run instances --limit 10 {solvers}"
    assert re.search(r"conflict +(\d+) +\1 .* \1 +0 ", build("heuristic.cpp", race, folder))


MODEL = """from pycsp3 import *
import pycsp3_mini
pycsp3_mini.use()
x = VarArray(size=3, dom=range(3))
satisfy(AllDifferent(x))
maximize(x * [1, 10, 100])
print(solve(), bound())
"""
WAYS = {
    "the folder": "$PIP install ./checkout",
    "a wheel": "$PIP wheel --no-deps ./checkout && $PIP install mini_solver-*-py3-none-linux_*.whl",
    "git": "cd checkout && git init -q && git add -A -- . ':!build' ':!mini' ':!mini-*' "
    "&& git -c user.name=test -c user.email=test@example.org commit -qm all && CXXFLAGS=-O0 $PIP install git+file://$PWD",
    "no static linking": "rm -f checkout/mini-static && TINYXML2=/nowhere $PIP install ./checkout",
}


@pytest.mark.parametrize("way", WAYS)
def test_one_pip_install_is_enough(folder, tmp_path, way):
    shell(f"cp -a '{folder}/moved' checkout && '{sys.executable}' -m venv --without-pip env", tmp_path)
    if "pip" not in shell(f"'{sys.executable}' -m pip --version; true", tmp_path):
        pytest.skip("needs pip")
    shell(WAYS[way], tmp_path, PIP=f"{sys.executable} -m pip --python {tmp_path}/env/bin/python", PIP_NO_COMPILE="0")
    shutil.rmtree(tmp_path / "checkout")
    (tmp_path / "model.py").write_text(MODEL)
    bare = {"PATH": "/usr/bin:/bin", "MINI": "", "PYTHONPATH": ""}
    assert "OPTIMUM 210" in shell("env/bin/python model.py", tmp_path, **bare)
    compare = "mkdir set && mv model.xml set && env/bin/mini-compare jobs set --solver 'a=env/bin/mini {}' | sh"
    assert "COP, 1 instances" in shell(f"{compare} && env/bin/mini-compare report results", tmp_path, **bare)
    assert "mini-tracks" in shell("env/bin/mini-compare fetch --help", tmp_path, **bare)
    assert "SOLUTIONS 92" in shell("env/bin/mini-generate queens 8 | env/bin/mini --count -", tmp_path, **bare)
    libraries = re.findall(r"lib(?:tinyxml2|archive|lzma|gmp)\S* => (.*)", shell("ldd env/bin/mini; true", tmp_path))
    assert all(str(tmp_path) in path for path in libraries)


def test_the_manuals_name_every_option():
    options = set(re.findall(r"--[a-z-]+", shell("./mini --help", ROOT)))
    for manual in ("docs/mini.1", "docs/reference.md"):
        assert options <= set(re.findall(r"--[a-z-]+", (ROOT / manual).read_text().replace("\\-", "-"))), manual
