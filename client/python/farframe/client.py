"""Servers and their scenes."""
import hashlib
import os
from pathlib import Path
from typing import Any, Iterator, Literal, Mapping

import grpc  # type: ignore
import numpy as np

from ._api import Channel, message
from ._private_server import PrivateServer
from ._scene_files import find_resources
from ._text import read_text
from .errors import Error, printable, warn
from .frame import Camera, Frame, Vector

FilePath = str | os.PathLike[str]
SettingValue = str | bool | float | Vector


def _pieces(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while piece := file.read(1 << 20):
            yield piece


def _setting_text(value: SettingValue) -> str:
    return value if isinstance(value, str) else ",".join(str(part).lower() for part in np.ravel(value))


def _dump_request(buffers: tuple[str, ...], **source: Any) -> Any:
    return message("DumpRequest", taps=[{"address": address} for address in buffers or ["final"]], **source)


class Server:
    """A connection, made by `connect`. Threads may share it."""

    def __init__(self, channel: Channel, private: PrivateServer | None) -> None:
        self._channel = channel
        self._private = private
        self._paths: dict[str, Path] = {}

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._channel.close()
        if self._private:
            self._private.close()
            self._private = None

    def scenes(self) -> dict[str, str]:
        """The scenes that `open` takes by name, with their descriptions."""
        listed = self._channel.call("AssetService/ListScenes", message("ListScenesRequest"))
        return {scene.name: scene.description for scene in listed.scenes}

    def open(self, scene: FilePath = "", *, environment: FilePath | None = None, subscene: str | int = "",
             variant: str | int = "", up_axis: Literal["y", "z"] | None = None) -> "Scene":
        """Takes a glTF, OBJ, STL, PLY, FBX or Collada file, or a name from `scenes`.

        Only what the server lacks is uploaded. `up_axis` is the model's axis that points to the sky.
        """
        view = message("View", subscene=str(subscene), variant=str(variant),
                       settings={"up_axis": up_axis} if up_axis else {})
        path, name = Path(scene), os.fspath(scene)
        if path.is_file() or (("." in name or "/" in name) and name not in self.scenes()):
            view.scene.files.document.CopyFrom(self._add_file(path))
            for uri, resource in find_resources(path).items():
                view.scene.files.resources[uri].CopyFrom(self._add_file(resource))
        elif name:
            view.scene.name = name
        if environment is not None:
            view.environment.CopyFrom(self._add_file(Path(environment)))
        self._upload(view)
        return Scene(self, view)

    def dump_session(self, session: str, *buffers: str) -> Frame:
        """The newest frame of a live session, such as a viewer's."""
        return Frame(self._channel.stream("RenderService/Dump", _dump_request(buffers, session_id=session), session))

    def _add_file(self, path: Path) -> Any:
        if not path.is_file():
            raise Error(f"There is no file '{path}'; check the path.", "NOT_FOUND")
        digest = hashlib.sha256()
        for piece in _pieces(path):
            digest.update(piece)
        self._paths[digest.hexdigest()] = path.absolute()
        return message("FileRef", sha256=digest.hexdigest(), name=printable(path.name))

    def _upload(self, view: Any) -> None:
        def parts(file: Any, path: Path) -> Iterator[Any]:
            yield message("UploadRequest", header={"file": file, "bytes": path.stat().st_size})
            yield from (message("UploadRequest", data=piece) for piece in _pieces(path))

        named = [view.environment, view.scene.files.document, *view.scene.files.resources.values()]
        files = {file.sha256: file for file in named if file.sha256}
        missing = self._channel.call("AssetService/FindMissing", message("FindMissingRequest", sha256=files)).sha256
        for sha256 in files.keys() & set(missing):
            self._channel.call("AssetService/Upload", parts(files[sha256], self._paths[sha256]))

    def _responses(self, method: str, request: Any, view: Any) -> Iterator[Any]:
        """Uploads again if the server has lost the view's files, as it may by a restart."""
        try:
            yield from self._channel.stream(method, request)
        except Error as error:
            if error.code != "FAILED_PRECONDITION":
                raise
            self._upload(view)
            yield from self._channel.stream(method, request)


class Scene:
    """A scene that the server has loaded, made by `Server.open`."""

    def __init__(self, server: Server, view: Any) -> None:
        self._server = server
        self._view = view
        *_, last = server._responses("RenderService/Describe", message("DescribeRequest", view=view), view)
        info = last.description.scene
        self.name: str = info.name
        self.bounds = np.array([[corner.x, corner.y, corner.z] for corner in (info.bounds_min, info.bounds_max)])
        self.cameras: list[str] = list(info.cameras)
        self.variants: list[str] = list(info.variants)
        #: Each animation's name and its length in seconds.
        self.clips: list[tuple[str, float]] = [(clip.name, clip.duration_seconds) for clip in info.clips]
        self._warned = set(info.warnings)
        for sentence in info.warnings:
            warn(sentence)

    def render(self, *buffers: str, camera: Camera = Camera(), size: tuple[int, int] = (1280, 720), time: float = 0,
               clip: str | int = "", pipeline: str = "", settings: Mapping[str, SettingValue] | None = None,
               frames: int = 1) -> Frame:
        """Renders `frames` frames of a still view, and returns the last one's buffers.

        `buffers` are addresses as `farframe passes` lists them, with wildcards, or "all"; `size` is (width, height).
        """
        view = message("View", pipeline=pipeline, size={"width": size[0], "height": size[1]},
                       camera=camera.to_message(), playback={"clip": str(clip), "time_seconds": time})
        view.MergeFrom(self._view)
        view.settings.update({name: _setting_text(value) for name, value in (settings or {}).items()})
        request = _dump_request(buffers, still={"view": view, "frames": frames})
        frame = Frame(self._server._responses("RenderService/Dump", request, view))
        for sentence in sorted(set(frame.warnings) - self._warned):
            self._warned.add(sentence)
            warn(sentence)
        return frame


def connect(address: str | None = None, *, token: str | None = None, tls: bool = False, tls_ca: FilePath | None = None,
            tls_cert: FilePath | None = None, tls_key: FilePath | None = None) -> Server:
    """Connects to HOST:PORT, or without an address starts a private `farframe-server` from PATH.

    The token defaults to the environment's FARFRAME_TOKEN. Naming any of the PEM files implies `tls`.
    """
    pems = [None if path is None else read_text(Path(path)) for path in (tls_ca, tls_key, tls_cert)]
    if (tls_cert is None) != (tls_key is None):
        raise Error("A client certificate needs its key; give both tls_cert and tls_key.")
    credentials = grpc.ssl_channel_credentials(*pems) if tls or any(pems) else None
    if address is not None:
        return Server(Channel(address, (token or os.getenv("FARFRAME_TOKEN") or "").strip(), credentials), None)
    if credentials:
        raise Error("TLS is for a running server; give its address.")
    private = PrivateServer()
    return Server(Channel(private.address, private.token, None), private)
