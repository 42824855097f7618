"""Edits files, the node list, and optical flow, on the command line."""
import json
from pathlib import Path
from typing import Any

import numpy as np

import harness
import known_scene
from small_models import write_card

FIRST_ADDED = 1_000_000_000
EDITS = {
    "add": [{"name": "stand", "translation": [1.5, 0.5, 1]},
            {"name": "cärd", "file": "models/card.gltf", "parent": "stand", "slot": 7},
            {"light": {"type": "point", "intensity": 5}, "translation": [0, 3, 2]}],
    "nodes": {"stand": {"label": 3}, "1": {"visible": False}},
    "materials": {"cärd/ink 0": {"base_color": [0, 1, 0, 1]}},
}


class Edits(harness.Case):
    def write_edits(self, edits: Any, encoding: str = "utf-8", line_end: str = "\n") -> Path:
        write_card(self.folder / "project" / "models" / "card.gltf")
        path = self.folder / "project" / "edits.json"
        path.write_bytes(json.dumps(edits, indent=1, ensure_ascii=False).replace("\n", line_end).encode(encoding))
        return path

    def test_a_dump_shows_its_edits_and_replays_them_on_another_server(self) -> None:
        buffers = ["final", "depth", "object_id", "label", "base_color"]
        out = self.dump("out", "--edits", self.write_edits(EDITS, "utf-16", "\r\n"), "--buffers", ",".join(buffers))
        ids, label, color = (np.load(out / f"{name}.npy") for name in buffers[2:])
        frame = json.loads((out / "frame.json").read_text())
        face = FIRST_ADDED + 700_001
        self.assertEqual(set(np.unique(ids)), {0, 1, face})
        self.assertEqual(frame["scene"]["added_nodes"][str(face)], "cärd/face")
        np.testing.assert_array_equal(label, 3 * (ids == face))
        np.testing.assert_allclose(color[ids == face][:, :3].mean(0), (0, 1, 0), atol=0.01)

        self.farframe("dump", "--from", out, "--out", "again")
        self.farframe("diff", out, "again")
        self.dump("copied", "--edits", json.dumps(frame["edits"]), "--buffers", ",".join(buffers))
        self.farframe("diff", out, "copied")

        with (self.folder / "project" / "models" / "card.gltf").open("a") as card:
            card.write(" ")
        self.assert_refused("card.gltf' has changed.*--edits", "dump", *self.server, "--from", out, "--out", "changed")
        self.farframe("dump", *self.server, "--from", out, "--edits", "{}", "--out", "plain")
        self.assertEqual(set(np.unique(np.load(self.folder / "plain" / "object_id.npy"))), {0, 1, 2})

    def test_nodes_lists_the_edited_tree(self) -> None:
        view = ["nodes", *self.server, "--scene", str(self.scene), "--edits", str(self.write_edits(EDITS))]
        nodes = {node["name"]: node for node in self.json(*view)}
        self.assertEqual(set(nodes), {"floor", known_scene.PANEL_NAME, "stand", "cärd", "face", "light"})
        self.assertEqual((nodes["face"]["path"], nodes["face"]["label"]), ("/stand/cärd/face", 3))
        np.testing.assert_allclose([nodes["stand"]["bounds_min"], nodes["stand"]["bounds_max"]],
                                   [(1, 0, 1), (2, 1, 1)], atol=1e-3)
        self.assertEqual([node["name"] for node in self.json(*view, "--find", "FL")], ["floor"])

        tree = self.farframe(*view).stdout
        self.assertRegex(tree, r"  stand .*\n\d+    cärd .*\n\d+      face .*label 3")
        self.assertNotIn("\x1b", tree)

    def test_mistakes_name_the_file_and_the_key(self) -> None:
        for sentence, edits in ((r"edits.json', 'nodes.floor.position' is unknown.*translation",
                                 {"nodes": {"floor": {"position": [0, 0, 0]}}}),
                                (r"'add\[0\].file' leads to .*gone.glb", {"add": [{"file": "gone.glb"}]}),
                                ("flor", {"nodes": {"flor": {"visible": False}}})):
            self.assert_refused(sentence, "dump", *self.server, *self.view, "--edits", self.write_edits(edits),
                                "--out", "out")

    def test_flow_leads_from_each_stop_to_the_next(self) -> None:
        (self.folder / "path.json").write_text(json.dumps([{}, {"eye": [0, 3.2, 3.5]}]))
        out = self.dump("out", "--path", "path.json", "--flow", "--buffers", "depth")
        cameras = [json.loads((out / stop / "frame.json").read_text())["camera"] for stop in ("0000", "0001")]
        depth, flow = (np.load(out / "0000" / f"{name}.npy") for name in ("depth", "motion"))
        fx, fy, cx, cy = cameras[0]["intrinsics"].values()
        rows, columns = np.nonzero(np.isfinite(depth))
        d = depth[rows, columns]
        seen = np.stack([(columns + 0.5 - cx) / fx * d, (cy - rows - 0.5) / fy * d, -d, np.ones_like(d)])
        x, y, z, _ = cameras[1]["view_from_world"] @ np.linalg.inv(cameras[0]["view_from_world"]) @ seen
        expected = np.stack([cx + fx * x / -z - columns - 0.5, cy - fy * y / -z - rows - 0.5], 1)
        self.assertGreater(np.abs(expected).max(), 5)
        np.testing.assert_allclose(flow[rows, columns], expected, atol=0.05)
        self.assertFalse(np.load(out / "0001" / "motion.npy").any())

        self.farframe("dump", *self.server, "--from", out / "0000", "--out", "again")
        self.farframe("diff", out / "0000", "again")
