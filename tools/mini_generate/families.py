"""The families, each as a function that returns XCSP3 text. Each raises ValueError on parameters that make no sense."""

import math
import random
from collections.abc import Iterable

MOST_CELLS = 10_000_000  # tuples, edges or squares in one instance
LARGEST_QUASIGROUP = 100


def require(holds: bool, message: str) -> None:
    if not holds:
        raise ValueError(message)


def instance(note: str, variables: str, constraints: Iterable[str]) -> str:
    lines = [
        f"<!-- {note} -->",
        '<instance format="XCSP3" type="CSP">',
        f"  <variables> {variables} </variables>",
        "  <constraints>",
        *(f"    {constraint}" for constraint in constraints),
        "  </constraints>",
        "</instance>",
    ]
    return "\n".join(lines) + "\n"


def array(name: str, size: str, least: int, most: int) -> str:
    return f'<array id="{name}" size="{size}"> {least}..{most} </array>'


def group(template: str, rows: list[str]) -> list[str]:
    return ["<group>", f"  {template}", *(f"  <args> {row} </args>" for row in rows), "</group>"] if rows else []


def distinct_pairs(n: int, count: int, rng: random.Random) -> list[tuple[int, int]]:
    """So many of the pairs i < j < n. They are drawn by rank, since to list them all could fill the memory."""
    pairs = []
    for rank in rng.sample(range(math.comb(n, 2)), count):
        j = (1 + math.isqrt(1 + 8 * rank)) // 2
        pairs.append((rank - math.comb(j, 2), j))
    return sorted(pairs)


def table(scope: Iterable[int], d: int, forbidden: int, rng: random.Random) -> str:
    variables = [f"x[{i}]" for i in scope]
    powers = [d**place for place in reversed(range(len(variables)))]
    ranks = sorted(rng.sample(range(d ** len(variables)), forbidden))
    tuples = "".join("(" + ",".join(str(rank // power % d) for power in powers) + ")" for rank in ranks)
    return f"<extension> <list> {' '.join(variables)} </list> <conflicts> {tuples} </conflicts> </extension>"


def model_b(n: int, d: int, density: float, tightness: float, seed: int = 0) -> str:
    """Exactly that part of the pairs of variables is constrained, and each forbids exactly that part of its tuples."""
    require(n >= 1 and d >= 1, "N and D must be at least 1")
    require(0 <= density <= 1 and 0 <= tightness <= 1, "DENSITY and TIGHTNESS must be from 0 to 1")
    require(n + density * math.comb(n, 2) * d * d <= MOST_CELLS, f"that passes the limit of {MOST_CELLS:,} tuples")
    rng = random.Random(seed)
    pairs = distinct_pairs(n, round(density * math.comb(n, 2)), rng)
    forbidden = round(tightness * d * d)
    tables = [table(pair, d, forbidden, rng) for pair in pairs if forbidden > 0]
    note = f"Model B: n = {n}, d = {d}, density {density}, tightness {tightness}, seed {seed}"
    return instance(note, array("x", f"[{n}]", 0, d - 1), tables)


def model_rb(n: int, k: int, alpha: float, r: float, tightness: float, seed: int = 0) -> str:
    """Xu and Li (2000): n^alpha values and r n ln(n) constraints of arity k. Its threshold is 1 - exp(-alpha / r)."""
    require(2 <= k <= n, "K must be from 2 to N")
    require(0 < alpha < math.inf and 0 < r < math.inf, "ALPHA and R must be positive")
    require(0 <= tightness <= 1, "TIGHTNESS must be from 0 to 1")
    size = k * alpha * math.log(n) + math.log(max(r * n * math.log(n), n))
    require(size <= math.log(MOST_CELLS), f"that passes the limit of {MOST_CELLS:,} tuples")
    rng = random.Random(seed)
    d = round(n**alpha)
    scopes = [sorted(rng.sample(range(n), k)) for _ in range(round(r * n * math.log(n)))]
    forbidden = round(tightness * d**k)
    tables = [table(scope, d, forbidden, rng) for scope in scopes if forbidden > 0]
    note = f"Model RB: n = {n}, k = {k}, alpha = {alpha}, r = {r}, tightness {tightness}, seed {seed}"
    return instance(note, array("x", f"[{n}]", 0, d - 1), tables)


def latin_square(n: int, rng: random.Random) -> list[list[int]]:
    """Row by row: a random matching of the columns with the symbols that they lack. One exists, by Hall's theorem."""
    lacking = [list(range(n)) for _ in range(n)]

    def place(column: int, holders: dict[int, int], seen: set[int]) -> bool:
        for symbol in lacking[column]:
            if symbol not in seen:
                seen.add(symbol)
                if symbol not in holders or place(holders[symbol], holders, seen):
                    holders[symbol] = column
                    return True
        return False

    rows = []
    for _ in range(n):
        holders: dict[int, int] = {}
        for column in rng.sample(range(n), n):
            rng.shuffle(lacking[column])
            place(column, holders, set())
        for symbol, column in holders.items():
            lacking[column].remove(symbol)
        rows.append(sorted(holders, key=lambda symbol: holders[symbol]))
    return rows


def quasigroup(n: int, holes: int, seed: int = 0) -> str:
    """A Latin square with some cells emptied again, so it has a solution (Achlioptas et al., 2000)."""
    require(1 <= n <= LARGEST_QUASIGROUP, f"N must be from 1 to {LARGEST_QUASIGROUP}")
    require(0 <= holes <= n * n, f"HOLES must be from 0 to {n * n}")
    rng = random.Random(seed)
    square = latin_square(n, rng)
    given = [divmod(cell, n) for cell in sorted(rng.sample(range(n * n), n * n - holes))]
    lines = [f"x[{i}][]" for i in range(n)] + [f"x[][{j}]" for j in range(n)]
    constraints = [
        *group("<intension> eq(%0,%1) </intension>", [f"x[{i}][{j}] {square[i][j]}" for i, j in given]),
        *group("<allDifferent> %... </allDifferent>", lines),
    ]
    note = f"Quasigroup with holes: order {n}, {holes} holes, seed {seed}"
    return instance(note, array("x", f"[{n}][{n}]", 0, n - 1), constraints)


def queens(n: int) -> str:
    """q[i] is the column of the queen in row i. As in the textbooks, each two rows have one constraint."""
    require(n >= 1 and math.comb(n, 2) <= MOST_CELLS, f"N must be at least 1, with at most {MOST_CELLS:,} pairs")
    rows = [f"q[{i}] q[{j}] {j - i}" for i in range(n) for j in range(i + 1, n)]
    constraints = group("<intension> and(ne(%0,%1),ne(dist(%0,%1),%2)) </intension>", rows)
    return instance(f"{n} queens", array("q", f"[{n}]", 1, n), constraints)


def colouring(n: int, edges: int, colours: int, seed: int = 0) -> str:
    """Of a random graph with exactly so many edges."""
    require(1 <= n <= MOST_CELLS and colours >= 1, f"N must be from 1 to {MOST_CELLS:,}, and COLOURS at least 1")
    most = min(math.comb(n, 2), MOST_CELLS)
    require(0 <= edges <= most, f"EDGES must be from 0 to {most:,}")
    rows = [f"c[{i}] c[{j}]" for i, j in distinct_pairs(n, edges, random.Random(seed))]
    note = f"Colouring: {n} vertices, {edges} edges, {colours} colours, seed {seed}"
    return instance(note, array("c", f"[{n}]", 1, colours), group("<intension> ne(%0,%1) </intension>", rows))
