"""Small files of the kinds that people report trouble with, each against its right values."""
import json
import unittest
from typing import Any

import numpy as np
from numpy.typing import NDArray

import harness

FAULTS = harness.SHARED / "faults"
PIPELINES = ("clustered", "classic", "forward")
FRONTAL = ("--eye=0,0,3", "--target=0,0,0", "--fov", "50")

Array = NDArray[Any]


def is_red(picture: Array) -> Array:
    red: Array = (picture[..., 0] > 60) & (picture[..., 0] > 1.5 * picture[..., 1:3].max(-1))
    return red


@unittest.skipUnless(FAULTS.exists(), f"needs {FAULTS}")
class Faults(harness.Case):
    def render(self, name: str, pipeline: str, *words: harness.Word, buffers: str = "final,depth") -> dict[str, Array]:
        """As a new user would, with no setting changed. `self.warnings` gets what was said."""
        run = self.farframe("dump", *self.server, "--scene", FAULTS / f"{name}.glb", "--size", "320x240", "--pipeline",
                            pipeline, "--buffers", buffers, "--format", "npy", "--out", "out", *words)
        self.warnings = [line for line in run.stderr.splitlines() if line.lower().startswith("warning")]
        arrays = {file.stem: np.load(file) for file in (self.folder / "out").glob("*.npy")}
        return {name: array[..., :3].astype(float) if name == "final" else array for name, array in arrays.items()}

    def frame(self) -> Any:
        return json.loads((self.folder / "out" / "frame.json").read_text())

    def test_interiors_without_lights_are_readable_and_do_not_leak(self) -> None:
        for name in ("closed-room", "dome"):
            for pipeline in PIPELINES:
                with self.subTest(name, pipeline=pipeline):
                    picture = self.render(name, pipeline)["final"]
                    self.assertTrue(60 < picture.mean() < 220, picture.mean())
                    self.assertGreater(is_red(picture).mean(), 0.01)
                    self.assertRegex(" ".join(self.warnings), "fill_light")
                    # A line is brighter than what lies on both of its sides.
                    grey = picture.mean(-1)
                    for across in (grey, grey.T):
                        self.assertLess((across[3:-3] - np.maximum(across[:-6], across[6:])).max(), 25)

    def test_physical_light_units_expose_as_small_ones_do(self) -> None:
        for pipeline in PIPELINES:
            usual = self.render("sun-3", pipeline)
            subject = np.isfinite(usual["depth"])
            for name in ("sun-lux", "lamp-cd"):
                with self.subTest(name, pipeline=pipeline):
                    picture = self.render(name, pipeline)["final"]
                    self.assertLess((picture[subject].min(-1) >= 250).mean(), 0.02)
                    self.assertAlmostEqual(np.median(picture[subject]), np.median(usual["final"][subject]), delta=40)
                    self.assertGreater(is_red(picture).sum(), is_red(usual["final"]).sum() / 3)

    def test_unlit_colours_are_the_textures(self) -> None:
        for pipeline in PIPELINES:
            with self.subTest(pipeline):
                picture = self.render("unlit", pipeline, *FRONTAL)["final"]
                np.testing.assert_allclose(picture[[80, 80, 160, 160], [120, 200, 120, 200]],
                                           [(200, 120, 60), (128, 128, 128), (30, 60, 90), (250, 250, 250)], atol=1)

    def test_a_files_camera_clips(self) -> None:
        for pipeline in PIPELINES:
            buffers = "depth,object_id" if pipeline == "clustered" else "depth"
            for name, pixel, depth, node in (("znear", (120, 160), 3, 1), ("zfar", (120, 10), np.inf, 0)):
                with self.subTest(name, pipeline=pipeline):
                    arrays = self.render(name, pipeline, buffers=buffers)
                    np.testing.assert_allclose(arrays["depth"][pixel], depth, rtol=1e-4)
                    if "object_id" in buffers:
                        self.assertEqual(arrays["object_id"][pixel], node)

    def test_a_view_that_has_left_the_files_camera_is_not_clipped(self) -> None:
        self.render("zfar", "forward", buffers="depth")
        self.assertAlmostEqual(self.frame()["camera"]["far_clip"], 2.5)
        depth = self.render("zfar", "forward", "--eye=0,0,3.5", "--target=0,0,0", buffers="depth")["depth"]
        self.assertAlmostEqual(depth[120, 100], 3.5, delta=1.01)
        self.assertAlmostEqual(depth[np.isfinite(depth)].max(), 3.5, 3)
        self.assertIsNone(self.frame()["camera"]["far_clip"])

    def test_glass_and_blended_surfaces_can_be_had(self) -> None:
        for name in ("blend-95", "glass"):
            for pipeline in PIPELINES:
                with self.subTest(name, pipeline=pipeline):
                    arrays = self.render(name, pipeline, *FRONTAL, buffers="depth,front_*")
                    np.testing.assert_allclose(arrays["front_depth"][120, 140], 2, rtol=1e-4)
                    np.testing.assert_allclose(arrays["depth"][120, 140], 3, rtol=1e-4)
                    self.assertEqual(arrays["front_object_id"][120, 140], 2)
                    np.testing.assert_allclose(arrays["front_normal"][120, 140], (0, 0, 1), atol=0.01)

    def test_probe_names_both_surfaces(self) -> None:
        view: list[harness.Word] = ["probe", *self.server, "--scene", FAULTS / "glass.glb", *FRONTAL, "--size", "80x60"]
        for pipeline in PIPELINES:
            with self.subTest(pipeline):
                probe = self.json(*view, "--pipeline", pipeline, "--pixel", "35,30")
                self.assertEqual(probe["front_surface"]["node"], {"index": 1, "name": "cup"})
                np.testing.assert_allclose([probe[key]["position"][2] for key in ("front_surface", "surface")], [1, 0],
                                           atol=1e-3)
        self.assertRegex(self.farframe(*view, "--pixel", "35,30").stdout, r"(?s)^front node +1 cup\n.*\nnode +0 wall\n")
        beside = self.json(*view, "--pixel", "14,30")
        self.assertEqual(beside["surface"]["node"]["name"], "wall")
        self.assertEqual(beside["front_surface"], beside["surface"])

    def assert_same_picture(self, name: str, reference: str, mean_error: float) -> None:
        """Only the importer tells them apart, so one pipeline will do."""
        picture = self.render(name, "clustered")["final"]
        self.assertEqual(self.warnings, [])
        expected = self.render(reference, "clustered")
        subject = np.isfinite(expected["depth"])
        self.assertGreater(subject.mean(), 0.05)
        self.assertLess(np.abs(picture - expected["final"])[subject].mean(), mean_error)

    def test_what_current_gltfpack_writes(self) -> None:
        self.assert_same_picture("ball-cz", "ball", 2)

    def test_avif_textures(self) -> None:
        self.assert_same_picture("ball-avif", "ball", 3)

    def test_cesium_rtc(self) -> None:
        self.assert_same_picture("tile-rtc", "tile-ecef", 0.5)

    def test_slips_of_old_exporters_get_a_warning(self) -> None:
        for name in ("null-rotation", "vrm-minus-one"):
            with self.subTest(name):
                arrays = self.render(name, "clustered")
                self.assertGreater(is_red(arrays["final"])[np.isfinite(arrays["depth"])].mean(), 0.8)
                self.assertTrue(self.warnings)

    def test_khronos_models_lose_nothing(self) -> None:
        models = sorted((FAULTS / "khronos").rglob("*.gl[bt]*"))
        self.assertEqual(len(models), 3)
        for model in models:
            with self.subTest(model.name):
                self.assertEqual(self.json("info", *self.server, "--scene", model)["scene"]["warnings"], [])

    def test_configuration_from_any_editor(self) -> None:
        for file in (FAULTS / "bom.conf", FAULTS / "cr.conf"):
            with self.subTest(file.name):
                server = harness.Server("--config", file)
                self.addCleanup(server.stop)
                self.assertEqual(self.json("info", "--server", server.address)["max_sessions"], 8)

    def test_a_path_in_utf16(self) -> None:
        out = self.dump("out", "--buffers", "depth", "--path", FAULTS / "utf16-path.json")
        self.assertEqual([stop.name for stop in out.iterdir()], ["0000"])
        self.assertEqual(json.loads((out / "0000" / "frame.json").read_text())["camera"]["eye"], [0, 0, 3])
