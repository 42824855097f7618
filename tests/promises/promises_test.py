"""What was released keeps working, and what was stored with it opens."""
import functools
import json
import os
import shutil
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any, Iterator

import numpy as np

import known_scene
import library_facts
import released
from harness import BIN, ROOT, Word
from running import HERE, output, serving
from stored_files import STORED


def scratch() -> Path:
    return Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))


@functools.cache
def python_site() -> Path:
    return library_facts.install_python_package(scratch())


@functools.cache
def cpp_prefix() -> Path:
    return library_facts.install_cpp_library(scratch())


class Lists(unittest.TestCase):
    def test_all_that_is_listed_is_still_there(self) -> None:
        lists = released.survey(scratch(), python_site(), cpp_prefix())
        self.assertEqual(set(lists), {path.stem for path in released.LISTS.glob("*.txt")})
        problems = [line for name, facts in lists.items() for line in released.broken(name, facts)]
        self.assertFalse(bool(problems), "\n".join(["These were released, and are gone or changed:", *problems]))

    def test_the_api_only_grows(self) -> None:
        self.assertEqual(released.broken_api(ROOT / "proto"), [])

    def test_a_renamed_field_is_noticed(self) -> None:
        protos = shutil.copytree(ROOT / "proto", scratch() / "proto")
        frame = protos / "farframe/v1/frame.proto"
        frame.write_text(frame.read_text().replace("bool converged =", "bool settled ="))
        self.assertRegex("\n".join(released.broken_api(protos)), '"converged" to "settled"')

    def test_only_growth_keeps_a_promise(self) -> None:
        self.assertTrue(released.holds("ao.radius from 1 to 4", {"ao.radius from 0.5 to 1e+06"}))
        self.assertFalse(released.holds("ao.radius from 1 to 4", {"ao.radius from 2 to 8", "ao from 0 to 9"}))
        self.assertFalse(released.holds("ao.radius from 1 to 4", {"ao.radius from 0 to 3"}))
        self.assertTrue(released.holds("forward with ao=ssao: ao@blur", {"forward: ao@blur"}))
        self.assertFalse(released.holds("forward: ao@blur", {"forward with ao=ssao: ao@blur", "classic: ao@blur"}))


class Programs(unittest.TestCase):
    """Those in programs/ were written for version 0.1.0, and must never be edited."""

    def check(self, *command: Word, **options: Any) -> None:
        folder = scratch()
        with serving(folder, "--scene-store", "store", "--log-level", "error") as address:
            result = json.loads(output(*command, address, known_scene.write(folder), cwd=folder, **options))
        depth, ids = known_scene.trace()
        self.assertAlmostEqual(result.pop("depth"), depth[32, 48], delta=1e-3)
        self.assertEqual(result, {"object_id": ids[32, 48], "refusal": "NOT_FOUND", "consistent": True})

    def test_python(self) -> None:
        self.check(sys.executable, HERE / "programs/measure.py", env={**os.environ, "PYTHONPATH": str(python_site())})

    def test_cpp(self) -> None:
        build = scratch()
        output("cmake", "-G", "Ninja", "-S", HERE / "programs", "-B", build, f"-DCMAKE_PREFIX_PATH={cpp_prefix()}")
        output("cmake", "--build", build)
        self.check(build / "measure")


class StoredFiles(unittest.TestCase):
    def versions(self) -> Iterator[Path]:
        """A copy of each version's files, with a server that runs on its configuration and its store."""
        versions = [path for path in STORED.iterdir() if path.is_dir()]
        self.assertTrue(versions)
        for version in versions:
            self.folder = shutil.copytree(version, scratch() / version.name)
            with serving(self.folder, "--config", "server.conf") as address:
                self.server = ("--server", address, "--token-file", "token")
                yield self.folder

    def farframe(self, *words: Word, status: int = 0) -> str:
        return output(BIN / "farframe", *words, cwd=self.folder, statuses=(status,))

    def test_dumps_replay_from_the_store_with_the_same_camera_and_surfaces(self) -> None:
        for folder in self.versions():
            dumps = sorted((folder / "dumps").iterdir())
            self.assertTrue(dumps)
            for dump in dumps:
                with self.subTest(version=folder.name, dump=dump.name):
                    self.check_replay(dump, folder / "again" / dump.name)

    def check_replay(self, dump: Path, again: Path) -> None:
        self.farframe("dump", *self.server, "--from", dump / "frame.json", "--out", again)
        then, now = (json.loads((place / "frame.json").read_text()) for place in (dump, again))
        for key in ("size", "pipeline", "time_seconds", "file_format"):
            self.assertEqual(now[key], then[key])
        self.assertEqual(*([(part["file"], part["shape"], part["type"]) for part in frame["buffers"]]
                           for frame in (now, then)))
        # The other rows of the projection hold the clip planes.
        for key, rows in (("view_from_world", [0, 1, 2, 3]), ("clip_from_view", [0, 1, 3])):
            np.testing.assert_allclose(np.array(now["camera"][key])[rows], np.array(then["camera"][key])[rows],
                                       atol=1e-5, err_msg=key)
        # Light may improve, and another driver may round an edge the other way.
        tolerance = 1 if then["file_format"] == "png" else 0.01
        self.farframe("diff", dump, again, "--tolerance", tolerance, "--outliers", 0.005)

    def test_the_configuration_and_the_tokens_take_effect(self) -> None:
        for folder in self.versions():
            info = json.loads(self.farframe("info", *self.server, "--json"))
            self.assertEqual((info["max_sessions"], info["encoder"]), (7, "libx264"))
            (folder / "token").write_text("the-first-tenant")
            self.farframe("info", *self.server)
            self.farframe("dump", *self.server, "--from", "dumps/framed", "--out", "not theirs", status=2)
            (folder / "token").write_text("nobody")
            self.farframe("info", *self.server, status=2)

    def test_a_path_leads_through_its_stops(self) -> None:
        for folder in self.versions():
            self.farframe("dump", *self.server, "--from", "dumps/framed", "--path", "path.json", "--out", "stops")
            stops = [json.loads(path.read_text()) for path in sorted(folder.glob("stops/*/frame.json"))]
            self.assertEqual([(stop["camera"]["eye"], stop["camera"]["target"], stop["camera"].get("fov_degrees"),
                               stop["camera"].get("orthographic_height"), stop["time_seconds"]) for stop in stops],
                             [([0, 2, 8], [0, 1, 0], 40, None, 0), ([4, 2, 5], [0, 1, 0], 40, None, 2),
                              ([0, 9, 0], [0, 1, 0], None, 6, 2)])


if __name__ == "__main__":
    unittest.main()
