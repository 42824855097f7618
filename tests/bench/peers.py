"""Starts VTK and three.js on llvmpipe, and has them render.

A peer first tells its `device` and `version`, and is answered with the view. Then it takes jobs. One with `picture`
gets a `png` of the view; one with `seconds` gets `ms`, the times of as many orbiting frames as fit, at least one.
"""
import base64
import contextlib
import functools
import json
import os
import queue
import shutil
import sys
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore

import harness
import views
from programs import Failure, Worker, run

SOURCES = Path(__file__).parent / "peer_programs"
#: A copy of SOURCES with its npm packages.
INSTALLED = harness.BIN.parent / "peers"
#: What Farframe sets for itself on a CPU device.
MALLOC_TUNING = {"MALLOC_TRIM_THRESHOLD_": str(1 << 30), "MALLOC_TOP_PAD_": str(64 << 20),
                 "MALLOC_MMAP_THRESHOLD_": str(32 << 20)}


def install() -> None:
    shutil.copytree(SOURCES, INSTALLED, dirs_exist_ok=True)
    wanted = json.loads((SOURCES / "package.json").read_text())["dependencies"]
    manifests = {INSTALLED / "node_modules" / name / "package.json": version for name, version in wanted.items()}
    if not all(path.exists() and json.loads(path.read_text())["version"] == pin for path, pin in manifests.items()):
        run("npm", "install", "--prefix", INSTALLED, "--ignore-scripts", "--no-audit", "--no-fund", "--no-package-lock")


class Peer:
    def __init__(self, name: str, hello: Any, ask: Callable[[Any], Any], view: views.View, scene: Path) -> None:
        self.name, self._ask = name, ask
        self.description = f"{name} {hello['version']} on {hello['device']}"
        ask({"scene": str(scene), "sky": str(views.SKY), "size": views.SIZE, "eye": view.eye, "target": view.target,
             "fov": view.fov, "sun": views.SUN, "sun_intensity": views.SUN_INTENSITY, "batch_cell": view.batch_cell,
             "near": 0.1 * view.metre, "far": 1000 * view.metre, "ao_radius": 0.4 * view.metre})

    def save_picture(self, path: Path, effects: bool) -> None:
        """This also warms it up."""
        path.write_bytes(base64.b64decode(self._ask({"picture": True, "effects": effects})["png"]))

    def frame_times(self, seconds: float, effects: bool) -> list[float]:
        return list(self._ask({"seconds": seconds, "effects": effects})["ms"])


@contextlib.contextmanager
def virtual_display() -> Iterator[dict[str, str]]:
    """Gives the environment for a peer."""
    with Worker("Xvfb", "-displayfd", 1, "-nolisten", "tcp", "-screen", 0, "640x480x24") as display:
        environment = {name: value for name, value in os.environ.items() if name != "WAYLAND_DISPLAY"}
        yield {**environment, **MALLOC_TUNING, "DISPLAY": f":{display.read()}"}


@contextlib.contextmanager
def vtk(view: views.View, scene: Path, environment: dict[str, str], scratch: Path) -> Iterator[Peer]:
    if not view.batch_cell:
        run("node", INSTALLED / "unpack.mjs", scene, scene := scratch / "unpacked.glb")
    with Worker(sys.executable, SOURCES / "vtk_peer.py", env=environment) as worker:
        yield Peer("VTK", worker.read(), worker.ask, view, scene)


class PageHost(ThreadingHTTPServer):
    """Serves the page on loopback. The page posts each reply, and the response is its next job."""

    def __init__(self, scene: Path) -> None:
        super().__init__(("127.0.0.1", 0), functools.partial(PageRequest, directory=str(INSTALLED)))
        self.files = {"/scene.glb": scene, "/sky.hdr": views.SKY}
        self.jobs: queue.Queue[Any] = queue.Queue()
        self.replies: queue.Queue[Any] = queue.Queue()

    def read(self) -> Any:
        try:
            reply = self.replies.get(timeout=harness.PATIENCE)
        except queue.Empty:
            raise Failure("three.js does not answer.") from None
        if "error" in reply:
            raise Failure(f"three.js: {reply['error']}")
        return reply

    def ask(self, job: Any) -> Any:
        self.jobs.put(job)
        return self.read()


class PageRequest(SimpleHTTPRequestHandler):
    server: PageHost

    def translate_path(self, path: str) -> str:
        return str(self.server.files.get(path) or super().translate_path(path))

    def do_POST(self) -> None:
        self.server.replies.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        job = self.server.jobs.get()
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(job).encode())

    def log_message(self, format: str, *arguments: Any) -> None:
        pass


@contextlib.contextmanager
def three_js(view: views.View, scene: Path, environment: dict[str, str], scratch: Path) -> Iterator[Peer]:
    with contextlib.ExitStack() as stack:
        host = stack.enter_context(PageHost(scene))
        threading.Thread(target=host.serve_forever, daemon=True).start()
        stack.callback(host.shutdown)
        stack.enter_context(Worker(
            *harness.chromium(scratch), "--use-angle=gl", "--ignore-gpu-blocklist", "--disable-gpu-watchdog",
            "--disable-hang-monitor", "--window-size=300,200", f"--app=http://127.0.0.1:{host.server_port}/three.html",
            env=environment))
        yield Peer("three.js", host.read(), host.ask, view, scene)


def outlines(path: Path) -> NDArray[np.float64]:
    """Where a picture has edges, on a coarse grid, whatever its exposure."""
    with Image.open(path) as picture:
        colors = np.asarray(picture.convert("RGB").resize((320, 180), Image.BOX), float)
    strength = np.sqrt(sum(np.abs(np.gradient(colors, axis=axis)).sum(-1) for axis in (0, 1)))
    coarse: NDArray[np.float64] = strength.reshape(90, 2, 160, 2).mean((1, 3))
    return coarse


def likeness(picture: Path, references: list[Path]) -> float:
    """How well a picture's edges correlate with the references', beyond how well they do when it is mirrored.

    A picture of the same view scores well above 0. A blank one, or one of something else, scores about 0.
    """
    seen, wanted = outlines(picture), sum(map(outlines, references))
    if np.ptp(seen) == 0:
        return 0
    straight, mirrored = (np.corrcoef(edges.ravel(), np.ravel(wanted))[0, 1] for edges in (seen, seen[:, ::-1]))
    return float(straight - max(mirrored, 0))
