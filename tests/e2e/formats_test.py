"""Models that are not glTF, with the files that they refer to, from the disk to the picture."""
import json
import unittest
from pathlib import Path

import numpy as np
from PIL import Image  # type: ignore

import harness

SAMPLES = Path("/usr/share/assimp/models")
COLOR = (200, 100, 50)
OBJ = "mtllib Looks\\Tile.mtl\nusemtl a\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n"
MTL = "newmtl a\nKd 1 1 1\nmap_Kd -s 1 1 1 C:\\Users\\a\\Flöor tile.TGA\n"
PLY = ("ply\nformat ascii 1.0\ncomment TextureFile flöor tile.tga\nelement vertex 3\n"
       + "".join(f"property float {name}\n" for name in "xyzst")
       + "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
       + "-1 -1 0 0 0\n1 -1 0 1 0\n0 1 0 0 1\n3 0 1 2\n")


class Formats(harness.Case):
    def test_a_texture_arrives_however_its_model_was_saved(self) -> None:
        for part in ("looks", "textures"):
            (self.folder / part).mkdir()
        Image.new("RGB", (4, 4), COLOR).save(self.folder / "textures" / "flöor tile.tga")
        for encoding, line_end in (("utf-8", "\n"), ("utf-8-sig", "\r"), ("utf-16", "\r\n"), ("latin-1", "\r\n")):
            for name, text in (("a.obj", OBJ), ("looks/tile.mtl", MTL), ("a.ply", PLY)):
                (self.folder / name).write_text(text, encoding, newline=line_end)
            for model in ("a.obj", "a.ply"):
                with self.subTest(model, encoding=encoding):
                    out = self.dump("out", "--scene", model, "--eye=0,0,3", "--target=0,0,0", "--buffers", "base_color")
                    np.testing.assert_allclose(np.load(out / "base_color.npy")[32, 48, :3],
                                               ((np.array(COLOR) / 255 + 0.055) / 1.055) ** 2.4, atol=0.01)
                    self.assertEqual(json.loads((out / "frame.json").read_text())["scene"]["warnings"], [])

    @unittest.skipUnless(SAMPLES.exists(), "needs assimp-testmodels")
    def test_real_exporters_models_come_with_their_textures(self) -> None:
        for model, textures in (("OBJ/spider.obj", 4), ("Collada/duck.dae", 1)):
            with self.subTest(model):
                scene = self.json("info", *self.server, "--scene", SAMPLES / model)["scene"]
                self.assertGreaterEqual(scene["texture_count"], textures)
                self.assertNotRegex(" ".join(scene["warnings"]), "missing")
