"""The layout of the source, and what the manual says of it."""

import re
import sys

from conftest import ROOT, shell


def test_includes_go_one_way():
    assert "the core" in shell(f"{sys.executable} tools/layout.py", ROOT)


def test_the_reading_order_gives_true_sizes():
    rows = re.findall(r"^\| `([\w/.]+)` \| (\d+) \|", (ROOT / "docs/reading.md").read_text(), re.MULTILINE)
    core = {f"{folder}/{path.stem}" for folder in ("engine", "search") for path in (ROOT / folder).glob("*.h")}
    assert core <= {name for name, _ in rows}
    for name, size in rows:
        assert sum(len(path.read_text().splitlines()) for path in ROOT.glob(f"{name}.[hc]*")) == int(size), name
