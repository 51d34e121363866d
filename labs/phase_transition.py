"""Random problems are hardest where half of them have a solution."""

from statistics import mean, median

from matplotlib import pyplot
from measure import save, statistics
from mini_generate.families import model_b

VARIABLES, VALUES, DENSITY = 25, 10, 0.5
TIGHTNESSES = [percent / 100 for percent in range(20, 46, 2)]
SEEDS = range(20)

soluble, nodes = [], []
print("tightness  soluble  median nodes")
for tightness in TIGHTNESSES:
    runs = [statistics(model_b(VARIABLES, VALUES, DENSITY, tightness, seed)) for seed in SEEDS]
    soluble.append(mean(run["status"] == "SATISFIABLE" for run in runs))
    nodes.append(median(run["nodes"] for run in runs))
    print(f"{tightness:9.2f}  {soluble[-1]:7.0%}  {nodes[-1]:12.0f}")

_, (above, below) = pyplot.subplots(2, sharex=True)
above.plot(TIGHTNESSES, soluble, "o-")
above.set(ylabel="part with a solution")
below.plot(TIGHTNESSES, nodes, "o-")
below.set(xlabel="tightness", ylabel="median nodes")
save("phase-transition.png")
