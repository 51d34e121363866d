"""The source archive, unpacked elsewhere and built with nothing reused."""

import re
import shutil

import pytest
from conftest import EXAMPLES, ROOT, shell


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds the installed product in prefix/ and the examples, with the sources moved away."""
    folder = tmp_path_factory.mktemp("archive")
    shell("make dist", ROOT)
    archive = shutil.move(next(ROOT.glob("mini-*.tar.gz")), folder)
    shell(f"tar xf '{archive}' && mv mini-*/ source && cp source/examples/* . && cp -r source/instances .", folder)
    shell("make && make install PREFIX=../prefix && mv LICENSE .. && mv ../source ../moved", folder / "source")
    return folder


def test_the_installed_program_works(folder):
    assert "s OPTIMUM FOUND" in shell("prefix/bin/mini instances/tour.xml", folder)
    assert (folder / "prefix/share/man/man1/mini.1").exists()


def test_the_static_build_needs_no_library(folder):
    if "fetched" not in shell("tools/fetch_tinyxml2.sh build/tinyxml2 && echo fetched; true", folder / "moved"):
        pytest.skip("needs Debian's source of tinyxml2")
    shell("make static && mv mini-static ..", folder / "moved")
    assert "s OPTIMUM FOUND" in shell("./mini-static instances/tour.xml", folder)
    assert "not a dynamic executable" in shell("ldd mini-static 2>&1; true", folder)


def test_the_archive_has_the_licence(folder):
    assert "the mini authors" in (folder / "LICENSE").read_text()


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_builds_against_the_installed_library(folder, name):
    build = f"g++ -std=c++20 {name}.cpp $(pkg-config --cflags --libs mini) && ./a.out"
    assert EXAMPLES[name] in shell(build, folder, PKG_CONFIG_PATH=str(folder / "prefix/lib/pkgconfig"))


def test_the_manuals_name_every_option():
    options = set(re.findall(r"--[a-z-]+", shell("./mini --help", ROOT)))
    for manual in ("docs/mini.1", "docs/reference.md"):
        assert options <= set(re.findall(r"--[a-z-]+", (ROOT / manual).read_text().replace("\\-", "-"))), manual
