"""The commands that use or reach a live session."""
import json
import signal
import subprocess
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore

import harness
import known_scene

SIZE = ["--size", "128x96"]
#: A buffer that, unlike `final`, does not depend on the frames before it.
VIDEO = [*SIZE, "--buffer", "base_color", "--bitrate", "4000"]


def video_facts(path: Path) -> Any:
    output = subprocess.check_output(["ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of", "json", path])
    return json.loads(output)["streams"][0]


def video_frames(path: Path) -> NDArray[np.uint8]:
    run = subprocess.run(["ffmpeg", "-v", "error", "-i", path, "-sws_flags", "accurate_rnd+full_chroma_int",
                          "-f", "rawvideo", "-pix_fmt", "rgb24", "-"], capture_output=True, check=True)
    assert not run.stderr, run.stderr
    return np.frombuffer(run.stdout, np.uint8).reshape(-1, 96, 128, 3)


class Stream(harness.Case):
    def psnr_against_dump(self, picture: NDArray[np.uint8], degrees: float) -> float:
        """Of luma, against a dump of the known view, turned about its target."""
        x, y, z = known_scene.EYE
        turned = complex(z, x) * np.exp(1j * np.radians(degrees))
        out = self.dump("still", *SIZE, f"--eye={turned.imag},{y},{turned.real}", "--buffers=base_color",
                        "--format=png")
        with Image.open(out / "base_color.png") as still:
            error = (np.asarray(still)[..., :3] - picture.astype(float)) @ (0.2126, 0.7152, 0.0722)
        return float(10 * np.log10(255 ** 2 / np.mean(error ** 2)))

    def running_sessions(self, server: list[str]) -> list[Any]:
        return [session for session in self.json("sessions", *server) if session["frame_count"] > 2]

    def test_record_orbits_by_exact_steps(self) -> None:
        self.farframe("record", *self.server, *self.view, *VIDEO, "--frames", 7, "--orbit", 10, "--out", "a.mp4")
        facts = video_facts(self.folder / "a.mp4")
        self.assertEqual((facts["codec_name"], facts["nb_read_frames"], facts["r_frame_rate"]), ("h264", "7", "30/1"))
        self.assertEqual((facts["color_space"], facts["color_range"]), ("bt709", "tv"))
        frames = video_frames(self.folder / "a.mp4")
        self.assertGreater(self.psnr_against_dump(frames[6], 60), 30)
        self.assertLess(self.psnr_against_dump(frames[5], 60), 30)

    def test_record_follows_a_path_in_each_codec(self) -> None:
        (self.folder / "path.json").write_text('[{"eye": [3, 3, 3]}, {"eye": [0, 4, 4]}, {"eye": [-1, 3, 4]}]')
        for codec in self.json("info", *self.server)["codecs"]:
            self.farframe("record", *self.server, *self.view, *VIDEO, "--path", "path.json",
                          "--codec", codec.replace("_", "-"), "--out", "a.mp4")
            facts = video_facts(self.folder / "a.mp4")
            self.assertEqual((facts["codec_name"], facts["pix_fmt"]), (codec[:4], f"yuv{codec[5:] or 420}p"))
            self.assertGreater(self.psnr_against_dump(video_frames(self.folder / "a.mp4")[2], 0), 30)

    def test_bench_accounts_for_its_time(self) -> None:
        results = self.json("bench", *self.server, *self.view, "--frames", 5, "--warm-up", 1)
        self.assertGreater(results["frame_ms"], 0)
        self.assertLessEqual(results["stages_ms"]["decode"], results["latency_ms"]["p50"])
        self.assertLessEqual(results["latency_ms"]["p50"], results["latency_ms"]["p99"])
        pass_ms = {step["name"]: step["gpu_ms"] for step in results["passes"]}
        self.assertTrue(0 < pass_ms["gbuffer"] < results["latency_ms"]["p99"])
        text = self.farframe("bench", *self.server, *self.view, "--frames", 1).stdout
        self.assertRegex(text, r"\ngbuffer +[\d.]+ ms")

    def test_bench_compares_pipelines_and_settings(self) -> None:
        bench: list[harness.Word] = ["bench", *self.server, *self.view, "--warm-up", 0, "--seconds", 0]
        runs = self.json(*bench, "--compare", "pipeline")
        self.assertEqual([(run["value"], run["pipeline"], run["frames"]) for run in runs],
                         [(name, name, 1) for name in self.json("info", *self.server)["pipelines"]])
        self.assertRegex(self.farframe(*bench, "--compare", "antialiasing=none,fxaa").stdout,
                         r"\Aantialiasing +none +fxaa\n(.*\n)*fxaa +- +[\d.]+ ms\n")
        self.assert_refused("add the values", *bench, "--compare", "ao")

    def test_a_live_session_is_dumped_watched_and_closed(self) -> None:
        owner = self.start("bench", *self.server, *self.view, "--orbit", 0, "--frames", 1000000)
        session = harness.wait_for(lambda: self.running_sessions(self.server))[0]["id"]
        self.farframe("dump", *self.server, "--session", session, "--buffers", "all", "--out", "live")
        geometry = ["--buffers", "depth,object_id"]
        self.farframe("diff", "live", self.dump("still", *geometry), *geometry)
        self.assertNotIn(session, (self.folder / "live" / "frame.json").read_text())
        probe = self.json("probe", *self.server, "--session", session, "--pixel", "50,25")
        self.assertEqual(probe["buffers"]["object_id"], [2])

        invitation = self.farframe("sessions", "invite", session, *self.server).stdout.strip()
        spectator = self.start("record", *self.server, "--watch", invitation, "--out", "watched.mp4")
        assert spectator.stderr
        self.assertIn("Recording", spectator.stderr.readline())
        self.farframe("sessions", "close", session, *self.server)
        self.assertEqual((owner.wait(harness.PATIENCE), spectator.wait(harness.PATIENCE)), (2, 0))
        self.assertGreater(int(video_facts(self.folder / "watched.mp4")["nb_read_frames"]), 0)

    def test_record_goes_on_after_its_server_is_killed(self) -> None:
        first = harness.Server()
        server = ["--server", first.address]
        recorder = self.start("record", *server, *self.view, *VIDEO, "--frames", 61, "--orbit", 1, "--out", "a.mp4")

        def has_begun() -> bool:
            """Lets the recorder run only in moments, so that it cannot finish between two looks."""
            recorder.send_signal(signal.SIGCONT)
            time.sleep(0.03)
            recorder.send_signal(signal.SIGSTOP)
            return bool(self.running_sessions(server))

        try:
            harness.wait_for(has_begun)
        finally:
            first.kill()
        recorder.send_signal(signal.SIGCONT)
        self.addCleanup(harness.Server(listen=first.address).stop)
        self.assertRegex(recorder.communicate(timeout=harness.PATIENCE)[1], r"(?s)interrupted.*Wrote 61 frames")
        self.assertGreater(self.psnr_against_dump(video_frames(self.folder / "a.mp4")[60], 60), 30)
