"""Measure how time and memory grow with the size of instances that need little search: bench.py MINI.

Ten times the size may cost at most 15 times as much. The exit status is 1 if that, or a limit, is not kept.
"""

import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

MOST_GROWTH = 15
REPEATS = 2  # the fastest counts
MEMORY_LIMITS = (32, 64, 256)  # in MiB
RUNS_UNDER_LIMIT = 10


def instance(variables: str, constraints: str) -> str:
    return (
        f'<instance format="XCSP3" type="CSP"><variables>{variables}</variables>\n'
        f"<constraints>{constraints}</constraints></instance>\n"
    )


def array(size: int, top: int) -> str:
    return f'<array id="x" size="[{size}]"> 0..{top} </array>'


def group(predicate: str, pairs: list[tuple[int, int]]) -> str:
    rows = "".join(f"<args>x[{i}] x[{j}]</args>\n" for i, j in pairs)
    return f"<group><intension>{predicate}</intension>{rows}</group>"


def many_variables(n: int) -> str:
    return instance(array(n, 9), group("ne(%0,%1)", [(i, i + 1) for i in range(n - 1)]))


def many_constraints(n: int) -> str:
    draw = random.Random(0).randrange
    return instance(array(4000, 9), group("le(%0,add(%1,3))", [(draw(2000), 2000 + draw(2000)) for _ in range(n)]))


def many_tuples(n: int) -> str:
    codes = sorted(random.Random(0).sample(range(10**8), n))
    tuples = "".join(f"({','.join(f'{code:08}')})" for code in codes)
    return instance(array(8, 9), f"<extension><list>x[]</list><supports>{tuples}</supports></extension>")


def wide_domains(n: int) -> str:
    return instance(array(20_000, n), group("ge(add(%0,%1),7)", [(i, i + 1) for i in range(19_999)]))


def long_sum(n: int) -> str:
    return instance(array(n, 1), f"<sum><list>x[]</list><condition>(eq,{n // 2})</condition></sum>")


def long_all_different(n: int) -> str:
    return instance(array(n, n - 1), "<allDifferent>x[]</allDifferent>")


def long_clause(n: int) -> str:
    return instance(array(n, 1), "<sum><list>x[]</list><condition>(ge,1)</condition></sum>")


def long_chain(n: int) -> str:
    return instance(array(n, n), group("lt(%0,%1)", [(i, i + 1) for i in range(n - 1)]))


def long_element(n: int) -> str:
    """The items are decided before the index, since theirs are the smaller domains."""
    variables = array(n, 9) + f'<var id="i"> 0..{n - 1} </var><var id="v"> 5..20 </var>'
    return instance(variables, "<element><list>x[]</list><index>i</index><value>v</value></element>")


FAMILIES: list[tuple[Callable[[int], str], int]] = [
    (many_variables, 10**6),
    (many_constraints, 10**6),
    (many_tuples, 10**6),
    (wide_domains, 10**9),
    (long_sum, 10**6),
    (long_all_different, 10**6),
    (long_clause, 10**6),
    (long_element, 10**6),
    (long_chain, 10**5),
]


def run(mini: str, xml: str, option: str, repeats: int) -> list[tuple[float, float, str]]:
    """Return the seconds, the peak MiB and the status of each run."""
    with tempfile.TemporaryDirectory() as folder:
        path, stats = Path(folder, "instance.xml"), Path(folder, "stats.json")
        path.write_text(xml)
        results = []
        for _ in range(repeats):
            subprocess.run([mini, option, f"--stats={stats}", str(path)], stdout=subprocess.DEVNULL, check=True)
            found = json.loads(stats.read_text())
            results.append((found["seconds"]["total"], found["peak_memory_kib"] / 1024, found["status"]))
    return results


def measure(mini: str, xml: str, limit: int = 120) -> tuple[float, float, str]:
    return min(run(mini, xml, f"--time-limit={limit}", REPEATS))


def keeps_memory_limit(mini: str, limit: int) -> bool:
    """The instance needs more than any of the limits, and takes it as fast as it can."""
    runs = run(mini, many_variables(300_000), f"--memory-limit={limit}", RUNS_UNDER_LIMIT)
    peak = max(mib for _, mib, _ in runs)
    print(f"--memory-limit={limit}: at most {peak:.0f} MiB in {len(runs)} runs")
    return peak <= limit


def main(mini: str) -> int:
    kept = True
    print(f"{'family':20}{'size':>12}{'seconds':>9}{'MiB':>7}  growth from a tenth of the size")
    for family, size in FAMILIES:
        small, large = measure(mini, family(size // 10)), measure(mini, family(size))
        time, memory = large[0] / small[0], large[1] / small[1]
        kept &= max(time, memory) <= MOST_GROWTH and large[2] == "SATISFIABLE"
        print(f"{family.__name__:20}{size:12}{large[0]:9.2f}{large[1]:7.0f}  time x{time:.1f}, memory x{memory:.1f}")
    for limit in MEMORY_LIMITS:
        kept &= keeps_memory_limit(mini, limit)
    seconds, mib, status = measure(mini, instance(array(2, 10**9), group("lt(%0,%1)", [(0, 1), (1, 0)])), limit=2)
    print(f"x < y < x over 10^9 values: {status} after {seconds:.2f} s, {mib:.0f} MiB")
    return 0 if kept and status == "UNSATISFIABLE" and seconds < 1 and mib < 100 else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
