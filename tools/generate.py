#!/usr/bin/env python3
"""Print a seeded instance of an everyday kind, for the figures of docs/benchmarks.md.

Usage: generate.py KIND SIZE [SEED]
"""

import math
import random
import sys
from collections.abc import Callable, Iterable

Parts = tuple[list[str], list[str], str]  # variables, constraints, objective
MACHINES = 5
RESOURCES = 4


def tag(opener: str, *content: object) -> str:
    return f"<{opener}> {' '.join(map(str, content))} </{opener.split()[0]}>"


def array(name: str, shape: str, least: int, most: int) -> str:
    return tag(f'array id="{name}" size="{shape}"', f"{least}..{most}")


def before(start: str, lengths: Iterable[object], later: str) -> str:
    return tag("intension", f"le(add({start},{','.join(map(str, lengths))}),{later})")


def machine(tasks: list[tuple[str, object]]) -> str:
    return tag("noOverlap", tag("origins", *(s for s, _ in tasks)), tag("lengths", *(n for _, n in tasks)))


def shop(jobs: int, rng: random.Random, choices: int) -> Parts:
    """An operation runs on one of its machines, and has length 0 on the others."""
    variables, constraints = [], []
    tasks: list[list[tuple[str, object]]] = [[] for _ in range(MACHINES)]
    for job in range(jobs):
        for step, first in enumerate(rng.sample(range(MACHINES), MACHINES)):
            lengths: list[object] = [rng.randint(1, 99)]
            if choices > 1:
                lengths = [f"l{job}_{step}_{i}" for i in range(choices)]
                variables += [tag(f'var id="{name}"', 0, rng.randint(1, 99)) for name in lengths]
                constraints.append(tag("intension", f"eq(add({','.join(f'ne({n},0)' for n in lengths)}),1)"))
            start = f"s[{job}][{step}]"
            constraints.append(before(start, lengths, f"s[{job}][{step + 1}]" if step + 1 < MACHINES else "end"))
            for i, length in enumerate(lengths):
                tasks[(first + i) % MACHINES].append((start, length))
    horizon = 99 * jobs * MACHINES
    variables += [array("s", f"[{jobs}][{MACHINES}]", 0, horizon), tag('var id="end"', f"0..{horizon}")]
    return variables, constraints + [machine(own) for own in tasks], tag("minimize", "end")


def project(size: int, rng: random.Random) -> Parts:
    lengths = [rng.randint(1, 10) for _ in range(size)]
    constraints = [before(f"s[{i}]", [lengths[i]], "end") for i in range(size)]
    for i in range(size - 1):
        for j in {rng.randint(i + 1, min(i + 30, size - 1)) for _ in range(2)}:
            constraints.append(before(f"s[{i}]", [lengths[i]], f"s[{j}]"))
    for _ in range(RESOURCES):
        users = [i for i in range(size) if rng.random() < 0.6]
        origins, durations = tag("origins", *(f"s[{i}]" for i in users)), tag("lengths", *(lengths[i] for i in users))
        heights = tag("heights", *(rng.randint(1, 10) for _ in users))
        constraints.append(tag("cumulative", origins, durations, heights, tag("condition", "(le,20)")))
    variables = [array("s", f"[{size}]", 0, sum(lengths)), tag('var id="end"', f"0..{sum(lengths)}")]
    return variables, constraints, tag("minimize", "end")


def tour(size: int, rng: random.Random) -> Parts:
    points = [(rng.randrange(100), rng.randrange(100)) for _ in range(size)]
    constraints = [tag("circuit", "next[]")]
    for i, here in enumerate(points):
        distances = tag("list", *(round(math.dist(here, there)) for there in points))
        constraints.append(tag("intension", f"ne(next[{i}],{i})"))
        constraints.append(tag("element", distances, tag("index", f"next[{i}]"), tag("value", f"leg[{i}]")))
    variables = [array("next", f"[{size}]", 0, size - 1), array("leg", f"[{size}]", 0, 150)]
    return variables, constraints, tag('minimize type="sum"', "leg[]")


def bins(size: int, rng: random.Random) -> Parts:
    sizes = tag("sizes", *(rng.randint(20, 70) for _ in range(size)))
    packing = tag("binPacking", tag("list", "bin[]"), sizes, tag("condition", "(le,100)"))
    return [array("bin", f"[{size}]", 0, size - 1)], [packing], tag('minimize type="nValues"', "bin[]")


def knapsack(size: int, rng: random.Random) -> Parts:
    weights = [rng.randint(1, 1000) for _ in range(size)]
    room = tag("sum", tag("list", "x[]"), tag("coeffs", *weights), tag("condition", f"(le,{sum(weights) // 2})"))
    profit = tag('maximize type="sum"', tag("list", "x[]"), tag("coeffs", *(weight + 100 for weight in weights)))
    return [array("x", f"[{size}]", 0, 1)], [room], profit


def rows(size: int, _: random.Random) -> Parts:
    lists = [tag("list", f"x[{i}][]") for i in range(size)]
    return [array("x", f"[{size}][{size}]", 0, 1)], [tag("allDifferent", *lists)], ""


KINDS: dict[str, Callable[[int, random.Random], Parts]] = {
    "jobshop": lambda jobs, rng: shop(jobs, rng, 1),
    "flexshop": lambda jobs, rng: shop(jobs, rng, 2),
    "project": project,
    "tour": tour,
    "bins": bins,
    "knapsack": knapsack,
    "rows": rows,
}


def instance(kind: str, size: int, seed: int = 0) -> str:
    variables, constraints, objective = KINDS[kind](size, random.Random(seed))
    parts = [tag("variables", "\n".join(variables)), tag("constraints", "\n".join(constraints))]
    if objective:
        parts.append(tag("objectives", objective))
    return tag(f'instance format="XCSP3" type="{"COP" if objective else "CSP"}"', "\n".join(parts))


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4) or sys.argv[1] not in KINDS or not all(map(str.isdigit, sys.argv[2:])):
        sys.exit(f"{__doc__}KIND is one of: {' '.join(KINDS)}")
    print(instance(sys.argv[1], *map(int, sys.argv[2:])))
