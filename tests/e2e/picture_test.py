"""`farframe render`, clip planes and the up axis, on models whose outlines are known."""
import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore

import harness
import known_scene


def pixels_of(file: Path) -> NDArray[Any]:
    with Image.open(file) as image:
        return np.array(image.convert("RGBA")).astype(int)


class Render(harness.Case):
    def render(self, out: str, *words: harness.Word) -> NDArray[Any]:
        self.farframe("render", *self.server, "--scene", self.scene, "--size", "96x64", "--set", "quality=low",
                      "--out", out, *words)
        return pixels_of(self.folder / out)

    def test_alpha_is_each_pixels_coverage_and_edges_keep_the_surfaces_colour(self) -> None:
        # From above, the floor is a square of 6 units, and `up` turns it.
        turn = np.radians(20)
        view = ["--eye=0,9,0", "--target=0,0,0", f"--up={np.sin(turn)},0,{np.cos(turn)}", "--ortho", "8",
                "--background", "transparent", "--set", "ground=false"]
        y, x = (np.mgrid[:64 * 16, :96 * 16] + 0.5) / 128 - np.array([4, 6])[:, None, None]
        inside = np.maximum(abs(x * np.cos(turn) + y * np.sin(turn)), abs(y * np.cos(turn) - x * np.sin(turn))) < 3
        coverage = inside.reshape(64, 16, 96, 16).mean((1, 3))
        edge = (0.2 < coverage) & (coverage < 0.8)
        for pipeline in ("clustered", "classic", "forward"):
            with self.subTest(pipeline):
                picture = self.render("a.png", *view, "--pipeline", pipeline)
                error = np.abs(picture[..., 3] / 255 - coverage)
                self.assertLess(error.max(), 0.2)
                self.assertLess(error[edge].mean(), 0.06)
                solid = np.median(picture[coverage == 1, :3], 0)
                np.testing.assert_allclose(np.median(picture[edge, :3], 0), solid, atol=6)

    def test_a_lone_object_fills_the_picture_in_any_format(self) -> None:
        flags = ("--background", "#1080f0", "--set", "ground=false")
        picture = self.render("a.png", *flags)
        rows, columns = np.nonzero((picture != (0x10, 0x80, 0xF0, 255)).any(-1))
        self.assertGreater(max(np.ptp(rows) / 64, np.ptp(columns) / 96), 0.8)
        self.assertTrue(0 < rows.min() and rows.max() < 63 and 0 < columns.min() and columns.max() < 95)
        np.testing.assert_array_equal(self.render("a.webp", *flags), picture)
        self.assertLess(np.abs(self.render("a.JPG", *flags) - picture).mean(), 2)

        self.farframe("render", *self.server, "--scene", self.scene, "--size", "96x64", "--set", "quality=low", *flags,
                      "--out", "a.exr")
        planes = subprocess.run(["ffmpeg", "-v", "error", "-i", self.folder / "a.exr", "-f", "rawvideo", "-pix_fmt",
                                 "gbrapf32le", "-"], check=True, capture_output=True).stdout
        green = picture[..., 1] / 255
        linear = np.where(green > 0.04045, ((green + 0.055) / 1.055) ** 2.4, green / 12.92)
        np.testing.assert_allclose(np.frombuffer(planes, "<f4").reshape(4, 64, 96)[0], linear, atol=1e-5)

    def test_intrinsics_are_in_the_pictures_own_pixels(self) -> None:
        alpha = self.render("a.png", "--eye=0,10,0", "--target=0,0,0", "--intrinsics", "50,40,30,20", "--background",
                            "transparent", "--set", "ground=false")[..., 3]
        rows, columns = np.nonzero(alpha > 128)
        self.assertEqual((columns.min(), columns.max(), rows.min(), rows.max()), (15, 44, 8, 31))

    def test_a_server_with_few_pixels_still_gives_the_picture(self) -> None:
        server = harness.Server("--max-pixels", 96 * 64)
        self.addCleanup(server.stop)
        self.assertEqual(self.render("a.png", "--server", server.address, "--frames", 2).shape, (64, 96, 4))

    def test_mistakes(self) -> None:
        mistakes = {
            "--background transparent --out a.jpg": "JPEG cannot hold transparency",
            "--set background=transparent --out a.jpeg": "JPEG cannot hold transparency",
            "--background #12345 --out a.png": "sky, transparent or",
            "--out a.tiff": r"\.png, \.jpg, \.webp or \.exr",
            "--size 9x9 --out a.png": "9x9",
            "--near 5 --far 2 --out a.png": "near|far",
            "--up-axis x --out a.png": "y or z",
        }
        for flags, sentence in mistakes.items():
            with self.subTest(flags):
                self.assert_refused(sentence, "render", *self.server, *self.view, *flags.split())


class Camera(harness.Case):
    def test_near_and_far_clip_and_a_dump_keeps_them(self) -> None:
        whole, _ = known_scene.trace()
        out = self.dump("out", "--buffers", "depth", "--near", 3.5, "--far", 6)
        depth = np.load(out / "depth.npy")
        kept = (3.51 < whole) & (whole < 5.99)
        wrong = ~np.isclose(depth[kept], whole[kept], rtol=1e-3)
        self.assertLess(wrong.sum(), 5)  # centres that all but touch an edge
        self.assertTrue((whole < 3.49).any() and (np.isfinite(whole) & (whole > 6.01)).any())
        self.assertTrue(np.isinf(depth[(whole < 3.49) | (whole > 6.01)]).all())
        camera = json.loads((out / "frame.json").read_text())["camera"]
        self.assertEqual((camera["near_clip"], camera["far_clip"]), (3.5, 6))

        self.farframe("dump", *self.server, "--from", out, "--out", "again")
        np.testing.assert_array_equal(np.load(self.folder / "again" / "depth.npy"), depth)

    def test_a_model_that_stands_on_z_is_upright_and_is_orbited_about_z(self) -> None:
        # A cone about Z, which looks the same from all around only if that is the axis of the orbit.
        rim = [f"v {np.cos(a)} {np.sin(a)} 0" for a in np.linspace(0, 2 * np.pi, 64, endpoint=False)]
        faces = [f"f 1 {2 + i} {2 + (i + 1) % 64}" for i in range(64)]
        (self.folder / "cone.obj").write_text("\n".join(["v 0 0 3", *rim, *faces]))
        view = [*self.server, "--scene", "cone.obj", "--up-axis", "z", "--size", "64x64", "--set", "quality=low"]
        self.farframe("dump", *view, "--buffers", "depth", "--format", "npy", "--out", "out")
        camera = json.loads((self.folder / "out" / "frame.json").read_text())["camera"]
        self.assertEqual(camera["world_up"], [0, 0, 1])
        np.testing.assert_allclose(camera["target"], (0, 0, 1.5), atol=1e-3)
        widths = np.isfinite(np.load(self.folder / "out" / "depth.npy")).sum(1)
        self.assertGreater(np.argmax(widths), 36)

        self.farframe("record", *view, "--buffer", "depth", "--orbit", 90, "--frames", 2, "--out", "a.mp4")
        video = subprocess.run(["ffmpeg", "-v", "error", "-i", self.folder / "a.mp4", "-fps_mode", "passthrough", "-f",
                                "rawvideo", "-pix_fmt", "gray", "-"], check=True, capture_output=True).stdout
        first, second = np.frombuffer(video, np.uint8).reshape(2, 64, 64).astype(int)
        self.assertGreater(first.std(), 10)
        self.assertLess(np.abs(first - second).mean(), 3)
