"""Instances that are compiled from PyCSP3 models. A list gives each as a script and its arguments."""

import re
import shlex
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path, PurePosixPath


def is_model(path: str) -> bool:
    return path.split()[0].endswith(".py")


def data_files_of(path: str) -> list[str]:
    return re.findall(r"[\w.+-]+\.json\b", path)


def find_data(name: str, folder: Path) -> bytes:
    """PyCSP3 looks only in the current folder, but a model's data lie beside it, below it, or in an archive there."""
    for path in sorted(folder.rglob(name), key=lambda path: len(path.parts)):
        return path.read_bytes()
    for path in sorted(folder.rglob("*.zip")):
        with zipfile.ZipFile(path) as archive:
            for member in archive.namelist():
                if PurePosixPath(member).name == name:
                    return archive.read(member)
    raise ValueError(f"there is no {name} in {folder}, nor in an archive there")


def compile_model(path: str, clone: Path) -> bytes:
    script, *arguments = path.split()
    model = (clone / script).resolve()
    if not model.is_file():
        raise ValueError(f"{clone} has no {script}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in data_files_of(path):
            Path(scratch, name).write_bytes(find_data(name, model.parent))
        command = [sys.executable, str(model), *arguments, "-output=instance.xml"]
        result = subprocess.run(command, cwd=scratch, capture_output=True, text=True, errors="replace")
        compiled = Path(scratch, "instance.xml")
        if not compiled.exists():
            last_words = (result.stdout + result.stderr).strip().splitlines()[-1:]
            raise ValueError(f"{script} did not compile: {''.join(last_words)}")
        return compiled.read_bytes()


def advice_for(rows: list[dict[str, str]], name: str, folder: Path) -> list[str]:
    """How to get the instances that cannot be downloaded."""
    lines = []
    for row in rows:
        if not data_files_of(row["path"]):
            command = shlex.join(["python3", *row["path"].split(), f"-output={row['instance']}.xml"])
            lines.append(f"# {folder / row['instance']}.xml: compile it in a clone of {row['repository']}: {command}")
    for source in sorted({row["repository"] for row in rows}):
        repository, _, commit = source.partition("@")
        clone = PurePosixPath(repository).name
        lines.append(
            f"# To compile all {sum(row['repository'] == source for row in rows)} of its models, with their data:"
        )
        lines.append(shlex.join(["git", "clone", f"https://github.com/{repository}", clone]))
        lines.append(shlex.join(["git", "-C", clone, "checkout", commit]))
        lines.append(shlex.join([sys.argv[0], "fetch", name, str(folder), f"--models={clone}"]))
    return lines
