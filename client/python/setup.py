"""Compiles the API into the package, and takes the version from the project."""
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import setup  # type: ignore
from setuptools.command.build_py import build_py  # type: ignore

ROOT = Path(__file__).resolve().parents[2]


class BuildWithApi(build_py):  # type: ignore
    """Stores descriptors in place of generated code, which would tie the package to one protobuf release."""

    def run(self) -> None:
        super().run()
        if shutil.which("protoc") is None:
            raise SystemExit("Building needs protoc; on Debian, install protobuf-compiler.")
        protos = sorted((ROOT / "proto").rglob("*.proto"))
        out = Path(self.build_lib) / "farframe" / "api.binpb"
        subprocess.run(["protoc", f"-I{ROOT / 'proto'}", "--include_imports", f"-o{out}", *protos], check=True)


setup(version=re.findall(r"project\(Farframe VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      cmdclass={"build_py": BuildWithApi})
