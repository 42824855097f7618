#!/usr/bin/python3
"""Renders a scene's depth, and saves it as a coloured point cloud in world space."""
import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import farframe


def back_project(frame: farframe.Frame) -> NDArray[np.float64]:
    """The world position of each pixel that shows a surface, row by row."""
    if frame.intrinsics is None:
        raise SystemExit("The scene's camera is orthographic; add --fov.")
    fx, fy, cx, cy = frame.intrinsics
    rows, columns = np.nonzero(np.isfinite(frame["depth"]))
    depth = frame["depth"][rows, columns]
    # Pixels are sampled at their centres. The view has +Y up, and looks down -Z.
    in_view = np.stack([(columns + 0.5 - cx) / fx * depth, (cy - rows - 0.5) / fy * depth, -depth, np.ones_like(depth)])
    in_world: NDArray[np.float64] = np.linalg.inv(frame.view_from_world) @ in_view
    return in_world[:3].T


def write_ply(path: Path, points: NDArray[np.float64], colors: NDArray[np.uint8]) -> None:
    vertices = np.empty(len(points), [("position", "<f8", 3), ("color", "u1", 3)])
    vertices["position"], vertices["color"] = points, colors
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(points)}",
              *(f"property double {axis}" for axis in "xyz"),
              *(f"property uchar {channel}" for channel in ("red", "green", "blue")), "end_header", ""]
    path.write_bytes("\n".join(header).encode() + vertices.tobytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scene", help="a .gltf or .glb file, or the name of one of the server's scenes")
    parser.add_argument("out", type=Path, help="the .ply file to write")
    parser.add_argument("--server", help="HOST:PORT; without it a private server is started")
    parser.add_argument("--eye", type=float, nargs=3)
    parser.add_argument("--target", type=float, nargs=3)
    parser.add_argument("--fov", type=float)
    parser.add_argument("--size", type=int, nargs=2, default=(640, 480))
    options = parser.parse_args()

    camera = farframe.Camera(eye=options.eye, target=options.target, fov=options.fov)
    with farframe.connect(options.server) as server:
        frame = server.open(options.scene).render("depth", "final", camera=camera, size=options.size)
    write_ply(options.out, back_project(frame), frame["final"][np.isfinite(frame["depth"])][:, :3])


if __name__ == "__main__":
    main()
