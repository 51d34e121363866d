"""Print the size of the source against its budgets, and check the direction of its includes.

The exit status is 1 if an include goes the wrong way. A budget that is passed is only reported.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORE = ("engine/", "propagators/", "search/")
CLASSIC = ("mini.h", *CORE, "model/", "xcsp/", "api/")

# What the files of a place may include, besides each other. The first place that fits counts.
ALLOWED: dict[str, tuple[str, ...]] = {
    "mini.h": (),
    "mini.cpp": ("api/mini_extend.h",),
    "model/": ("mini.h",),
    "xcsp/": ("model/",),
    "engine/": (),
    "propagators/": ("engine/", "model/"),
    "search/": ("engine/", "propagators/", "model/"),
    "api/": CLASSIC,
    "cli/": ("api/", "model/"),
    "extras/presolve/": ("model/", "extras/symmetry/"),
    "extras/symmetry/": ("model/", "extras/presolve/"),
    "extras/propagators/": (*CORE, "model/", "extras/presolve/"),
    "extras/learning/": (*CORE, "model/"),
    "extras/relaxation/": (*CORE, "model/", "extras/presolve/"),
    "extras/orders/": (*CORE, "model/"),
    "extras/local_search/": (*CORE, "model/", "extras/presolve/"),
    "extras/decomposition/": (*CORE, "model/", "extras/presolve/"),
    "extras/portfolio/": (*CLASSIC, "extras/"),
    "extras/observers/": (*CORE, "model/", "tree_page.inc"),
    "extras/globals/": ("model/", "xcsp/"),
    "extras/": CLASSIC,
}


def sources() -> dict[str, str]:
    paths = [path for pattern in ("*.h", "*.cpp") for path in ROOT.rglob(pattern)]
    names = sorted(path.relative_to(ROOT).as_posix() for path in paths)
    return {name: (ROOT / name).read_text() for name in names if name.startswith(tuple(ALLOWED))}


def code_lines(text: str) -> int:
    return sum(not re.match(r"\s*(//|/\*|\* |\*/|$)", line) for line in text.splitlines())


def wrong_includes(name: str, text: str) -> list[str]:
    place = next(place for place in ALLOWED if name.startswith(place))
    included = re.findall(r'^#include "(.*?)"', text, re.MULTILINE)
    return [f"{name} may not include {other}" for other in included if not other.startswith((place, *ALLOWED[place]))]


def main() -> int:
    files = sources()
    budgets = [
        ("the core", 2800, [name for name in files if name.startswith(CORE)]),
        ("the classic solver", 7000, [name for name in files if not name.startswith("extras/")]),
        ("the extras", 8500, [name for name in files if name.startswith("extras/")]),
    ]
    for title, budget, names in budgets:
        print(f"{title}: {sum(code_lines(files[name]) for name in names):,} code lines, of {budget:,}")
    faults = [fault for name, text in files.items() for fault in wrong_includes(name, text)]
    sys.stderr.writelines(fault + "\n" for fault in faults)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
