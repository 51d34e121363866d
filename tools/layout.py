"""Print the size of the source against its budgets, and check its includes and casts.

The exit status is 1 if an include goes the wrong way, or if a cast shortens an integer without a check. A budget that
is passed is only reported.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORE = ("engine/", "propagators/", "search/")
CLASSIC = ("mini.h", "base/", *CORE, "model/", "xcsp/", "api/")
VIEWS = ("model/", "extras/primitives/", "extras/portfolio/budget.h")
# What a technique may use. Only extras/catalogue.cpp includes one, so it goes with its folder and its line there.
FOR_ARMS = (*CORE, *VIEWS, *(f"extras/{name}/" for name in ("portfolio", "tree_search", "learning", "presolve")))

# What the files of a place may include, besides each other. The first place that fits counts.
ALLOWED: dict[str, tuple[str, ...]] = {
    "mini.h": (),
    "mini.cpp": ("api/custom_search.h",),
    "base/": (),
    "model/": ("mini.h", "base/"),
    "xcsp/": ("model/",),
    "engine/": ("base/",),
    "propagators/": ("engine/", "model/"),
    "search/": ("engine/", "propagators/", "model/"),
    "api/": CLASSIC,
    "cli/": ("api/", "model/"),
    "extras/primitives/": VIEWS,
    "extras/presolve/": (*VIEWS, "api/limits.h", "engine/domain.h"),
    "extras/learning/": (*CORE, "model/"),
    "extras/propagators/": (*CORE, *VIEWS, "extras/presolve/", "extras/learning/"),
    "extras/orders/": (*CORE, "model/", "extras/learning/"),
    "extras/portfolio/": (*CLASSIC, *VIEWS, "extras/learning/", "extras/presolve/"),
    "extras/tree_search/": (*CLASSIC, "extras/learning/", "extras/portfolio/"),
    "extras/symmetry/": FOR_ARMS,
    "extras/relaxation/": FOR_ARMS,
    "extras/local_search/": FOR_ARMS,
    "extras/decomposition/": FOR_ARMS,
    "extras/lectures/": (*CLASSIC, "extras/learning/", "extras/orders/", "extras/propagators/"),
    "extras/observers/": (*CORE, *VIEWS, "extras/learning/", "tree_page.inc"),
    "extras/web/": (*CLASSIC, "cli/"),
    "extras/globals/": (*VIEWS, "xcsp/"),
    "extras/compat/": (*CLASSIC, "extras/learning/", "extras/orders/"),
    "extras/": CLASSIC,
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
        ("the core", 2200, [name for name in files if name.startswith(CORE)]),
        ("the classic solver", 6200, [name for name in files if not name.startswith("extras/")]),
        ("in all", 18500, list(files)),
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
