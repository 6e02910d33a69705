"""Lets CMake build the extension. CMAKE_ARGS holds further options for it."""

import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = pathlib.Path(__file__).resolve().parent


def copy_binaries(source: pathlib.Path, target: pathlib.Path) -> None:
    shutil.copytree(source / "apint", target / "apint", dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns("*.py", "*.pyi", "py.typed"))


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, ext: Extension) -> None:
        if not shutil.which("cmake"):
            sys.exit("apint needs CMake and some C++ libraries, which docs/python.md lists.")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or subprocess.check_output(
            ["sh", ROOT / "scripts" / "count-cores"], text=True).strip()
        # A new folder, since CMake would remember an interpreter or a pybind11 that is gone. It
        # lies beside build/, so that a compiler cache sees the same relative paths.
        with tempfile.TemporaryDirectory(prefix="build-pip-", dir=ROOT) as build:
            subprocess.run(
                ["cmake", "-S", ROOT, "-B", build, "-DAPINT_BUILD_PYTHON=ON", "-DAPINT_UNITY=ON",
                 "-DAPINT_BUILD_TESTS=OFF", "-DAPINT_BUILD_BENCHMARKS=OFF",
                 f"-DPython3_EXECUTABLE={sys.executable}",
                 *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
            subprocess.run(["cmake", "--build", build, "--target", "apint_python",
                            "--parallel", jobs], check=True)
            copy_binaries(pathlib.Path(build, "python"), pathlib.Path(self.build_lib))

    def copy_extensions_to_source(self) -> None:
        """For `pip install -e`: the extension needs the library beside it."""
        copy_binaries(pathlib.Path(self.build_lib), ROOT / "python")


setup(version=re.findall(r"project\(apint VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("apint._core", sources=[])],
      cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build/pip"}})
