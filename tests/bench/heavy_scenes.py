"""Writes heavy scenes as .glb files: assemblies of many parts, a scanned surface, and a cloud of points."""
import json
import math
import struct
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
COMPONENT_TYPES = {"uint8": 5121, "uint16": 5123, "uint32": 5125, "float32": 5126}
ACCESSOR_TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4"}
POINTS = 0
#: A part is a ring of this many quads each way: 288 triangles.
PART_SIDE = 12


class Glb:
    """A document, and the arrays that become its one buffer."""

    def __init__(self) -> None:
        self.json: dict[str, Any] = {"asset": {"version": "2.0"}}
        self._arrays: list[NDArray[Any]] = []
        self._bytes = 0

    def add(self, section: str, **item: Any) -> int:
        items = self.json.setdefault(section, [])
        items.append(item)
        return len(items) - 1

    def view(self, array: NDArray[Any]) -> int:
        assert array.nbytes % 4 == 0
        self._arrays.append(np.ascontiguousarray(array))
        self._bytes += array.nbytes
        return self.add("bufferViews", buffer=0, byteOffset=self._bytes - array.nbytes, byteLength=array.nbytes)

    def accessor(self, rows: NDArray[Any], view: int | None = None, **more: Any) -> int:
        """Of `rows` in a view of their own, unless they lie in `view`."""
        return self.add("accessors", bufferView=self.view(rows) if view is None else view, count=len(rows),
                        componentType=COMPONENT_TYPES[rows.dtype.name], type=ACCESSOR_TYPES[rows[0].size], **more)

    def positions(self, rows: Floats) -> int:
        return self.accessor(rows, min=rows.min(0).tolist(), max=rows.max(0).tolist())

    def place(self, primitive: dict[str, Any], **node: Any) -> None:
        self.add("nodes", mesh=self.add("meshes", primitives=[primitive]), **node)

    def write(self, path: Path) -> Path:
        self.json.setdefault("scenes", [{"nodes": list(range(len(self.json["nodes"])))}])
        text = json.dumps({**self.json, "buffers": [{"byteLength": self._bytes}]}, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        with path.open("wb") as file:
            file.write(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + self._bytes, len(text), b"JSON") + text)
            file.write(struct.pack("<I4s", self._bytes, b"BIN"))
            for array in self._arrays:
                array.tofile(file)
        return path


def grid_triangles(side: int) -> NDArray[np.uint32]:
    """Over (side + 1)^2 vertices in rows. They face +Y if a row runs along +X, and the next lies toward +Z."""
    corners = (np.arange(side, dtype=np.uint32)[:, None] * (side + 1) + np.arange(side, dtype=np.uint32)).ravel()
    return np.asarray(corners[:, None] + [0, side + 1, 1, 1, side + 1, side + 2], np.uint32).ravel()


def matte(glb: Glb, color: list[float], roughness: float = 0.8) -> int:
    return glb.add("materials", pbrMetallicRoughness={"baseColorFactor": [*color, 1], "metallicFactor": 0,
                                                      "roughnessFactor": roughness})


def lattice(count: int) -> Floats:
    """Places a unit apart that fill a cube."""
    side = math.ceil(count ** (1 / 3))
    return np.stack(np.unravel_index(np.arange(count), (side, side, side)), 1).astype(np.float32)


def assembly(parts: int, materials: int = 10) -> Glb:
    """Rings, no two alike, each with its own mesh and node."""
    glb, random = Glb(), np.random.default_rng(1)
    for _ in range(materials):
        matte(glb, random.uniform(0.1, 0.9, 3).tolist(), random.uniform(0.3, 0.9))
    angles = np.linspace(0, 2 * np.pi, PART_SIDE + 1)
    angles[-1] = 0
    around, across = (grid.ravel() for grid in np.meshgrid(angles, angles))
    outward = np.stack([np.cos(around), 0 * around, np.sin(around)], 1).astype(np.float32)
    normals = (outward * np.cos(across)[:, None] + np.outer(np.sin(across), [0, 1, 0])).astype(np.float32)
    rings, tubes = (random.uniform(low, high, parts).astype(np.float32) for low, high in ((0.2, 0.33), (0.05, 0.15)))
    positions = rings[:, None, None] * outward + tubes[:, None, None] * normals
    indices = grid_triangles(PART_SIDE).astype(np.uint16)

    views = [glb.view(positions), glb.view(np.tile(normals, (parts, 1))), glb.view(np.tile(indices, parts))]
    for view in views[:2]:
        glb.json["bufferViews"][view]["byteStride"] = 12
    lows, highs = positions.min(1).tolist(), positions.max(1).tolist()
    for part, place in enumerate(lattice(parts).tolist()):
        offset = part * normals.nbytes
        attributes = {"POSITION": glb.accessor(normals, views[0], byteOffset=offset, min=lows[part], max=highs[part]),
                      "NORMAL": glb.accessor(normals, views[1], byteOffset=offset)}
        glb.place({"attributes": attributes, "material": part % materials,
                   "indices": glb.accessor(indices, views[2], byteOffset=part * indices.nbytes)}, translation=place)
    return glb


def height(x: Floats, z: Floats) -> Floats:
    """Hills over a square from -1 to 1, with ever finer ripples on them."""
    total = np.zeros(np.broadcast(x, z).shape, np.float32)
    for octave in range(7):
        waves = 3 * 2.1 ** octave
        total += 0.4 / waves * np.sin(waves * x + octave) * np.cos(0.9 * waves * z + 2 * octave)
    return total


def scan(triangles: int) -> Glb:
    """One mesh with normals, and a scanner's noise."""
    glb, side = Glb(), math.ceil(math.sqrt(triangles / 2))
    line = np.linspace(-1, 1, side + 1, dtype=np.float32)
    x, z = line[None, :], line[:, None]
    y = height(x, z)
    along_z, along_x = np.gradient(y, 2 / side)
    normals = np.stack([-along_x, np.ones_like(y), -along_z], 2).reshape(-1, 3)
    y += (np.random.default_rng(1).random(y.shape, np.float32) - 0.5) * (0.4 / side)
    attributes = {"POSITION": glb.positions(np.stack(np.broadcast_arrays(x, y, z), 2).reshape(-1, 3)),
                  "NORMAL": glb.accessor(normals / np.linalg.norm(normals, axis=1, keepdims=True))}
    glb.place({"attributes": attributes, "indices": glb.accessor(grid_triangles(side)),
               "material": matte(glb, [0.6, 0.5, 0.4])})
    return glb


def cloud(points: int) -> Glb:
    """The scan's surface as coloured points, in no order."""
    glb = Glb()
    x, z = np.random.default_rng(1).random((2, points), np.float32) * 2 - 1
    y = height(x, z)
    colors = np.full((points, 4), 255, np.uint8)
    colors[:, 0], colors[:, 1] = 110 + 400 * y, 120 + 90 * np.sin(90 * y)
    colors[:, 2] = 40 + 120 * ((np.floor(8 * x) + np.floor(8 * z)) % 2)
    glb.place({"mode": POINTS, "attributes": {"POSITION": glb.positions(np.stack([x, y, z], 1)),
                                              "COLOR_0": glb.accessor(colors, normalized=True)}})
    return glb
