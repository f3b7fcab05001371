"""Has CMake build the Python package's native module. The rest is declared in pyproject.toml."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def version() -> str:
    found = re.search(r"project\(huff VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert found is not None
    return found[1]


def cmake(*arguments: str) -> None:
    try:
        subprocess.run(["cmake", *arguments], check=True)
    except FileNotFoundError:
        raise SystemExit("building huff needs CMake 3.20 or later in the PATH") from None


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        # Only the module depends on the Python, so wheels for several share one build of the rest.
        folder = Path(self.build_temp).parent / "cmake"
        cmake(
            f"-S{ROOT}",
            f"-B{folder}",
            "-U*Python3_*",
            f"-DPython3_EXECUTABLE={sys.executable}",
            "-DHUFF_BUILD_PYTHON=ON",
            "-DHUFF_BUILD_CLI=OFF",
            "-DHUFF_INSTALL=OFF",
            "-DBUILD_TESTING=OFF",
            *shlex.split(os.environ.get("CMAKE_ARGS", "")),
        )
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1
        cmake("--build", str(folder), "--target", "huff_python", "--parallel", str(jobs))
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(str(folder / "python" / "huff" / target.name), str(target))


setup(
    version=version(),
    ext_modules=[Extension("huff._native", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build-python"}},  # build/ is CMake's.
)
