"""Farframe as a program's camera: stills from Python, beside VTK, and through Drake's protocol."""
import contextlib
import functools
import importlib
import itertools
import json
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator

import numpy as np

import harness
import peers
import small_models
import views
from programs import Failure, Worker, run
from results import figure
from rows import Bench, median_ms
from views import APARTMENT

SIZES = [(640, 480), (128, 128)]
SETTINGS = dict(setting.split("=") for setting in APARTMENT.light_settings())
#: What is rendered, and how many times as fast as VTK it should be.
WORKS: dict[str, tuple[dict[str, Any], float]] = {
    "depth, object_id": ({}, 1.5),
    "final, depth": ({"pipeline": "forward", "settings": dict(setting.split("=") for setting in
                                                              views.STEADY + views.EFFECTS["forward"]) | SETTINGS}, 1),
}
MOVER = views.SCENES / "khronos" / "BoxVertexColors" / "BoxVertexColors.glb"


@functools.cache
def package(scratch: Path) -> Any:
    """The Python package of this checkout."""
    shutil.copytree(harness.ROOT / "client" / "python" / "farframe", scratch / "site" / "farframe")
    protos = harness.ROOT / "proto"
    run("protoc", f"-I{protos}", "--include_imports", f"-o{scratch}/site/farframe/api.binpb", *protos.rglob("*.proto"))
    sys.path.insert(0, str(scratch / "site"))
    return importlib.import_module("farframe")


@contextlib.contextmanager
def connected(bench: Bench) -> Iterator[Any]:
    farframe = package(bench.scratch)
    try:
        with farframe.connect(bench.farframe.address) as server:
            yield server
    except farframe.Error as error:
        raise Failure(str(error)) from None


def orbit(bench: Bench) -> Iterator[Any]:
    x, y, z = np.subtract(APARTMENT.eye, APARTMENT.target)
    for step in itertools.count():
        sine, cosine = np.sin(np.radians(step / 2)), np.cos(np.radians(step / 2))
        eye = np.add(APARTMENT.target, (x * cosine + z * sine, y, z * cosine - x * sine))
        yield package(bench.scratch).Camera(eye=eye.tolist(), target=APARTMENT.target, fov=APARTMENT.fov)


def times_of(pictures: Iterable[Any], seconds: float) -> list[float]:
    """Milliseconds from each to the next, after the first."""
    stamps: list[float] = []
    for _ in pictures:
        stamps.append(time.perf_counter())
        if stamps[-1] - stamps[0] > seconds:
            break
    return list(1000 * np.diff(stamps))


def processor_seconds(pid: int) -> float:
    return time.clock_gettime((~pid << 3) | 2)  # what clock_getcpuclockid gives


def threads_seconds(pid: int) -> dict[int, tuple[str, float]]:
    threads = {}
    for task in Path(f"/proc/{pid}/task").iterdir():
        with contextlib.suppress(OSError):
            nanoseconds = int((task / "schedstat").read_text().split()[0])
            threads[int(task.name)] = ((task / "comm").read_text().strip(), nanoseconds / 1e9)
    return threads


def seconds_outside_driver(pid: int) -> float:
    """Lavapipe starts its queue before its rasterisers, and as many threads for compute work after them."""
    threads = threads_seconds(pid)
    ordered = sorted(threads)
    rasterisers = [place for place, thread in enumerate(ordered) if threads[thread][0].startswith("llvmpipe")]
    driver = ordered[1:max(rasterisers, default=0) + len(rasterisers) + 1]
    return processor_seconds(pid) - sum(threads[thread][1] for thread in driver)


class Camera:
    """One kind of picture of the apartment, along the orbit."""

    def __init__(self, bench: Bench, scene: Any, buffers: str, **options: Any) -> None:
        self._bench, self._scene, self._buffers, self._options = bench, scene, buffers.split(", "), options
        #: Enough for a turn. Each turn of either kind covers the same stretch of the orbit.
        self.count = 4
        self.loop()
        self.count = max(4, round(1000 * bench.seconds / self.loop()))

    def _mean_ms(self, pictures: Iterable[Any]) -> float:
        start, client = time.perf_counter(), time.process_time()
        pid = self._bench.farframe.pid
        server = seconds_outside_driver(pid)
        self.record_ms = statistics.median(frame.record_ms for frame in pictures)
        elapsed = time.perf_counter() - start
        self.client_ms = 1000 * (time.process_time() - client) / self.count
        self.server_ms = 1000 * (seconds_outside_driver(pid) - server) / self.count
        return 1000 * elapsed / self.count

    def _cameras(self, move: Callable[[int], None] | None) -> Iterator[Any]:
        for step, camera in enumerate(list(itertools.islice(orbit(self._bench), self.count))):
            if move:
                move(step)
            yield camera

    def loop(self, move: Callable[[int], None] | None = None) -> float:
        return self._mean_ms(self._scene.render(*self._buffers, camera=camera, **self._options)
                             for camera in self._cameras(move))

    def batch(self) -> float:
        return self._mean_ms(self._scene.render_many(*self._buffers, cameras=self._cameras(None), **self._options))


@contextlib.contextmanager
def vtk_camera(bench: Bench) -> Iterator[Callable[[tuple[int, int]], list[float]]]:
    peers.install()
    run("node", peers.INSTALLED / "unpack.mjs", APARTMENT.scene, scene := bench.scratch / "unpacked.glb")
    with peers.virtual_display() as environment, \
            Worker(sys.executable, "-B", peers.SOURCES / "vtk_camera.py", env=environment) as worker:
        bench.results.contestants.add(peers.Peer("VTK", worker.read(), worker.ask, APARTMENT, scene).description)

        def frame_times(size: tuple[int, int]) -> list[float]:
            reply = worker.ask({"size": size, "seconds": bench.seconds})
            if not reply["covered"]:
                raise Failure("VTK's depth does not show the scene.")
            return list(reply["ms"])

        yield frame_times


def stills(bench: Bench) -> None:
    with connected(bench) as server, vtk_camera(bench) as vtk:
        scene = server.open(APARTMENT.scene, environment=views.SKY)
        for size, (buffers, (options, target)) in itertools.product(SIZES, WORKS.items()):
            camera = Camera(bench, scene, buffers, size=size, **options)
            turns = bench.in_turns({"VTK": functools.partial(vtk, size), "loop": camera.loop, "batch": camera.batch})
            theirs, loop, batch = median_ms(turns["VTK"]), median_ms([turns["loop"]]), median_ms([turns["batch"]])
            name = f"{buffers} at {size[0]}x{size[1]}"
            bench.results.judge(f"`render` of {name}: speed over VTK's",
                                f"Farframe {figure(loop)} ms, VTK {figure(theirs)} ms", theirs / loop, "x", "at least",
                                target)
            bench.results.judge(f"`render_many` of {name}: speed over the loop's",
                                f"{figure(batch)} ms, the loop {figure(loop)} ms", loop / batch, "x", "at least", 1.2)
            work = f"`render_many` of {name}: the server's processor time outside the driver's threads"
            measured = f"`record_ms` is {figure(camera.record_ms)}; Python takes {figure(camera.client_ms)} ms"
            if size == min(SIZES):
                bench.results.judge(work, measured, camera.server_ms, " ms", "under", 1)
            else:
                bench.results.note(work, measured, f"{figure(camera.server_ms)} ms")


def movers(bench: Bench) -> None:
    with connected(bench) as server:
        scene = server.open(APARTMENT.scene, environment=views.SKY)
        boxes = [scene.add(MOVER) for _ in range(100)]
        places = np.add(APARTMENT.target, np.random.default_rng(0).uniform((-3, 0.5, -3), (3, 2, 3), (100, 3)))

        def move(step: int) -> None:
            turn = (0, np.sin(step / 20), 0, np.cos(step / 20))
            for box, place in zip(boxes, (places + 0.2 * np.sin(step / 5 + places)).tolist()):
                box.translation, box.rotation = place, turn

        move(0)
        for box in boxes:
            box.scale = (0.2, 0.2, 0.2)
        for size, (buffers, (options, _)) in itertools.product(SIZES, WORKS.items()):
            camera = Camera(bench, scene, buffers, size=size, **options)
            turns = bench.in_turns({"moving": functools.partial(camera.loop, move), "still": camera.loop})
            moving, still = median_ms([turns["moving"]]), median_ms([turns["still"]])
            bench.results.judge(f"100 added objects, {buffers} at {size[0]}x{size[1]}: time moving over time still",
                                f"{figure(moving)} ms, {figure(still)} ms", moving / still, "x", "under", 1.5)


def drake(bench: Bench) -> None:
    """Against the same still from Python, whose scene has been uploaded as it is and does not move."""
    file = harness.SHARED / "drake" / "one_rgba_one_texture_boxes.gltf"
    document = json.loads(file.read_bytes())
    lens = {"width": 640, "height": 480, "near": 0.01, "far": 10, "focal_x": 579.411, "focal_y": 579.411,
            "center_x": 319.5, "center_y": 239.5, "min_depth": 0.01, "max_depth": 10}
    farframe = package(bench.scratch)
    pose = np.reshape(next(node["matrix"] for node in document["nodes"] if "camera" in node), (4, 4)).T
    camera = farframe.Camera.from_pose(pose, intrinsics=farframe.Intrinsics(579.411, 579.411, 319.5, 239.5), near=0.01,
                                       far=10)

    def requests(url: str, kind: str) -> Iterator[None]:
        for step in itertools.count():
            document["nodes"][0]["matrix"][12] = 0.01 * np.sin(step)
            status, body = small_models.post_form(url, {"scene": json.dumps(document), "image_type": kind, **lens})
            if status != 200:
                raise Failure(body.decode().strip())
            yield

    with connected(bench) as server, subprocess.Popen(bench.farframe.command("drake", "--listen", "127.0.0.1:0"),
                                                      stdout=subprocess.PIPE, text=True) as gateway:
        try:
            assert gateway.stdout
            url, scene = gateway.stdout.readline().strip(), server.open(file, up_axis="z")
            for kind, buffer in (("color", "final"), ("depth", "depth"), ("label", "object_id")):
                def direct() -> list[float]:
                    settings = {"antialiasing": "fxaa" if kind == "color" else "none"}
                    return times_of((scene.render(buffer, camera=camera, size=(640, 480), settings=settings)
                                     for _ in itertools.count()), bench.seconds)

                start = processor_seconds(gateway.pid)
                turns = bench.in_turns({"HTTP": lambda: times_of(requests(url, kind), bench.seconds), "RPC": direct})
                count = sum(len(turn) + 1 for turn in turns["HTTP"])
                own = 1000 * (processor_seconds(gateway.pid) - start) / count
                http, rpc = map(median_ms, turns.values())
                bench.results.judge(f"Drake's {kind} image: time, less the gateway's parsing and PNG, over the RPC's",
                                    f"HTTP {figure(http)} ms, of which the gateway {figure(own)} ms; "
                                    f"RPC {figure(rpc)} ms", (http - own) / rpc, "x", "under", 1.5)
        finally:
            gateway.terminate()


CAMERA_ROWS: dict[str, Callable[[Bench], None]] = {"stills": stills, "movers": movers, "drake": drake}
