"""Any buffer of a rendered scene, as NumPy arrays.

    with farframe.connect("127.0.0.1:50051") as server:
        scene = server.open("room.glb")
        frame = scene.render("depth", "normal", "object_id", camera=farframe.Camera(eye=(0, 2, 5), target=(0, 1, 0)))
    depth = frame["depth"]
"""
from .camera import Camera, Intrinsics
from .client import Server, connect
from .errors import Error, SceneWarning
from .frame import Frame
from .live import Live
from .nodes import Light, Lights, Material, Materials, Node, Nodes
from .scene import Scene

__all__ = ["Camera", "Error", "Frame", "Intrinsics", "Light", "Lights", "Live", "Material", "Materials", "Node",
           "Nodes", "Scene", "SceneWarning", "Server", "connect"]
