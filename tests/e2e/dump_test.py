"""`farframe dump`: what it writes, and what it leaves alone."""
import json
import resource
import signal
import subprocess

import numpy as np
from PIL import Image  # type: ignore

import harness
import known_scene
from known_scene import HEIGHT, WIDTH


class Dump(harness.Case):
    def test_buffers_match_traced_rays(self) -> None:
        names = ("depth", "normal", "object_id", "base_color")
        out = self.dump("out", "--buffers", ",".join(names))
        depth, normal, ids, color = (np.load(out / f"{name}.npy") for name in names)
        self.assertEqual((depth.dtype, ids.dtype, normal.shape), (np.float32, np.uint32, (HEIGHT, WIDTH, 3)))
        traced_depth, traced_ids = known_scene.trace()
        same = ids == traced_ids
        self.assertLess(np.sum(~same), 5)  # centres that all but touch an edge
        np.testing.assert_allclose(depth[same], traced_depth[same], rtol=1e-3)
        self.assertLess(np.abs(normal[ids == 2] - known_scene.normal_of(1)).max(), 0.01)
        texel = ((np.array(known_scene.FLOOR_COLOR) / 255 + 0.055) / 1.055) ** 2.4
        self.assertLess(np.abs(color[ids == 1][:, :3] - texel).max(), 0.01)

        frame = json.loads((out / "frame.json").read_text())
        self.assertEqual(frame["format"], "farframe-dump/1")
        self.assertEqual(frame["settings"]["adaptive"], "false")
        np.testing.assert_allclose(np.linalg.inv(frame["camera"]["view_from_world"])[:3, 3], known_scene.EYE, atol=1e-9)
        self.assertAlmostEqual(frame["camera"]["intrinsics"]["fy"],
                               HEIGHT / 2 / np.tan(np.radians(known_scene.FOV / 2)), 3)
        self.assertGreater(sum(step["gpu_ms"] for step in frame["passes"]), 0)
        self.assertEqual({entry["name"]: entry["file"] for entry in frame["buffers"] if entry["meaning"]["fields"]},
                         {name: f"{name}.npy" for name in names})

    def test_other_tools_read_every_format(self) -> None:
        npy, exr = self.dump("npy", "--buffers", "all"), self.dump("exr", "--buffers", "all", "--format", "exr")
        png = self.dump("png", "--buffers", "fin?l,dep*", "--format", "png")
        for entry in json.loads((npy / "frame.json").read_text())["buffers"]:
            self.assertEqual(list(np.load(npy / entry["file"]).shape), entry["shape"])
        subprocess.run(["exrinfo", *exr.rglob("*.exr")], check=True, capture_output=True)
        for name, layout, planes in (("depth", "grayf32le", [0]), ("hdr", "gbrpf32le", [1, 2, 0])):
            decoded = subprocess.check_output(["ffmpeg", "-v", "error", "-i", exr / f"{name}.exr", "-f", "rawvideo",
                                               "-pix_fmt", layout, "-"])
            np.testing.assert_array_equal(np.frombuffer(decoded, "<f4").reshape(-1, HEIGHT, WIDTH).transpose(1, 2, 0),
                                          np.atleast_3d(np.load(npy / f"{name}.npy"))[..., planes])
        with Image.open(png / "final.png") as picture:
            np.testing.assert_array_equal(np.asarray(picture)[..., :3], np.load(npy / "final.npy")[..., :3])
        self.assertTrue((png / "depth.png").exists())
        self.assertIn("are equal", self.farframe("diff", npy, exr).stdout)

    def test_from_gives_the_same_bytes_on_a_private_server(self) -> None:
        first = self.dump("first", "--buffers", "final,hdr", "--frames", 2, "--set", "sun.intensity=1.5", "--time", 0.3)
        self.farframe("dump", "--from", first / "frame.json", "--out", "again")
        for name in ("final.npy", "hdr.npy"):
            self.assertEqual((first / name).read_bytes(), (self.folder / "again" / name).read_bytes())

        self.farframe("dump", *self.server, "--from", first, "--eye", "0,3,4", "--out", "amended")
        amended = json.loads((self.folder / "amended" / "frame.json").read_text())
        self.assertEqual((amended["camera"]["eye"], amended["settings"]["sun.intensity"]), ([0, 3, 4], "1.5"))
        self.scene.write_bytes(self.scene.read_bytes() + b" ")
        self.assert_refused("'known.gltf' has changed", "dump", *self.server, "--from", first, "--out", "stale")

    def test_path_gives_a_dump_for_each_stop(self) -> None:
        (self.folder / "path.json").write_text('[{"eye": [2, 5, 2], "target": [2, 0, 2], "up": [0, 0, -1], "ortho": 1},'
                                               ' {"eye": [2, 7, 2], "time": 2}]')
        out = self.dump("out", "--path", "path.json", "--buffers", "depth")
        np.testing.assert_allclose(np.load(out / "0000" / "depth.npy"), 5, rtol=1e-4)
        np.testing.assert_allclose(np.load(out / "0001" / "depth.npy"), 7, rtol=1e-4)
        self.assertEqual(json.loads((out / "0001" / "frame.json").read_text())["time_seconds"], 2)

    def test_missing_texture_is_a_warning(self) -> None:
        next(self.scene.parents[1].rglob("*.png")).unlink()
        run = self.farframe("dump", *self.server, *self.view, "--out", "out")
        self.assertRegex(run.stderr, r"warning: .*or\.PNG")
        self.assertTrue((self.folder / "out" / "final.exr").exists())

    def test_full_disk_keeps_the_earlier_dump(self) -> None:
        out = self.dump("out", "--buffers", "depth")
        before = (out / "depth.npy").read_bytes()
        self.assert_refused("no room for 'hdr.npy'", "dump", *self.server, *self.view, "--eye=1,2,3", "--format", "npy",
                            "--buffers", "depth,hdr", "--out", out,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2 * len(before),) * 2))
        self.assertEqual((out / "depth.npy").read_bytes(), before)

    def test_ctrl_c_leaves_nothing(self) -> None:
        process = self.start("dump", *self.server, *self.view, "--size", "1000x1000", "--frames", 200, "--out", "out")
        harness.wait_for(lambda: list(self.folder.iterdir()))
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(harness.PATIENCE), 130)
        self.assertEqual(list(self.folder.iterdir()), [])
