"""Put the solver's WebAssembly, the scripts of extras/teaching/web/ and the examples into one HTML file.

Usage: web_page.py BUILD_FOLDER PAGE
"""

import base64
import gzip
import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WEB = ROOT / "extras/teaching/web"
NOTATION = ["tokens", "parser", "terms", "forms", "evaluator", "translator"]
EDITING = ["dom", "job", "editor", "settings", "drafts", "library"]
SHOWING = ["grids", "result", "revisions", "graph", "stepper", "checker", "controls"]
SCRIPTS = [f"notation/{name}" for name in NOTATION] + [f"page/{name}" for name in EDITING + SHOWING]


def examples() -> dict[str, str]:
    """The first is the one that a new visitor sees."""
    instances = sorted([*ROOT.glob("instances/*.xml"), *ROOT.glob("labs/*.xml")], key=lambda path: path.name)
    return {path.name: path.read_text() for path in [*sorted(WEB.glob("models/*.txt")), *instances]}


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
        "MANUAL": (WEB / "page/manual.html").read_text(),
        "SCRIPT": "".join((WEB / f"{name}.js").read_text() for name in SCRIPTS),
        "BUNDLE": bundle(build),
    }
    return re.sub(r"\$([A-Z]+)", lambda field: fields[field[1]], (WEB / "page/page.html").read_text())


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(page(Path(sys.argv[1])))
