"""Keeps a server supplied with the files that views name."""
import hashlib
import os
import time
from pathlib import Path
from typing import Any, Iterator

from ._api import Channel, message
from ._scene_files import find_resources
from .errors import Error, printable

FilePath = str | os.PathLike[str]

#: A file that is written again within a tick of the file system's clock keeps its time stamp.
_SETTLED_SECONDS = 2


def _pieces(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while piece := file.read(1 << 20):
            yield piece


def _files_of(view: Any) -> Iterator[Any]:
    yield view.environment
    for scene in (view.scene, *(addition.model for addition in view.edits.additions.values())):
        yield scene.files.document
        yield from scene.files.resources.values()


class Uploads:
    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self._paths: dict[str, Path] = {}
        self._hashes: dict[tuple[int, ...], str] = {}

    def named_scenes(self) -> dict[str, str]:
        listed = self.channel.call("AssetService/ListScenes", message("ListScenesRequest"))
        return {scene.name: scene.description for scene in listed.scenes}

    def scene(self, file_or_name: FilePath) -> Any:
        """A SceneSource. Like `file`, it sends nothing yet."""
        source, path, name = message("SceneSource"), Path(file_or_name), os.fspath(file_or_name)
        if path.is_file() or (("." in name or "/" in name) and name not in self.named_scenes()):
            source.files.document.CopyFrom(self.file(path))
            for uri, resource in find_resources(path).items():
                source.files.resources[uri].CopyFrom(self.file(resource))
        elif name:
            source.name = name
        return source

    def file(self, path: Path) -> Any:
        if not path.is_file():
            raise Error(f"There is no file '{path}'; check the path.", "NOT_FOUND")
        status = path.stat()
        identity = (status.st_dev, status.st_ino, status.st_size, status.st_ctime_ns)
        if not (sha256 := self._hashes.get(identity)):
            digest = hashlib.sha256()
            settled = time.time() - status.st_ctime > _SETTLED_SECONDS
            for piece in _pieces(path):
                digest.update(piece)
            sha256 = digest.hexdigest()
            if settled:
                self._hashes[identity] = sha256
        self._paths[sha256] = path.absolute()
        return message("FileRef", sha256=sha256, name=printable(path.name))

    def send(self, *views: Any) -> None:
        """Uploads what the server lacks."""
        def parts(file: Any, path: Path, size: int) -> Iterator[Any]:
            yield message("UploadRequest", header={"file": file, "bytes": size})
            yield from (message("UploadRequest", data=piece) for piece in _pieces(path))

        files = {file.sha256: file for view in views for file in _files_of(view) if file.sha256}
        if not files:
            return
        missing = self.channel.call("AssetService/FindMissing", message("FindMissingRequest", sha256=files)).sha256
        for sha256 in files.keys() & set(missing):
            if not (path := self._paths[sha256]).is_file():
                raise Error(f"The server lacks '{path}', and it is gone from here too; put it back.", "NOT_FOUND")
            self.channel.call("AssetService/Upload", parts(files[sha256], path, path.stat().st_size))

    def ask(self, method: str, request: Any) -> list[Any]:
        """All answers about `request.view`. Its files go up if the server lacks them, as after a restart."""
        try:
            return list(self.channel.stream(method, request))
        except Error as error:
            if error.code != "FAILED_PRECONDITION":
                raise
        self.send(request.view)
        return list(self.channel.stream(method, request))
