"""Scenes: what is in them, and pictures of them."""
import itertools
from pathlib import Path
from typing import Any, Iterable, Iterator, Literal, Mapping

import numpy as np

from ._api import message
from ._batches import Shot, render_shots
from ._edits import Edits
from ._uploads import FilePath, Uploads
from .camera import Camera, Vector
from .errors import Error, printable, warn
from .frame import Frame, taps_for
from .live import Live
from .nodes import Lights, Materials, Node, Nodes

SettingValue = str | bool | float | Vector
Settings = Mapping[str, SettingValue]


def _setting_text(value: SettingValue) -> str:
    return value if isinstance(value, str) else ",".join(str(part).lower() for part in np.ravel(value))


class Scene:
    """A scene that the server has loaded, made by `Server.open`, and this program's edits of it."""

    def __init__(self, uploads: Uploads, view: Any) -> None:
        self._uploads = uploads
        self._view = view
        self._edits = Edits(uploads, view)
        info = uploads.ask("RenderService/Describe", message("DescribeRequest", view=view))[-1].description.scene
        self.name: str = info.name
        self.bounds = np.array([[corner.x, corner.y, corner.z] for corner in (info.bounds_min, info.bounds_max)])
        self.cameras: list[str] = list(info.cameras)
        self.variants: list[str] = list(info.variants)
        #: Each animation's name and its length in seconds.
        self.clips: list[tuple[str, float]] = [(clip.name, clip.duration_seconds) for clip in info.clips]
        self.nodes = Nodes(self._edits)
        self.materials = Materials(self._edits)
        self.lights = Lights(self._edits)
        self._warned = set(info.warnings)
        for sentence in info.warnings:
            warn(sentence)

    def add(self, model: FilePath | None = None, *, name: str | None = None,
            parent: Node | str | int | None = None) -> Node:
        """Puts a model under a new node, which it returns. Without a model, that is a group to add others under.

        A file is uploaded once and held once, however often it is added. The name defaults to the file's.
        """
        if model is None:
            return self._add(name or self._edits.unused_name("group"), parent, {}, {})
        source = self._uploads.scene(model)
        return self._add(name or self._edits.unused_name(printable(Path(model).stem)), parent, {"model": source}, {})

    def add_light(self, type: Literal["point", "spot", "directional"] = "point", *, name: str | None = None,
                  parent: Node | str | int | None = None, color: Vector | None = None, intensity: float | None = None,
                  range: float | None = None, inner_cone_angle: float | None = None,
                  outer_cone_angle: float | None = None) -> Node:
        """As in KHR_lights_punctual: it shines down the new node's -Z axis, and angles are in radians."""
        if type not in ("point", "spot", "directional"):
            raise Error(f"There is no light of the type {type!r}; choose 'point', 'spot' or 'directional'.")
        shape = message("AddedLight", type=f"TYPE_{type.upper()}", range=range, inner_cone_angle=inner_cone_angle,
                        outer_cone_angle=outer_cone_angle)
        light = {key: value for key, value in (("color", color), ("intensity", intensity)) if value is not None}
        return self._add(name or self._edits.unused_name(f"{type} light"), parent, {"light": shape}, light)

    def remove(self, node: Node | str) -> None:
        """Takes out what `add` or `add_light` put in, with all that was added under it."""
        self._own(node)._remove()

    def render(self, *buffers: str, camera: Camera = Camera(), size: tuple[int, int] = (1280, 720), time: float = 0,
               clip: str | int = "", pipeline: str = "", settings: Settings | None = None, frames: int = 1) -> Frame:
        """Renders `frames` frames of a still view, and returns the last one's buffers.

        `buffers` are addresses as `farframe passes` lists them, with wildcards, or "all"; `size` is (width, height).
        """
        template = self._template(buffers, self._view_with(size, clip, pipeline, settings), frames)
        frame, = render_shots(self._uploads, template, [Shot(camera.to_message(), time, self._edits.entries.copy())])
        for sentence in self._new_warnings(frame):
            warn(sentence)
        return frame

    def render_many(self, *buffers: str, cameras: Camera | Iterable[Camera] = Camera(),
                    times: float | Iterable[float] = 0, edits: Iterable[Mapping[str, Any]] | None = None,
                    size: tuple[int, int] = (1280, 720), clip: str | int = "", pipeline: str = "",
                    settings: Settings | None = None, frames: int = 1, flow: bool = False) -> Iterator[Frame]:
        """Yields what `render` would for each of the cameras, times and edits, until the shortest ends.

        The server renders the next picture while this one travels, so those iterables are read some dozens of pictures
        ahead. Each picture has the scene as it is when they have given their values: a generator may move things
        before it yields. An item of `edits` has the "nodes", "materials" and "lights" of an edits file, for its picture
        alone. `flow` adds `motion`: the pixels from where each surface is to where it is in the next picture.
        """
        one_camera, one_time = isinstance(cameras, Camera), not isinstance(times, Iterable)
        if one_camera and one_time and edits is None:
            raise Error("Nothing says how many pictures to render; give several cameras, times or edits.")
        if flow and "motion" not in buffers:
            buffers = (*(buffers or ["final"]), "motion")
        template = self._template(buffers, self._view_with(size, clip, pipeline, settings), frames)
        template.motion_to_next = flow

        def shots() -> Iterator[Shot]:
            for camera, time, changes in zip(itertools.repeat(cameras) if isinstance(cameras, Camera) else cameras,
                                             times if isinstance(times, Iterable) else itertools.repeat(times),
                                             itertools.repeat(None) if edits is None else edits):
                edited = self._edits.with_own_entries()
                if changes is not None:
                    edited.assign(changes)
                yield Shot(camera.to_message(), float(time), edited.entries)

        def pictures() -> Iterator[Frame]:
            for frame in render_shots(self._uploads, template, shots()):
                for sentence in self._new_warnings(frame):
                    warn(sentence)
                yield frame

        return pictures()

    def live(self, *, camera: Camera = Camera(), size: tuple[int, int] = (1280, 720), time: float = 0,
             clip: str | int = "", pipeline: str = "", settings: Settings | None = None) -> Live:
        """Opens a session that a person can watch in a viewer, while this program moves things."""
        return Live(self._uploads, self._view_with(size, clip, pipeline, settings), self._edits, camera, time)

    def _own(self, node: Node | str | int) -> Node:
        if not isinstance(node, Node):
            return self.nodes[node]
        if node._edits is not self._edits:
            raise Error(f"{node.name!r} is a node of another scene; take one from this scene's `nodes`.")
        node._require_present()
        return node

    def _add(self, name: str, parent: Node | str | int | None, content: dict[str, Any], light: dict[str, Any]) -> Node:
        # By index, since a name may become ambiguous with a later addition.
        above = "" if parent is None else self._own(parent)._key
        return Node(self._edits, self._edits.add({"name": name, "parent": above, **content}, light), name)

    def _view_with(self, size: tuple[int, int], clip: str | int, pipeline: str, settings: Settings | None) -> Any:
        view = message("View", pipeline=pipeline, size={"width": size[0], "height": size[1]},
                       playback={"clip": str(clip)})
        view.MergeFrom(self._view)
        for name, value in (settings or {}).items():
            view.settings[name] = _setting_text(value)
        return view

    def _template(self, buffers: tuple[str, ...], view: Any, frames: int) -> Any:
        return message("DumpManyRequest", still={"view": view, "frames": frames}, taps=taps_for(buffers), brief=True,
                       uncompressed=self._uploads.channel.is_local)

    def _new_warnings(self, frame: Frame) -> list[str]:
        new = sorted(set(frame.warnings) - self._warned)
        self._warned.update(new)
        return new
