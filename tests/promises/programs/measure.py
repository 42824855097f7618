"""measure.py HOST:PORT SCENE: a user's program, written for Farframe 0.1.0."""
import json
import sys

import numpy as np

import farframe

SETTINGS = {"antialiasing": "none", "quality": "low"}

with farframe.connect(sys.argv[1], token=None, tls=False) as server:
    scene = server.open(sys.argv[2], environment=None, subscene=0)
    camera = farframe.Camera(eye=(-1, 3, 4), target=np.array([0, 0.5, 0]), up=[0, 1, 0], fov=50)
    frame = scene.render("depth", "object_id", "normal", camera=camera, size=(97, 65), time=0, pipeline="clustered",
                         settings={**SETTINGS, "sun.direction": (1, 2, 0.5), "probes": False}, frames=2)

    assert frame.intrinsics is not None
    fx, fy, cx, cy = frame.intrinsics
    pinhole = farframe.Camera(eye=camera.eye, target=camera.target, intrinsics=farframe.Intrinsics(fx, fy, cx, cy))
    again = scene.render("depth", camera=pinhole, size=(97, 65), pipeline="forward", settings=SETTINGS)
    depth = float(frame["depth"][32, 48])
    point = np.linalg.inv(frame.view_from_world) @ [(48.5 - cx) / fx * depth, (cy - 32.5) / fy * depth, -depth, 1]

    try:
        scene.render("no_such_buffer", size=(16, 16))
        refusal = ""
    except farframe.Error as error:
        refusal = error.code

    consistent = all([abs(again["depth"][32, 48] - depth) < 1e-3, frame["normal"].shape == (65, 97, 3),
                      np.all(scene.bounds[0] <= point[:3]), np.all(point[:3] <= scene.bounds[1]),
                      list(frame) == list(frame.meanings) == ["depth", "object_id", "normal"],
                      frame.settings["quality"] == "low", sum(frame.pass_ms.values()) > 0, "hall" in server.scenes()])

print(json.dumps({"depth": depth, "object_id": int(frame["object_id"][32, 48]), "refusal": refusal,
                  "consistent": consistent}))
