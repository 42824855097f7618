"""Runs the renderer's tests on other drivers than this system's. docs/gpus.md says what each part shows."""
import argparse
import json
import os
import platform
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
PARTS = ("mesa", "amd", "swiftshader")
LEAST_MESA = "25"
CURRENT_LAYER = "/usr/lib/chromium/libVkLayer_khronos_validation.so"
SHADER_HAZARDS = "VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC"
AMD_FAMILY = "navi21"
CORES = len(os.sched_getaffinity(0))

#: The suites that are written for one driver or one check. A run leaves out those that are not its own.
SPECIAL_SUITES = {"CpuDevice", "DiscreteGpu", "DepthBounds", "CurrentLayer", "AmdsCompiler"}
#: GPU-assisted checks triple a test's time. These have every pass of the hall, and the tables that are full or empty.
ASSISTED_TESTS = ("*.TapsChangeNothing*:*.AnEmptyScene*:DeviceLimits.*:DeformationLimits.*:DepthPyramid.*:"
                  "LocalLights.Overflow*:Particles.TooMany*:PointClouds.ThinOut*:MaterialTable.HoldsAsMany*")
#: What only a CPU device does.
CPU_TESTS = "Forward.BothTransparencyPaths*:PointClouds.WhatIsDrawn*"
DEPTH_BOUNDS_TESTS = "SunShadows.MatchRays*:SunShadows.Tiles*:SunShadows.Resolves*:SunShadows.Each*:SunShadows.Four*"


@dataclass
class Run:
    name: str
    tests: str
    own_suites: set[str]
    variables: dict[str, str]

    def filter(self) -> str:
        wanted, _, unwanted = self.tests.partition("-")
        own, others = (":".join(f"{suite}.*" for suite in sorted(suites))
                       for suites in (self.own_suites, SPECIAL_SUITES - self.own_suites))
        return f"{own}:{wanted}-{others}:{unwanted}"


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def unpack_backports(packages: list[str], root: Path) -> None:
    """With lists of its own, so that this system's apt is left as it is."""
    work = root.with_name("apt")
    shutil.rmtree(work, ignore_errors=True)
    (work / "lists/partial").mkdir(parents=True)
    mirrors = output_of("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()
    if not mirrors:
        sys.exit(f"This needs Mesa {LEAST_MESA}, and apt knows no Debian mirror to get it from; run apt-get update.")
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    (work / "sources.list").write_text(f"deb {mirrors[0]} {release}-backports main\n")
    apt = ["apt-get", "-qq", f"-oDir::Etc::SourceList={work}/sources.list", "-oDir::Etc::SourceParts=-",
           f"-oDir::State::Lists={work}/lists", f"-oDir::Cache={work}", "-oAPT::Sandbox::User=root"]
    subprocess.run([*apt, "update", "--error-on=any"], check=True)
    subprocess.run([*apt, "download", *(f"{name}/{release}-backports" for name in packages)], check=True, cwd=work)
    for package in work.glob("*.deb"):
        subprocess.run(["dpkg", "-x", package, work / "root"], check=True)
    (work / "root").rename(root)
    shutil.rmtree(work)


def current_mesa(folder: Path) -> Path:
    """The root that it is installed or unpacked in."""
    installed = output_of("dpkg-query", "-W", "-f", "${Version}\n", "mesa-vulkan-drivers").split()[0]
    if subprocess.run(["dpkg", "--compare-versions", installed, "ge", LEAST_MESA]).returncode == 0:
        return Path("/")
    if not (folder / "mesa").exists():
        unpack_backports(["mesa-vulkan-drivers", "libdrm2", "libdrm-amdgpu1"], folder / "mesa")
    return folder / "mesa"


def write_manifest(path: Path, content: dict[str, object]) -> str:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"file_format_version": "1.2.0", **content}))
    return str(path)


def mesa_driver(folder: Path, name: str) -> str:
    """With no folder in its path, the library is that of LD_LIBRARY_PATH."""
    return write_manifest(folder / f"{name}.json",
                          {"ICD": {"library_path": f"libvulkan_{name}.so", "api_version": "1.3.0"}})


def current_layer(folder: Path) -> dict[str, str]:
    """Chromium ships it without a manifest."""
    extensions = [{"name": f"VK_EXT_{name}", "spec_version": "1"} for name in ("debug_utils", "validation_features")]
    write_manifest(folder / "layer/validation.json", {"layer": {
        "name": "VK_LAYER_KHRONOS_validation", "type": "GLOBAL", "library_path": CURRENT_LAYER, "api_version": "1.4.0",
        "implementation_version": "1", "description": "Chromium's", "instance_extensions": extensions}})
    return {"VK_LAYER_PATH": str(folder / "layer"), SHADER_HAZARDS: "1",
            # None is about the renderer: the features that the layer turns on for itself, the loader's look-ups, and
            # that its own checks make a large shader slow.
            "VK_LAYER_MESSAGE_ID_FILTER": "WARNING-Setting-Limit-Adjusted,WARNING-vkGetDeviceProcAddr-device,"
                                          "GPUAV-Compile-time-general-buffer"}


def plan_runs(parts: list[str], tests: str | None, build: Path) -> list[Run]:
    folder, shims = build / "drivers", build / "tests/drivers"
    layer = current_layer(folder)
    runs = []
    if "mesa" in parts or "amd" in parts:
        libraries = next(current_mesa(folder).glob(f"usr/lib/{platform.machine()}-*/libvulkan_lvp.so")).parent
        mesa = {**layer, "LD_LIBRARY_PATH": str(libraries)}
        as_gpu = {**mesa, "VK_ICD_FILENAMES": str(shims / "discrete_gpu.json")}
        # This run serves both parts: AMD's compiler gets the pipelines that its tests make.
        runs.append(Run("as-gpu", tests or "*", set(), {**as_gpu, "FARFRAME_SHIM_TRILINEAR": "1"}))
        if "amd" in parts:
            runs[0].own_suites.add("AmdsCompiler")
            runs[0].variables |= {"FARFRAME_AMD_DRIVER": mesa_driver(folder, "radeon"), "RADV_FORCE_FAMILY": AMD_FAMILY}
        if "mesa" in parts:
            runs.append(Run("assisted", tests or ASSISTED_TESTS, {"CurrentLayer", "DiscreteGpu"},
                            {**as_gpu, "VK_LAYER_GPUAV_ENABLE": "1"}))
            # That check knows nothing of rasterisation order, and takes each framebuffer fetch for a hazard.
            runs.append(Run("as-cpu", tests or CPU_TESTS, {"CpuDevice"},
                            {**mesa, "VK_ICD_FILENAMES": mesa_driver(folder, "lvp"), SHADER_HAZARDS: "0"}))
    if "swiftshader" in parts:
        runs.append(Run("swiftshader", tests or DEPTH_BOUNDS_TESTS, {"DepthBounds"},
                        {**layer, "VK_ICD_FILENAMES": str(shims / "swiftshader.json")}))
    return runs


def summarise_amd(log: str, whole: bool) -> None:
    registers = {name: int(count) for count, name in re.findall(r"^AMD: (\d+) registers in (.*)", log, re.MULTILINE)}
    if not registers:
        return
    worst = max(registers, key=lambda name: registers[name])
    print(f"  {AMD_FAMILY}: {len(registers)} variants; at most {registers[worst]} vector registers, in {worst}")
    # A pipeline is named after its last stage.
    shaders = {path.name for path in (PROJECT / "render").rglob("*") if path.suffix in (".frag", ".comp")}
    if whole and (unused := shaders - set(re.findall(r"[\w.]+", " ".join(registers)))):
        print(f"  In no test's pipeline, and so not compiled: {', '.join(sorted(unused))}")


def run_shard(run: Run, shard: int, build: Path) -> tuple[int, Path]:
    """Gives its status and its log."""
    variables = {"FARFRAME_SHARED": str(PROJECT.parent / "shared"), **os.environ, **run.variables,
                 "GTEST_TOTAL_SHARDS": str(CORES), "GTEST_SHARD_INDEX": str(shard)}
    log = build / f"drivers/{run.name}-{shard}.log"
    with log.open("w") as file:
        return subprocess.run([str(build / "tests/bin/drivers_test"), f"--gtest_filter={run.filter()}"],
                              env=variables, stdout=file, stderr=subprocess.STDOUT).returncode, log


def report(run: Run, shards: list[tuple[int, Path]], whole: bool) -> bool:
    text = "".join(log.read_text(errors="replace") for _, log in shards)
    print(f"{run.name}: {text.count('[       OK ]')} tests passed")
    summarise_amd(text, whole)
    for test in re.findall(r"^\[  FAILED  \] ([^ ,]+).* \(\d+ ms\)$", text, re.MULTILINE):
        print(f"  FAILED: {test}")
    for status, log in shards:
        if status != 0:
            print(f"  {log} ends with {f'signal {-status}' if status < 0 else 'a failure'}")
    sys.stdout.flush()
    return all(status == 0 for status, _ in shards)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev drivers", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--filter", help="GoogleTest's, in place of each part's own choice of the renderer's tests")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(PARTS)}")
    build = options.build.resolve()
    runs = plan_runs(options.parts or list(PARTS), options.filter, build)
    print(f"The logs are in {build / 'drivers'}.", flush=True)
    # A process for each core, as most of the time goes to compiling shaders on one thread.
    pool = ThreadPoolExecutor(CORES)
    try:
        started = [[pool.submit(run_shard, run, shard, build) for shard in range(CORES)] for run in runs]
        results = [report(run, [shard.result() for shard in shards], whole=options.filter is None)
                   for run, shards in zip(runs, started)]
    finally:
        pool.shutdown(cancel_futures=True)
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
