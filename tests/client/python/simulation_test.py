"""The Python package as a simulator or a dataset job uses it."""
import io
import itertools
import json
import os
import pickle
import subprocess
import sys
from typing import TYPE_CHECKING, Any, Iterator

import numpy as np
from PIL import Image  # type: ignore

import harness
import known_scene
import package_test
from package_test import CAMERA, SETTINGS, SITE, SIZE, SOURCE
from small_models import write_card

if TYPE_CHECKING:
    import farframe
else:
    farframe = package_test.farframe

#: Sees the plane z = 0 at 10 pixels to the unit, with the origin in the middle of a picture of 64x48.
FRONT = farframe.Camera(eye=(0, 0, 2), target=(0, 0, 0), intrinsics=farframe.Intrinsics(20, 20, 32, 24))
SMALL: dict[str, Any] = {"size": (64, 48), "settings": SETTINGS}


class Simulation(harness.Case):
    def open(self, scene: Any = "empty", address: str = "") -> farframe.Scene:
        self.card = write_card(self.folder / "card.gltf")
        return self.enterContext(farframe.connect(address or harness.shared_server().address)).open(scene)

    def labels(self, scene: farframe.Scene) -> Any:
        return scene.render("label", camera=FRONT, **SMALL)["label"]

    def test_edits_equal_the_command_lines(self) -> None:
        scene = self.open(self.scene)
        cup = scene.add(self.card, name="cup", parent="floor")
        cup.translation, cup.label = (1.5, 0.5, 1), 3
        scene.nodes[1].visible = False
        scene.materials["clay"].base_color = (1, 0, 0, 1)
        scene.add_light("point", name="lamp").translation = np.array([0, 2, 2])
        scene.lights["lamp"].intensity = 9
        frame = scene.render("final", "label", "object_id", camera=CAMERA, size=SIZE, settings=SETTINGS)
        out = self.dump("out", "--buffers", "final,label,object_id", "--edits", json.dumps({
            "add": [{"name": "cup", "file": "card.gltf", "parent": "floor"}, {"name": "lamp", "light": "point"}],
            "nodes": {"cup": {"translation": [1.5, 0.5, 1], "label": 3}, "1": {"visible": False},
                      "lamp": {"translation": [0, 2, 2]}},
            "materials": {"clay": {"base_color": [1, 0, 0, 1]}}, "lights": {"lamp": {"intensity": 9}}}))
        for name, array in frame.items():
            np.testing.assert_array_equal(array, np.load(out / f"{name}.npy"), name, strict=True)
        face, = np.unique(frame["object_id"][frame["label"] == 3])
        self.assertEqual(frame.added_nodes[face], "cup/face")
        self.assertEqual(scene.nodes.by_id(face).parent, cup)

    def test_the_tree_follows_additions_and_removals(self) -> None:
        scene = self.open()
        group = scene.add(name="group")
        first, second = scene.add(self.card, parent=group), scene.add(self.card)
        self.assertEqual([node.name for node in scene.nodes.roots], ["group", "card 2"])
        matrix = np.array([[0, -2, 0, 1], [2, 0, 0, 0], [0, 0, 2, 0], [0, 0, 0, 1]])
        group.matrix = matrix
        np.testing.assert_allclose(first.children[0].world_matrix, matrix, atol=1e-6)
        group.translation = (0, 1, 0)
        matrix[:3, 3] = (0, 1, 0)
        np.testing.assert_allclose(group.matrix, matrix, atol=1e-6)
        np.testing.assert_allclose(np.array(first.bounds), [(-1, 0, 0), (1, 2, 0)], atol=1e-3)

        group.label, second.label = 1, 2
        for card, color in ((first, (0, 0, 1)), (second, (0, 1, 0))):
            card.materials[0].base_color = color
        scene.remove(group)
        self.assertEqual([node.path for node in scene.nodes], ["/card 2", "/card 2/face"])
        frame = scene.render("label", "base_color", camera=FRONT, **SMALL)
        self.assertEqual(np.bincount(frame["label"].ravel())[1:].tolist(), [0, 100])
        np.testing.assert_allclose(frame["base_color"][24, 32, :3], (0, 1, 0), atol=0.01)
        self.assertRaisesRegex(farframe.Error, "has been removed", setattr, first, "label", 1)

    def test_a_mistake_fails_where_it_is_made_and_leaves_no_trace(self) -> None:
        scene = self.open()
        card, _ = scene.add(self.card), scene.add(self.card)
        card.label = 1
        before = self.labels(scene)
        (self.folder / "broken.glb").write_text("no model")
        for sentence, mistake in (("crad", lambda: scene.nodes["crad"]),
                                  ("face", lambda: scene.nodes["face"]),
                                  ("oak", lambda: scene.materials["oak"]),
                                  ("sun", lambda: scene.lights["sun"]),
                                  ("card", lambda: scene.add(self.card, name="card")),
                                  ("broken.glb", lambda: scene.add(self.folder / "broken.glb")),
                                  ("table", lambda: scene.add(self.card, parent="table")),
                                  ("range", lambda: scene.add_light(range=-1)),
                                  ("three finite", lambda: setattr(card, "translation", (0, np.nan, 0))),
                                  ("not zero", lambda: setattr(card, "rotation", (0, 0, 0, 0))),
                                  ("morph", lambda: setattr(card.children[0], "weights", [1])),
                                  ("0 to 1", lambda: setattr(card.materials[0], "base_color", (255, 0, 0))),
                                  ("Only what", lambda: scene.remove(card.children[0])),
                                  ("how many", lambda: scene.render_many())):
            with self.subTest(sentence):
                self.assertRaisesRegex(farframe.Error, sentence, mistake)
        self.assertRaises(AttributeError, setattr, card, "position", (0, 0, 0))
        self.assertNotIn("crad", scene.nodes)
        np.testing.assert_array_equal(self.labels(scene), before)

    def test_many_pictures_are_read_lazily_and_each_has_its_own_edits(self) -> None:
        scene = self.open()
        card = scene.add(self.card)
        taken = 0

        def cameras() -> Iterator[farframe.Camera]:
            nonlocal taken
            for taken in itertools.count(1):
                card.label = taken
                yield FRONT

        moved: dict[str, Any] = {"nodes": {"card": {"translation": (1, 0, 0)}}}
        edits = (moved if step % 3 == 1 else {} for step in itertools.count())
        frames = scene.render_many("label", cameras=cameras(), edits=edits, flow=True, **SMALL)
        for number, frame in enumerate(itertools.islice(frames, 55)):
            here, there = (10 * (step % 3 == 1) for step in (number, number + 1))
            expected = np.zeros((48, 64))
            expected[19:29, 27 + here:37 + here] = number + 1
            np.testing.assert_array_equal(frame["label"], expected)
            np.testing.assert_allclose(frame["motion"][expected > 0], [(there - here, 0)] * 100, atol=0.02)
            self.assertLess(taken - number, 64)

    def test_flow_warps_one_picture_onto_the_next(self) -> None:
        scene = self.open(self.scene)
        card = scene.add(self.card)
        card.scale = (1.5, 1.5, 1.5)
        poses = [{"translation": (1.5, 0.8, 1)}, {"translation": (0.6, 0.9, 1.5), "rotation": (0, 0.28, 0, 0.96)}]
        cameras = [CAMERA, farframe.Camera(eye=(0.5, 3, 4), target=(0.4, 0.5, 0), fov=45)]
        for pipeline in ("clustered", "forward"):
            first, second = scene.render_many("object_id", "depth", cameras=cameras, size=SIZE, settings=SETTINGS,
                                              edits=[{"nodes": {"card": pose}} for pose in poses], flow=True,
                                              pipeline=pipeline)
            for node in (scene.nodes[1], card.children[0]):
                rows, columns = np.nonzero(first["object_id"] == node.id)
                x, y = np.round(np.stack([columns, rows], 1) + first["motion"][rows, columns]).astype(int).T
                self.assertGreater(np.mean(np.isin(second["object_id"][y, x], [node.id, card.id + 1])), 0.93, pipeline)
            self.assertLess(np.mean(second["object_id"][rows, columns] == card.id + 1), 0.5)

    def test_a_point_projected_with_opencvs_values_lands_on_its_pixel(self) -> None:
        scene = self.open()
        matrix = np.array([[70, 0, 29.25], [0, 55, 20.5], [0, 0, 1]])
        turn = np.linalg.qr(np.random.default_rng(3).normal(size=(3, 3)))[0]
        pose = np.eye(4)
        pose[:3] = np.c_[turn * np.linalg.det(turn), (4, -2, 7)]
        # The card faces the camera at a depth of 5, and is a fifth of a pixel wide around the centre of pixel (50, 9).
        placed = np.diag([0.015, 0.015, 0.015, 1])
        placed[:3, 3] = 5 * np.linalg.inv(matrix) @ (50, 9, 1)
        scene.add(self.card).matrix = pose @ placed
        camera = farframe.Camera.from_pose(pose, "opencv", intrinsics=farframe.Intrinsics.from_opencv(matrix))
        frame = scene.render("depth", camera=camera, **SMALL)
        self.assertEqual(np.argwhere(np.isfinite(frame["depth"])).tolist(), [[9, 50]])
        self.assertAlmostEqual(frame["depth"][9, 50], 5, 3)

        assert frame.intrinsics
        np.testing.assert_allclose(frame.intrinsics.to_opencv(), matrix, atol=1e-4)
        for pose_in in (frame.pose, camera.pose):
            np.testing.assert_allclose(pose_in("opencv"), pose, atol=1e-5)
            np.testing.assert_allclose(pose_in(), pose * (1, -1, -1, 1), atol=1e-5)
        self.assertRaisesRegex(farframe.Error, "transposed", farframe.Camera.from_pose, pose.T)

    def test_added_models_and_live_sessions_survive_a_restart(self) -> None:
        server = harness.Server()
        scene = self.open(address=server.address)
        card = scene.add(self.card)
        card.label = 1
        before = self.labels(scene)
        live = self.enterContext(scene.live(camera=FRONT, size=(64, 48), settings={**SETTINGS, "adaptive": False}))
        for step in range(11):
            card.translation = (step / 10, 0, 0)
            live.update()
        np.testing.assert_array_equal(live.frame("label")["label"], np.roll(before, 10, 1))
        self.farframe("record", "--server", server.address, "--watch", live.invitation, "--frames", 1, "--out", "a.mp4")

        card.translation = None
        self.assertRaises(farframe.Error, live.update, camera=farframe.Camera(fov=-1), wait=True)
        np.testing.assert_array_equal(live.frame("label")["label"], before)

        server.stop()
        self.addCleanup(harness.Server(listen=server.address).stop)

        def after_restart() -> list[Any]:
            try:
                return [self.labels(scene), live.frame("label")["label"]]
            except farframe.Error as error:
                self.assertEqual(error.code, "UNAVAILABLE", error)
                return []

        np.testing.assert_array_equal(harness.wait_for(after_restart), [before, before])
        live.close()

    def test_a_frame_shows_itself_and_goes_to_another_process(self) -> None:
        scene = self.open(self.scene)
        frame = pickle.loads(pickle.dumps(scene.render("depth", "final", camera=CAMERA, size=SIZE, settings=SETTINGS)))
        self.assertEqual(frame.settings["quality"], "low")
        np.testing.assert_array_equal(Image.open(io.BytesIO(frame._repr_png_())), frame["final"][..., :3])
        depth, ids = known_scene.trace()
        files = {name: scene.render(name, camera=CAMERA, size=SIZE)._repr_png_() for name in ("depth", "object_id")}
        shown = {name: np.array(Image.open(io.BytesIO(file or b""))) for name, file in files.items()}
        self.assertGreater(np.corrcoef(shown["depth"][ids > 0][:, 0], depth[ids > 0])[0, 1], 0.95)
        self.assertEqual(len(np.unique(shown["object_id"].reshape(-1, 3), axis=0)), 3)

    def test_example_masks_fit_their_boxes(self) -> None:
        out = self.folder / "dataset"
        subprocess.run([sys.executable, SOURCE / "examples" / "dataset.py", out, write_card(self.folder / "card.gltf"),
                        *self.server, "--pictures", "3", "--size", "96", "64"],
                       env={**os.environ, "PYTHONPATH": str(SITE)}, check=True)
        coco = json.loads((out / "annotations.json").read_text())
        self.assertEqual({entry["image_id"] for entry in coco["annotations"]}, {1, 2, 3})
        for entry in coco["annotations"]:
            counts = entry["segmentation"]["counts"]
            mask = np.repeat(np.arange(len(counts)) % 2, counts).reshape(96, 64).T.astype(bool)
            rows, columns = np.nonzero(mask)
            self.assertEqual([columns.min(), rows.min(), np.ptp(columns) + 1, np.ptp(rows) + 1], entry["bbox"])
            self.assertEqual(mask.sum(), entry["area"])
        self.assertEqual([Image.open(out / image["file_name"]).size for image in coco["images"]], [(96, 64)] * 3)
