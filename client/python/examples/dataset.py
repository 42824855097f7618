#!/usr/bin/python3
"""Scatters models over a scene at random, and saves pictures of them with COCO masks and boxes. It needs Pillow."""
import argparse
import json
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore

import farframe


class Prop:
    """One instance of a model, scaled to a size of 1, and standing on the origin of its `stand`."""

    def __init__(self, scene: farframe.Scene, file: Path, category: int, label: int) -> None:
        self.category, self.label = category, label
        self.stand = scene.add()
        self.stand.label = label  # all nodes below inherit it, so a mask covers the whole model
        model = scene.add(file, parent=self.stand)
        if (bounds := model.bounds) is None:
            raise SystemExit(f"{file} has no mesh.")
        low, high = bounds
        scale = 1 / (high - low).max()
        model.scale = (scale, scale, scale)
        model.translation = -scale * np.array([(low[0] + high[0]) / 2, low[1], (low[2] + high[2]) / 2])
        self.materials = model.materials


def arrangements(props: list[Prop], lamp: farframe.Node, count: int,
                 random: np.random.Generator) -> Iterator[farframe.Camera]:
    """Changes the scene, and then yields the camera that is to see it so."""
    side = int(np.ceil(np.sqrt(2 * len(props))))
    light = lamp.light
    assert light
    for _ in range(count):
        for prop, cell in zip(props, random.permutation(side * side)):
            x, z = 1.3 * (np.array(divmod(cell, side)) - (side - 1) / 2) + random.uniform(-0.15, 0.15, 2)
            half_turn = random.uniform(0, np.pi)
            prop.stand.translation, prop.stand.rotation = (x, 0, z), (0, np.sin(half_turn), 0, np.cos(half_turn))
            prop.stand.visible = bool(random.random() < 0.85)
            for material in prop.materials:
                material.base_color = random.uniform(0.3, 1, 3)
        lamp.translation = side * random.uniform((-1, 1, -1), (1, 2, 1))
        light.intensity = side * side * random.uniform(0, 4)
        around, above = random.uniform(0, 2 * np.pi), random.uniform(0.3, 1)
        eye = 1.7 * side * np.array([np.sin(around) * np.cos(above), np.sin(above), np.cos(around) * np.cos(above)])
        yield farframe.Camera(eye=eye, target=(0, 0.2, 0), up=(0, 1, 0), fov=45)


def annotation(mask: NDArray[np.bool_]) -> dict[str, Any]:
    """COCO counts runs down the columns, starting with one of zeros."""
    rows, columns = np.nonzero(mask)
    edges = np.flatnonzero(np.diff(mask.ravel("F"), prepend=False))
    box = [columns.min(), rows.min(), np.ptp(columns) + 1, np.ptp(rows) + 1]
    return {"segmentation": {"size": mask.shape, "counts": np.diff([0, *edges, mask.size]).tolist()},
            "bbox": [int(number) for number in box], "area": len(rows), "iscrowd": 0}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="gets the pictures and annotations.json")
    parser.add_argument("models", type=Path, nargs="+", help="each is a category")
    parser.add_argument("--server", help="HOST:PORT; without it a private server is started")
    parser.add_argument("--scene", default="empty", help="what they stand in, on the plane y = 0")
    parser.add_argument("--pictures", type=int, default=20)
    parser.add_argument("--instances", type=int, default=3, help="of each model")
    parser.add_argument("--size", type=int, nargs=2, default=(640, 480))
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()

    options.out.mkdir(parents=True, exist_ok=True)
    categories = dict(enumerate(options.models, 1))
    images: list[dict[str, Any]] = []
    annotations: list[dict[str, Any]] = []
    with farframe.connect(options.server) as server:
        scene = server.open(options.scene)
        props = [Prop(scene, categories[category], category, label)
                 for label, category in enumerate(list(categories) * options.instances, 1)]
        cameras = arrangements(props, scene.add_light("point"), options.pictures, np.random.default_rng(options.seed))
        frames = scene.render_many("final", "front_label", cameras=cameras, size=options.size,
                                   settings={"antialiasing": "fxaa"})
        for number, frame in enumerate(frames, 1):
            images.append({"id": number, "file_name": f"{number:06}.png", "width": options.size[0],
                           "height": options.size[1]})
            Image.fromarray(frame["final"][..., :3]).save(options.out / images[-1]["file_name"])
            for prop in props:
                if (mask := frame["front_label"] == prop.label).any():
                    annotations.append({"id": len(annotations) + 1, "image_id": number, "category_id": prop.category,
                                        **annotation(mask)})
    (options.out / "annotations.json").write_text(json.dumps({
        "images": images, "annotations": annotations,
        "categories": [{"id": number, "name": file.stem} for number, file in categories.items()]}))


if __name__ == "__main__":
    main()
