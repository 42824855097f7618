"""The page beside the desktop viewer. Each gets the same pointer on the same X server, and is judged from outside."""
import contextlib
import functools
import os
import statistics
import subprocess
import time
from typing import Any, Iterator

import numpy as np
from Xlib import X, display  # type: ignore
from Xlib.ext import xtest  # type: ignore

import harness
import views
from programs import Failure, Worker
from results import figure, median_of
from rows import Bench

#: The height of the page's bars, above and below its picture.
BARS = 83
MIDDLE = (views.SIZE[0] // 2, views.SIZE[1] // 2)
#: In pixels of the pointer, and in 8-bit levels of the picture that such a jump changes on average.
JUMP, VISIBLE_CHANGE = 40, 8


class Screen:
    def __init__(self, name: str) -> None:
        self._display = display.Display(name)

    def point(self, offset: int) -> None:
        xtest.fake_input(self._display, X.MotionNotify, x=MIDDLE[0] + offset, y=MIDDLE[1])
        self._display.sync()

    @contextlib.contextmanager
    def dragging(self) -> Iterator[None]:
        self.point(0)
        xtest.fake_input(self._display, X.ButtonPress, 1)
        try:
            yield
        finally:
            xtest.fake_input(self._display, X.ButtonRelease, 1)
            self._display.sync()

    def strip(self) -> Any:
        image = self._display.screen().root.get_image(MIDDLE[0] - 400, MIDDLE[1], 800, 1, X.ZPixmap, 0xFFFFFF)
        return np.frombuffer(image.data, np.uint8).astype(int)

    def milliseconds_to_show(self, offset: int) -> float:
        before, start = self.strip(), time.monotonic()
        self.point(offset)
        while np.abs(self.strip() - before).mean() < VISIBLE_CHANGE:
            if time.monotonic() > start + 30:
                raise Failure("the picture does not follow the pointer.")
            time.sleep(0.002)
        return 1000 * (time.monotonic() - start)

    def sway(self, seconds: float) -> None:
        for tick in range(round(seconds * 120)):
            self.point(abs(tick % (2 * JUMP) - JUMP))
            time.sleep(1 / 120)


def measure(bench: Bench, screen: Screen, command: list[str], environment: dict[str, str]) -> dict[str, float]:
    """Frames are counted by the server, which renders no more of them than are acknowledged."""
    def sessions() -> Any:
        return bench.farframe.json("sessions")

    def rest() -> Any:
        return harness.wait_for(lambda: next((session for session in sessions() if session["idle"]), None))

    harness.wait_for(lambda: not sessions())
    with Worker(*command, env=environment):
        if tuple((size := rest()["size"]).values()) != views.SIZE:
            raise Failure(f"{command[0]} shows {size['width']}x{size['height']}.")
        with screen.dragging():
            screen.sway(2)
            before = sessions()[0]
            screen.sway(4 * bench.seconds)
            after = sessions()[0]
            screen.point(0)
            time.sleep(1)
            rest()
            latencies = [screen.milliseconds_to_show(JUMP * (turn % 2)) for turn in range(1, 26)]
    frames, seconds = (after[key] - before[key] for key in ("frame_count", "age_seconds"))
    return {"fps": frames / seconds, "latency_ms": statistics.median(latencies)}


def browser(bench: Bench) -> None:
    flags = views.APARTMENT.work("forward")
    width, height = views.SIZE
    with Worker("Xvfb", "-displayfd", 1, "-nolisten", "tcp", "-noreset", "-screen", 0, "1400x900x24") as server, \
            subprocess.Popen(bench.farframe.command("web", "--listen=127.0.0.1:0", *flags), stdout=subprocess.PIPE,
                             text=True) as gateway, contextlib.ExitStack() as stack:
        stack.callback(gateway.terminate)
        assert gateway.stdout
        environment = {**os.environ, "DISPLAY": f":{server.read()}"}
        environment.pop("WAYLAND_DISPLAY", None)
        commands = {
            "the viewer": [str(harness.BIN / "farframe-viewer"), bench.farframe.address_flag, "--hide-panels", *flags],
            "Chromium": [*harness.chromium(bench.scratch), "--disable-gpu", "--test-type", "--window-position=0,0",
                         f"--window-size={width},{height + BARS}", f"--app={gateway.stdout.readline().strip()}"]}
        screen = Screen(environment["DISPLAY"])
        turns = bench.in_turns({name: functools.partial(measure, bench, screen, command, environment)
                                for name, command in commands.items()})
    (desktop_fps, page_fps), (desktop_ms, page_ms) = (
        [median_of(runs, key) for runs in turns.values()] for key in ("fps", "latency_ms"))
    bench.results.judge("browser: frame rate over the desktop viewer's",
                        f"Chromium {figure(page_fps)} fps, the viewer {figure(desktop_fps)} fps",
                        page_fps / desktop_fps, "x", "at least", 0.85)
    bench.results.judge("browser: latency from pointer to screen, beyond the desktop viewer's",
                        f"Chromium {figure(page_ms)} ms, the viewer {figure(desktop_ms)} ms",
                        (page_ms - desktop_ms) * desktop_fps / 1000, " frames", "at most", 1)


WEB_ROWS = {"browser": browser}
