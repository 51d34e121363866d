"""Langford's problem: line up two copies of each of 1 to n, with exactly k numbers between the two copies of k.

python3 labs/langford.py -variant=board     # or places, or mirror
"""

import pycsp3_mini
from pycsp3 import ALL, AllDifferent, Sum, VarArray, satisfy, solve, variant

n = 8
length = 2 * n


def on_a_board() -> None:
    # starts[i][p] is 1 if the first copy of i + 1 is at place p
    starts = VarArray(size=[n, length], dom=lambda i, p: {0, 1} if p + i + 2 < length else None)

    satisfy(
        # each number starts somewhere
        [Sum(starts[i]) == 1 for i in range(n)],
        # each place holds one copy, a first or a second
        [Sum(starts[:, p], [starts[i][p - i - 2] for i in range(n) if p >= i + 2]) == 1 for p in range(length)],
    )


def by_places(break_mirror: bool) -> None:
    # place[i][c] is where copy c of i + 1 is
    place = VarArray(size=[n, 2], dom=range(length))

    satisfy(
        # no two copies share a place
        AllDifferent(place),
        # k numbers lie between the copies of k
        [place[i][1] == place[i][0] + i + 2 for i in range(n)],
    )
    if break_mirror:
        # of a line and its mirror image, keep the one with the two 7s to the left of the middle
        satisfy(place[6][0] + place[6][1] < length - 1)


if variant("board"):
    on_a_board()
else:
    by_places(break_mirror=variant("mirror"))

pycsp3_mini.use()
solve(sols=ALL, options="--preset=classic")
print("{solutions} solutions, {nodes} nodes, {conflicts} conflicts".format(**pycsp3_mini.statistics()))
