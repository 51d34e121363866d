"""Copy the source to a folder with each size threshold tiny, so that ten variables take the paths of ten thousand.

Usage: thresholds.py FOLDER. Files that are already right there are left alone, so make rebuilds little.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOLVER = ("engine", "propagators", "search", "model", "extras")
COPIED = (*SOLVER, "xcsp", "tests")

# By file, without its ending. Most values leave small instances on both sides.
TINY: dict[str, dict[str, int]] = {
    "extras/app/start": {"kConflictsForHints": 3},
    "engine/engine": {"kMostRuns": 12},
    "engine/variable_queue": {"kCompared": 3},
    "engine/work": {"kBetweenPolls": 2000},
    "model/builder": {"kWorthTrimming": 3},
    "model/flatten": {
        "kLongestDisequation": 3,
        "kMostWholeTuples": 1300,
        "kMostWholePairs": 30,
        "kLargestWholeDomain": 6,
        "kMostResidues": 100,
        "kMostWholeVariables": 4,
    },
    "extras/globals/flat/full_flatten": {"kShortDistance": 4, "kMostTuples": 30, "kMostPairs": 20},
    "extras/app/clash": {"kMostShownWhole": 2},
    "extras/globals/constraints/distinct_lists": {"kLongestMapped": 3},
    "model/problem": {"kMaxTableDomain": 8},
    "extras/globals/flat/tabulator": {"kMostVariables": 4, "kBudget": 5000},
    "model/translator": {"kSpareValues": 0},
    "propagators/poster": {
        "kSmallProduct": 20,
        "kLargestGrowth": 3,
        "kMostTabulated": 2000,
    },
    "engine/domain": {"kWideDomain": 8},
    "propagators/table_propagator": {"kManyTuples": 10},
    "search/branch_and_bound": {"kManySolutions": 2},
    "extras/techniques/tree_search/restarts": {"kLongestNogood": 5, "kFirstCutoff": 2, "kLubyUnit": 2},
    "extras/techniques/decomposition/decomposer": {"kReadingsPerLook": 1},
    "extras/techniques/decomposition/dynamic_programme": {
        "kMostContexts": 16,
        "kTablesInRoom": 1000,
        "kSmallPart": 1000,
    },
    "extras/techniques/decomposition/tree": {"kLargestSeparator": 6},
    "extras/globals/constraints/bin_packing": {"kBinsPerItem": 1},
    "extras/globals/constraints/n_values": {"kValuesPerItem": 1},
    "extras/techniques/learning/analysis": {"kMaxDepth": 2, "kLongestAnalysis": 3000},
    "extras/techniques/learning/clauses": {"kLongWatchList": 2},
    "extras/techniques/learning/forgetting": {
        "kIntervalGrowth": 2,
        "kLongestInterval": 200,
        "kFirstInterval": 10,
        "kMostCells": 500,
    },
    "extras/techniques/learning/learner": {"kShortMemory": 4, "kLongMemory": 50},
    "extras/techniques/learning/literals": {"kSmallDomain": 3},
    "extras/techniques/learning/reasons": {"kLongScope": 5},
    "extras/techniques/local_search/assignment": {
        "kMostGridCells": 300,
        "kSmallGrid": 10,
        "kLongestHull": 20,
        "kMostViolation": 50,
    },
    "extras/techniques/local_search/lns": {"kConflictsPerStep": 5, "kSmallestSize": 1},
    "extras/techniques/local_search/tabu": {"kMostMoves": 60, "kSample": 5, "kPatience": 1},
    "extras/techniques/local_search/weighting": {"kShortestPeriod": 2, "kRaisesPerPeriod": 16},
    "extras/teaching/observers/names": {"kLongestName": 10},
    "extras/techniques/local_search/walk": {"kLongestRun": 3},
    "extras/teaching/observers/narrator": {"kLongestRun": 3},
    "extras/teaching/observers/tree_page": {"kMaxNodes": 20, "kMaxBytes": 5000},
    "extras/techniques/orders/activity": {"kTooLarge": 100},
    "extras/techniques/portfolio/portfolio": {
        "kShortestTurn": 100,
        "kReadingsPerTurn": 0,
        "kMostBytes": 1_000_000,
        "kStepsPerVariable": 1,
        "kMostRepeats": 2,
        "kMostRepeatsForSpace": 1,
    },
    "extras/techniques/portfolio/record": {"kMostExtraTurns": 3, "kMostClaimed": 3, "kWorkPerExtraTurn": 100_000},
    "extras/techniques/beliefs/belief_search": {"kMostCellsOfBeliefs": 3000, "kStepsPerCellInDive": 1},
    "extras/techniques/beliefs/senders": {"kMostEnumerated": 200, "kMostTuplesOfExactSum": 10},
    "extras/techniques/tree_search/tree_search": {"kPriceOfFirstSearch": 100},
    "extras/techniques/lattice/lattice_search": {"kMostUnknowns": 8, "kNarrowBeam": 4, "kWidestBeam": 50},
    "extras/techniques/presolve/permutations": {"kLongestPermutation": 7, "kMostPlaces": 5},
    "extras/techniques/tree_search/target": {"kPatienceGrowth": 3},
    "extras/techniques/tree_search/trail_guard": {"kMovesPerVariable": 0, "kWorkPerMove": 1000},
    "extras/techniques/portfolio/workspace": {"kLongestShared": 8},
    "extras/techniques/presolve/clausify": {"kCostliestLookup": 40, "kMostTuples": 30, "kMostCubes": 70},
    "extras/techniques/presolve/cliques": {"kLargestTableOfDifference": 20, "kMostCommonValues": 6, "kLargeClique": 4},
    "extras/techniques/presolve/linearise": {"kLongestAllDifferent": 3},
    "extras/techniques/presolve/parity": {
        "kLongestClause": 3,
        "kMostClauseScopes": 30,
        "kLargestTableOfParity": 20,
        "kMostValues": 4,
    },
    "extras/techniques/presolve/passes": {"kMostBytes": 100_000},
    "extras/techniques/presolve/tours": {"kMostCities": 8},
    "extras/techniques/presolve/definitions": {"kStepsForCycles": 200},
    "extras/techniques/propagators/ac3bit": {"kShortReason": 1},
    "extras/techniques/propagators/cycle_cutter": {"kFirstAttempt": 2, "kMostGeneralised": 5, "kLongestRootLog": 10},
    "extras/techniques/propagators/full_poster": {
        "kLongestOnNarrow": 7,
        "kLongestOnWide": 3,
        "kLargestMatrix": 50,
        "kMostEvaluations": 60,
        "kLargestSupportSets": 500,
        "kLongChain": 3,
    },
    "extras/globals/propagators/paced": {"kPatience": 1, "kMostSkipped": 4},
    "extras/techniques/relaxation/columns": {"kLargestChoice": 7},
    "extras/techniques/relaxation/dual_simplex": {"kMostUpdates": 3},
    "extras/techniques/relaxation/primal_dual": {"kStepsAtRoot": 20, "kStepsInTree": 4, "kMostRounds": 3},
    "extras/techniques/relaxation/relax": {
        "kMostEntries": 1000,
        "kMostExclusions": 200,
        "kMostTuples": 40,
        "kMostProjected": 500,
        "kMostCorners": 3,
    },
    "extras/techniques/relaxation/relaxation": {
        "kMostSimplexRows": 20,
        "kMostRowsWithoutCost": 15,
        "kMostIdleRounds": 1,
    },
    "extras/techniques/relaxation/relaxed_search": {"kPatience": 2, "kLongerRuns": 1},
    "extras/techniques/relaxation/rounding": {"kLongestPath": 3, "kLongestCut": 20, "kMostDivisors": 3, "kMostCuts": 5},
    "extras/techniques/relaxation/vertex_solver": {"kMostPivots": 6, "kMostTableauRows": 4},
    "extras/techniques/symmetry/breaking": {
        "kMostClauses": 300,
        "kMostPushes": 12,
        "kLongestComparison": 6,
        "kMostValues": 3,
    },
    "extras/techniques/symmetry/coloured_graph": {"kMostEdges": 500},
    "extras/techniques/symmetry/swaps": {"kMostVisits": 100_000, "kMostRounds": 2, "kMostGuesses": 2, "kMostRivals": 2},
    "extras/techniques/symmetry/symmetry": {"kStepsPerEdge": 1},
    "extras/techniques/tree_search/searcher": {
        "kShortestEagerRun": 2,
        "kConflictsOfEasyProblem": 10,
        "kWorkPerReplay": 1,
        "kConflictsPerProposal": 2,
        "kLongRun": 100,
        "kLongRunsInThePast": 1000,
    },
}

# A whole number with such a name is a threshold, unless it limits the arithmetic or the input.
THRESHOLD = re.compile(r"constexpr \S+ (k(?:Most|Many|Long|Large|Small|Short|Wide|Budget|Costl)\w*) =")
KEPT = re.compile(
    r"kLargest(Domain|Coeff|Factor|Limit|Modest|Multiplier|Product|Lowering)|kLongest(Text|Clique|Trace|Stamp|Child)|kMost(Slips|Threads)"
)


def shrunk(sources: dict[str, str]) -> dict[str, str]:
    """Raises LookupError if the table and the source have drifted apart."""
    missing = {(stem, name) for stem, names in TINY.items() for name in names}
    result = {}
    for path, text in sources.items():
        stem = path.rpartition(".")[0]
        for name, value in TINY.get(stem, {}).items():
            text, count = re.subn(rf"(constexpr \S+ {name} =)[^;]*", rf"\g<1> {value}", text)
            if count:
                missing.discard((stem, name))
        for name in THRESHOLD.findall(text) if path.startswith(SOLVER) else []:
            if name not in TINY.get(stem, {}) and not KEPT.fullmatch(name):
                raise LookupError(f"{path}: give {name} a tiny value in {Path(__file__).name}")
        result[path] = text
    if missing:
        raise LookupError(f"no longer in the source: {sorted(missing)}")
    return result


def read_sources() -> dict[str, str]:
    paths = [
        path
        for folder in COPIED
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".h", ".cpp", ".js", ".html")
    ]
    paths += [ROOT / name for name in ("Makefile", "mini.h", "mini.cpp")]
    return {path.relative_to(ROOT).as_posix(): path.read_text() for path in paths}


def write_sources(sources: dict[str, str], folder: Path) -> None:
    for old in folder.rglob("*.cpp"):
        if old.relative_to(folder).as_posix() not in sources:
            old.unlink()
    for name, text in sources.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists() or path.read_text() != text:
            path.write_text(text)


if __name__ == "__main__":
    write_sources(shrunk(read_sources()), Path(sys.argv[1]))
