"""Frames, and how they are put together from a dump's events."""
from functools import cached_property
from typing import Any, Iterable, Iterator, Mapping

import numpy as np
import zstandard
from numpy.typing import NDArray

from ._api import Channel, message
from ._picture import to_png
from .camera import Camera, Convention, Intrinsics, Vector, axis_signs
from .errors import Error

# The first three were released in this module.
__all__ = ["Camera", "Intrinsics", "Vector", "Frame", "dump_of_session", "read_frames", "taps_for"]

_ELEMENT_TYPES = {1: "u1", 2: "<u4", 3: "<f4"}


class Frame(Mapping[str, NDArray[Any]]):
    """One frame's buffers by address, each shaped ([layers,] rows, columns[, channels]) with row 0 at the top."""

    # What describes the frame is worked out when it is first asked for, which in a simulation is mostly never.
    def __init__(self, info: Any, description: Any, arrays: list[tuple[Any, NDArray[Any]]]) -> None:
        self._info, self._description = info, description
        self._array_infos = [about for about, _ in arrays]
        self._arrays = {about.address: array for about, array in arrays}
        self.warnings: list[str] = [*description.scene.warnings, *info.warnings]

    @cached_property
    def view_from_world(self) -> NDArray[np.float64]:
        """4x4, for column vectors. The view looks down -Z."""
        return np.reshape(list(self._info.camera.view_from_world), (4, 4))

    @cached_property
    def clip_from_view(self) -> NDArray[np.float64]:
        """Clip space has +Y down, and depth 1 nearest."""
        return np.reshape(list(self._info.camera.clip_from_view), (4, 4))

    def pose(self, convention: Convention = "opengl") -> NDArray[np.float64]:
        """The 4x4 matrix from the camera's space to the world's. Its inverse is OpenCV's [R|t]."""
        pose: NDArray[np.float64] = np.linalg.inv(self.view_from_world) * axis_signs(convention)
        return pose

    @cached_property
    def intrinsics(self) -> Intrinsics | None:
        """None for an orthographic camera."""
        pinhole = self._info.camera.intrinsics
        known = self._info.camera.HasField("intrinsics")
        return Intrinsics(pinhole.fx, pinhole.fy, pinhole.cx, pinhole.cy) if known else None

    @cached_property
    def near(self) -> float | None:
        """The clip plane in force, if any is."""
        return self._info.camera.near_clip if self._info.camera.HasField("near_clip") else None

    @cached_property
    def far(self) -> float | None:
        return self._info.camera.far_clip if self._info.camera.HasField("far_clip") else None

    @cached_property
    def added_nodes(self) -> dict[int, str]:
        """Which `object_id` is which added node, as "cup" and "cup/handle"."""
        return dict(sorted(self._description.scene.added_nodes.items()))

    @cached_property
    def meanings(self) -> dict[str, str]:
        return {about.address: about.buffer.meaning.description for about in self._array_infos}

    @cached_property
    def settings(self) -> dict[str, str]:
        return dict(self._description.settings)

    @cached_property
    def pass_ms(self) -> dict[str, float]:
        return {step.name: ms for step, ms in zip(self._description.layout.passes, self._info.pass_gpu_ms)}

    @cached_property
    def record_ms(self) -> float:
        """The server's processor time for declaring and recording the frame."""
        return float(self._info.record_ms)

    @cached_property
    def statistics(self) -> dict[str, float]:
        return dict(self._info.statistics)

    def __getitem__(self, address: str) -> NDArray[Any]:
        return self._arrays[address]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        return f"Frame({', '.join(f'{name}: {array.dtype}{list(array.shape)}' for name, array in self.items())})"

    def __reduce__(self) -> tuple[Any, ...]:
        """Messages of classes that are made at run time cannot be pickled, as a worker process needs."""
        arrays = [(about.SerializeToString(), self[about.address]) for about in self._array_infos]
        return _unpickle, (self._info.SerializeToString(), self._description.SerializeToString(), arrays)

    def _repr_png_(self) -> bytes | None:
        """What a notebook shows: `final`, or else the first buffer."""
        for about in sorted(self._array_infos, key=lambda about: bool(about.address != "final")):
            if (array := self[about.address]).size:
                return to_png(array.reshape(-1, about.size.width, about.channels))
        return None


def _parsed(type_name: str, content: bytes) -> Any:
    return message(type_name).FromString(content)


def _unpickle(info: bytes, description: bytes, arrays: list[tuple[bytes, NDArray[Any]]]) -> Frame:
    return Frame(_parsed("FrameInfo", info), _parsed("Description", description),
                 [(_parsed("Array", about), array) for about, array in arrays])


def _detached(part: Any) -> Any:
    """A part keeps its whole message alive, pixels included."""
    copy = type(part)()
    copy.CopyFrom(part)
    return copy


def read_frames(events: Iterable[Any]) -> Iterator[Frame]:
    """Each frame as soon as it is whole. One without a description has that of the frame before."""
    info, description, count = None, message("Description"), 0
    arrays: list[tuple[Any, NDArray[Any]]] = []
    unfilled = memoryview(b"")
    for event in events:
        kind = event.WhichOneof("event")
        if kind == "header":
            info, count, arrays = _detached(event.header.info), event.header.array_count, []
            if event.header.HasField("description"):
                description = _detached(event.header.description)
        elif kind == "array":
            about = _detached(event.array)
            layers, channels = ([size] if size > 1 else [] for size in (about.layers, about.channels))
            array = np.empty([*layers, about.size.height, about.size.width, *channels], _ELEMENT_TYPES[about.type])
            arrays.append((about, array))
            unfilled = array.reshape(-1).view(np.uint8).data
        elif kind == "chunk":
            content = event.chunk.raw or zstandard.ZstdDecompressor().decompressobj().decompress(event.chunk.zstd)
            if len(content) > len(unfilled):
                raise Error("A buffer arrived damaged; try again.", "DATA_LOSS")
            unfilled[:len(content)] = content
            unfilled = unfilled[len(content):]
        if info is not None and len(arrays) == count and not unfilled:
            yield Frame(info, description, arrays)
            info = None
    if info is not None:
        raise Error("The frame ended before all its buffers had come; try again.", "DATA_LOSS")


def taps_for(buffers: tuple[str, ...]) -> list[dict[str, str]]:
    return [{"address": address} for address in buffers or ["final"]]


def dump_of_session(channel: Channel, session: str, buffers: tuple[str, ...]) -> Frame:
    request = message("DumpRequest", taps=taps_for(buffers), session_id=session)
    frame, = read_frames(channel.stream("RenderService/Dump", request, session))
    return frame
