"""From generate-and-test to singleton arc consistency: each step reasons more, and searches less."""

from matplotlib import pyplot
from measure import save, statistics
from mini_generate.families import queens

ALGORITHMS = ["gt", "bt", "fc", "mac", "sac"]
SIZES = range(4, 8)
ONE_ORDER = ["--var=lex", "--last-conflict=off"]

_, plots = pyplot.subplots(1, 2, figsize=(9, 4))
print(f"{SIZES[-1]} queens     nodes     checks")
for algorithm in ALGORITHMS:
    runs = [statistics(queens(n), "--all", f"--algorithm={algorithm}", *ONE_ORDER) for n in SIZES]
    print(f"{algorithm:8} {runs[-1]['nodes']:9} {runs[-1]['checks']:10}")
    for plot, figure in zip(plots, ("nodes", "checks"), strict=True):
        plot.plot(SIZES, [run[figure] for run in runs], "o-", label=algorithm)
        plot.set(xlabel="queens", xticks=SIZES, ylabel=figure, yscale="log")

plots[0].legend()
save("ladder.png")
