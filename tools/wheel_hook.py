"""Builds the executable for the wheel, which installs it as the command `mini`."""

import re
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

BUNDLED = "build/mini-bundled"
LIBRARIES = r"(lib(?!c\.|m\.|gcc_s|stdc)\S*) => (.+) \(0x"  # all but those of C and C++ themselves
ADVICE = (
    "mini did not build. It needs make, a C++20 compiler and some libraries. On Debian or Ubuntu: apt install g++ make "
    "libtinyxml2-dev libarchive-dev libgmp-dev libutfcpp-dev nlohmann-json3-dev liblzma-dev zlib1g-dev"
)


class ExecutableHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, _version: str, build_data: dict[str, Any]) -> None:
        if not self.make(BUNDLED):
            raise RuntimeError(ADVICE)
        executable = "mini-static"
        if not self.make(executable):
            self.app.display_warning("mini cannot be linked statically here, so the wheel carries its libraries")
            executable = BUNDLED
            needs = subprocess.check_output(["ldd", BUNDLED], cwd=self.root, text=True)
            build_data["shared_data"] = {path: f"lib/mini/{name}" for name, path in re.findall(LIBRARIES, needs)}
        build_data["shared_scripts"] = {str(Path(self.root, executable)): "mini"}
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())

    def make(self, target: str) -> bool:
        try:
            return subprocess.run(["make", "-s", "BUILD=build", "LDFLAGS=-s", target], cwd=self.root).returncode == 0
        except FileNotFoundError:
            return False
