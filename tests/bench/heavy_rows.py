"""The benchmarks of scenes that are generated: heavy ones, a small one, and those at the documented limits."""
import functools
import json
import statistics
import tempfile
from pathlib import Path
from typing import Any, Callable

import edge_scenes
import heavy_scenes
import peers
import views
from programs import Failure, Farframe, run
from results import figure, median_of
from rows import SETTLING_FRAMES, WARM_UP_FRAMES, Bench, race

PARTS, TRIANGLES, POINTS, MATERIALS = 20_000, 10_000_000, 10_000_000, 3_000
#: From which the scan and the cloud fill most of the picture.
OVER_THE_HILLS = ["--eye=0.9,1.1,1.5", "--target=0,-0.15,0", "--fov=45"]


def flags_for(scene: Path, *more: str) -> list[str]:
    return [f"--scene={scene}", f"--size={views.SIZE[0]}x{views.SIZE[1]}", *more]


def first_frame_seconds(farframe: Farframe, flags: list[str]) -> float:
    """From a client that has only the file: it includes hashing, and whatever upload and import are needed."""
    return float(farframe.json("bench", *flags, "--warm-up=0", "--frames=1")["first_frame_ms"]) / 1000


def compile_shaders(bench: Bench, like: heavy_scenes.Glb, *more: str) -> None:
    """Into the driver's disk cache, so that no first frame is timed with them."""
    first_frame_seconds(bench.farframe, flags_for(like.write(bench.scratch / "small.glb"), *more))


def assemblies(bench: Bench) -> None:
    compile_shaders(bench, heavy_scenes.assembly(100))
    costs = []
    for parts in (round(PARTS * bench.share), round(10 * PARTS * bench.share)):
        scene = heavy_scenes.assembly(parts).write(bench.scratch / "assembly.glb")
        with Farframe() as farframe:
            seconds = first_frame_seconds(farframe, flags_for(scene))
            costs.append((seconds, farframe.peak_mebibytes()))
        scene.unlink()
        bench.results.note(f"assembly of {parts:,} meshes: first frame", f"server at {figure(costs[-1][1])} MiB",
                           f"{figure(seconds)} s")
    for index, cost in enumerate(("time to the first frame", "the server's memory")):
        bench.results.judge(f"assembly, grown tenfold: {cost}", "over that of the smaller one",
                            costs[1][index] / costs[0][index], "x", "under", 12)


def materials(bench: Bench) -> None:
    def contestant(count: int) -> Callable[[], Any]:
        scene = heavy_scenes.assembly(MATERIALS, count).write(bench.scratch / f"materials-{count}.glb")
        return bench.ours(flags_for(scene, *views.set_flags(views.STEADY)))

    turns = bench.in_turns({"many": contestant(MATERIALS), "few": contestant(10)})
    many, few = (median_of(turns[name], "stages_ms", "record") for name in ("many", "few"))
    bench.results.judge(f"assembly: time to record a frame with {MATERIALS:,} materials over 10",
                        f"{figure(many)} ms over {figure(few)} ms", many / few, "x", "under", 1.5)


def open_twice(bench: Bench, name: str, scene: Path, targets: tuple[float, float] | None) -> dict[str, float]:
    """Opens it on a new server, and again after a restart. Gives its frame times while moving, by the settings."""
    flags = flags_for(scene, *OVER_THE_HILLS)
    with tempfile.TemporaryDirectory(dir=bench.scratch) as store:
        with Farframe(store=Path(store)) as farframe:
            cold, cold_peak = first_frame_seconds(farframe, flags), farframe.peak_mebibytes()
        with Farframe(store=Path(store)) as farframe:
            warm = first_frame_seconds(farframe, flags)
            seconds = bench.rounds * bench.seconds
            orbits = {"steady": farframe.bench([*flags, *views.set_flags(views.STEADY)], seconds, WARM_UP_FRAMES),
                      "adaptive": farframe.bench([*flags, "--set=adaptive=true"], seconds, SETTLING_FRAMES)}
            run(*farframe.command("dump", *flags, "--buffers=final", "--format=png", "--out", bench.out / name))
            peak = max(cold_peak, farframe.peak_mebibytes())
    scene.unlink()
    bench.results.profiles[name] = [orbits["steady"]]
    for index, (when, taken) in enumerate((("the first time", cold), ("after a restart", warm))):
        if targets:
            bench.results.judge(f"{name}: first frame", when, taken, " s", "under", targets[index])
        else:
            bench.results.note(f"{name}: first frame", when, f"{figure(taken)} s")
    bench.results.judge(f"{name}: the server's memory", "peak resident set, with a dump at full detail", peak, " MiB",
                        "under", 1024)
    return {settings: orbit["frame_ms"] for settings, orbit in orbits.items()}


def scans(bench: Bench) -> None:
    for like in (heavy_scenes.scan(10_000), heavy_scenes.cloud(10_000)):
        compile_shaders(bench, like, *OVER_THE_HILLS)
    triangles, points = round(TRIANGLES * bench.share), round(POINTS * bench.share)
    scan = open_twice(bench, f"scan of {triangles:,} triangles",
                      heavy_scenes.scan(triangles).write(bench.scratch / "scan.glb"), (12, 3))
    cloud = open_twice(bench, f"cloud of {points:,} points",
                       heavy_scenes.cloud(points).write(bench.scratch / "cloud.glb"), None)
    for settings, ms in cloud.items():
        bench.results.judge(f"cloud: frame time while moving over the scan's, {settings}",
                            f"{figure(ms)} ms over {figure(scan[settings])} ms", ms / scan[settings], "x", "under", 3)


def beside_vtk(bench: Bench) -> None:
    parts = round(PARTS * bench.share)
    reach = float(heavy_scenes.lattice(parts).max())
    assembly = views.View("assembly", bench.scratch / "assembly.glb", (2 * reach, 1.4 * reach, 2.4 * reach),
                          (reach / 2, 0.4 * reach, reach / 2), 45, reach / 10)
    scan = views.View("scan", bench.scratch / "scan.glb", (0.9, 1.1, 1.5), (0, -0.15, 0), 45, 0.1)
    peers.install()
    for view, make in ((assembly, functools.partial(heavy_scenes.assembly, parts)),
                       (scan, functools.partial(heavy_scenes.scan, round(TRIANGLES * bench.share)))):
        scene = make().write(Path(view.scene))
        with bench.attempt(f"{view.name}, against VTK"), peers.virtual_display() as environment, \
                peers.vtk(view, scene, environment, bench.scratch) as vtk:
            race(bench, view, [vtk], "forward", False, 5)
        scene.unlink()


def small_scene(bench: Bench) -> None:
    """A file that the server has never seen, against one that it holds for another session."""
    def flags_of(parts: int) -> list[str]:
        return flags_for(heavy_scenes.assembly(parts).write(bench.scratch / f"small-{parts}.glb"))

    held = flags_of(10)
    with bench.farframe.still_session(held) as session:
        session.read()
        turns = [(first_frame_seconds(bench.farframe, flags_of(11 + turn)), first_frame_seconds(bench.farframe, held))
                 for turn in range(3 * bench.rounds)]
    new, known = (statistics.median(times) for times in zip(*turns))
    bench.results.judge("a small scene: what upload and import add to its first frame",
                        f"{figure(new)} s against {figure(known)} s", new - known, " s", "at most", 0.1)


def swollen_images(bench: Bench) -> None:
    compile_shaders(bench, edge_scenes.vast_images(1 / 1024, 2))
    scene = edge_scenes.vast_images(bench.share, 2).write(bench.scratch / "swollen.glb")
    with Farframe("--max-device-memory=256MiB") as farframe:
        seconds = first_frame_seconds(farframe, [f"--scene={scene}", "--size=320x180"])
        bench.results.note(f"two vast PNGs in {scene.stat().st_size // 1000} kB, on a device of 256 MiB: first frame",
                           f"server at {figure(farframe.peak_mebibytes())} MiB", f"{figure(seconds)} s")


def edge(bench: Bench, work: str, *files: str) -> None:
    """The scene has to open and show in each pipeline."""
    flags = [*files, "--size=320x180", "--set=quality=low"]
    with Farframe() as farframe:
        seconds = first_frame_seconds(farframe, flags)
        for pipeline in ("clustered", "classic", "forward"):
            folder = bench.out / work / pipeline
            run(*farframe.command("dump", *flags, f"--pipeline={pipeline}", "--frames=1", "--buffers=final",
                                  "--format=png", "--out", folder))
            if not json.loads((folder / "frame.json").read_text())["statistics"]["draw_arguments.draws"]:
                raise Failure(f"Nothing of it is drawn in {pipeline}.")
        bench.results.note(f"{work}: first frame", f"server at {figure(farframe.peak_mebibytes())} MiB",
                           f"{figure(seconds)} s")


def edge_scene(bench: Bench, work: str, make: Callable[[float], heavy_scenes.Glb]) -> None:
    edge(bench, work, f"--scene={make(bench.share).write(bench.scratch / 'edge.glb')}")


def largest_files(bench: Bench) -> None:
    edge(bench, "4 GiB of files", f"--scene={edge_scenes.write_largest_files(bench.scratch, bench.share)}")


def largest_sky(bench: Bench) -> None:
    scene = heavy_scenes.assembly(10).write(bench.scratch / "edge.glb")
    sky = edge_scenes.write_largest_sky(bench.scratch / "edge.hdr", bench.share)
    edge(bench, "an environment of 16,384 x 8,192", f"--scene={scene}", f"--environment={sky}")


HEAVY_ROWS: dict[str, Callable[[Bench], None]] = {
    "assemblies": assemblies,
    "materials": materials,
    "scans": scans,
    "beside-vtk": beside_vtk,
    "small-scene": small_scene,
    "swollen-images": swollen_images,
}
#: These take minutes and many GiB each, so they run only by name.
EDGE_ROWS: dict[str, Callable[[Bench], None]] = {
    **{f"most-{name}": functools.partial(edge_scene, work=work, make=make)
       for name, (work, make) in edge_scenes.SCENES.items()},
    "most-bytes": largest_files,
    "most-sky": largest_sky,
}
