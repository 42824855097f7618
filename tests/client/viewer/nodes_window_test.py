"""Drives the real viewer's node tree, and holds the session's own dumps against what was asked for."""

import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np

from desktop import Desktop, expect, wait_for
from programs import BIN, Dump, Server, Viewer, write_scene
from window_test import CENTRE, EYE, HEIGHT, TARGET, WIDTH, point

FLOOR, TILE = 1, 2
FIRST_ROW, FIRST_EYE = (150, 128), (252, 128)


class NodesWindowTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        desktop = Desktop(self.folder)
        self.addCleanup(desktop.close)
        self.server = Server(self.folder)
        self.addCleanup(self.server.kill)
        self.viewer = Viewer(
            desktop, self.folder, "--server", self.server.address, "--size", f"{WIDTH}x{HEIGHT}",
            "--scene", str(write_scene(self.folder / "tile.gltf", [0.8, 0.05, 0.05])),
            "--eye", ",".join(map(str, EYE)), "--target", ",".join(map(str, TARGET)),
            "--set", "quality=low", "--set", "adaptive=false", "--set", "antialiasing=none")
        self.addCleanup(lambda: self.assertEqual(self.viewer.close(), 0, self.viewer.output()))

    def wait_until(self, shown: set[int], edits: Any) -> Dump:
        """Until the session has those edits of nodes, and shows those nodes."""
        def attempt() -> Dump | None:
            dump = self.server.dump(self.viewer.session_id(), "object_id")
            arrived = dump.frame["edits"].get("nodes", {}) == edits
            return dump if arrived and set(np.unique(dump.values("object_id"))) - {0} == shown else None
        dump = wait_for(f"the nodes {shown} with {edits}", attempt)
        expect("the viewer to sleep", self.viewer.is_asleep)
        return dump

    def test_nodes_are_selected_hidden_isolated_framed_and_cut(self) -> None:
        viewer, outlined, hidden = self.viewer, {"outlined": True}, {"visible": False}
        viewer.click(*CENTRE)
        self.wait_until({FLOOR, TILE}, {"#1": outlined})
        viewer.press("v")
        self.wait_until({FLOOR}, {"#1": outlined | hidden})
        viewer.press("shift+v")
        self.wait_until({FLOOR, TILE}, {"#1": outlined})
        viewer.press("i")
        isolated = self.wait_until({TILE}, {"#0": hidden, "#1": outlined})

        command = viewer.copied("ctrl+c", "farframe dump")
        subprocess.run(f"{BIN}/{command} --buffers object_id --format npy", shell=True, cwd=self.folder, check=True,
                       capture_output=True)
        np.testing.assert_array_equal(Dump(self.folder / "dump").values("object_id"), isolated.values("object_id"))

        viewer.press("i", "t")
        viewer.enter("ctrl+f", "FLO")
        self.wait_until({FLOOR, TILE}, {"#1": outlined})
        viewer.click(*FIRST_ROW)
        self.wait_until({FLOOR, TILE}, {"#0": outlined})
        viewer.press("z", "p")
        expect("the camera to turn to the floor", lambda: np.allclose(
            point(self.wait_until({FLOOR}, {"#0": outlined}).frame["camera"]["target"]), 0, atol=1e-3))
        viewer.click(*FIRST_EYE)
        viewer.press("p", "Escape")
        self.wait_until({TILE}, {"#0": hidden})
        self.assertNotRegex(self.server.log(), "VUID|SYNC-HAZARD")


if __name__ == "__main__":
    unittest.main()
