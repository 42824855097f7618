"""Cameras going in, and frames coming out."""
from dataclasses import dataclass
from typing import Any, Iterable, Iterator, Mapping, NamedTuple, Sequence

import numpy as np
import zstandard
from numpy.typing import NDArray

from ._api import message
from .errors import Error

Vector = Sequence[float] | NDArray[Any]

_ELEMENT_TYPES = {1: "u1", 2: "<u4", 3: "<f4"}


class Intrinsics(NamedTuple):
    """A pinhole camera, in pixels. The picture's top left corner is (0, 0), so its first pixel is at (0.5, 0.5)."""

    fx: float
    fy: float
    cx: float
    cy: float


@dataclass(frozen=True, kw_only=True)
class Camera:
    """What is left out comes from the scene's camera `name`, else its first, else a view that frames the scene.

    Space is glTF's: right-handed, +Y up. The lens is one of `fov` (vertical, in degrees), `ortho` (the height that
    the picture covers) and `intrinsics`. Nothing nearer than `near` or farther than `far` is drawn; a scene's camera
    brings its own, for as long as the view has its pose.
    """

    name: str | int = ""
    eye: Vector | None = None
    target: Vector | None = None
    up: Vector | None = None
    fov: float | None = None
    ortho: float | None = None
    intrinsics: Intrinsics | None = None
    near: float | None = None
    far: float | None = None

    def __post_init__(self) -> None:
        if sum(lens is not None for lens in (self.fov, self.ortho, self.intrinsics)) > 1:
            raise Error("A camera has one lens; give only one of fov, ortho and intrinsics.")
        if any(vector is not None and len(vector) != 3 for vector in (self.eye, self.target, self.up)):
            raise Error("A camera's eye, target and up each take three numbers.")

    def to_message(self) -> Any:
        def named(names: Iterable[str], numbers: Vector | None) -> dict[str, float] | None:
            return None if numbers is None else dict(zip(names, map(float, numbers)))

        return message("Camera", name=str(self.name), eye=named("xyz", self.eye), target=named("xyz", self.target),
                       up=named("xyz", self.up), fov_degrees=self.fov, orthographic_height=self.ortho,
                       pinhole=named(Intrinsics._fields, self.intrinsics), near_clip=self.near, far_clip=self.far)


def _to_array(info: Any, content: bytearray) -> NDArray[Any]:
    layers, channels = ([count] if count > 1 else [] for count in (info.layers, info.channels))
    return np.frombuffer(content, _ELEMENT_TYPES[info.type]).reshape(
        [*layers, info.size.height, info.size.width, *channels])


class Frame(Mapping[str, NDArray[Any]]):
    """One frame's buffers by address, each shaped ([layers,] rows, columns[, channels]) with row 0 at the top."""

    def __init__(self, responses: Iterable[Any]) -> None:
        received: list[tuple[Any, bytearray]] = []
        header = message("DumpResponse.Header")
        for response in responses:
            if response.HasField("header"):
                header = response.header
            elif response.HasField("array"):
                received.append((response.array, bytearray()))
            elif response.HasField("chunk"):
                received[-1][1].extend(zstandard.ZstdDecompressor().decompressobj().decompress(response.chunk.zstd))
        self._arrays = {info.address: _to_array(info, content) for info, content in received}

        camera = header.info.camera
        #: 4x4, for column vectors. The view looks down -Z; clip space has +Y down, and depth 1 nearest.
        self.view_from_world: NDArray[np.float64] = np.reshape(list(camera.view_from_world), (4, 4))
        self.clip_from_view: NDArray[np.float64] = np.reshape(list(camera.clip_from_view), (4, 4))
        #: None for an orthographic camera.
        self.intrinsics = (Intrinsics(*(getattr(camera.intrinsics, name) for name in Intrinsics._fields))
                           if camera.HasField("intrinsics") else None)
        #: The clip planes in force, or None.
        self.near: float | None = camera.near_clip if camera.HasField("near_clip") else None
        self.far: float | None = camera.far_clip if camera.HasField("far_clip") else None
        self.meanings: dict[str, str] = {info.address: info.buffer.meaning.description for info, _ in received}
        self.settings: dict[str, str] = dict(header.description.settings)
        self.pass_ms: dict[str, float] = {
            step.name: ms for step, ms in zip(header.description.layout.passes, header.info.pass_gpu_ms)}
        self.statistics: dict[str, float] = dict(header.info.statistics)
        self.warnings: list[str] = [*header.description.scene.warnings, *header.info.warnings]

    def __getitem__(self, address: str) -> NDArray[Any]:
        return self._arrays[address]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        return f"Frame({', '.join(f'{name}: {array.dtype}{list(array.shape)}' for name, array in self.items())})"
