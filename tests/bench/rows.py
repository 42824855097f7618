"""The benchmarks. Whatever is compared takes turns within one run, since a machine's speed drifts."""
import contextlib
import dataclasses
import functools
import json
import os
import re
import shutil
import socket
import statistics
import time
import unittest.mock
import urllib.request
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
import zstandard
from PIL import Image  # type: ignore

import harness
import peers
import views
from programs import TOOLS, Failure, Farframe, Worker, run
from results import Results, figure, median_of
from views import APARTMENT, CITY, HOTEL, View

LEAST_LIKENESS = 0.15
#: Until the probes are ready, and their shaders compiled; and until the governor has found its step.
WARM_UP_FRAMES, SETTLING_FRAMES = 12, 40
DUMP_SIZE = "1920x1080"
GEOMETRY_PASSES = {"occluder_cull", "occlusion_depth", "occlusion_test", "draw_arguments", "prepass_arguments",
                   "depth_prepass", "gbuffer"}
#: Where, along the orbit, the moving picture is compared with the converged one.
FRAMES_TO_PICTURE = 80


@dataclasses.dataclass
class Bench:
    farframe: Farframe
    results: Results
    scratch: Path
    #: Gets the peers' pictures, and ours.
    out: Path
    #: How long one turn measures for, and how many turns each contestant has.
    seconds: float
    rounds: int
    #: Of their full size, which the heavy scenes have.
    share: float

    @contextlib.contextmanager
    def attempt(self, work: str) -> Iterator[None]:
        try:
            yield
        except Failure as failure:
            self.results.fail(work, str(failure))

    def in_turns(self, contestants: dict[str, Callable[[], Any]]) -> dict[str, list[Any]]:
        turns = [{name: measure() for name, measure in contestants.items()} for _ in range(self.rounds)]
        return {name: [turn[name] for turn in turns] for name in contestants}

    def ours(self, flags: list[str], warm_up: int = WARM_UP_FRAMES) -> Callable[[], Any]:
        return functools.partial(self.farframe.bench, flags, self.seconds, warm_up)

    def dump(self, name: str, *words: harness.Word) -> Path:
        run(*self.farframe.command("dump", *words, "--out", self.out / name))
        return self.out / name


def median_ms(turns: list[list[float]]) -> float:
    return statistics.median(ms for turn in turns for ms in turn)


@contextlib.contextmanager
def started_peers(bench: Bench, view: View) -> Iterator[list[peers.Peer]]:
    scene = view.scene
    if isinstance(scene, str):
        run(*bench.farframe.command("scenes", "export", scene, "--out", scene := bench.scratch / "built-in.glb"))
    peers.install()
    with peers.virtual_display() as environment, peers.vtk(view, scene, environment, bench.scratch) as vtk, \
            peers.three_js(view, scene, environment, bench.scratch) as three_js:
        bench.results.contestants |= {vtk.description, three_js.description}
        yield [vtk, three_js]


def race(bench: Bench, view: View, rivals: list[peers.Peer], pipeline: str, effects: bool, target: float) -> None:
    """Farframe end to end, against the faster peer."""
    name = f"{view.name}, {pipeline}"
    surfaces = bench.dump(view.name, *view.work(), "--size=320x180", "--set=environment.intensity=0",
                          "--buffers=base_color,normal", "--format=png")
    for peer in rivals:
        picture = bench.out / f"{name}, {peer.name}.png"
        peer.save_picture(picture, effects)
        if (likeness := peers.likeness(picture, list(surfaces.glob("*.png")))) < LEAST_LIKENESS:
            raise Failure(f"{picture.name} does not show the scene: its likeness is {likeness:.2f}.")

    turns = bench.in_turns({"Farframe": bench.ours(view.work(pipeline)),
                            **{peer.name: functools.partial(peer.frame_times, bench.seconds, effects)
                               for peer in rivals}})
    runs = bench.results.profiles[name] = turns.pop("Farframe")
    ran = {step["name"].partition("/")[0] for step in runs[0]["passes"] if step["gpu_ms"] > 0}
    ours, theirs = median_of(runs, "frame_ms"), {peer: median_ms(times) for peer, times in turns.items()}
    times = ", ".join(f"{who} {figure(ms)} ms" for who, ms in {"Farframe": ours, **theirs}.items())
    if effects and (left_out := {"ao", "bloom", "fxaa"} - ran):
        raise Failure(f"{times}, but Farframe ran no pass {min(left_out)}, so the work is not the same.")
    bench.results.judge(f"{name}: speed over the faster peer's{', with effects' * effects}", times,
                        min(theirs.values()) / ours, "x", "at least", target)


def room(bench: Bench, view: View) -> None:
    with started_peers(bench, view) as rivals:
        for pipeline, effects, target in (("forward", False, 1.5), ("clustered", True, 2)):
            with bench.attempt(f"{view.name}, {pipeline}"):
                race(bench, view, rivals, pipeline, effects, target)


def city_with(bench: Bench, lights: int, growth: int) -> Path:
    path = bench.scratch / f"city-{lights}-{growth}.glb"
    path.write_bytes(run(TOOLS / "write_city", lights, growth))
    return path


def city(bench: Bench) -> None:
    with started_peers(bench, CITY) as rivals:
        race(bench, CITY, rivals, "clustered", False, 4)
        unlit = dataclasses.replace(CITY, name="city with no lamps", scene=city_with(bench, 0, 1))
        race(bench, unlit, rivals, "forward", False, 8)


def city_scaling(bench: Bench) -> None:
    def variation(lights: int, growth: int) -> list[str]:
        return dataclasses.replace(CITY, scene=city_with(bench, lights, growth)).work()

    def geometry_ms(runs: list[Any]) -> float:
        return float(statistics.median(
            sum(step["gpu_ms"] for step in one["passes"] if step["name"] in GEOMETRY_PASSES) for one in runs))

    turns = bench.in_turns({"plain": bench.ours(CITY.work()),
                            "unculled": bench.ours([*CITY.work(), "--set=culling.occlusion=false"]),
                            "grown": bench.ours(variation(1000, 10)), "dim": bench.ours(variation(100, 1))})
    ms = {name: median_of(runs, "frame_ms") for name, runs in turns.items()}
    ms |= {f"{name} geometry": geometry_ms(turns[name]) for name in ("plain", "unculled")}
    for work, slower, faster, comparison, target in (
            ("city: grown tenfold out of sight, frame time", "grown", "plain", "under", 1.5),
            ("city: speed of culling and geometry, with occlusion over without", "unculled geometry", "plain geometry",
             "at least", 4),
            ("city: frame time with 1,000 lights over 100", "plain", "dim", "under", 2)):
        bench.results.judge(work, f"{figure(ms[slower])} ms over {figure(ms[faster])} ms", ms[slower] / ms[faster], "x",
                            comparison, target)
    bench.results.judge("city: processor time to record a frame",
                        f"{figure(median_of(turns['grown'], 'stages_ms', 'record'))} ms when grown",
                        median_of(turns["plain"], "stages_ms", "record"), " ms", "at most", 0.7)


def decibels(picture: Any, truth: Any) -> float:
    with np.errstate(divide="ignore"):
        return float(10 * np.log10(255 ** 2 / np.mean((np.asarray(picture, float) - np.asarray(truth)) ** 2)))


def quality(bench: Bench) -> None:
    for view, pipeline in ((APARTMENT, "forward"), (APARTMENT, "clustered"), (HOTEL, "forward"), (HOTEL, "clustered"),
                           (CITY, "clustered")):
        name = f"{view.name}, {pipeline}"
        with bench.attempt(f"{name}: medium against high"):
            medium, high = (np.load(bench.dump(f"{name}, {level}", *view.work(pipeline), f"--set=quality={level}",
                                               "--format=npy") / "final.npy")[..., :3] for level in ("medium", "high"))
            bench.results.judge(f"{name}: medium against high", "PSNR of `final`", decibels(medium, high), " dB",
                                "at least", 32)


def stream(bench: Bench) -> None:
    view = APARTMENT
    settings = view.light_settings() + views.STEADY + views.EFFECTS["clustered"]
    streamed = functools.partial(bench.farframe.bench, view.work(), 1.5 * bench.seconds, WARM_UP_FRAMES)
    with Worker(TOOLS / "render_alone", view.scene, views.SKY, *view.eye, *view.target, view.fov, *settings) as alone:
        turns = bench.in_turns({"alone": lambda: alone.ask(1.5 * bench.seconds), "stream": streamed})
    frame_ms, alone_ms = median_of(turns["stream"], "frame_ms"), median_ms(turns["alone"])
    bench.results.judge("apartment: stream frame time over rendering alone",
                        f"{figure(frame_ms)} ms over {figure(alone_ms)} ms", frame_ms / alone_ms, "x", "under", 1.2)
    frames = sum(turn["frames"] for turn in turns["stream"])
    for rank, latency, target in (("p50", median_of(turns["stream"], "latency_ms", "p50"), 2),
                                  ("p99", max(turn["latency_ms"]["p99"] for turn in turns["stream"]), 3)):
        bench.results.judge(f"apartment: input sent to frame decoded, {rank}", f"{figure(latency)} ms, {frames} frames",
                            latency / frame_ms, " frames", "under", target)


def under_load(farframe: Farframe, metrics: str, count: int, seconds: float) -> tuple[float, float]:
    """The frames a second of `count` orbiting sessions together, and the device memory that none of them holds."""
    def running() -> Any:
        listed = farframe.json("sessions")
        return len(listed) == count and all(session["frame_count"] >= 3 for session in listed) and listed

    with contextlib.ExitStack() as stack:
        for _ in range(count):
            stack.enter_context(Worker(*farframe.command("bench", *APARTMENT.work(), "--frames", 100000)))
        first = {session["id"]: session for session in harness.wait_for(running)}
        last = list(first.values())
        while any(session["frame_count"] < first[session["id"]]["frame_count"] + 2 for session in last):
            time.sleep(seconds)
            last = farframe.json("sessions")
        if len(last) < count:
            raise Failure("A session ended while it was measured.")
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://{metrics}/metrics") as page:
            in_all = float(re.findall(rb"^farframe_device_memory_bytes (\S+)", page.read(), re.MULTILINE)[0])
    gains = [[session[key] - first[session["id"]][key] for key in ("frame_count", "age_seconds")] for session in last]
    return sum(frames / age for frames, age in gains), in_all - sum(session["device_bytes"] for session in last)


def sessions(bench: Bench) -> None:
    with socket.create_server(("127.0.0.1", 0)) as free:
        metrics = f"127.0.0.1:{free.getsockname()[1]}"
    with Farframe("--metrics-listen", metrics) as farframe:
        (rate1, shared1), (rate4, shared4) = (under_load(farframe, metrics, count, 2 * bench.rounds * bench.seconds)
                                              for count in (1, 4))
    bench.results.judge("apartment: frames a second of four sessions over one", f"{figure(rate4)} over {figure(rate1)}",
                        rate4 / rate1, "x", "at least", 0.9)
    bench.results.judge("apartment: copies of the scene's memory with four sessions",
                        f"{figure(shared4 / 2 ** 20)} MiB over {figure(shared1 / 2 ** 20)} MiB", shared4 / shared1, "x",
                        "under", 1.1)


def dump(bench: Bench) -> None:
    flags, folder = [*APARTMENT.work(), f"--size={DUMP_SIZE}"], bench.scratch / "dump"
    frame_ms = bench.farframe.bench(flags, bench.seconds, warm_up=1)["frame_ms"]
    with bench.farframe.still_session(flags) as session:
        command = bench.farframe.command("dump", "--session", session.read()["id"], "--buffers=all", "--format=npy")
        run(*command, "--out", folder)  # compiles the shaders that decode buffers
        shutil.rmtree(folder)
        start = time.perf_counter()
        run(*command, "--out", folder)
        dump_ms = 1000 * (time.perf_counter() - start)

    zstd_ms, size = 0.0, 0
    for path in folder.rglob("*.npy"):
        content = path.read_bytes()
        start = time.perf_counter()
        zstandard.ZstdCompressor(level=1).compress(content)
        zstd_ms, size = zstd_ms + 1000 * (time.perf_counter() - start), size + len(content)
    shutil.rmtree(folder)
    bench.results.judge(f"apartment: a dump of all buffers at {DUMP_SIZE}, over 3 frames plus zstd",
                        f"{figure(dump_ms)} ms for {figure(size / 2 ** 20)} MiB; a frame {figure(frame_ms)} ms, "
                        f"zstd {figure(zstd_ms)} ms", dump_ms / (3 * frame_ms + zstd_ms), "x", "under", 1)


def moving_picture(bench: Bench, name: str, flags: list[str]) -> None:
    (folder := bench.out / f"{name}, moving").mkdir(exist_ok=True)
    run(TOOLS / "moving_picture", bench.farframe.address_flag, *flags, "--frames", FRAMES_TO_PICTURE, "--out", folder)
    moving, converged = (Image.open(folder / f"{state}.png").convert("RGB") for state in ("moving", "converged"))
    bench.results.note(f"{name}: the moving picture against the converged one",
                       f"PSNR, from a stream of {moving.width}x{moving.height}",
                       f"{figure(decibels(moving.resize(converged.size, Image.BILINEAR), converged))} dB")


def defaults(bench: Bench, name: str, flags: list[str]) -> None:
    """One session with no settings given, on a new server whose shaders are in the driver's disk cache."""
    judge = bench.results.judge
    moving = [*flags, "--set=adaptive=true"]
    # This lets the governor try its steps, which fills that cache.
    bench.farframe.bench(moving, bench.seconds, SETTLING_FRAMES)
    with Farframe() as farframe:
        with farframe.still_session(flags) as session:
            still = session.read()
            judge(f"{name}: first frame", f"converged after {figure(still['converged_ms'] / 1000)} s",
                  still["first_frame_ms"] / 1000, " s", "at most", 2)
            before, seconds = farframe.cpu_seconds(), 2 * bench.seconds
            time.sleep(seconds)
            judge(f"{name}: the server's share of a core, still", f"over {figure(seconds)} s",
                  100 * (farframe.cpu_seconds() - before) / seconds, "%", "under", 2)
        orbit = farframe.bench(moving, 2 * bench.rounds * bench.seconds, SETTLING_FRAMES)
        bench.results.profiles[f"{name}, adaptive"] = [orbit]
        judge(f"{name}: frames a second, moving, with the defaults",
              ", ".join([f"{orbit['resolution_scale']:.0%} of the width", *orbit["quality_steps"]]),
              1000 / orbit["frame_ms"], "", "at least", 20)
        judge(f"{name}: the server's memory", "peak resident set", farframe.peak_mebibytes(), " MiB", "under", 600)
    if name == "hall":
        judge("hall: processor time to record a frame", "", orbit["stages_ms"]["record"], " ms", "at most", 1.2)
    moving_picture(bench, name, flags)


def setting_changes(bench: Bench) -> None:
    """The hall with the defaults and a moving camera: on a machine that has compiled no shader, then once more."""
    changes = [f"--change={change}" for change in ("ao=ssao", "pipeline=classic", "pipeline=forward")]
    with unittest.mock.patch.dict(os.environ, MESA_SHADER_CACHE_DIR=str(bench.scratch / "shader-cache")):
        for cache in ("an empty", "a warm"):
            with Farframe() as farframe:
                lines = run(TOOLS / "setting_changes", farframe.address_flag, *changes).splitlines()
            results = [json.loads(line) for line in lines]
            bench.results.judge(f"hall: the longest wait for a frame after a change, with {cache} shader cache",
                                ", ".join(f"{one['change']} shows after {one['shown_ms']} ms" for one in results),
                                max(one["longest_gap_ms"] for one in results) / 1000, " s", "at most", 0.4)


def pipelines(bench: Bench) -> None:
    runs = bench.farframe.bench([*APARTMENT.flags(), *views.set_flags(views.STEADY), "--compare=pipeline"],
                                bench.seconds)
    bench.results.note("apartment: each pipeline with its default effects",
                       ", ".join(f"{turn['value']} {figure(turn['frame_ms'])} ms" for turn in runs),
                       " : ".join(f"{turn['frame_ms'] / runs[0]['frame_ms']:.2f}" for turn in runs))


def shadows(bench: Bench) -> None:
    bench.results.appendices["Shadows"] = run(TOOLS / "shadow_benchmark").decode()


def link(bench: Bench) -> None:
    text = bench.results.appendices["Bad links"] = run(TOOLS / "link_benchmark").decode()
    rate, recovery = map(float, re.findall(r": ([\d.]+).*\(goal", text))
    bench.results.judge("link: frame rate at 80 ms round trip over direct", "see below", rate, "x", "at least", 0.9)
    bench.results.judge("link: latency back under twice its base, after 20 to 2 Mbit/s", "see below", recovery, " s",
                        "at most", 2)


ROWS: dict[str, Callable[[Bench], None]] = {
    "apartment": functools.partial(room, view=APARTMENT),
    "stream": stream,
    "dump": dump,
    "pipelines": pipelines,
    "sessions": sessions,
    "hotel": functools.partial(room, view=HOTEL),
    "city": city,
    "city-scaling": city_scaling,
    "quality": quality,
    "hall-defaults": functools.partial(defaults, name="hall", flags=[]),
    "apartment-defaults": functools.partial(defaults, name="apartment", flags=APARTMENT.flags()),
    "setting-changes": setting_changes,
    "shadows": shadows,
    "link": link,
}
