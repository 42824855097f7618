"""A scene whose buffers follow from its geometry: a textured floor, and a sloping panel over it."""
import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore

WIDTH, HEIGHT, FOV = 97, 65, 50
EYE, TARGET = (-1.0, 3.0, 4.0), (0.0, 0.5, 0.0)
FLAGS = ["--size", f"{WIDTH}x{HEIGHT}", "--eye=-1,3,4", "--target=0,0.5,0", "--fov", str(FOV),
         "--set", "antialiasing=none", "--set", "quality=low"]

#: Markup and terminal controls, which must stay text wherever they are shown.
PANEL_NAME = "</script><img id=injected src=x>\x1b[2J"
FLOOR_COLOR = (200, 100, 50)
#: Each node's centre, and its two half-edges.
QUADS = np.array([[(0, 0, 0), (3, 0, 0), (0, 0, -3)], [(0, 1, 0), (0.8, 0, 0), (0, 0.6, -0.3)]])


def write(folder: Path) -> Path:
    """Saved as a careless exporter would: the URIs differ from the files in case, escapes and slashes."""
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)])
    positions = (QUADS[:, :1] + corners @ QUADS[:, 1:]).astype("<f4")
    data = positions.tobytes() + ((corners + 1) / 2).astype("<f4").tobytes()
    for part in ("scene", "textures"):
        (folder / part).mkdir(exist_ok=True)
    (folder / "scene" / "mesh data+1.bin").write_bytes(data)
    Image.new("RGB", (4, 4), FLOOR_COLOR).save(folder / "textures" / "Flöor.png")

    accessors: list[dict[str, Any]] = [{"type": "VEC3", "min": quad.min(0).tolist(), "max": quad.max(0).tolist()}
                                       for quad in positions] + [{"type": "VEC2"}]
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0, 1]}],
        "nodes": [{"name": "floor", "mesh": 0}, {"name": PANEL_NAME, "mesh": 1}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": i, "TEXCOORD_0": 2}, "material": i}]} for i in (0, 1)],
        "materials": [{"name": "clay", "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0}},
                      {"name": "paint",
                       "pbrMetallicRoughness": {"baseColorFactor": [0.1, 0.3, 0.8, 1], "metallicFactor": 0}}],
        "textures": [{"source": 0}],
        "images": [{"uri": "..\\textures\\fl%C3%96or.PNG"}],
        "buffers": [{"uri": "mesh%20data+1.bin", "byteLength": len(data)}],
        "bufferViews": [{"buffer": 0, "byteOffset": start, "byteLength": length}
                        for start, length in ((0, 72), (72, 72), (144, 48))],
        "accessors": [{"bufferView": i, "componentType": 5126, "count": 6, **rest} for i, rest in enumerate(accessors)],
    }
    path = folder / "scene" / "known.gltf"
    path.write_text(json.dumps(document), encoding="utf-8-sig")
    return path


def normal_of(node: int) -> NDArray[np.float64]:
    normal: NDArray[np.float64] = np.cross(*QUADS[node, 1:])
    return normal / np.linalg.norm(normal)


def trace() -> tuple[NDArray[np.float64], NDArray[np.uint32]]:
    """`depth` and `object_id` of the view in FLAGS, by casting a ray through each pixel's centre."""
    forward = np.subtract(TARGET, EYE) / np.linalg.norm(np.subtract(TARGET, EYE))
    right = np.cross(forward, (0, 1, 0)) / np.linalg.norm(np.cross(forward, (0, 1, 0)))
    focal = HEIGHT / 2 / np.tan(np.radians(FOV / 2))
    y, x = np.mgrid[:HEIGHT, :WIDTH][..., None] + 0.5
    rays = forward + right * (x - WIDTH / 2) / focal + np.cross(right, forward) * (HEIGHT / 2 - y) / focal
    depth, ids = np.full((HEIGHT, WIDTH), np.inf), np.zeros((HEIGHT, WIDTH), np.uint32)
    for node, (centre, *edges) in enumerate(QUADS):
        distance = (centre - EYE) @ normal_of(node) / (rays @ normal_of(node))
        across = (EYE + rays * distance[..., None] - centre) @ np.linalg.pinv(edges)
        hit = (np.abs(across).max(-1) <= 1) & (0 < distance) & (distance < depth)
        depth[hit], ids[hit] = distance[hit], node + 1
    return depth, ids
