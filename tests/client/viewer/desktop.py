"""A private X server with a screen that can be read, and a pointer and keyboard that can be driven."""

import os
import struct
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import numpy.typing as npt
from Xlib import X, Xatom, display, protocol  # type: ignore

Pixels = npt.NDArray[np.uint8]
T = TypeVar("T")

# Only a test that is failing waits this long.
PATIENCE_SECONDS = 120


def wait_for(what: str, attempt: Callable[[], T | None]) -> T:
    """Returns the first result that is neither None nor False."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    pause = 0.05
    while time.monotonic() < deadline:
        result = attempt()
        if result is not None and result is not False:
            return result
        time.sleep(pause)
        pause = min(pause * 1.3, 1)
    raise AssertionError(f"Gave up waiting for {what}.")


def expect(what: str, condition: Callable[[], object]) -> None:
    wait_for(what, lambda: bool(condition()))


class Desktop:
    def __init__(self, folder: Path) -> None:
        self._screen = folder / "Xvfb_screen0"
        self._xvfb = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-dpi", "96", "-fbdir", str(folder),
             "-nolisten", "tcp", "-noreset", "-nocursor", "-r"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        assert self._xvfb.stdout is not None
        self.environment = {**os.environ, "DISPLAY": ":" + self._xvfb.stdout.readline().strip()}
        for name in ("WAYLAND_DISPLAY", "GDK_SCALE", "SDL_VIDEODRIVER"):
            self.environment.pop(name, None)

    def close(self) -> None:
        self._xvfb.terminate()
        self._xvfb.communicate()

    def _run(self, *command: str, typed: str = "") -> str:
        return subprocess.run(command, env=self.environment, input=typed, capture_output=True, text=True).stdout

    def xdotool(self, *words: object) -> str:
        return self._run("xdotool", *map(str, words)).strip()

    def clipboard(self) -> str:
        return self._run("xclip", "-out", "-selection", "clipboard")

    def screenshot(self) -> Pixels:
        """As RGB. Xvfb keeps its screen in the file, in the XWD format."""
        data = self._screen.read_bytes()
        header = struct.unpack(">25I", data[:100])
        width, height, colors = header[4], header[5], header[19]
        pixels = np.frombuffer(data, np.uint8, width * height * 4, offset=header[0] + 12 * colors)
        return pixels.reshape(height, width, 4)[:, :, 2::-1]

    def drop(self, window_id: int, file: Path) -> None:
        """Plays a file manager's part in the XDND protocol."""
        connection = display.Display(self.environment["DISPLAY"])
        atom = connection.intern_atom
        source = connection.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
        target = connection.create_resource_object("window", window_id)
        for name, words in (("XdndEnter", [5 << 24, atom("text/uri-list"), 0, 0]),
                            ("XdndPosition", [0, 0, 0, atom("XdndActionCopy")]),
                            ("XdndDrop", [0, 0, 0, 0])):
            target.send_event(protocol.event.ClientMessage(
                window=target, client_type=atom(name), data=(32, [source.id, *words])))
        while (request := connection.next_event()).type != X.SelectionRequest:
            pass
        answer = request.property or Xatom.PRIMARY
        target.change_property(answer, request.target, 8, (file.as_uri() + "\r\n").encode())
        target.send_event(protocol.event.SelectionNotify(
            time=request.time, requestor=target, selection=request.selection, target=request.target, property=answer))
        while connection.next_event().client_type != atom("XdndFinished"):
            pass
        connection.close()
