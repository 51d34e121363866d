"""Plant known faults one at a time, and see whether the generated tests find them.

Usage: faults.py FOLDER [NAME...]. The build with tiny thresholds is made in FOLDER, and left without a fault.
"""

import subprocess
import sys
from pathlib import Path

from thresholds import read_sources, shrunk, write_sources

Edit = tuple[str, str, str]  # a file, some of its text, and what replaces that

FAULTS: dict[str, list[Edit]] = {
    "decomposition: a part's values and costs are cut to 32 bits": [
        (
            "extras/techniques/decomposition/part_search.h",
            "constant(tuples.tuple()[place])",
            "constant(int(tuples.tuple()[place]))",
        ),
        ("extras/techniques/decomposition/part_search.h", "constant(cell)", "constant(int(cell))"),
    ],
    "decomposition: a part's cost is cut to the limit": [
        (
            "model/problem.h",
            '  where.limit("the range of the arithmetic", costRange.magnitude(), kMaxMagnitude);',
            "costRange.lo = std::clamp(costRange.lo, -kMaxMagnitude, kMaxMagnitude);\n"
            "costRange.hi = std::clamp(costRange.hi, -kMaxMagnitude, kMaxMagnitude);",
        ),
    ],
    "flattening: a division by zero is forbidden, whatever guards it": [
        ("model/translator.cpp", "if (conditions_ == nullptr) clause", "if (true) clause"),
    ],
    "the answer waits for the page and the width": [
        (
            "extras/app/solver.cpp",
            "  if (onAnswer) onAnswer(result);",
            "run.addDetailsTo(result);\nif (onAnswer) onAnswer(result);",
        ),
    ],
    "the classic solver splits an intension": [
        ("model/flatten.cpp", "if (whole && hasRoomFor", "if (false && hasRoomFor"),
    ],
    "decomposition: a variable in no constraint is left out": [
        ("extras/techniques/decomposition/network.cpp", "      members_.push_back(x);", "      continue;"),
    ],
    "the gate publishes any cost that differs from that of a start that was lost": [
        ("extras/app/gate.h", "*solution.cost < *leastCost()", "*solution.cost != *leastCost()"),
        ("extras/app/run.cpp", "!start.empty() && !context.engine.refuted()", "!start.empty() && !gate_.leastCost()"),
    ],
    "a negative score hides a variable, and the search believes the order": [
        ("extras/techniques/orders/heap.h", "kAbsent = -HUGE_VAL", "kAbsent = -1"),
        (
            "search/mac.h",
            "if (state_.space.hasVariable(x) && state_.isFree(x))",
            "if (x == kNoVar || state_.isFree(x))",
        ),
    ],
    "a helper takes the cost variable's bound for the cost, and the store drops tiny steps": [
        (
            "search/mac.h",
            "state_.record(mapped(domains, &Domain::lo));",
            "if (state_.isHelper && state_.space.hasCost())\n"
            "state_.incumbent = {mapped(domains, &Domain::lo), domains[state_.space.cost].min, 1};\n"
            "else state_.record(mapped(domains, &Domain::lo));",
        ),
        (
            "extras/techniques/portfolio/team.cpp",
            "  uint64_t nodes = 0;",
            "  context.isHelper = true;\n  uint64_t nodes = 0;",
        ),
        ("search/search_state.h", "Incumbent incumbent;", "Incumbent incumbent; bool isHelper = false;"),
        # The store ignores a bound that has made several tiny steps.
        ("engine/store.h", "bool refuted_ = false;", "bool refuted_ = false; int steps_ = 0;"),
        ("engine/store.cpp", "  change(atom, {Cause::kDecision});", "steps_ = 0; change(atom, {Cause::kDecision});"),
        (
            "engine/store.cpp",
            "  if (atom.rel == Rel::Ne) makeHole(atom, cause);",
            "const Index step = atom.rel == Rel::Ge ? atom.index - d.lo : d.hi - atom.index;\n"
            "const bool isTiny = d.capacity > 64 && cause.isPropagator() && atom.isBound() && step < d.size / 16;\n"
            "if (isTiny && ++steps_ > 2) return true;\n"
            "if (atom.rel == Rel::Ne) makeHole(atom, cause);",
        ),
    ],
    "presolve: values count as labels under a maximum of unlike terms": [
        (
            "extras/techniques/symmetry/coloured_graph.cpp",
            "isPlain(sum) && sum.constant == problem_.costs[0].constant",
            "sum.terms.size() == 1",
        ),
    ],
    "presolve: a lattice is thinned from the wrong value": [
        ("extras/techniques/presolve/divisibility.cpp", "inverse(steps[i], modulus) * (rest", "steps[i] * (rest"),
    ],
    "presolve: an equivalence from parity has the wrong sign": [
        ("extras/techniques/presolve/parity.cpp", "odd ? Op::Eq : Op::Ne, last.min()", "Op::Ne, last.min()"),
    ],
    "learning: minimisation takes a reason that is too deep for redundant": [
        (
            "extras/techniques/learning/analysis.cpp",
            "if (cause.source == Cause::kDecision || depth > kMaxDepth) return false;",
            "if (cause.source == Cause::kDecision) return false;\n  if (depth > kMaxDepth) return true;",
        ),
    ],
    "learning: vivification forgets the literal that came true": [
        ("extras/techniques/learning/vivification.cpp", "      needed.push_back(!atom);\n", ""),
    ],
    "learning: a sum's reason spends one unit too much": [
        (
            "extras/techniques/learning/explained_sum.h",
            "Value spare = -firstSlack_ - 1;",
            "Value spare = -firstSlack_;",
        ),
    ],
    "relaxation: a value is pruned whose price just reaches the limit": [
        (
            "extras/techniques/relaxation/relaxation.h",
            "bound.surchargeOf(column) > gap)",
            "bound.surchargeOf(column) > gap - bound.scale())",
        ),
    ],
    "relaxation: a clique cut takes a column that one member does not exclude": [
        (
            "extras/techniques/presolve/graph.h",
            "    clique.push_back(*chosen);",
            "clique.push_back(*chosen);\nif (clique.size() == 3 && std::erase(candidates, *chosen) > 0) continue;",
        ),
    ],
    "relaxation: a rounding cut forgets the remainder of its total": [
        (
            "extras/techniques/relaxation/rounding.h",
            "positiveRemainder(weight, divisor) - remainder, 0)",
            "positiveRemainder(weight, divisor), 0)",
        ),
    ],
    "relaxation: the root's sum has one unit too little room": [
        ("extras/techniques/relaxation/priced_sum.h", "gap_(gap), slack_(gap)", "gap_(gap - 1024), slack_(gap - 1024)"),
    ],
    "threads: clauses over a thread's own variables are shared": [
        (
            "extras/techniques/portfolio/team.cpp",
            "return any_of(clause, isPrivate);",
            "return all_of(clause, isPrivate);",
        ),
    ],
    "threads: the end of a search is believed without its last solution": [
        (
            "extras/techniques/portfolio/team.cpp",
            "if (news.solution && !context_.finished())",
            "if (news.solution && !news.exhausted)",
        ),
    ],
}
RUNS = [
    ("closure", 0, 100),
    ("starved", 0, 50),
    ("rare", 0, 36),
    ("small", 0, 500),
    ("medium", 0, 1500),
    ("small", 500, 4500),
    ("extreme", 0, 6),
]


def planted(sources: dict[str, str], edits: list[Edit]) -> dict[str, str]:
    sources = dict(sources)
    for path, right, wrong in edits:
        if sources[path].count(right) != 1:
            raise LookupError(f"{path} should have this once: {right}")
        sources[path] = sources[path].replace(right, wrong)
    return sources


def first_finding(folder: Path) -> str | None:
    subprocess.run(["make", "-s", "-C", folder, "checked-stress"], check=True)
    for run in RUNS:
        result = subprocess.run([folder / "build/tests/stress", *map(str, run)], capture_output=True, text=True)
        if result.returncode != 0:
            return f"{run[0]} {result.stderr.partition(chr(10))[0][:160] or f'signal {-result.returncode}'}"
    return None


def main(folder: Path, wanted: list[str]) -> int:
    sources = shrunk(read_sources())
    names = [name for name in FAULTS if not wanted or any(word in name for word in wanted)]
    write_sources(sources, folder)
    if alarm := first_finding(folder):
        print(f"A run fails with no fault planted:\n    {alarm}")
        return 1
    found = 0
    for name in names:
        write_sources(planted(sources, FAULTS[name]), folder)
        finding = first_finding(folder)
        found += finding is not None
        print(f"{name}\n    {finding or 'NOT FOUND'}", flush=True)
    write_sources(sources, folder)
    print(f"{found} of {len(names)} faults found")
    return int(found < len(names))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
