"""The report of mini-compare, on stored runs whose figures are known."""

import json
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT
from test_compare import compare, rows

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
    assert " ".join(ranking[2].split()) == "1 a 2 (1 to 3) 2 (1 to 3) 6.67 (0.00 to 13.33) 9 0 1 0"
    families = [list(row.values()) for row in rows(tmp_path / "results", "families.csv")]
    assert families == [["Queens", "1", "0", "0", "1", "1"], ["Rlfap", "2", "2", "2", "", ""]]
    compare(tmp_path, "report", "results", "--family=^(sub)/")
    assert [row["family"] for row in rows(tmp_path / "results", "families.csv")] == ["(other)", "sub"]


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


def test_quality_follows_the_costs_and_trusts_only_the_last(monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT / "tools"), *sys.path])
    import numpy as np
    from mini_compare.plots import quality_of
    from mini_compare.runs import Run

    run = Run("i", "s", "", 10, sense="max", status="SAT", cost=80, seconds=10, progress=[(1, 50), (3, 200)])
    assert list(quality_of(run, -100, np.array([0.5, 2, 4]))) == pytest.approx([0, 0.5, 0.8])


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
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 4
    assert [url for url in requests if not url.startswith("data:")] == [address]


@pytest.mark.parametrize(("differing", "p"), [(4, "0.125"), (5, "0.0625"), (6, "0.0312")])
def test_a_few_differences_get_their_exact_p(tmp_path, differing, p):
    def status(solver, i):
        return "UNKNOWN" if solver == "b" and i < differing else "SAT"

    store(tmp_path, [{"instance": f"i{i}", "solver": s, "status": status(s, i)} for i in range(140) for s in "ab"])
    verdict = next(line for line in compare(tmp_path, "report", "results").stdout.splitlines() if "points:" in line)
    assert verdict.endswith(f"p = {p}: " + ("a scores more" if differing == 6 else "within noise"))


def test_the_exact_p_agrees_with_scipy_where_there_are_no_ties(monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT / "tools"), *sys.path])
    import numpy as np
    from mini_compare.paired import signed_rank_test
    from scipy import stats

    for size in range(1, 30):
        gaps = list(np.random.default_rng(size).normal(0.4, 1, size))
        assert signed_rank_test(gaps) == pytest.approx(stats.wilcoxon(gaps, method="exact").pvalue)


def test_the_tables_for_a_paper_keep_text_as_text_and_add_up_the_nodes(tmp_path):
    name = "a_b & {c} 5% | <i>\\x"
    runs = [{"instance": f"i{i}", "nodes": 1000 * (i + 1), "cpu_seconds": 0.5, "seconds": 1} for i in range(3)]
    runs.append({"instance": "open", "status": "UNKNOWN", "nodes": 7})
    store(tmp_path, [run | {"solver": name} for run in runs])
    assert compare(tmp_path, "report", "results").returncode == 0
    latex = r"a\_b \& \{c\} 5\% \textbar{} \textless{}i\textgreater{}\textbackslash{}x & \raggedleft 3.00 &"
    assert latex in (tmp_path / "results/tables.tex").read_text()
    markdown = r"| a\_b \& {c} 5% \| \<i\>\\x | 3.00 | 1.50 | 6,000 |  |"
    assert markdown in (tmp_path / "results/tables.md").read_text()
    assert (tmp_path / "results/cactus.pdf").read_bytes().startswith(b"%PDF")
    assert "<svg" in (tmp_path / "results/cactus.svg").read_text()


def test_runs_at_different_limits_are_not_compared(tmp_path):
    runs = [{"instance": f"i{i}", "solver": "a", "limit": 0.2} for i in range(6)]
    runs += [run | {"solver": "b", "limit": 0.6} for run in runs]
    store(tmp_path, [run | {"status": "UNKNOWN", "seconds": run["limit"]} for run in runs])
    report = compare(tmp_path, "report", "results").stdout
    assert "against" not in report and "6 instances at 0.2 s" in report and "6 instances at 0.6 s" in report
    assert len(rows(tmp_path / "results")) == 12
    assert "the same limits" in compare(tmp_path, "report", "results", "--pair", "a", "b").stderr


def test_a_solver_that_only_claims_has_no_rank_and_known_answers_refute_it(tmp_path):
    runs = [{"instance": f"set/i{i}.xml.xz", "solver": "liar", "status": "UNSAT"} for i in range(6)]
    store(tmp_path, runs + [run | {"solver": "slow", "status": "UNKNOWN"} for run in runs])
    slow, liar = (line.split() for line in compare(tmp_path, "report", "results").stdout.splitlines()[2:4])
    assert (slow[:2], liar[:2], liar[-1]) == (["1", "slow"], ["?", "liar"], "6")
    (tmp_path / "known.csv").write_text("\ufeffinstance,status,cost\r\ni0,SAT,\r\ni1.xml,UNSAT,\r\n")
    assert compare(tmp_path, "report", "results", "--known=known.csv").returncode == 1
    assert [row["status"] for row in rows(tmp_path / "results")[:4:2]] == ["WRONG", "UNSAT"]
    store(tmp_path / "earlier", [runs[3] | {"solver": "old", "status": "SAT"}])
    assert "old has a solution" in compare(tmp_path, "report", "results", "--known=earlier/results").stdout
    (tmp_path / "known.csv").write_text("instance,status,cost\ni0,YES,\n")
    assert "known.csv:2: " in compare(tmp_path, "report", "results", "--known=known.csv").stderr


def test_a_seed_that_changes_an_open_run_has_changed_something(tmp_path):
    easy = [{"instance": "easy", "solver": "a", "seed": seed, "nodes": 3} for seed in (0, 1)]
    hard = [run | {"instance": "hard", "sense": "min", "nodes": 2000, "cost": 5 + run["seed"]} for run in easy]
    store(tmp_path, easy + hard)
    assert "changed nothing" not in compare(tmp_path, "report", "results").stdout


def test_each_optimisation_instance_has_a_plot_of_its_costs(tmp_path):
    run = {"sense": "min", "cost": 5, "seconds": 2, "progress": [[0.1, 9], [1, 5]]}
    store(tmp_path, [run | {"instance": name, "solver": s} for name in ("a/x.xml", f"../{HOSTILE}") for s in "ab"])
    assert compare(tmp_path, "report", "results").returncode == 0
    assert len(list((tmp_path / "results/costs").glob("*.png"))) == 2
    assert (tmp_path / "results/report.html").read_text().count('alt="Cost against time on') == 2


def test_the_latex_tables_fit_an_article_and_mark_the_best(tmp_path):
    names = ["mini", "MINI-WITH-WDEG", "cosoco", "ace", "choco", "a solver with a long name, and more"]
    usual = {"command": "java -jar /" + "long/path_" * 12 + " {seed} {}", "machine": "AMD EPYC 9B14, " * 5}
    runs = [{"instance": f"{'WM'[i % 2] * (i + 1)}-1", "solver": s} for i in range(50) for s in names]
    store(
        tmp_path,
        [usual | run | {"seed": seed, "seconds": len(run["solver"]) / 9 + seed} for run in runs for seed in (0, 1)],
    )
    compare(tmp_path, "report", "results", "--pair", "mini", "ace")
    text = (tmp_path / "results/tables.tex").read_text()
    assert text.count(r"\label{") == text.count(r"\begin{table}") and r"\textbf{0.83 (0.33 to 1.33)}" in text
    if shutil.which("pdflatex") is None:
        pytest.skip("needs pdflatex to measure them")
    (tmp_path / "paper.tex").write_text(r"\documentclass{article}\begin{document}\input{results/tables}\end{document}")
    log = subprocess.check_output(["pdflatex", "-interaction=nonstopmode", "paper"], cwd=tmp_path, text=True)
    assert "Overfull" not in log and "too large" not in log and "multiply" not in log
