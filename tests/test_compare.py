import csv
import hashlib
import http.server
import importlib.util
import io
import json
import lzma
import os
import re
import shutil
import subprocess
import sys
import threading
import zipfile

import pytest
from conftest import INSTANCES, MINI, ROOT, instance

SOLVERS = [f"--solver=auto={MINI} {{}}", f"--solver=classic={MINI} --preset=classic {{}}"]


def compare(folder, *arguments):
    return subprocess.run(
        [sys.executable, ROOT / "tools/compare", *arguments], cwd=folder, capture_output=True, text=True
    )


def rows(folder, name="results.csv"):
    with (folder / name).open() as file:
        return list(csv.DictReader(file))


def statuses(folder):
    return {(row["instance"], row["solver"]): row["status"] for row in rows(folder)}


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
    assert (lab / "results/cactus.png").exists()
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


def test_a_line_end_in_a_name_stays_within_its_slurm_task(tmp_path):
    (tmp_path / "set").mkdir()
    (tmp_path / "set/a\nb.xml").write_bytes((INSTANCES / "knapsack.xml").read_bytes())
    script = compare(tmp_path, "jobs", "set", SOLVERS[0], "--slurm").stdout
    subprocess.run(["sh"], input=script, text=True, env=os.environ | {"SLURM_ARRAY_TASK_ID": "0"}, check=True)
    assert [json.loads(path.read_text())["cost"] for path in (tmp_path / "results/runs").glob("*.json")] == [29]


def test_a_run_stored_in_format_1_opens(lab):
    (lab / "old/runs").mkdir(parents=True)
    (lab / "old/runs/0.json").write_text(
        '{"format": 1, "instance": "k.xml", "solver": "a", "command": "mini {}", "limit": 60.0, "sense": "max",'
        ' "status": "OPT", "cost": 29, "seconds": 0.004, "note": ""}'
    )
    assert compare(lab, "report", "old").returncode == 0
    [row] = rows(lab / "old")
    assert list(row.values())[:9] == ["k.xml", "a", "mini {}", "60.0", "max", "OPT", "29", "0.004", ""]


def test_a_campaign_of_format_1_resumes(lab):
    compare(lab, "run", "my set", SOLVERS[0])
    for path in (lab / "results/runs").glob("*.json"):
        record = dict(list(json.loads(path.read_text()).items())[:10]) | {"format": 1}
        assert path.stem == hashlib.sha256(json.dumps(["auto", record["instance"]]).encode()).hexdigest()[:24]
        path.write_text(json.dumps(record))
    assert "2 to make; 2 reused, though" in compare(lab, "run", "my set", *SOLVERS).stderr
    assert statuses(lab / "results") == EXPECTED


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
    assert "#SBATCH --array=0-999\n" in script and len(script) < 1000
    assert next((lab / "results").glob("jobs-*")).read_text().count("--instance=") == 1002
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


def test_fetch_takes_a_member_of_an_archive(tmp_path):
    xml = (INSTANCES / "knapsack.xml").read_bytes()
    digest = hashlib.sha256(xml).hexdigest()[:16]
    (tmp_path / "mirror/o/r/abc").mkdir(parents=True)
    with zipfile.ZipFile(tmp_path / "mirror/o/r/abc/all.zip", "w") as archive:
        archive.writestr("in/good.xml", xml)
    text = "".join(f"{name}\to/r@abc\tall.zip in/{name}.xml\t{digest}\n" for name in ("gone", "good"))
    (tmp_path / "list.tsv").write_text("instance\trepository\tpath\tdigest\n" + text)
    result = compare(tmp_path, "fetch", "list.tsv", "set", f"--mirror={(tmp_path / 'mirror').as_uri()}")
    assert result.returncode == 1 and "gone.xml" in result.stderr and "Traceback" not in result.stderr
    assert {path.name: path.read_bytes() for path in (tmp_path / "set").iterdir()} == {"good.xml": xml}


def test_fetch_downloads_an_archive_once(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    xml = (INSTANCES / "knapsack.xml").read_bytes()
    digest = hashlib.sha256(xml).hexdigest()[:16]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in "abcd":
            archive.writestr(f"{name}.xml", xml)
    asked = []

    class Mirror(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(packed.getvalue())

    text = "".join(f"{name}\to/r@abc\t{i % 2}.zip {name}.xml\t{digest}\n" for i, name in enumerate("abcd"))
    (tmp_path / "list.tsv").write_text("instance\trepository\tpath\tdigest\n" + text)
    with http.server.HTTPServer(("127.0.0.1", 0), Mirror) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        compare(tmp_path, "fetch", "list.tsv", "set", f"--mirror=http://127.0.0.1:{server.server_port}")
        server.shutdown()
    assert sorted(asked) == ["/o/r/abc/0.zip", "/o/r/abc/1.zip"]
    assert [path.read_bytes() for path in (tmp_path / "set").iterdir()] == [xml] * 4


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


def test_a_changed_instance_runs_again_and_is_not_held_against_old_runs(tmp_path):
    for folder, predicate in [("A", "eq(x,1)"), ("B", "eq(x,2)")]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "i.xml").write_text(
            instance('<var id="x"> 0 1 </var>', f"<intension>{predicate}</intension>")
        )
    compare(tmp_path, "run", "A", *SOLVERS)
    result = compare(tmp_path, "run", "B", SOLVERS[0])
    assert result.returncode == 0 and "1 to make again" in result.stderr
    assert statuses(tmp_path / "results") == {("i.xml", "auto"): "UNSAT", ("i.xml", "classic"): "SAT"}


@pytest.mark.parametrize("command", ["./own {}", "sh ./own {}", "sh -c './own \"$0\"' {}"])
def test_a_changed_program_runs_again(lab, command):
    (lab / "own").write_text("#!/bin/sh\necho s UNKNOWN\n")
    (lab / "own").chmod(0o755)
    compare(lab, "run", "my set", f"--solver=own={command}")
    assert "runs: 2 reused" in compare(lab, "run", "my set", f"--solver=own={command}").stderr
    (lab / "own").write_text(f"#!/bin/sh\n'{MINI}' \"$@\"\n")
    assert "2 to make again" in compare(lab, "run", "my set", f"--solver=own={command}").stderr
    assert "SAT" in statuses(lab / "results").values()


def test_it_finds_the_mini_beside_it_and_its_figures(lab, monkeypatch):
    monkeypatch.setenv("PATH", "/usr/bin:/bin")
    compare(lab, "run", "my set", "--solver=a=mini --seed={seed} {cop}--preset=classic {}", "--seeds=2")
    assert [(row["status"], row["seed"]) for row in rows(lab / "results")] == [
        (status, seed) for status in ("SAT", "OPT") for seed in "01"
    ]
    knapsack = rows(lab / "results")[-1]
    direct = subprocess.check_output([MINI, "--preset=classic", INSTANCES / "knapsack.xml"], text=True)
    assert f"d NODES {knapsack['nodes']}\nd CONFLICTS {knapsack['conflicts']}\n" in direct


def test_an_error_names_its_log(lab):
    result = compare(lab, "run", "my set", "--solver=a=sh -c 'echo it broke; exit 3' {}")
    log = rows(lab / "results")[0]["log"]
    assert (lab / log).read_text() == "it broke\n" and f"exit status 3; see {log}" in result.stdout


def test_the_memory_limit_stops_a_solver_and_its_children(lab):
    (lab / "hog.py").write_text("import time\nkept = b'x' * (80 << 20)\ntime.sleep(100)\n")
    compare(lab, "run", "my set", f"--solver=a=sh -c '{sys.executable} hog.py; true' {{}}", "--memory=50")
    assert all(float(row["peak_mib"]) > 50 and "memory limit" in row["note"] for row in rows(lab / "results"))


def test_slurm_is_asked_for_cores_and_memory_and_each_seed_is_a_job(lab):
    solver = f"--solver=a={MINI} --threads 4 --seed={{seed}} {{}}"
    script = compare(lab, "jobs", "my set", solver, "--seeds=3", "--memory=1000", "--slurm").stdout
    assert "--array=0-5\n" in script and "--cpus-per-task=4\n" in script and "--mem=1512M\n" in script
    subprocess.run(["sh"], input=script, text=True, env=os.environ | {"SLURM_ARRAY_TASK_ID": "2"}, check=True)
    assert [json.loads(path.read_text())["seed"] for path in (lab / "results/runs").glob("*.json")] == [2]
    assert "5 to make; 1 reused" in compare(lab, "jobs", "my set", solver, "--seeds=3", "--memory=1000").stderr
    assert "--cpus-per-task=2\n" in compare(lab, "jobs", "my set", solver, "--slurm", "--cores=2", "--out=b").stdout


@pytest.mark.parametrize("peer", ["cosoco", "ace", "choco", "cp-sat"])
def test_a_peer_that_is_installed_runs(lab, peer):
    if f"# {peer} is not installed" in compare(lab, "peers").stdout:
        assert "it needs" in compare(lab, "run", "my set", f"--peer={peer}").stderr
    else:
        compare(lab, "run", "my set", f"--peer={peer}", "--jobs=2")
        assert set(statuses(lab / "results").values()) == {"SAT", "OPT"}


@pytest.mark.parametrize("place", ["Cl07.json", "data/Cl07.json", "data/xcsp23.zip"])
def test_fetch_compiles_a_model_wherever_its_data_lie(tmp_path, place):
    if importlib.util.find_spec("pycsp3") is None:
        pytest.skip("needs PyCSP3")
    (tmp_path / "r/M/data").mkdir(parents=True)
    model = "from pycsp3 import *\nx = VarArray(size=data, dom=range(9))\nsatisfy(AllDifferent(x))\n"
    (tmp_path / "r/M/M.py").write_text(model)
    if place.endswith(".zip"):
        with zipfile.ZipFile(tmp_path / "r/M" / place, "w") as archive:
            archive.writestr("xcsp23/Cl07.json", '{"n": 7}')
    else:
        (tmp_path / "r/M" / place).write_text('{"n": 7}')
    (tmp_path / "list.tsv").write_text("instance\trepository\tpath\tdigest\nm\to/r@abc\tM/M.py -data=Cl07.json\t0\n")
    *_, checkout, command = compare(tmp_path, "fetch", "list.tsv", "set").stdout.splitlines()
    assert checkout == "git -C r checkout abc"
    subprocess.run(f"'{sys.executable}' {command}", shell=True, cwd=tmp_path, check=True)
    assert 'size="[7]"' in (tmp_path / "set/m.xml").read_text()


def test_a_run_stored_in_format_2_opens_whole(lab):
    record = {"instance": "k.xml", "solver": "a", "command": "mini {}", "limit": 60.0, "sense": "max", "status": "OPT"}
    record |= {"cost": 29, "seconds": 0.004, "note": "", "seed": 1, "memory_limit": 50, "nodes": 5, "conflicts": 3}
    record |= {"peak_mib": 4.5, "instance_digest": "ab", "program_digest": "cd"}
    (lab / "old/runs").mkdir(parents=True)
    (lab / "old/runs/0.json").write_text(json.dumps(record | {"format": 2, "progress": [[0.001, 29]]}))
    assert compare(lab, "report", "old").returncode == 0
    [row] = rows(lab / "old")
    assert list(row.values()) == [*map(str, record.values()), "old/runs/0.log", "", "", "", "wall"]


def test_it_records_cpu_time_the_machine_and_the_version(lab):
    (lab / "busy.py").write_text("import time\nwhile time.process_time() < 0.3: pass\n")
    busy = f"--solver=busy=sh -c '{sys.executable} busy.py; true' {{}}"
    compare(lab, "run", "my set", SOLVERS[0], busy, "--solver=idle=sh -c 'sleep 0.3' {}", "--jobs=3")
    auto, busy, idle = rows(lab / "results")[:3]
    assert float(busy["cpu_seconds"]) >= 0.3 > float(idle["cpu_seconds"])
    assert auto["version"] == subprocess.check_output([MINI, "--version"], text=True).strip()
    assert f"{os.cpu_count()} cores" in auto["machine"]


@pytest.mark.parametrize(("claim", "statuses_left"), [("UNSATISFIABLE", {"UNKNOWN"}), ("OPTIMUM FOUND", {"SAT"})])
def test_the_second_of_grace_delivers_solutions_only(lab, claim, statuses_left):
    (lab / "my set/it's 4.xml.lzma").unlink()
    answer = subprocess.check_output([MINI, INSTANCES / "knapsack.xml"], text=True)
    (lab / "answer").write_text(answer.replace("OPTIMUM FOUND", claim))
    late = "--solver=late=sh -c 'trap \"cat answer; exit\" TERM; sleep 9 & wait' {}"
    compare(lab, "run", "my set", late, "--limit=0.5")
    assert set(statuses(lab / "results").values()) == statuses_left


def test_it_says_when_the_seed_changes_nothing(lab):
    shutil.copy(INSTANCES / "golomb.xml", lab / "my set")
    solvers = [f"--solver={preset}={MINI} --preset={preset} --seed={{seed}} {{}}" for preset in ("default", "classic")]
    report = compare(lab, "run", "my set", *solvers, "--seeds=2").stdout
    assert re.findall(r"the seed changed nothing for (\w+)", report) == ["classic"]


def test_a_run_stored_in_format_3_opens_whole_and_resumes(lab):
    compare(lab, "run", "my set", SOLVERS[0])
    before = rows(lab / "results")
    for path in (lab / "results/runs").glob("*.json"):
        record = json.loads(path.read_text())
        assert record.pop("clock") == "wall"
        path.write_text(json.dumps(record | {"format": 3}))
    assert "runs: 2 reused" in compare(lab, "run", "my set", SOLVERS[0]).stderr
    assert rows(lab / "results") == before


def test_a_solver_within_a_shell_script_has_its_second(lab):
    (lab / "my set/it's 4.xml.lzma").unlink()
    answer = subprocess.check_output([MINI, INSTANCES / "knapsack.xml"], text=True)
    (lab / "answer").write_text(answer)
    (lab / "solver.sh").write_text("trap 'sleep 0.2; cat answer; exit' TERM; sleep 9 & wait")
    compare(lab, "run", "my set", "--solver=a=sh -c 'sh solver.sh; true' {}", "--limit=0.5")
    assert [(row["status"], row["cost"]) for row in rows(lab / "results")] == [("SAT", "29")]


def test_a_limit_of_cpu_time_lets_a_starved_solver_finish(lab):
    slow = f"--solver=slow=sh -c 'sleep 0.8; {MINI} \"$0\"' {{}}"
    assert "starved: slow on knapsack.xml" in compare(lab, "run", "my set", slow, "--limit=0.6", "--jobs=2").stdout
    assert set(statuses(lab / "results").values()) == {"UNKNOWN"}
    busy = "--solver=busy=sh -c 'while true; do true; done' {}"
    report = compare(lab, "run", "my set", slow, busy, "--limit=0.6", "--cpu", "--out=cpu", "--jobs=2").stdout
    assert [row["status"] for row in rows(lab / "cpu")] == ["UNKNOWN", "SAT", "UNKNOWN", "OPT"]
    assert "starved" not in report and "--cpu" in compare(lab, "jobs", "my set", slow, "--cpu", "--out=more").stdout
