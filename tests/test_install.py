import os
import re
import shutil
import subprocess
import tarfile

from conftest import ROOT

BUILT = "mini.o model.o options.o model search libmini.a tree_page.inc"
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}


def shell(command, folder, **variables):
    options = {"cwd": folder, "env": ENVIRONMENT | variables, "capture_output": True, "text": True}
    result = subprocess.run(command, shell=True, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_the_archive_installs_and_works_with_its_sources_gone(tmp_path):
    """The built objects are reused, to save a minute; the compiler's own lists show that no source is missing."""
    shell("make dist", ROOT)
    archive = shutil.move(next(ROOT.glob("mini-*.tar.gz")), tmp_path)
    with tarfile.open(archive) as tar:
        shipped = {name.partition("/")[2] for name in tar.getnames()}
    needed = {
        name for path in ROOT.glob("build/*/*.d") for name in re.findall(r"[\w/]+\.(?:h|cpp)\b", path.read_text())
    }
    assert "search/solver.cpp" in needed and needed <= shipped
    shell(f"tar xf '{archive}' && mv mini-*/ source && cp source/examples/queens.cpp source/*/tour.xml .", tmp_path)
    shell(f"tar c -C '{ROOT}' $(printf 'build/%s ' {BUILT}) | tar x -C source", tmp_path)
    shell("make install PREFIX=../prefix && rm -r ../source", tmp_path / "source")

    assert "s OPTIMUM FOUND" in shell("prefix/bin/mini tour.xml", tmp_path)
    assert (tmp_path / "prefix/share/man/man1/mini.1").exists()
    build = "g++ -std=c++20 queens.cpp $(pkg-config --cflags --libs mini) && ./a.out"
    assert 'type="optimum"' in shell(build, tmp_path, PKG_CONFIG_PATH=str(tmp_path / "prefix/lib/pkgconfig"))


def test_the_manuals_name_every_option():
    options = set(re.findall(r"--[a-z-]+", shell("./mini --help", ROOT)))
    for manual in ("docs/mini.1", "docs/reference.md"):
        assert options <= set(re.findall(r"--[a-z-]+", (ROOT / manual).read_text().replace("\\-", "-"))), manual
