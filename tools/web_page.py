"""Put the solver's WebAssembly, the scripts of extras/web/ and the examples into one HTML file.

Usage: web_page.py BUILD_FOLDER PAGE
"""

import base64
import gzip
import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WEB = ROOT / "extras/web"
SCRIPTS = ("dom", "job", "editor", "settings", "grids", "result", "controls")
FIRST_EXAMPLE = "colouring"


def examples() -> dict[str, str]:
    paths = [*ROOT.glob("instances/*.xml"), *ROOT.glob("labs/*.xml")]
    paths.sort(key=lambda path: (path.stem != FIRST_EXAMPLE, path.stem))
    return {path.stem: path.read_text() for path in paths}


def bundle(build: Path) -> str:
    code = gzip.compress((build / "solver.wasm").read_bytes(), mtime=0)
    parts = {
        "code": base64.b64encode(code).decode(),
        "worker": (build / "solver.js").read_text() + (WEB / "worker.js").read_text(),
        "examples": examples(),
    }
    return json.dumps(parts).replace("<", "\\u003c")  # so that no text can end the script


def page(build: Path) -> str:
    fields = {
        "VERSION": re.findall(r'kVersion = "(.*)"', (ROOT / "mini.h").read_text())[0],
        "STYLE": (WEB / "page/style.css").read_text(),
        "SCRIPT": "".join((WEB / f"page/{name}.js").read_text() for name in SCRIPTS),
        "BUNDLE": bundle(build),
    }
    return re.sub(r"\$([A-Z]+)", lambda field: fields[field[1]], (WEB / "page/page.html").read_text())


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(page(Path(sys.argv[1])))
