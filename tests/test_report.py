"""The report of mini-compare, on stored runs whose figures are known."""

import json
import shutil
import sys

import pytest
from conftest import ROOT
from test_compare import HAS_PLOTS, compare, rows

needs_plots = pytest.mark.skipif(not HAS_PLOTS, reason="needs matplotlib and SciPy")
HOSTILE = "<img src=x onerror=alert(1)>$\\frac$"


def store(folder, records):
    (folder / "results/runs").mkdir(parents=True)
    for number, record in enumerate(records):
        usual = {"format": 2, "command": "s {seed} {}", "limit": 10, "status": "SAT"}
        (folder / f"results/runs/{number}.json").write_text(json.dumps(usual | record))


def test_seeds_give_a_median_and_a_range_and_families_a_row_each(tmp_path):
    names = ["Rlfap-1.xml", "Rlfap-2.xml", "sub/Queens8.xml"]
    seeded = [
        {"instance": name, "solver": "a", "seed": seed, "status": "SAT" if i <= seed else "UNKNOWN"}
        for i, name in enumerate(names)
        for seed in range(3)
    ]
    store(tmp_path, seeded + [{"instance": names[2], "solver": "b", "command": "b {}"}])
    ranking = compare(tmp_path, "report", "results").stdout.splitlines()
    assert " ".join(ranking[2].split()) == "1 a 2 (1 to 3) 2 (1 to 3) 6.67 (0.00 to 13.33) 9 0 1"
    families = [list(row.values()) for row in rows(tmp_path / "results", "families.csv")]
    assert families == [["Queens", "1", "0", "0", "1", "1"], ["Rlfap", "2", "2", "2", "", ""]]
    compare(tmp_path, "report", "results", "--family=^(sub)/")
    assert [row["family"] for row in rows(tmp_path / "results", "families.csv")] == ["(other)", "sub"]


@needs_plots
def test_a_steady_gain_is_told_from_noise(tmp_path):
    factors = {"base": [1, 1], "twice": [2, 2], "noisy": [0.5, 2]}
    store(
        tmp_path,
        [
            {"instance": f"i{i}.xml", "solver": solver, "seconds": (1 + i / 4) * factor[i % 2]}
            for i in range(12)
            for solver, factor in factors.items()
        ],
    )
    steady = compare(tmp_path, "report", "results", "--pair", "twice", "base").stdout
    assert "time: 2.00 times as long (2.00 to 2.00), p = 0.000" in steady and "base is faster" in steady
    assert "points: +0.0 of 12 (+0.0 to +0.0), p = 1: within noise" in steady
    noisy = compare(tmp_path, "report", "results", "--pair", "noisy", "base").stdout
    assert noisy.count("within noise") == 2
    assert "--pair takes two of" in compare(tmp_path, "report", "results", "--pair", "a", "base").stderr


@needs_plots
def test_quality_follows_the_costs_and_trusts_only_the_last(monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT / "tools"), *sys.path])
    import numpy as np
    from mini_compare.plots import quality_of
    from mini_compare.runs import Run

    run = Run("i", "s", "", 10, sense="max", status="SAT", cost=80, seconds=10, progress=[(1, 50), (3, 200)])
    assert list(quality_of(run, -100, np.array([0.5, 2, 4]))) == pytest.approx([0, 0.5, 0.8])


@needs_plots
def test_the_page_works_offline_and_text_stays_text(tmp_path):
    playwright = pytest.importorskip("playwright.sync_api")
    if shutil.which("chromium") is None:
        pytest.skip("needs Chromium")
    common = {"instance": HOSTILE, "sense": "min", "status": "OPT", "cost": 3, "note": HOSTILE}
    store(tmp_path, [common | {"solver": solver} for solver in (HOSTILE, "_b")])
    assert compare(tmp_path, "report", "results").returncode == 0
    address = (tmp_path / "results/report.html").as_uri()
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page(offline=True)
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        page.click("text=By instance")
        assert page.locator("details[open] td", has_text=HOSTILE).count() >= 4
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    assert [url for url in requests if not url.startswith("data:")] == [address]
