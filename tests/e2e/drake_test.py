"""`farframe drake`, over real HTTP."""
import io
import json
import signal
import unittest
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore

import harness
from small_models import post_form, squares

REFERENCES = harness.SHARED / "drake"
LENS: dict[str, Any] = {"width": 64, "height": 48, "near": 0.1, "far": 100, "focal_x": 20, "focal_y": 20,
                        "center_x": 32, "center_y": 24, "min_depth": 0.1, "max_depth": 10, "scene_sha256": "unchecked"}
#: Neither survives eight bits of sRGB.
FIRST, SECOND = (254, 1, 250), (3, 253, 251)


def simulation(x: float = 0, distance: float = 2) -> str:
    """Two squares of one mesh lie under a camera that looks down. At a distance of 2, each covers 10x10 pixels."""
    document = squares(*((red / 255, green / 255, blue / 255) for red, green, blue in (FIRST, SECOND)))
    document["cameras"] = [{"type": "perspective", "perspective": {"yfov": 1, "znear": 0.1}}]
    document["nodes"][0]["matrix"] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1]
    document["nodes"] += [{"name": "Camera Node", "camera": 0, "translation": [0, 0, distance]},
                          {"name": "Renderer Node", "children": [0, 1]},
                          {"children": [2], "translation": [5, 6, 7], "rotation": [0.6, 0, 0, 0.8]}]
    document["scenes"][0]["nodes"] = [3]
    return json.dumps(document)


class Drake(harness.Case):
    def start_gateway(self, *flags: harness.Word) -> str:
        self.gateway = self.start("drake", *self.server, "--listen", "127.0.0.1:0", *flags)
        assert self.gateway.stdout
        url = self.gateway.stdout.readline().strip()
        self.assertRegex(url, r"^http://127\.0\.0\.1:\d+$")
        return url

    def image(self, url: str, scene: str | bytes, kind: str, **fields: Any) -> NDArray[Any]:
        status, body = post_form(url, {"scene": scene, "image_type": kind, **LENS, **fields})
        self.assertEqual(status, 200, body)
        return np.array(Image.open(io.BytesIO(body)))

    @unittest.skipUnless(REFERENCES.exists(), "Drake's references are not in ../shared")
    def test_drakes_references(self) -> None:
        url = self.start_gateway()
        lens = {"width": 640, "height": 480, "near": 0.01, "far": 10, "focal_x": 579.411, "focal_y": 579.411,
                "center_x": 319.5, "center_y": 239.5}
        for scene, kind, (least, most), reference, tolerance in (
                ("two_rgba_boxes", "depth", (0.01, 10), "depth", 1),
                ("one_rgba_one_texture_boxes", "depth", (0.01, 10), "depth", 1),
                ("two_rgba_boxes", "depth", (0.32, 0.33), "depth_clipped", 1),
                ("two_rgba_boxes", "label", (0, 0), "label", 0)):
            with self.subTest(scene=scene, reference=reference):
                ours = self.image(url, (REFERENCES / f"{scene}.gltf").read_bytes(), kind, **lens, min_depth=least,
                                  max_depth=most).astype(int)
                theirs = np.array(Image.open(REFERENCES / f"{reference}.png")).astype(int)
                off = np.abs(ours - (theirs[..., :3] if kind == "label" else theirs))
                self.assertGreater(np.mean(off <= tolerance), 0.98)

    def test_images_are_what_the_geometry_says(self) -> None:
        url = self.start_gateway("--set", "quality=low")
        label = np.full((48, 64, 3), 255)
        label[19:29, 27:37], label[19:29, 37:47] = FIRST, SECOND
        covered = label[..., 2] != 255
        np.testing.assert_array_equal(self.image(url, simulation(), "label"), label)
        np.testing.assert_array_equal(self.image(url, simulation(x=-1), "label"), np.roll(label, -10, 1))
        tiny = self.image(url, simulation(), "label", width=5, height=3, center_x=-3, center_y=6)
        np.testing.assert_array_equal(tiny, label[18:21, 35:40])

        np.testing.assert_array_equal(self.image(url, simulation(), "depth"), np.where(covered, 2000, 65535))
        np.testing.assert_array_equal(self.image(url, simulation(), "depth", min_depth=3), np.where(covered, 0, 65535))
        np.testing.assert_array_equal(self.image(url, simulation(), "depth", max_depth=1), 65535)
        distant = self.image(url, simulation(distance=80), "depth", max_depth=90, focal_x=800, focal_y=800)
        np.testing.assert_allclose(distant, np.where(covered, 80, np.inf), rtol=1e-4)

        veiled = json.loads(simulation())
        veiled["materials"][0]["alphaMode"] = "BLEND"
        veiled["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"][3] = 0.6
        np.testing.assert_array_equal(self.image(url, json.dumps(veiled), "label"), label)

        color = self.image(url, simulation(), "color").astype(int)
        self.assertEqual(color.shape, (48, 64, 3))
        self.assertGreater(color[24, 32, 0], color[24, 32, 1] + 40)
        self.assertGreater(color[24, 42, 1], color[24, 42, 0] + 40)

    def test_an_image_depends_on_its_request_alone(self) -> None:
        store = self.folder / "store"
        server = harness.Server(store=store)
        self.server = ["--server", server.address]
        url = self.start_gateway("--set", "quality=low")
        scenes = [simulation(x) for x in (0, 0.7, -1.1)]
        first = [self.image(url, scene, "color") for scene in scenes]
        self.assertEqual(len([file for file in store.rglob("*") if len(file.name) == 64]), 1, "one upload serves all")

        server.stop()
        self.addCleanup(harness.Server(listen=server.address).stop)
        with ThreadPoolExecutor() as pool:
            again = list(pool.map(lambda scene: self.image(url, scene, "color"), scenes[::-1]))
        np.testing.assert_array_equal(again[::-1], first)

    def test_bad_requests_get_a_sentence_and_do_no_harm(self) -> None:
        url = self.start_gateway("--max-request-mib", 1)
        good = {"scene": simulation(), "image_type": "depth", **LENS}
        looped = json.loads(simulation())
        looped["nodes"][0]["children"] = [3]
        (self.folder / "mesh.bin").write_bytes(bytes(144))
        external = json.loads(simulation())
        external["buffers"][0]["uri"] = "mesh.bin"
        mistakes: list[tuple[str, dict[str, Any]]] = [
            ("`image_type` takes color", {"image_type": "heat"}),
            ("`width` takes a whole number", {"width": 0}),
            ("`focal_x` takes a finite number", {"focal_x": "nan"}),
            ("not a .gltf file", {"scene": b"\xff\x00\x1b"}),
            ("not a .gltf file", {"scene": '{"a":' + "[" * 100000 + "]" * 100000 + "}"}),
            ("in its tree twice", {"scene": json.dumps(looped)}),
            ("no node with a camera", {"scene": json.dumps(squares((1, 1, 1)))}),
            ("mesh.bin", {"scene": json.dumps(external)}),
            ("over 1 MiB", {"scene": bytes(1 << 20)})]
        for sentence, change in mistakes:
            with self.subTest(sentence):
                status, body = post_form(url, good | change)
                self.assertEqual(status, 400)
                self.assertIn(sentence, body.decode())
        self.assertEqual(post_form(url, {"scene": simulation()})[0], 400)
        self.assertIn(b"over 1 MiB", post_form(url, {"scene": bytes(1 << 20)}, chunked=True)[1])
        self.assertIn(b"web pages", post_form(url, good, {"Origin": "http://127.0.0.1"})[1])
        self.assertEqual(post_form(url, good | {"scene": simulation().encode("utf-16")}, chunked=True),
                         post_form(url, good))
        self.assertEqual(post_form(url, good)[0], 200)

        self.assert_refused("Cannot listen", "drake", *self.server, "--listen", url.removeprefix("http://"))
        self.gateway.send_signal(signal.SIGTERM)
        self.assertEqual(self.gateway.wait(harness.PATIENCE), 0)
