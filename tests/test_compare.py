import csv
import hashlib
import importlib.util
import json
import lzma
import os
import re
import shutil
import subprocess

import pytest
from conftest import INSTANCES, MINI, ROOT, instance

SOLVERS = [f"--solver=auto={MINI} {{}}", f"--solver=classic={MINI} --preset=classic {{}}"]


def compare(folder, *arguments):
    return subprocess.run([ROOT / "tools/compare", *arguments], cwd=folder, capture_output=True, text=True)


def statuses(folder):
    with (folder / "results.csv").open() as file:
        return {(row["instance"], row["solver"]): row["status"] for row in csv.DictReader(file)}


@pytest.fixture
def lab(tmp_path):
    (tmp_path / "my set").mkdir()
    shutil.copy(INSTANCES / "knapsack.xml", tmp_path / "my set")
    (tmp_path / "my set/it's 4.xml.lzma").write_bytes(lzma.compress((INSTANCES / "queens-4.xml").read_bytes()))
    return tmp_path


EXPECTED = {(f, s): r for f, r in [("knapsack.xml", "OPT"), ("it's 4.xml.lzma", "SAT")] for s in ("auto", "classic")}


def test_it_ranks_and_resumes(lab):
    first = compare(lab, "run", "my set", *SOLVERS)
    assert first.returncode == 0 and "CSP, 1 instances" in first.stdout
    assert statuses(lab / "results") == EXPECTED
    assert (lab / "results/cactus.png").exists() == (importlib.util.find_spec("matplotlib") is not None)
    next((lab / "results/runs").glob("*.json")).unlink()
    assert len(compare(lab, "jobs", "my set", *SOLVERS).stdout.splitlines()) == 1
    assert "another command or limit" in compare(lab, "run", "my set", *SOLVERS, "--limit=5").stderr


def test_wrong_answers_disqualify(lab):
    bad = "<instantiation><list>q[]</list><values>1 2 3 4</values></instantiation>"
    liar = "--solver=liar=sh -c 'echo s UNSATISFIABLE' {}"
    sloppy = f"--solver=sloppy=sh -c 'echo s SATISFIABLE; echo o 1; echo \"v {bad}\"' {{}}"
    result = compare(lab, "run", "my set", SOLVERS[0], liar, sloppy)
    assert result.returncode == 1
    assert {status for (_, solver), status in statuses(lab / "results").items() if solver != "auto"} == {"WRONG"}


@pytest.mark.skipif(shutil.which("parallel") is None, reason="needs GNU parallel")
def test_two_machines_run_job_lists_and_merge(lab):
    for out, solver in zip("ab", SOLVERS, strict=True):
        jobs = compare(lab, "jobs", "my set", solver, f"--out={out}").stdout
        subprocess.run(["parallel", "--will-cite"], input=jobs, text=True, check=True)
    assert compare(lab, "report", "a", "b").returncode == 0
    assert statuses(lab / "a") == EXPECTED


def test_a_slurm_array_has_a_task_for_each_run(lab):
    script = compare(lab, "jobs", "my set", *SOLVERS, "--slurm").stdout
    assert "#SBATCH --array=0-3" in script
    subprocess.run(["sh"], input=script, text=True, env=os.environ | {"SLURM_ARRAY_TASK_ID": "3"}, check=True)
    assert [json.loads(path.read_text())["cost"] for path in (lab / "results/runs").glob("*.json")] == [29]


def test_a_run_stored_in_format_1_opens(lab):
    (lab / "old/runs").mkdir(parents=True)
    (lab / "old/runs/0.json").write_text(
        '{"format": 1, "instance": "k.xml", "solver": "a", "command": "mini {}", "limit": 60.0, "sense": "max",'
        ' "status": "OPT", "cost": 29, "seconds": 0.004, "note": ""}'
    )
    assert compare(lab, "report", "old").returncode == 0
    assert statuses(lab / "old") == {("k.xml", "a"): "OPT"}


def test_a_solution_that_mini_cannot_check_still_scores(tmp_path):
    (tmp_path / "set").mkdir()
    (tmp_path / "set/s.xml").write_text(instance('<var id="x"> 0 1 </var>', "<stretch/>"))
    solution = "<instantiation><list>x</list><values>0</values></instantiation>"
    result = compare(tmp_path, "run", "set", f"--solver=peer=sh -c 'echo s SATISFIABLE; echo \"v {solution}\"' {{}}")
    assert result.returncode == 0 and "unchecked" in result.stdout
    assert re.search(r"1  peer +1 +1 ", result.stdout)


def test_a_corrected_command_runs_under_the_same_name(lab):
    compare(lab, "run", "my set", f"--solver=a={MINI} --presett=classic {{}}")
    assert set(statuses(lab / "results").values()) == {"ERROR"}
    assert compare(lab, "run", "my set", f"--solver=a={MINI} --preset=classic {{}}").returncode == 0
    assert set(statuses(lab / "results").values()) == {"SAT", "OPT"}


def test_a_large_campaign_fits_slurms_usual_limit(lab):
    script = compare(lab, "jobs", "my set", *(f"--solver=s{i}=true {{}}" for i in range(501)), "--slurm").stdout
    assert "#SBATCH --array=0-999\n" in script and script.count("--instance=") == 1002
    subprocess.run(["sh"], input=script, text=True, env=os.environ | {"SLURM_ARRAY_TASK_ID": "1"}, check=True)
    assert len(list((lab / "results/runs").glob("*.json"))) == 2


@pytest.mark.parametrize("start", "=+-@")
def test_no_cell_is_a_formula(tmp_path, start):
    (tmp_path / "set").mkdir()
    (tmp_path / f"set/{start}1+1.xml").write_text(instance('<var id="x"> -3 1 </var>', "", "<minimize>x</minimize>"))
    assert compare(tmp_path, "run", "set", SOLVERS[0]).returncode == 0
    with (tmp_path / "results/results.csv").open() as file:
        [row] = csv.DictReader(file)
    assert (row["instance"], row["cost"]) == (f"'{start}1+1.xml", "-3")


def test_fetch_unpacks_checks_and_resumes(tmp_path):
    xml = (INSTANCES / "knapsack.xml").read_bytes()
    digest = hashlib.sha256(xml).hexdigest()[:16]
    (tmp_path / "mirror/o/r/abc").mkdir(parents=True)
    (tmp_path / "mirror/o/r/abc/a b.xml.lzma").write_bytes(lzma.compress(xml))
    rows = [("good", "a b.xml.lzma", digest), ("changed", "a b.xml.lzma", "0"), ("gone", "c.xml", digest)]
    text = "".join(
        f"{name}\to/r@abc\t{path}\t{digest}\n" for name, path, digest in [*rows, ("made", "m.py -data=3", "0")]
    )
    (tmp_path / "list.tsv").write_text("instance\trepository\tpath\tdigest\n" + text)
    arguments = ["fetch", "list.tsv", "set", f"--mirror={(tmp_path / 'mirror').as_uri()}"]
    result = compare(tmp_path, *arguments)
    assert result.returncode == 1 and "changed.xml: it differs" in result.stderr and "gone.xml" in result.stderr
    assert "python3 m.py -data=3 -output=made.xml" in result.stdout
    assert {path.name: path.read_bytes() for path in (tmp_path / "set").iterdir()} == {"good.xml": xml}
    (tmp_path / "set/good.xml").write_text("edited")
    compare(tmp_path, *arguments)
    assert (tmp_path / "set/good.xml").read_text() == "edited"


@pytest.mark.parametrize(
    ("row", "cause"), [("../x\to/r@a\tp.xml\t0", "not a plain file name"), ("x\to/r@a", "columns")]
)
def test_a_bad_list_is_refused_with_its_line(tmp_path, row, cause):
    (tmp_path / "list.tsv").write_text(f"instance\trepository\tpath\tdigest\n{row}\n")
    result = compare(tmp_path, "fetch", "list.tsv", "set", f"--mirror={tmp_path.as_uri()}")
    assert result.returncode == 2 and "list.tsv:2: " in result.stderr and cause in result.stderr
