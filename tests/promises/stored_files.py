"""Writes what a user would have on disk after working with this version, for all later ones to open."""
import json
import shutil
import tempfile
from pathlib import Path

import known_scene
from harness import BIN, Word, wait_for
from running import HERE, live_session, output, serving

STORED = HERE / "stored"
WRITTEN_BY_HAND = {
    "server.conf": """# Quoted and bare values, both kinds of size, a flag, and the short name of a level.
listen = 127.0.0.1:50051
scene-store = scene store
token-file = "tokens"
encoder=libx264
log-level = warn
insecure = false
drain-seconds = 2.5

max-sessions = 7
max-pixels = 10000
max-store-size = 512MiB
max-upload-size = 1GB
""",
    "tokens": "\ufeff# One a line\r\nthe-first-tenant\r\n\r\n  the-second-tenant  \r\n",
    "token": "# Mine\nthe-second-tenant\n",
    "path.json": """[{"eye": [0, 2, 8], "target": [0, 1, 0], "fov": 40, "time": 0},
 {"eye": [4, 2, 5], "time": 2},
 {"eye": [0, 9, 0], "up": [0, 0, -1], "ortho": 6}]
""",
}


def write_scenes(folder: Path) -> tuple[Path, Path, Path]:
    """The known scene, the same with a camera of its own, and a sky."""
    plain = known_scene.write(folder)
    document = json.loads(plain.read_bytes())
    document["cameras"] = [{"type": "perspective", "perspective": {"yfov": 0.7, "znear": 0.1, "zfar": 100}}]
    document["nodes"].append({"camera": 0, "translation": [0.5, 2, 6], "rotation": [-0.1, 0, 0, 0.99 ** 0.5]})
    document["scenes"][0]["nodes"].append(2)
    with_camera = plain.with_name("camera.gltf")
    with_camera.write_text(json.dumps(document))
    sky = folder / "sky.hdr"
    sky.write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n" + bytes([100, 120, 160, 128]) * 8)
    return plain, with_camera, sky


def write(folder: Path) -> None:
    """The scenes' own files are left out, so the dumps can only be replayed from the store."""
    folder.mkdir(parents=True)
    for name, text in WRITTEN_BY_HAND.items():
        (folder / name).write_bytes(text.encode())
    with tempfile.TemporaryDirectory() as scratch, serving(folder, "--config", "server.conf") as address:
        plain, with_camera, sky = write_scenes(Path(scratch))
        server = ("--server", address, "--token-file", folder / "token")
        small = ("--size", "48x32", "--pipeline", "forward", "--set", "quality=low", "--set", "antialiasing=none")

        def dump(name: str, *words: Word) -> None:
            output(BIN / "farframe", "dump", *server, "--buffers", "depth", "--format", "npy", *words,
                   "--out", folder / "dumps" / name)

        dump("pinhole", "--scene", plain, "--environment", sky, *small, "--pipeline", "clustered", "--eye=-1,3,4",
             "--target=0,0.5,0", "--intrinsics=40,45,20.5,17", "--buffers", "normal,base_color,object_id")
        dump("framed", "--scene", plain, *small, "--format", "exr")
        dump("own camera", "--scene", with_camera, *small)
        dump("orthographic", "--scene", plain, *small, "--ortho", 5, "--format", "png", "--buffers", "final")
        with live_session(Path(scratch), *server, "--scene", plain, *small, "--orbit", 1):
            sessions = wait_for(lambda: [session for session in json.loads(output(
                BIN / "farframe", "sessions", *server, "--json")) if session["frame_count"] > 2])
            dump("live", "--session", sessions[0]["id"])
    for cache in (folder / "scene store").iterdir():  # all but the uploads is made again
        if cache.name != "v1":
            shutil.rmtree(cache)
