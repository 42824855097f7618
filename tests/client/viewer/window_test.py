"""Drives the real viewer with xdotool, and holds what its window shows against the server's own dumps."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np

from desktop import Desktop, Pixels, expect, wait_for
from programs import BIN, Dump, Server, Viewer, add_choices, free_address, write_scene

# A frame this small is quick to render. In the smallest window that has whole panels, each of its pixels is a square.
LEFT, TOP, WIDTH, HEIGHT, SCALE = 272, 44, 68, 70, 7
CENTRE = (LEFT + WIDTH * SCALE // 2, TOP + HEIGHT * SCALE // 2)
# Captions and notices stay out of these rows of the frame.
CLEAR_ROWS = slice(19, 39)
FIRST_ROW, SECOND_ROW = (150, 137), (150, 179)
SETTING_FILTER, FIRST_SETTING, FIRST_RESET = (900, 106), (1040, 166), (1076, 166)
BUFFER_TAB, SCENE_TAB, LAST_LAYER = (781, 63), (1015, 63), (1022, 248)
# Drop-down lists, and an entry of each.
SECOND_CAMERA, SECOND_VARIANT = ((990, 273), (920, 323)), ((990, 303), (920, 353))
SECOND_CLIP = ((400, 555), (372, 526))
CLUSTERED_PIPELINE, FORWARD_PIPELINE = ((330, 22), (318, 50)), ((330, 22), (318, 94))
EYE, TARGET = [0, 4, 6], [0, 1, 0]


def point(vector: Any) -> Any:
    return np.array([vector[axis] for axis in "xyz"] if isinstance(vector, dict) else vector)


class WindowTest(unittest.TestCase):
    folder: Path
    scene: Path
    desktop: Desktop
    server: Server

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.scene = write_scene(cls.folder / "red tile.gltf", [0.8, 0.05, 0.05])
        cls.desktop = Desktop(cls.folder)
        cls.addClassCleanup(cls.desktop.close)
        cls.server = Server(cls.folder)
        cls.addClassCleanup(cls.server.kill)

    def tearDown(self) -> None:
        self.assertNotRegex(self.server.log(), "VUID|SYNC-HAZARD")

    def launch(self, *arguments: str) -> Viewer:
        viewer = Viewer(self.desktop, self.folder, "--server", self.server.address, *arguments)
        self.addCleanup(lambda: self.assertEqual(viewer.close(), 0, viewer.output()))
        return viewer

    def open_scene(self, *arguments: str, scene: Path | None = None) -> Viewer:
        return self.launch(
            "--scene", str(scene or self.scene), "--size", f"{WIDTH}x{HEIGHT}", "--eye", ",".join(map(str, EYE)),
            "--target", ",".join(map(str, TARGET)), "--set", "quality=low", "--set", "adaptive=false",
            "--set", "antialiasing=none", *arguments)

    def session(self, viewer: Viewer) -> Any:
        return next(session for session in self.server.sessions() if session["id"] == viewer.session_id())

    def shown(self) -> Pixels:
        centres = self.desktop.screenshot()[TOP + SCALE // 2::SCALE, LEFT + SCALE // 2::SCALE]
        return centres[CLEAR_ROWS, :WIDTH]

    def settle(self, viewer: Viewer, address: str = "final", unlike: Pixels | None = None) -> Dump:
        """Waits until the session is idle, and the window shows exactly what a dump of it holds."""
        def attempt() -> Dump | None:
            if not self.session(viewer)["idle"] or (unlike is not None and np.array_equal(self.shown(), unlike)):
                return None
            dump = self.server.dump(viewer.session_id(), address, "png")
            dumped = dump.picture()[CLEAR_ROWS]
            # A menu that lay over the picture may have been all that differed.
            is_new = unlike is None or not np.array_equal(dumped, unlike)
            return dump if is_new and np.array_equal(self.shown(), dumped) else None
        return wait_for(f"the window to show {address}", attempt)

    def test_input_moves_the_camera_and_then_all_goes_idle(self) -> None:
        viewer = self.open_scene()
        self.settle(viewer)
        first = self.shown()

        viewer.drag(CENTRE, (CENTRE[0] + 120, CENTRE[1]))
        camera = self.settle(viewer, unlike=first).frame["camera"]
        eye = point(camera["eye"])
        np.testing.assert_allclose(point(camera["target"]), TARGET, atol=1e-9)
        np.testing.assert_allclose([np.hypot(eye[0], eye[2]), eye[1]], [6, 4])
        self.assertLess(eye[0], -1)

        orbited = self.shown()
        viewer.press("e")
        rise = point(self.settle(viewer, unlike=orbited).frame["camera"]["eye"]) - eye
        np.testing.assert_allclose(rise / np.linalg.norm(rise), [0, 1, 0], atol=1e-6)

        risen = self.shown()
        viewer.press("Home")
        np.testing.assert_allclose(point(self.settle(viewer, unlike=risen).frame["camera"]["eye"]), EYE)
        expect("the viewer to sleep", viewer.is_asleep)

    def test_any_buffer_can_be_chosen_and_any_setting_changed(self) -> None:
        viewer = self.open_scene()
        first = self.settle(viewer)
        lit = self.shown()
        viewer.click(*SETTING_FILTER)
        viewer.enter("End", "environment.intensity")
        viewer.click(*FIRST_SETTING)
        self.assertNotEqual(self.settle(viewer, unlike=lit).frame["settings"]["environment.intensity"],
                            first.frame["settings"]["environment.intensity"])
        viewer.click(*FIRST_RESET)
        expect("the default", lambda: self.settle(viewer).frame["settings"] == first.frame["settings"])

        viewer.click(*SECOND_ROW)
        viewer.wait_for_title("@")
        self.assertIn(re.findall(r"@(\S+)", viewer.title())[0], [entry["name"] for entry in first.frame["passes"][1:]])

        viewer.press("ctrl+f", *"normal")
        viewer.click(*FIRST_ROW)
        viewer.wait_for_title(": normal")
        self.settle(viewer, "normal")

        viewer.press("Escape")
        viewer.wait_for_title(": final")
        self.settle(viewer)

    def test_a_frozen_frame_is_one_frame_for_window_probe_and_dump(self) -> None:
        viewer = self.open_scene("--play", "--format", "npy", "--out", "dumps")
        viewer.press("f")
        viewer.wait_for_title("(frozen)")
        frozen_at = self.settle(viewer).frame["time_seconds"]
        viewer.drag(CENTRE, (CENTRE[0] + 120, CENTRE[1]))
        viewer.enter("ctrl+f", "base_color")
        self.assertEqual(self.settle(viewer, "base_color").frame["time_seconds"], frozen_at)

        x, y = WIDTH // 2 + 2, HEIGHT // 2 - 1
        viewer.click(LEFT + (x - 1) * SCALE + 1, TOP + y * SCALE + 1)
        viewer.press("shift+Right")
        lines = [line.split("\t") for line in viewer.copied("ctrl+shift+c", f"pixel\t{x} {y}\n").splitlines()]
        self.assertIn(["node", "1", "tile %s ##1"], lines)
        self.assertIn(["material", "1", "paint"], lines)
        self.assertAlmostEqual(float(next(line[1] for line in lines if line[0] == "position").split()[1]), 1, 3)

        viewer.press("ctrl+s")
        dump = Dump(Path(wait_for("the dump", lambda: re.search(r"^Saved (.*)", viewer.output(), re.MULTILINE))[1]))
        self.assertEqual(dump.frame["time_seconds"], frozen_at)
        for name in ("depth", "normal", "hdr"):
            probed = [line[2] for line in lines if line[0].startswith(name + "@")][-1]
            np.testing.assert_array_equal(np.array(probed.split(), np.float32), dump.values(name)[y, x].ravel())

        viewer.press("n")

        def stepped() -> Any:
            return self.server.dump(viewer.session_id(), "depth").frame["time_seconds"] - frozen_at or None
        self.assertAlmostEqual(wait_for("the step", stepped), 1 / 60)

    def test_the_picture_follows_the_window(self) -> None:
        viewer = self.open_scene()
        self.desktop.xdotool("windowsize", viewer.window, 1101, 171)
        expect("the new size", lambda: self.session(viewer)["size"] == {"width": 477, "height": 61})

        self.desktop.xdotool("windowsize", viewer.window, 201, 133)
        viewer.press("h")
        expect("the whole window", lambda: self.session(viewer)["size"] == {"width": 201, "height": 133})
        expect("only the picture", lambda: self.session(viewer)["idle"] and np.array_equal(
            self.desktop.screenshot()[:133, :201], self.server.dump(viewer.session_id(), "final", "png").picture()))

    def test_a_lost_server_leaves_the_picture_and_the_view_comes_back(self) -> None:
        viewer = self.open_scene("--buffer", "normal")
        self.settle(viewer, "normal")
        unmoved = self.shown()
        viewer.drag(CENTRE, (CENTRE[0] - 90, CENTRE[1] + 20))
        camera = self.settle(viewer, "normal", unlike=unmoved).frame["camera"]
        picture, session_id = self.shown(), viewer.session_id()

        self.server.kill()
        viewer.wait_for_title("(disconnected)")
        np.testing.assert_array_equal(self.shown(), picture)

        self.server.start()
        expect("a new session", lambda: viewer.session_id() != session_id)
        self.assertEqual(self.settle(viewer, "normal").frame["camera"], camera)
        np.testing.assert_array_equal(self.shown(), picture)

    def test_a_wipe_shows_two_buffers_and_equal_sides_have_no_difference(self) -> None:
        viewer = self.open_scene("--buffer", "base_color")
        b = self.settle(viewer, "base_color").picture()[CLEAR_ROWS]
        a = self.server.dump(viewer.session_id(), "normal", "png").picture()[CLEAR_ROWS]
        viewer.press("b")
        viewer.enter("ctrl+f", "normal")
        viewer.drag(CENTRE, (LEFT + 28 * SCALE, CENTRE[1]))
        expect("the wipe", lambda: np.array_equal(self.shown()[:, :25], a[:, :25])
               and np.array_equal(self.shown()[:, 31:], b[:, 31:]))

        viewer.press("shift+b", "x")
        expect("a second session", lambda: len(self.server.sessions()) == 2)
        viewer.drag(CENTRE, (CENTRE[0] + 50, CENTRE[1]))
        expect("a black difference", lambda: not self.shown()[:12].any())
        viewer.press("Escape")
        expect("the second session to end", lambda: len(self.server.sessions()) == 1)

    def test_a_wipe_shows_two_pipelines(self) -> None:
        viewer = self.open_scene()
        clustered = self.settle(viewer).picture()[CLEAR_ROWS]
        viewer.choose(*FORWARD_PIPELINE)
        expect("the other pipeline", lambda: self.session(viewer)["pipeline"] == "forward")
        forward = self.settle(viewer, unlike=clustered).picture()[CLEAR_ROWS]

        viewer.press("shift+b")
        expect("a second session", lambda: [one["idle"] for one in self.server.sessions()] == [True, True])
        viewer.choose(*CLUSTERED_PIPELINE)
        viewer.drag(CENTRE, (LEFT + 28 * SCALE, CENTRE[1]))
        expect("the wipe", lambda: np.array_equal(self.shown()[:, :25], clustered[:, :25])
               and np.array_equal(self.shown()[:, 31:], forward[:, 31:]))

    def test_a_scenes_variants_clips_and_cameras_can_be_chosen(self) -> None:
        scene = add_choices(write_scene(self.folder / "choices.gltf", [0.8, 0.05, 0.05]))
        viewer = self.open_scene("--buffer", "base_color", scene=scene)
        red = self.settle(viewer, "base_color").picture()
        viewer.click(*SCENE_TAB)
        viewer.choose(*SECOND_VARIANT)
        grey = self.settle(viewer, "base_color", unlike=red[CLEAR_ROWS]).picture()
        self.assertTrue(np.ptp(red, axis=2).any())
        self.assertFalse(np.ptp(grey, axis=2).any())

        def depths() -> Any:
            depth = self.server.dump(viewer.session_id(), "depth").values("depth")
            return set(np.round(depth[np.isfinite(depth)], 2))
        viewer.choose(*SECOND_CAMERA)
        expect("the tile and the floor from above", lambda: depths() == {8, 9})
        viewer.choose(*SECOND_CLIP)
        expect("the floor at the tile's height", lambda: depths() == {8})

    def test_the_slider_chooses_a_layer(self) -> None:
        viewer = self.open_scene("--buffer", "environment_radiance")
        expect("the first frame", lambda: self.session(viewer)["idle"])
        layers = [self.server.dump(viewer.session_id(), "environment_radiance", "png", "--layer", layer).picture()
                  for layer in "05"]

        def shows(layer: Pixels) -> bool:
            # The 32x32 texels fill the picture's width, and the caption covers their first rows.
            side = WIDTH * SCALE
            centres = ((np.arange(32) + 0.5) * side / 32).astype(int)
            texels = self.desktop.screenshot()[np.ix_(TOP + (HEIGHT * SCALE - side) // 2 + centres, LEFT + centres)]
            return np.array_equal(texels[6:], layer[6:])
        self.assertFalse(np.array_equal(layers[0][6:], layers[1][6:]))
        expect("the first layer", lambda: shows(layers[0]))
        viewer.click(*BUFFER_TAB)
        viewer.click(*LAST_LAYER)
        expect("the last layer", lambda: shows(layers[1]))

    def test_the_copied_command_renders_the_same_view(self) -> None:
        viewer = self.open_scene("--buffer", "depth", "--time", "20")
        viewer.press("m")
        self.settle(viewer, "depth")
        unmoved = self.shown()
        viewer.drag(CENTRE, (CENTRE[0] + 33, CENTRE[1] - 17))
        self.settle(viewer, "depth", unlike=unmoved)

        command = viewer.copied("ctrl+c", "farframe dump ").replace("--format exr", "--format npy")
        subprocess.run(command, shell=True, check=True, cwd=self.folder, capture_output=True,
                       env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"})
        np.testing.assert_array_equal(Dump(self.folder / "dump").values("depth"),
                                      self.server.dump(viewer.session_id(), "depth").values("depth"))

    def test_a_dropped_scene_opens_and_a_broken_one_changes_nothing(self) -> None:
        viewer = self.open_scene("--buffer", "base_color")
        self.settle(viewer, "base_color")
        before = self.shown()
        (self.folder / "broken.glb").write_bytes(b"glTF, or so it says")
        viewer.enter("ctrl+o", "broken.glb")
        expect("the complaint", lambda: "broken.glb" in viewer.output())
        self.settle(viewer, "base_color")
        np.testing.assert_array_equal(self.shown(), before)

        self.desktop.drop(viewer.window, write_scene(self.folder / "blue tile.gltf", [0.05, 0.05, 0.8]))
        viewer.wait_for_title("blue tile")
        self.settle(viewer, "base_color", unlike=before)

    def test_a_lone_model_is_fitted_to_the_window_and_orbited_about_its_up_axis(self) -> None:
        (self.folder / "roof.obj").write_text("v 0 0 2\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\nf 1 3 4\nf 1 4 2\n")
        viewer = self.launch("--scene", "roof.obj", "--up-axis", "z", "--far", "50", "--size", f"{WIDTH}x{HEIGHT}",
                             "--set", "quality=low", "--set", "adaptive=false", "--buffer", "depth")
        viewer.press("m")
        before = point(self.settle(viewer, "depth").frame["camera"]["eye"])
        rows, columns = np.nonzero(np.isfinite(self.server.dump(viewer.session_id(), "depth").values("depth")))
        self.assertGreater(max(np.ptp(rows) / HEIGHT, np.ptp(columns) / WIDTH), 0.75)

        unmoved = self.shown()
        viewer.drag(CENTRE, (CENTRE[0] + 120, CENTRE[1]))
        self.assertAlmostEqual(point(self.settle(viewer, "depth", unlike=unmoved).frame["camera"]["eye"])[2], before[2])
        self.assertRegex(viewer.copied("ctrl+c", "farframe dump "), "--far 50 .*--up-axis z")

    def test_a_spectator_sees_the_buffer_on_show(self) -> None:
        viewer = self.open_scene("--buffer", "base_color")
        picture = self.settle(viewer, "base_color").picture().astype(int)
        invitation = self.server.call("sessions", "invite", viewer.session_id()).strip()
        self.launch("--watch", invitation, "--size", f"{WIDTH}x{HEIGHT}")
        # It is video, whose colour has half the resolution.
        expect("the picture", lambda: bool(np.abs(self.desktop.screenshot()[:HEIGHT, :WIDTH] - picture).mean() < 5))

    def test_what_keeps_it_from_starting_gets_one_sentence(self) -> None:
        nobody = free_address()
        headless = {name: value for name, value in self.desktop.environment.items() if name != "DISPLAY"}
        for arguments, environment, cause in (
                (["--server", nobody], self.desktop.environment, nobody),
                (["--server", self.server.address, "--scene", "absent.glb"], self.desktop.environment, "absent.glb"),
                (["--server", self.server.address, "--scene", str(self.scene), "--set", "qualty=low"],
                 self.desktop.environment, "quality"),
                (["--server", self.server.address], {**headless, "XDG_RUNTIME_DIR": str(self.folder)}, "DISPLAY")):
            with self.subTest(cause):
                run = subprocess.run([str(BIN / "farframe-viewer"), *arguments], env=environment,
                                     capture_output=True, text=True)
                self.assertEqual(run.returncode, 1)
                self.assertRegex(run.stderr, rf"\Afarframe-viewer: .*{re.escape(cause)}.*\n\Z")


if __name__ == "__main__":
    unittest.main()
