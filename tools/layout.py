"""Print the size of the source against its budgets, and check its includes and casts.

The exit status is 1 if an include goes the wrong way, or if a cast shortens an integer without a check. A budget that
is passed is only reported.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORE = ("engine/", "propagators/", "search/")
CLASSIC = ("mini.h", *CORE, "model/", "xcsp/")
GLOBALS = (*CLASSIC, "extras/globals/")
TECHNIQUES = (*GLOBALS, "extras/techniques/")
# What a technique may use of the others. Only techniques.cpp includes the rest, so each can be deleted.
SHARED = ("context.h", "portfolio/", "presolve/", "learning/", "orders/", "propagators/", "tree_search/")

# What the files of a place may include, besides each other. The first place that fits counts.
ALLOWED: dict[str, tuple[str, ...]] = {
    "mini.h": (),
    "mini.cpp": CLASSIC,
    "engine/": (),
    "model/": ("mini.h", "engine/narrow.h"),
    "propagators/": ("engine/", "model/"),
    "search/": ("engine/", "model/"),
    "xcsp/answer.h": ("model/", "search/"),
    "xcsp/": ("model/",),
    "extras/globals/": CLASSIC,
    "extras/techniques/techniques.cpp": TECHNIQUES,
    **{
        f"extras/techniques/{place}": (*GLOBALS, *(f"extras/techniques/{name}" for name in SHARED))
        for place in (*SHARED, "symmetry/", "relaxation/", "local_search/", "beliefs/", "lattice/", "decomposition/")
    },
    "extras/teaching/": (*TECHNIQUES, "tree_page.inc"),
    "extras/app/": (*TECHNIQUES, "extras/teaching/"),
    "extras/": TECHNIQUES,
}

SHORT = r"(?:std::)?(?:int|unsigned|short|u?int(?:8|16|32)_t|Var|Time|Lit)"
SHORTENING_CAST = re.compile(rf"static_cast<{SHORT}>|(?<![\w<]){SHORT}\([^)]|[^\w>]\({SHORT}\) ?[\w(]")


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


def unchecked_casts(name: str, text: str) -> list[str]:
    lines = enumerate(text.splitlines(), start=1)
    return [f"{name}:{n} should use narrow()" for n, line in lines if SHORTENING_CAST.search(line.partition("//")[0])]


def main() -> int:
    files = sources()
    budgets = [
        ("the core", 2100, [name for name in files if name.startswith(CORE)]),
        ("the classic solver", 4500, [name for name in files if not name.startswith("extras/")]),
        ("in all", 20500, list(files)),
    ]
    for title, budget, names in budgets:
        print(f"{title}: {sum(code_lines(files[name]) for name in names):,} code lines, of {budget:,}")
    faults = [
        fault for name, text in files.items() for fault in wrong_includes(name, text) + unchecked_casts(name, text)
    ]
    sys.stderr.writelines(fault + "\n" for fault in faults)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
