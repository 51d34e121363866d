"""What the plotting labs share: one run of mini on an instance, and the saving of a figure."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from matplotlib import pyplot

ROOT = Path(__file__).resolve().parent.parent
MINI = shutil.which(ROOT / "mini") or shutil.which("mini")


def statistics(xml: str, *options: str) -> dict[str, Any]:
    """As --stats writes them."""
    if MINI is None:
        sys.exit("There is no mini: run make, or pip install .")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "statistics.json"
        command = [MINI, "--preset=classic", *options, f"--stats={path}", "-"]
        subprocess.run(command, input=xml, text=True, check=True, stdout=subprocess.DEVNULL)
        return dict(json.loads(path.read_text()))


def save(name: str) -> None:
    pyplot.tight_layout()
    pyplot.savefig(name, dpi=150)
    print("The plot is in", name)
