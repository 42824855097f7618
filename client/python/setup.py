"""Compiles the API into the package, and takes the version from the project. An sdist carries both."""
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import setup  # type: ignore
from setuptools.command.build_py import build_py  # type: ignore
from setuptools.command.sdist import sdist  # type: ignore

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
IS_SDIST = (HERE / "PKG-INFO").exists()
API = "farframe/api.binpb"


def read_version() -> str:
    source, start = (HERE / "PKG-INFO", "Version: ") if IS_SDIST else (ROOT / "CMakeLists.txt", "Farframe VERSION ")
    return str(re.findall(rf"(?<![\w-]){start}(\S+)", source.read_text())[0])


def write_api(tree: str) -> None:
    """Stores descriptors in place of generated code, which would tie the package to one protobuf release."""
    out = Path(tree, API)
    out.unlink(missing_ok=True)  # an sdist's tree is made of hard links
    if IS_SDIST:
        shutil.copyfile(HERE / API, out)
        return
    if shutil.which("protoc") is None:
        raise SystemExit("Building needs protoc; on Debian, install protobuf-compiler.")
    protos = sorted((ROOT / "proto").rglob("*.proto"))
    subprocess.run(["protoc", f"-I{ROOT / 'proto'}", "--include_imports", f"-o{out}", *protos], check=True)


class BuildWithApi(build_py):  # type: ignore
    def run(self) -> None:
        super().run()
        write_api(self.build_lib)


class SdistWithApi(sdist):  # type: ignore
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        write_api(base_dir)


setup(version=read_version(), cmdclass={"build_py": BuildWithApi, "sdist": SdistWithApi})
