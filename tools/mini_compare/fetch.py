"""Downloads a list of instances from the public repositories that hold them."""

import csv
import hashlib
import http.client
import lzma
import re
import sys
import urllib.parse
import urllib.request
import zlib
from pathlib import Path

from .execution import decompressed
from .runs import UsageError

LISTS = Path(__file__).with_name("lists")
GITHUB = "https://raw.githubusercontent.com"
COLUMNS = {"instance", "repository", "path", "digest"}
DIGEST_LENGTH = 16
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
        if not all(row.get(column) for column in COLUMNS):
            raise UsageError(f"{path}:{line}: a row needs the columns {', '.join(sorted(COLUMNS))}, with tabs between")
        if not re.fullmatch(r"\w[\w.+-]*", row["instance"]):
            raise UsageError(f"{path}:{line}: {row['instance']!r} is not a plain file name")
    return rows


def download(row: dict[str, str], mirror: str) -> bytes:
    address = urllib.parse.quote(f"{row['repository'].replace('@', '/')}/{row['path']}")
    with urllib.request.urlopen(f"{mirror}/{address}", timeout=PATIENCE) as response:
        data: bytes = response.read()
    xml = data if row["path"].endswith(".xml") else decompressed(data)
    if digest(xml) != row["digest"]:
        raise ValueError("it differs from the file that was listed")
    return xml


def fetch(name: str, folder: Path, mirror: str) -> int:
    """Files that are there already stay as they are. Return 1 if a download failed."""
    rows = read_list(name)
    folder.mkdir(parents=True, exist_ok=True)
    failed = False
    for row in rows:
        target = folder / f"{row['instance']}.xml"
        if target.exists():
            continue
        if ".py " in row["path"]:
            print(
                f"{target}: compile it in a clone of {row['repository']}: python3 {row['path']} -output={target.name}"
            )
            continue
        try:
            partial = target.with_suffix(".part")
            partial.write_bytes(download(row, mirror))
            partial.replace(target)
        except (OSError, ValueError, EOFError, lzma.LZMAError, zlib.error, http.client.HTTPException) as error:
            print(f"{target}: {error}", file=sys.stderr)
            failed = True
    return int(failed)
