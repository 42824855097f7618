"""VTK as a peer: it renders and reads back. Jobs and replies are those of peers.py, a line of JSON each."""
import base64
import io
import json
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore
from vtkmodules import vtkCommonCore as core, vtkRenderingCore as rendering  # type: ignore
from vtkmodules import vtkCommonDataModel as model, vtkIOImage, vtkIOImport, vtkRenderingOpenGL2 as opengl
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy  # type: ignore


class FlatScene:
    """Reads a .glb file like the city, whose nodes have neither children nor scale. VTK's importer cannot instance."""

    def __init__(self, path: Path) -> None:
        content = path.read_bytes()
        end = 20 + int.from_bytes(content[12:16], "little")
        self._gltf, self._data = json.loads(content[20:end]), content[end + 8:]
        self._textures: dict[int, Any] = {}

    def actors(self, cell: float) -> Iterator[Any]:
        """One instanced draw for each mesh in each square of the ground, so that the frustum still culls."""
        batches = defaultdict(list)
        for node in self._gltf["nodes"]:
            if "mesh" in node:
                batches[node["mesh"], node["translation"][0] // cell, node["translation"][2] // cell].append(node)
        meshes = [[(self._geometry(part), self._material(part)) for part in mesh["primitives"]]
                  for mesh in self._gltf["meshes"]]
        for (mesh, *_), nodes in batches.items():
            places = point_set(np.array([node["translation"] for node in nodes], float))
            turns = np.roll(np.array([node.get("rotation", (0, 0, 0, 1)) for node in nodes], float), 1, axis=1)
            places.GetPointData().AddArray(named(turns, "turns"))
            for geometry, material in meshes[mesh]:
                mapper = rendering.vtkGlyph3DMapper()
                mapper.SetInputData(places)
                mapper.SetSourceData(geometry)
                mapper.SetOrientationArray("turns")
                mapper.SetOrientationModeToQuaternion()
                mapper.ScalingOff()
                mapper.StaticOn()
                actor = rendering.vtkActor()
                actor.SetMapper(mapper)
                actor.SetProperty(material)
                yield actor

    def _accessor(self, index: int) -> NDArray[Any]:
        accessor = self._gltf["accessors"][index]
        view = self._gltf["bufferViews"][accessor["bufferView"]]
        width = {"SCALAR": 1, "VEC2": 2, "VEC3": 3}[accessor["type"]]
        return np.ndarray((accessor["count"], width), {5125: "<u4", 5126: "<f4"}[accessor["componentType"]], self._data,
                          view["byteOffset"] + accessor["byteOffset"], (view.get("byteStride", 4 * width), 4)).copy()

    def _geometry(self, primitive: Any) -> Any:
        attributes = primitive["attributes"]
        geometry = point_set(self._accessor(attributes["POSITION"]))
        geometry.GetPointData().SetNormals(named(self._accessor(attributes["NORMAL"]), "normals"))
        geometry.GetPointData().SetTCoords(named(self._accessor(attributes["TEXCOORD_0"]), "uv"))
        triangles = model.vtkCellArray()
        triangles.SetData(3, named(self._accessor(primitive["indices"]).astype(np.int64), "indices"))
        geometry.SetPolys(triangles)
        return geometry

    def _material(self, primitive: Any) -> Any:
        source = self._gltf["materials"][primitive["material"]]["pbrMetallicRoughness"]
        tint = self._accessor(primitive["attributes"]["COLOR_0"]).mean(0)
        material = rendering.vtkProperty()
        material.SetInterpolationToPBR()
        material.BackfaceCullingOn()
        material.SetColor(*(tint * source["baseColorFactor"][:3]))
        material.SetMetallic(source["metallicFactor"])
        material.SetRoughness(source["roughnessFactor"])
        if "baseColorTexture" in source:
            material.SetBaseColorTexture(self._texture(source["baseColorTexture"]["index"]))
        return material

    def _texture(self, index: int) -> Any:
        if index not in self._textures:
            source = self._gltf["images"][self._gltf["textures"][index]["source"]]
            view = self._gltf["bufferViews"][source["bufferView"]]
            picture = Image.open(io.BytesIO(self._data[view["byteOffset"]:][:view["byteLength"]])).convert("RGB")
            image = model.vtkImageData()
            image.SetDimensions(*picture.size, 1)
            image.GetPointData().SetScalars(named(np.asarray(picture).reshape(-1, 3), "texels"))
            texture = self._textures[index] = filtered_texture(image)
            texture.UseSRGBColorSpaceOn()
        return self._textures[index]


def named(values: NDArray[Any], name: str) -> Any:
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def point_set(positions: NDArray[Any]) -> Any:
    points, data = core.vtkPoints(), model.vtkPolyData()
    points.SetData(named(positions, "positions"))
    data.SetPoints(points)
    return data


def filtered_texture(image: Any) -> Any:
    texture = rendering.vtkTexture()
    texture.SetInputData(image)
    texture.SetColorModeToDirectScalars()
    texture.MipmapOn()
    texture.InterpolateOn()
    return texture


class Stage:
    def __init__(self) -> None:
        self.renderer = opengl.vtkOpenGLRenderer()
        self.window = rendering.vtkRenderWindow()
        self.window.SetOffScreenRendering(True)
        self.window.SetMultiSamples(0)
        self.window.SwapBuffersOff()
        self.window.AddRenderer(self.renderer)
        self.window.Render()
        self._pixels = core.vtkUnsignedCharArray()

    def load(self, view: Any) -> None:
        self._view = view
        self.window.SetSize(*view["size"])
        if view["batch_cell"]:
            for actor in FlatScene(Path(view["scene"])).actors(view["batch_cell"]):
                self.renderer.AddActor(actor)
            self.renderer.GetCullers().GetLastItem().SetSortingStyleToFrontToBack()
        else:
            importer = vtkIOImport.vtkGLTFImporter()
            importer.SetFileName(view["scene"])
            importer.SetRenderWindow(self.window)
            importer.Update()
        self._light(view)
        self.renderer.SetSSAORadius(view["ao_radius"])
        self.renderer.SetSSAOBias(view["ao_radius"] / 100)

    def _light(self, view: Any) -> None:
        sun = rendering.vtkLight()
        sun.SetPosition(*view["sun"])
        sun.SetIntensity(view["sun_intensity"])
        self.renderer.RemoveAllLights()
        self.renderer.AddLight(sun)
        sky = vtkIOImage.vtkHDRReader()
        sky.SetFileName(view["sky"])
        sky.Update()
        self.renderer.UseImageBasedLightingOn()
        self.renderer.SetEnvironmentTexture(filtered_texture(sky.GetOutput()))
        # These shorten the start by minutes on a CPU, and make no frame slower.
        self.renderer.GetEnvMapPrefiltered().SetPrefilterMaxSamples(8)
        self.renderer.GetEnvMapLookupTable().SetLUTSize(64)
        self.renderer.GetEnvMapLookupTable().SetLUTSamples(128)

    def time_frame(self, degrees: float, effects: bool) -> float:
        start = time.perf_counter()
        self.renderer.SetUseSSAO(effects)
        self.renderer.SetUseFXAA(effects)
        camera = self.renderer.GetActiveCamera()
        camera.SetFocalPoint(*self._view["target"])
        camera.SetPosition(*self._view["eye"])
        camera.SetViewUp(0, 1, 0)
        camera.SetViewAngle(self._view["fov"])
        camera.SetClippingRange(self._view["near"], self._view["far"])
        camera.Azimuth(degrees)
        self.window.Render()
        width, height = self._view["size"]
        self.window.GetRGBACharPixelData(0, 0, width - 1, height - 1, 0, self._pixels, 0)
        return 1000 * (time.perf_counter() - start)

    def png(self) -> str:
        width, height = self._view["size"]
        file = io.BytesIO()
        Image.fromarray(vtk_to_numpy(self._pixels).reshape(height, width, 4)[::-1, :, :3]).save(file, "PNG")
        return base64.b64encode(file.getvalue()).decode()


def exchange(reply: Any) -> Any:
    print(json.dumps(reply), flush=True)
    return json.loads(sys.stdin.readline() or "null")


def main() -> None:
    stage = Stage()
    facts = dict(line.partition(":")[::2] for line in stage.window.ReportCapabilities().splitlines())
    hello = {"device": facts["OpenGL renderer string"].strip(), "version": core.vtkVersion.GetVTKVersion()}
    stage.load(exchange(hello))
    reply: dict[str, Any] = {}
    while job := exchange(reply):
        if job.get("picture"):
            stage.time_frame(0, job["effects"])
            reply = {"png": stage.png()}
            continue
        # A change of effects rebuilds its shaders.
        if job["effects"] != stage.renderer.GetUseSSAO():
            stage.time_frame(0, job["effects"])
        reply = {"ms": []}
        while sum(reply["ms"]) < 1000 * job["seconds"]:
            reply["ms"].append(stage.time_frame(0.5 * (len(reply["ms"]) + 1), job["effects"]))


if __name__ == "__main__":
    main()
