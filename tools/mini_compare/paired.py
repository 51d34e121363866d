"""Says whether the difference between two solvers is within noise. The instances are the sample, not the runs."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from .scores import Field, mean_points, median_times

LEVEL = 0.05
RESAMPLES = 2000
MOST_COUNTED = 200
SHORTEST_TIME = 0.1  # seconds: below it, a run measures the starting of a process


@dataclass
class Difference:
    """The mean over the instances, its bootstrap interval, and the p-value of Wilcoxon's signed-rank test."""

    mean: float
    low: float
    high: float
    p: float

    def verdict(self, if_positive: str, if_negative: str) -> str:
        if self.p >= LEVEL or self.low <= 0 <= self.high:
            return f"p = {self.p:.3g}: within noise"
        return f"p = {self.p:.3g}: {if_positive if self.mean > 0 else if_negative}"


def signed_rank_test(gaps: list[float]) -> float:
    """The two-sided p-value. With ties SciPy approximates, which is far off for a few gaps, so those are counted."""
    if len(gaps) > MOST_COUNTED:
        return float(stats.wilcoxon(gaps).pvalue)
    ranks = [round(2 * rank) for rank in stats.rankdata(np.abs(gaps))]  # doubled, since ties share a half
    chances = np.zeros(sum(ranks) + 1)  # of each total of the positive ranks, under random signs
    chances[0] = 1
    for rank in ranks:
        chances = (chances + np.roll(chances, rank)) / 2
    positive = sum(rank for rank, gap in zip(ranks, gaps, strict=True) if gap > 0)
    return min(2 * float(chances[: min(positive, sum(ranks) - positive) + 1].sum()), 1.0)


def difference_of(gaps: list[float]) -> Difference:
    mean = float(np.mean(gaps))
    p = signed_rank_test([gap for gap in gaps if gap != 0])
    if min(gaps) == max(gaps):
        return Difference(mean, mean, mean, p)
    options = {"n_resamples": RESAMPLES, "confidence_level": 1 - LEVEL, "method": "percentile"}
    interval = stats.bootstrap([gaps], np.mean, random_state=np.random.default_rng(0), **options).confidence_interval
    return Difference(mean, float(interval.low), float(interval.high), p)


def compare_pair(a: str, b: str, field: Field) -> list[str]:
    """A sentence on the times and one on the points; none if the two have no instance in common."""
    times = [median_times(solver, field) for solver in (a, b)]
    points = [mean_points(solver, field) for solver in (a, b)]
    common = [name for name in times[0] if name in times[1]]
    if not common:
        return []
    ratios = [max(times[0][name], SHORTEST_TIME) / max(times[1][name], SHORTEST_TIME) for name in common]
    time = difference_of(list(np.log(ratios)))
    lead = difference_of([points[0][name] - points[1][name] for name in common])
    n = len(common)
    return [
        f"time: {np.exp(time.mean):.2f} times as long ({np.exp(time.low):.2f} to {np.exp(time.high):.2f}), "
        + time.verdict(f"{b} is faster", f"{a} is faster"),
        f"points: {n * lead.mean:+.1f} of {n} ({n * lead.low:+.1f} to {n * lead.high:+.1f}), "
        + lead.verdict(f"{a} scores more", f"{b} scores more"),
    ]
