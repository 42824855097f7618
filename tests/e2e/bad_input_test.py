"""Each mistake gets one sentence, and the server carries on."""
import socket

import harness


class BadInput(harness.Case):
    def test_mistakes_in_a_view(self) -> None:
        (self.folder / "broken.glb").write_bytes(b"glTF\2\0\0\0" + bytes(30))
        (self.folder / "empty.gltf").touch()
        (self.folder / "taken").touch()
        mistakes = {
            "--scene missing.glb": "no file 'missing.glb'",
            "--scene broken.glb": "broken.glb",
            "--scene empty.gltf": "empty.gltf",
            "--scene ./": "is a folder",
            "--scene hal": "did you mean 'hall'",
            "--environment missing.hdr": "no file 'missing.hdr'",
            "--eye nan,0,0": "--eye takes X,Y,Z",
            "--eye 0,0.5,0": "eye",
            "--size 5000x8": "4096",
            "--set sun.intensty=1": "did you mean 'sun.intensity'",
            "--set sun.intensity=bright": "sun.intensity",
            "--buffers dept": "did you mean 'depth'",
            "--pipeline clusterd": "did you mean 'clustered'",
            "--camera front": "camera 'front'",
            "--format tiff": "exr, png or npy",
            "--raw": "Only NPY",
            "--out taken": "is a file",
            "--session a.b": "has its own view",
            "--sise 64x64": "--sise.*dump --help",
        }
        for flags, sentence in mistakes.items():
            with self.subTest(flags):
                self.assert_refused(sentence, "dump", *self.server, *self.view, "--out", "out", *flags.split())
        self.assert_refused("[Ss]ession", "dump", *self.server, "--session", "a.b", "--out", "out")
        self.assert_refused("97", "probe", *self.server, *self.view, "--pixel", "97,0")
        self.assert_refused("mean 'depth'", "record", *self.server, *self.view, "--buffer=dept", "--out=a.mp4")
        self.assert_refused("sun.intensity", "bench", *self.server, *self.view, "--set", "sun.intensty=1")
        self.dump("out")

    def test_no_server(self) -> None:
        with socket.socket() as reserved:
            reserved.bind(("127.0.0.1", 0))
            address = f"127.0.0.1:{reserved.getsockname()[1]}"
            for words in ("info", "dump --out out", "record --out a.mp4"):
                self.assert_refused(f"No server answers at {address}", *words.split(), "--server", address)
        self.assert_refused("HOST:PORT", "info", "--server", "localhost")
        self.assert_refused("--server", "sessions")

    def test_private_server_that_cannot_start_gives_its_reason(self) -> None:
        self.assert_refused("Vulkan", "info", env={"VK_ICD_FILENAMES": str(self.folder / "none.json")})
