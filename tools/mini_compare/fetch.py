"""Downloads a list of instances from the public repositories that hold them."""

import csv
import functools
import hashlib
import http.client
import io
import lzma
import re
import sys
import urllib.parse
import urllib.request
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

from .execution import decompressed
from .models import advice_for, compile_model, is_model
from .runs import UsageError
from .solvers import DIGEST_LENGTH

LISTS = Path(__file__).with_name("lists")
GITHUB = "https://raw.githubusercontent.com"
COLUMNS = {"instance", "repository", "path", "digest"}
FAILURES = (
    OSError,
    ValueError,
    KeyError,
    EOFError,
    lzma.LZMAError,
    zlib.error,
    zipfile.BadZipFile,
    http.client.HTTPException,
)
PATIENCE = 60  # seconds without a byte


def digest(xml: bytes) -> str:
    return hashlib.sha256(xml).hexdigest()[:DIGEST_LENGTH]


def bundled_lists() -> list[str]:
    return sorted(path.stem for path in LISTS.glob("*.tsv"))


def read_list(name: str) -> list[dict[str, str]]:
    path = LISTS / f"{name}.tsv" if name in bundled_lists() else Path(name)
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for line, row in enumerate(rows, 2):
        if not all((row.get(column) or "").strip() for column in COLUMNS):
            raise UsageError(f"{path}:{line}: a row needs the columns {', '.join(sorted(COLUMNS))}, with tabs between")
        if not re.fullmatch(r"\w[\w.+-]*", row["instance"]):
            raise UsageError(f"{path}:{line}: {row['instance']!r} is not a plain file name")
    return rows


def read_from(mirror: str, address: str) -> bytes:
    with urllib.request.urlopen(f"{mirror}/{urllib.parse.quote(address)}", timeout=PATIENCE) as response:
        data: bytes = response.read()
    return data


def download(row: dict[str, str], read: Callable[[str], bytes]) -> bytes:
    """A path such as `a.zip b.xml` names a member of an archive."""
    path, _, member = row["path"].partition(".zip ")
    if member:
        path += ".zip"
    data = read(f"{row['repository'].replace('@', '/')}/{path}")
    if member:
        data = zipfile.ZipFile(io.BytesIO(data)).read(member)
    xml = data if row["path"].endswith(".xml") else decompressed(data)
    if digest(xml) != row["digest"]:
        raise ValueError("it differs from the file that was listed")
    return xml


def compiled(row: dict[str, str], clone: Path) -> bytes:
    xml = compile_model(row["path"], clone)
    if digest(xml) != row["digest"]:
        print(f"{row['instance']}: it differs from the listed file, perhaps by PyCSP3's version", file=sys.stderr)
    return xml


def fetch(name: str, folder: Path, mirror: str, clone: Path | None) -> int:
    """Files that are there already stay as they are. Return 1 if a download or a compilation failed."""
    rows = [row for row in read_list(name) if not (folder / f"{row['instance']}.xml").exists()]
    # The members of an archive then follow one another, and it is downloaded once.
    rows.sort(key=lambda row: (row["repository"], row["path"]))
    read = functools.lru_cache(maxsize=1)(functools.partial(read_from, mirror))
    folder.mkdir(parents=True, exist_ok=True)
    left = [row for row in rows if is_model(row["path"]) and clone is None]
    failed = False
    for row in [row for row in rows if row not in left]:
        target = folder / f"{row['instance']}.xml"
        try:
            partial = target.with_suffix(".part")
            partial.write_bytes(compiled(row, clone) if clone and is_model(row["path"]) else download(row, read))
            partial.replace(target)
        except FAILURES as error:
            print(f"{target}: {error}", file=sys.stderr)
            failed = True
    sys.stdout.writelines(line + "\n" for line in advice_for(left, name, folder))
    return int(failed)
