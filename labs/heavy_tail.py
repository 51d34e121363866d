"""On one instance, a few unlucky runs take far longer than the rest. Restarts cut them off."""

from statistics import median

from matplotlib import pyplot
from measure import save, statistics
from mini_generate.families import quasigroup

INSTANCE = quasigroup(14, 110, seed=2)
SEARCH = ["--var=dom", "--val=random", "--last-conflict=off"]
LIMIT = 20_000  # nodes
SEEDS = range(100)

print(f"restarts   median nodes  most nodes  runs stopped at {LIMIT}")
for policy in ("off", "luby"):
    options = [*SEARCH, f"--restarts={policy}", f"--node-limit={LIMIT}"]
    nodes = sorted(statistics(INSTANCE, *options, f"--seed={seed}")["nodes"] for seed in SEEDS)
    print(f"{policy:9}  {median(nodes):12.0f}  {nodes[-1]:10}  {nodes.count(LIMIT):4}")
    unfinished = [1 - done / len(nodes) for done in range(len(nodes))]
    pyplot.step(nodes, unfinished, label=f"--restarts={policy}")

pyplot.gca().set(xscale="log", yscale="log", xlabel="nodes", ylabel="part of the runs that need so many")
pyplot.legend()
save("heavy-tail.png")
