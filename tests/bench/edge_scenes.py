"""Scenes at the limits that docs/scenes.md states. Each takes the share of that size to make."""
import json
import struct
import zlib
from pathlib import Path
from typing import Any, Callable

import numpy as np

from heavy_scenes import Glb, lattice, matte, scan

TRIANGLE = np.array([[0, 0, 0], [0.8, 0, 0], [0, 0.8, 0]], np.float32)
#: What every device holds.
MOST_INSTANCES = 900_000


def triangle(glb: Glb) -> dict[str, Any]:
    return {"attributes": {"POSITION": glb.positions(TRIANGLE)}}


def copies(glb: Glb, places: Any) -> dict[str, Any]:
    return {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": glb.accessor(places)}}}


def nodes(share: float) -> Glb:
    """As many nodes and meshes as may be, as many of them placed as may be, and the deepest chain."""
    glb, count = Glb(), round(1_000_000 * share)
    primitive = triangle(glb)
    for place in lattice(round(MOST_INSTANCES * share)).tolist():
        glb.place(primitive, translation=place)
    glb.json["scenes"] = [{"nodes": list(range(len(glb.json["nodes"]) + 1))}]
    for link in range(count - len(glb.json["nodes"])):
        index = glb.add("meshes", primitives=[primitive])
        glb.add("nodes", **({"children": [index + 1]} if link < 1023 and index + 1 < count else {}))
    return glb


def materials(share: float) -> Glb:
    """Every other one blends."""
    glb = Glb()
    primitive = triangle(glb)
    for index, place in enumerate(lattice(round(65_536 * share)).tolist()):
        material = matte(glb, [index % 256 / 255, index // 256 / 255, 0.5])
        glb.place({**primitive, "material": material}, translation=place)
        if index % 2:
            glb.json["materials"][-1]["alphaMode"] = "BLEND"
            glb.json["materials"][-1]["pbrMetallicRoughness"]["baseColorFactor"][3] = 0.5
    return glb


def stored_triangles(share: float) -> Glb:
    glb = scan(2 * 707 ** 2)
    for place in lattice(round(100 * share))[1:].tolist():
        glb.place(glb.json["meshes"][0]["primitives"][0], translation=[2 * along for along in place])
    return glb


def placed_triangles(share: float) -> Glb:
    glb = scan(2 * 100 ** 2)
    glb.json["nodes"][0]["extensions"] = copies(glb, 2 * lattice(round(100_000 * share)))
    return glb


def json_values(share: float) -> Glb:
    glb = Glb()
    glb.place(triangle(glb))
    glb.json["extras"] = [0] * round(29_999_900 * share)
    return glb


def far_and_vast(share: float) -> Glb:
    """The sum of its least and greatest coordinate is just short of 10^15."""
    glb = Glb()
    glb.place(triangle(glb), translation=[3e14 * share] * 3, scale=[4.9e14 * share] * 3)
    return glb


def morphing(vertices: int, targets: int, count: int) -> Glb:
    side = round(vertices ** 0.5)
    glb = scan(2 * (side - 1) ** 2)
    lift = glb.positions(np.tile(np.array([0, 0.1, 0], np.float32), (side * side, 1)))
    glb.json["meshes"][0]["primitives"][0]["targets"] = [{"POSITION": lift}] * targets
    glb.json["meshes"][0]["weights"] = [0] * (targets - 1) + [1]
    for place in lattice(count)[1:].tolist():
        glb.add("nodes", mesh=0, translation=[2 * along for along in place])
    return glb


def grey_png(side: int, level: int) -> bytes:
    """Of one of four levels, at two bits a pixel."""
    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    row = b"\0" + bytes([level * 0x55]) * -(-side // 4)
    return b"".join([b"\x89PNG\r\n\x1a\n", chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 2, 0, 0, 0, 0)),
                     chunk(b"IDAT", zlib.compress(row * side, 9)), chunk(b"IEND", b"")])


def vast_images(share: float, count: int = 4) -> Glb:
    glb = Glb()
    attributes = {**triangle(glb)["attributes"], "TEXCOORD_0": glb.accessor(TRIANGLE[:, :2])}
    for index, place in enumerate(lattice(count).tolist()):
        png = grey_png(round(16_384 * share ** 0.5), 3 - index)
        view = glb.view(np.frombuffer(png + bytes(-len(png) % 4), np.uint8))
        texture = glb.add("textures", source=glb.add("images", bufferView=view, mimeType="image/png"))
        material = glb.add("materials", pbrMetallicRoughness={"baseColorTexture": {"index": texture}})
        glb.place({"attributes": attributes, "material": material}, translation=place)
    return glb


def write_largest_sky(path: Path, share: float) -> Path:
    """A Radiance file, each of whose rows is runs of one grey."""
    width = 128 * round(128 * share ** 0.5)
    row = struct.pack(">BBH", 2, 2, width) + b"\xc0\x80" * (4 * width // 64)
    path.write_bytes(f"#?RADIANCE\n\n-Y {width // 2} +X {width}\n".encode() + row * (width // 2))
    return path


def write_largest_files(folder: Path, share: float) -> Path:
    """A document and three buffers, each of which ends in a triangle."""
    glb, size = Glb(), 4 * round(share * (2 ** 30 - 1024) / 3)
    for index, place in enumerate(lattice(3).tolist()):
        with (folder / f"{index}.bin").open("wb") as file:
            file.seek(size - TRIANGLE.nbytes)
            file.write((TRIANGLE + np.float32(place)).tobytes())
        view = glb.add("bufferViews", buffer=glb.add("buffers", uri=f"{index}.bin", byteLength=size),
                       byteOffset=size - TRIANGLE.nbytes, byteLength=TRIANGLE.nbytes)
        glb.place({"attributes": {"POSITION": glb.accessor(TRIANGLE, view)}})
    (folder / "largest.gltf").write_text(json.dumps(glb.json))
    return folder / "largest.gltf"


SCENES: dict[str, tuple[str, Callable[[float], Glb]]] = {
    "nodes": ("1 million nodes and primitives, 900,000 placed", nodes),
    "materials": ("65,536 materials", materials),
    "triangles": ("100 million stored triangles", stored_triangles),
    "placed": ("2 billion placed triangles", placed_triangles),
    "deformed": ("50 million morphed vertices", lambda share: morphing(250_000, 1, round(200 * share))),
    "targets": ("1,024 morph targets", lambda share: morphing(round(10_000 * share), 1024, 1)),
    "values": ("30 million values of JSON", json_values),
    "extent": ("coordinates of 7 x 10^14", far_and_vast),
    "texels": ("four images of 16,384 pixels a side", vast_images),
}
