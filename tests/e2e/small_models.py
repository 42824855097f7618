"""Models to add to a scene, and Drake's requests."""
import base64
import http.client
import json
from pathlib import Path
from typing import Any, Mapping

import numpy as np


def squares(*colors: tuple[float, float, float]) -> dict[str, Any]:
    """A glTF document with one mesh: for each colour a unit square that faces +Z, in a row from the origin along +X."""
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, -1, 0), (1, 1, 0), (-1, 1, 0)]) / 2
    positions = np.array([corners + (i, 0, 0) for i in range(len(colors))], "<f4")
    return {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "face", "mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": i}, "material": i} for i in range(len(colors))]}],
        "materials": [{"name": f"ink {i}", "doubleSided": True,
                       "pbrMetallicRoughness": {"baseColorFactor": [*color, 1], "metallicFactor": 0}}
                      for i, color in enumerate(colors)],
        "buffers": [{"byteLength": positions.nbytes,
                     "uri": "data:application/octet-stream;base64," + base64.b64encode(positions.tobytes()).decode()}],
        "bufferViews": [{"buffer": 0, "byteLength": positions.nbytes}],
        "accessors": [{"bufferView": 0, "byteOffset": 72 * i, "componentType": 5126, "count": 6, "type": "VEC3",
                       "min": square.min(0).tolist(), "max": square.max(0).tolist()}
                      for i, square in enumerate(positions)],
    }


def write_card(path: Path) -> Path:
    """One red square: the node "face", with the material "ink 0"."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(squares((0.8, 0.1, 0.1))))
    return path


def post_form(url: str, fields: Mapping[str, Any], headers: Mapping[str, str] = {},
              chunked: bool = False) -> tuple[int, bytes]:
    """Posts to /render as Drake does. Returns the status and the body."""
    def part(name: str, value: Any) -> bytes:
        file = '; filename="scene.gltf"\r\nContent-Type: model/gltf+json' if name == "scene" else ""
        head = f'--boundary\r\nContent-Disposition: form-data; name="{name}"{file}\r\n\r\n'
        return head.encode() + (value if isinstance(value, bytes) else str(value).encode()) + b"\r\n"

    parts = [*(part(name, value) for name, value in fields.items()), b"--boundary--\r\n"]
    connection = http.client.HTTPConnection(url.removeprefix("http://"), timeout=300)
    try:
        connection.request("POST", "/render", iter(parts) if chunked else b"".join(parts),
                           {"Content-Type": "multipart/form-data; boundary=boundary", **headers})
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()
