"""No run destroys a file, hangs on its output, or reports success after losing its answer."""

import json
import os
import resource
import shutil
import subprocess

import pytest
from conftest import INSTANCES, MINI, instance, run

QUEENS = INSTANCES / "queens-4.xml"


@pytest.mark.parametrize("ending", ["limit", "signal"])
@pytest.mark.parametrize("flood", ["--all", "--trace"])
def test_a_full_pipe_does_not_keep_it_alive(write, ending, flood):
    pairs = "".join(f"<intension>ne(x[{i}],x[{j}])</intension>" for i in range(20) for j in range(i))
    path = write(instance(f'<array id="x" size="[20]"> 1..{20 if flood == "--all" else 19} </array>', pairs))
    command = [MINI, "--preset=classic", flood, f"--time-limit={0.5 if ending == 'limit' else 999}", path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        if ending == "signal":
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.5)
            process.terminate()
        assert process.wait(60) == 2
        assert b"cannot write" in process.stderr.read()


@pytest.mark.parametrize("arguments", [[QUEENS], ["--help"], ["--version"]])
def test_a_full_disk_is_an_error(arguments):
    with open("/dev/full", "w") as full:
        result = subprocess.run([MINI, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 2 and "cannot write" in result.stderr


def test_a_closed_output_does_not_send_the_answer_elsewhere(tmp_path):
    assert run(f"--stats={tmp_path}/s.json", QUEENS, preexec_fn=lambda: os.close(1)).returncode == 2
    assert json.loads((tmp_path / "s.json").read_text())["version"]


@pytest.mark.parametrize("option", ["--tree=q.xml", "--stats=./q.xml", "--stats=link.xml"])
@pytest.mark.parametrize("source", ["q.xml", "-"])
def test_the_instance_is_never_overwritten(tmp_path, option, source):
    shutil.copy(QUEENS, tmp_path / "q.xml")
    (tmp_path / "link.xml").symlink_to("q.xml")
    with (tmp_path / "q.xml").open() as file:
        result = run(option, source, cwd=tmp_path, stdin=file)
    assert result.returncode == 2 and "destroy the instance" in result.stderr
    assert (tmp_path / "q.xml").read_text() == QUEENS.read_text()


@pytest.mark.parametrize("option", ["--tree", "--stats"])
@pytest.mark.parametrize("failure", ["absent", "broken", "no room"])
def test_a_failed_run_keeps_the_earlier_file(tmp_path, write, option, failure):
    def cap():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    earlier = write("earlier", "earlier.out")
    source = {"absent": "absent.xml", "broken": write("<instance>"), "no room": QUEENS}[failure]
    assert run(f"{option}={earlier}", source, preexec_fn=cap).returncode == 2
    assert earlier.read_text() == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"earlier.out", "instance.xml"}


def test_statistics_can_go_to_standard_output():
    output = run("--stats=/dev/stdout", QUEENS).stdout
    assert "s SATISFIABLE" in output and '"peak_memory_kib"' in output
