"""Taking a frame apart: listings, `probe`, `diff` and `report`."""
import json
import re
import subprocess
import unittest
from html.parser import HTMLParser
from typing import Any

import numpy as np
from PIL import Image  # type: ignore

import harness
import known_scene

SETTINGS_PAGE = harness.ROOT / "docs" / "settings.md"


class Listings(harness.Case):
    def test_text_names_all_that_json_does(self) -> None:
        layout = self.json("passes", *self.server, *self.view)
        listings: list[tuple[list[harness.Word], Any]] = [
            (["passes", *self.view], layout["passes"] + layout["buffers"]),
            (["settings"], self.json("settings", *self.server)),
            (["scenes", "list"], self.json("scenes", "list", *self.server))]
        for words, entries in listings:
            starts = set(re.findall(r"^[^\s=]+", self.farframe(*words, *self.server).stdout, re.MULTILINE))
            self.assertTrue(entries)
            self.assertLessEqual({entry["name"] for entry in entries}, starts)
        self.assertEqual(self.json("info", *self.server, *self.view)["scene"]["triangle_count"], 4)

    def test_settings_page_has_a_row_for_each(self) -> None:
        page = self.farframe("settings", *self.server, "--markdown").stdout
        rows = [re.split(r" (?<!\\)\| ", line[2:-2]) for line in page.splitlines() if line.startswith("| `")]
        self.assertEqual([(name, default) for name, default, _, _ in rows],
                         [(f"`{s['name']}`", s["default_value"]) for s in self.json("settings", *self.server)])

    @unittest.skipUnless(SETTINGS_PAGE.exists(), f"needs {SETTINGS_PAGE}")
    def test_settings_page_is_current(self) -> None:
        self.assertEqual(SETTINGS_PAGE.read_text(), self.farframe("settings", *self.server, "--markdown").stdout,
                         "run: build/bin/farframe settings --markdown > docs/settings.md")

    def test_exported_scene_opens_as_a_file(self) -> None:
        self.farframe("scenes", "export", "hall", *self.server)
        scenes = [self.json("info", *self.server, "--scene", scene)["scene"] for scene in ("hall", "hall.glb")]
        self.assertEqual({**scenes[0], "name": ""}, {**scenes[1], "name": ""})


class Probe(harness.Case):
    def test_equals_the_dump(self) -> None:
        x, y = 50, 25
        out = self.dump("out", "--buffers", "all")
        probe = self.json("probe", *self.server, *self.view, "--pixel", f"{x},{y}")
        compared = set()
        for sample in probe["samples"]:
            name = sample["name"] if (out / f"{sample['name']}.npy").exists() else sample["name"].split("@")[0]
            array = np.load(out / f"{name}.npy")
            if array.shape[:2] == (known_scene.HEIGHT, known_scene.WIDTH):
                np.testing.assert_array_equal([float(value) for value in sample["values"]], np.ravel(array[y, x]), name)
                compared.add(name)
        self.assertLessEqual({"final", "depth", "normal", "hdr", "object_id"}, compared)
        surface = probe["surface"]
        self.assertEqual((surface["node"]["name"], surface["material"]["name"]), (known_scene.PANEL_NAME, "paint"))
        self.assertAlmostEqual((surface["position"] - known_scene.QUADS[1, 0]) @ known_scene.normal_of(1), 0, 3)
        self.assertIn(r"src=x>\x1b[2J", self.farframe("probe", *self.server, *self.view, "--pixel", f"{x},{y}").stdout)


class Diff(harness.Case):
    def test_finds_the_pass_whose_setting_changed(self) -> None:
        plain = self.dump("plain", "--buffers", "all")
        changed = self.dump("changed", "--buffers", "all", "--set", "antialiasing=fxaa")
        result = self.json("diff", plain, changed, "--out", "pictures", status=1)
        self.assertEqual(result["first_pass"], "fxaa")
        self.assertEqual(result["settings"], {"antialiasing": ["none", "fxaa"]})
        text = self.farframe("diff", plain, changed, "--out", "pictures", status=1).stdout
        self.assertIn("first pass that differs is 'fxaa'", text)

        distance = np.abs(np.load(plain / "final.npy").astype(int) - np.load(changed / "final.npy")).max(-1)
        final = next(entry for entry in result["buffers"] if entry["pass"] == "fxaa" and "picture" in entry)
        with Image.open(self.folder / "pictures" / final["picture"]) as picture:
            np.testing.assert_array_equal(np.asarray(picture)[..., :3].any(-1), distance > 0)
        for flag, least in (("--tolerance", distance.max() / 255), ("--outliers", np.mean(distance > 0))):
            self.farframe("diff", plain, changed, "--buffers", "final", flag, least * 1.001)
            self.farframe("diff", plain, changed, "--buffers", "final", flag, least * 0.999, status=1)
        self.assert_refused("frame.json", "diff", plain, "pictures")


class Page(HTMLParser):
    def __init__(self, markup: str) -> None:
        super().__init__()
        self.elements: list[tuple[str, dict[str, str | None]]] = []
        self.texts: list[str] = []
        self.feed(markup)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data: str) -> None:
        self.texts.append(data)

    def values(self, attribute: str) -> list[str]:
        return [value for _, attributes in self.elements if (value := attributes.get(attribute))]


# Runs in the page once it has loaded: moves each slider, and notes what the browser made of it all.
INSPECTION = """<script>addEventListener("load", () => {
  const clips = [...document.querySelectorAll(".wipe")].map((wipe) => {
    const slider = wipe.querySelector("input");
    slider.value = 25;
    slider.dispatchEvent(new Event("input"));
    return getComputedStyle(wipe.querySelector(".before")).clipPath;
  });
  document.body.dataset.seen = JSON.stringify({clips, widths: [...document.images].map((image) => image.naturalWidth)});
});</script>"""


class Report(harness.Case):
    def test_in_a_browser(self) -> None:
        name = "<img id=injected src=x><!--<script>.gltf"
        view: list[harness.Word] = [*self.server, *self.view, "--scene", self.scene.rename(self.scene.with_name(name)),
                                    "--set", "antialiasing=fxaa"]
        self.farframe("report", *view, "--frames", 1, "--out", "report.html")
        report = self.folder / "report.html"
        report.write_text(report.read_text().replace("</body>", INSPECTION + "</body>"))
        page = Page(subprocess.check_output(
            [*harness.chromium(self.folder), "--headless", "--disable-gpu", "--dump-dom", report.as_uri()],
            text=True, stderr=subprocess.DEVNULL, timeout=harness.PATIENCE))

        self.assertNotIn("injected", page.values("id"))
        self.assertIn(self.json("info", *view)["scene"]["name"], page.texts)
        passes = self.json("passes", *view)["passes"]
        self.assertEqual([tag for tag, _ in page.elements].count("article"), len(passes))
        self.assertLessEqual({step["description"].partition("`")[0] for step in passes} - {""}, set(page.texts))
        self.assertLessEqual({address for step in passes for address in step["outputs"]},
                             set(" ".join(page.values("data-shows")).split()))
        self.assertTrue(all(source.startswith("data:image/") for source in page.values("src")))
        self.assertLessEqual(set(page.values("href")), {f"#{target}" for target in page.values("id")})
        seen = json.loads(page.values("data-seen")[0])
        self.assertGreater(min(seen["widths"]), 0)
        self.assertEqual(set(seen["clips"]), {"inset(0px 75% 0px 0px)"})
