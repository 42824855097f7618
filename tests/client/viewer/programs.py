"""The real server, viewer and command line, and a scene that is quick to render."""

import base64
import json
import os
import re
import socket
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
from PIL import Image  # type: ignore

from desktop import Desktop, Pixels, wait_for

BIN = Path(os.environ.get("FARFRAME_BIN", "build/bin")).resolve()


def write_scene(file: Path, tile_color: list[float]) -> Path:
    """A tile that floats over a floor, and slides for 100 seconds."""
    corners = np.array([[-1, 0, -1], [-1, 0, 1], [1, 0, 1], [-1, 0, -1], [1, 0, 1], [1, 0, -1]], np.float32)
    times = np.array([0, 100], np.float32)
    places = np.array([[0, 1, 0], [2, 1, 0]], np.float32)
    data = corners.tobytes() + times.tobytes() + places.tobytes()
    file.write_text(json.dumps({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0, 1]}],
        "nodes": [{"name": "floor", "mesh": 0, "scale": [3, 1, 3]},
                  {"name": "tile %s ##1", "mesh": 1, "translation": [0, 1, 0]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": i}]} for i in range(2)],
        "materials": [{"name": name, "doubleSided": True,
                       "pbrMetallicRoughness": {"baseColorFactor": color + [1], "metallicFactor": 0}}
                      for name, color in (("grey", [0.5, 0.5, 0.5]), ("paint", tile_color))],
        "animations": [{"samplers": [{"input": 1, "output": 2}],
                        "channels": [{"sampler": 0, "target": {"node": 1, "path": "translation"}}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3", "min": [-1, 0, -1], "max": [1, 0, 1]},
            {"bufferView": 1, "componentType": 5126, "count": 2, "type": "SCALAR", "min": [0], "max": [100]},
            {"bufferView": 2, "componentType": 5126, "count": 2, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteOffset": start, "byteLength": length}
                        for start, length in ((0, 72), (72, 8), (80, 24))],
        "buffers": [{"byteLength": len(data),
                     "uri": "data:application/octet-stream;base64," + base64.b64encode(data).decode()}],
    }))
    return file


def add_choices(file: Path) -> Path:
    """To a file of write_scene: a variant that greys the tile, a camera above it, and a clip that lifts the floor."""
    gltf = json.loads(file.read_text())
    gltf["extensionsUsed"] = ["KHR_materials_variants"]
    gltf["extensions"] = {"KHR_materials_variants": {"variants": [{"name": "plain"}]}}
    gltf["meshes"][1]["primitives"][0]["extensions"] = {
        "KHR_materials_variants": {"mappings": [{"material": 0, "variants": [0]}]}}
    gltf["cameras"] = [{"name": "above", "type": "perspective", "perspective": {"yfov": 1, "znear": 0.1}}]
    gltf["nodes"].append({"camera": 0, "translation": [0, 9, 0], "rotation": [-0.5 ** 0.5, 0, 0, 0.5 ** 0.5]})
    gltf["scenes"][0]["nodes"].append(2)
    gltf["animations"].append({"name": "lift", "samplers": [{"input": 1, "output": 2}],
                               "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]})
    file.write_text(json.dumps(gltf))
    return file


def free_address() -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{probe.getsockname()[1]}"


@dataclass
class Dump:
    folder: Path

    @property
    def frame(self) -> Any:
        return json.loads((self.folder / "frame.json").read_text())

    def values(self, name: str) -> npt.NDArray[Any]:
        file = next(entry["file"] for entry in self.frame["buffers"] if entry["name"] == name)
        array: npt.NDArray[Any] = np.load(self.folder / file)
        return array

    def picture(self) -> Pixels:
        """The one PNG file's."""
        (entry,) = self.frame["buffers"]
        with Image.open(self.folder / entry["file"]) as image:
            return np.array(image.convert("RGB"))


class Server:
    def __init__(self, folder: Path) -> None:
        self.address = "127.0.0.1:0"
        self._folder = folder
        self.start()

    def start(self) -> None:
        with (self._folder / "server.log").open("a") as log:
            self._process = subprocess.Popen(
                [BIN / "farframe-server", "--listen", self.address, "--scene-store", self._folder / "store",
                 "--exit-with-stdin"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, text=True)
        assert self._process.stdout is not None
        self.address = self._process.stdout.readline().removeprefix("Listening on ").strip()
        assert self.address, self.log()

    def kill(self) -> None:
        self._process.kill()
        self._process.communicate()

    def log(self) -> str:
        return (self._folder / "server.log").read_text()

    def call(self, *words: str) -> str:
        run = subprocess.run([str(BIN / "farframe"), *words, "--server", self.address], capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return run.stdout

    def sessions(self) -> Any:
        return json.loads(self.call("sessions", "--json"))

    def dump(self, session_id: str, buffers: str, file_format: str = "npy", *flags: str) -> Dump:
        folder = Path(tempfile.mkdtemp(dir=self._folder)) / "dump"
        self.call("dump", "--session", session_id, "--buffers", buffers, "--format", file_format, "--out", str(folder),
                  *flags)
        return Dump(folder)


class Viewer:
    """Positions are from the window's top left corner."""

    def __init__(self, desktop: Desktop, folder: Path, *arguments: str) -> None:
        self._desktop = desktop
        with tempfile.NamedTemporaryFile(dir=folder, delete=False) as output:
            self._output = Path(output.name)
            self._process = subprocess.Popen([str(BIN / "farframe-viewer"), *arguments], cwd=folder,
                                             env=desktop.environment, stdout=output, stderr=output)
        self.window = int(wait_for("the first frame", self._find_window))
        desktop.xdotool("mousemove", 0, 0, "windowmove", self.window, 0, 0, "windowfocus", "--sync", self.window)

    def _find_window(self) -> str | None:
        assert self._process.poll() is None, self.output()
        return self._desktop.xdotool("search", "--all", "--pid", self._process.pid, "--name", " - Farframe") or None

    def close(self) -> int:
        self._process.terminate()
        return self._process.wait()

    def output(self) -> str:
        return self._output.read_text()

    def is_asleep(self) -> bool:
        """Whether the window's thread neither runs nor wakes for a while."""
        def activity() -> list[str]:
            status = Path(f"/proc/{self._process.pid}/status").read_text()
            return re.findall(r"^(?:State|\w+_ctxt_switches):\s+(\S+)", status, re.MULTILINE)
        before = activity()
        time.sleep(0.6)
        return before[0] == "S" and activity() == before

    def session_id(self) -> str:
        return str(re.findall(r"^Session (\S+)", self.output(), re.MULTILINE)[-1])

    def title(self) -> str:
        return self._desktop.xdotool("getwindowname", self.window)

    def wait_for_title(self, part: str) -> None:
        wait_for(f"'{part}' in the title", lambda: part in self.title())

    def press(self, *keys: str) -> None:
        self._desktop.xdotool("key", *keys)

    def enter(self, shortcut: str, text: str) -> None:
        """Types into the box that a shortcut gives the keyboard to."""
        self.press(shortcut)
        self._desktop.xdotool("type", "--delay", 2, text)
        self.press("Return")

    def click(self, x: int, y: int) -> None:
        """The pointer then leaves, or a tooltip would cover the picture."""
        self._desktop.xdotool("mousemove", x, y, "click", 1, "mousemove", 0, 0)

    def choose(self, box: tuple[int, int], entry: tuple[int, int]) -> None:
        """Opens a drop-down list, and clicks an entry once the list covers that place."""
        def around_entry() -> Pixels:
            return self._desktop.screenshot()[entry[1] - 8:entry[1] + 8, entry[0] - 20:entry[0] + 20].copy()
        wait_for("the viewer to sleep", self.is_asleep)
        closed = around_entry()
        self.click(*box)
        wait_for("the list", lambda: not np.array_equal(around_entry(), closed))
        self.click(*entry)

    def drag(self, start: tuple[int, int], end: tuple[int, int]) -> None:
        self._desktop.xdotool("mousemove", *start, "mousedown", 1, "mousemove", *end, "mouseup", 1)

    def copied(self, shortcut: str, start: str) -> str:
        """Presses the shortcut until it has something to copy."""
        def attempt() -> str | None:
            self.press(shortcut)
            text = self._desktop.clipboard()
            return text if text.startswith(start) else None
        return wait_for(f"'{start}' on the clipboard", attempt)
