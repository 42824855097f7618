"""Finds the files that a scene refers to, by the rules in docs/cli.md."""
import json
import os
from pathlib import Path, PurePosixPath
from typing import Any, Callable, Iterable
from urllib.parse import unquote, unquote_plus

from . import _file_references as references
from ._text import decoded, narrowed, read_text
from .errors import warn

_IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"DDS ", b"\xabKTX", b"GIF8", b"8BPS", b"version https://git-lfs")
_IMAGES_OF = {".ply": references.images_of_ply, ".fbx": references.images_of_fbx, ".dae": references.images_of_collada}
_LONGEST_PLY_HEADER = 1 << 20
_LONGEST_NAME = 4096
_LONGEST_TAIL = 4


def _read_document(path: Path) -> Any:
    """Empty if the file is not glTF 2, which the server then explains."""
    with path.open("rb") as file:
        head = file.read(20)
        text = file.read(int.from_bytes(head[12:16], "little")) if head.startswith(b"glTF") else head + file.read()
    try:
        document = json.loads(decoded(narrowed(text)).rstrip("\0"))
    except (ValueError, RecursionError):
        return {}
    return document if isinstance(document, dict) else {}


def _readings(name: str, texture_folders: list[str]) -> Iterable[PurePosixPath]:
    """The relative paths that exporters have meant by such a name, the likeliest first."""
    uri = name[1:-1] if len(name) > 2 and name[0] == name[-1] == '"' else name
    spellings = [unquote(uri), uri, unquote_plus(uri), unquote(uri.split("?")[0].split("#")[0])]
    texts = [spelling.replace("\\", "/") for spelling in spellings]
    paths = [PurePosixPath(text.lstrip("/")) for text in texts]
    relative = [path for path, text in zip(paths, texts) if not text.startswith("/") and ":/" not in text]
    bare_names = [PurePosixPath(folder, path.name) for path in paths for folder in texture_folders]
    # A project that was copied from another machine keeps the last steps of its paths.
    tails = [PurePosixPath(*path.parts[-steps:]) for path in paths for steps in range(2, _LONGEST_TAIL + 1)]
    return dict.fromkeys(relative + bare_names + tails)


def _walk_ignoring_case(place: Path, relative: PurePosixPath) -> Path | None:
    try:
        for step in relative.parts:
            if not (place / step).exists():
                step = min(name for name in os.listdir(place) if name.lower() == step.lower())
            place /= step
        return place.resolve() if place.is_file() else None
    except (OSError, ValueError):
        return None


def _is_image(file: Path) -> bool:
    with file.open("rb") as content:
        head = content.read(32)
    if head.startswith(b"RIFF"):
        return head[8:12] == b"WEBP"
    if head[4:8] == b"ftyp":
        return b"avif" in head or b"avis" in head
    if head.startswith(b"BM"):
        return head[15:18] == bytes(3)  # of its header's length
    # TGA has no signature, only a kind of palette and of image.
    is_tga = file.suffix.lower() == ".tga" and len(head) > 2 and head[1] <= 1 and head[2] in (1, 2, 3, 9, 10, 11)
    return is_tga or head.startswith(_IMAGE_SIGNATURES)


def _is_buffer(file: Path, folder: Path, declared_length: object) -> bool:
    if file.suffix.lower() in (".bin", ".glbin", ".glbuf"):
        return True
    visible = not any(step.startswith(".") for step in Path(os.path.relpath(file, folder)).parts)
    return visible and declared_length == file.stat().st_size


class _Search:
    def __init__(self, scene: Path) -> None:
        self.found: dict[str, Path] = {}
        self._scene = scene
        self._folder = scene.parent.resolve()
        self._texture_folders = ["", "textures", f"{scene.stem}.fbm", "../textures"]
        self._seen: set[str] = set()
        self._refused: set[Path] = set()

    def look_through_gltf(self) -> None:
        document = _read_document(self._scene)
        for kind in ("buffers", "images"):
            for item in document[kind] if isinstance(document.get(kind), list) else []:
                uri = item.get("uri") if isinstance(item, dict) else None
                if isinstance(uri, str) and kind == "images":
                    self.look_for_images([uri])
                elif isinstance(uri, str):
                    self._look(uri, "glTF buffer", lambda file: _is_buffer(file, self._folder, item.get("byteLength")))

    def look_through_obj(self) -> None:
        def look_for_library(name: str) -> bool:
            return self._look(name, "material library (.mtl)", lambda file: file.suffix.lower() == ".mtl")

        names = references.libraries_of_obj(narrowed(self._scene.read_bytes()))
        libraries = {self.found[name] for name in names if look_for_library(name)}
        # A model is often renamed along with its library, while the name inside it stays.
        namesake = decoded(os.fsencode(self._scene.stem)) + ".mtl"
        if names and not libraries and look_for_library(namesake):
            self.found[names[0]] = self.found[namesake]
            libraries.add(self.found[namesake])
        for library in sorted(libraries):
            self.look_for_images(references.images_of_mtl(read_text(library)), library.parent)

    def look_for_images(self, names: list[str], start: Path | None = None) -> None:
        for name in names:
            self._look(name, "image", _is_image, start)

    def _look(self, name: str, use: str, suits: Callable[[Path], bool], start: Path | None = None) -> bool:
        """`start` is the folder of the file that holds the name. Returns whether it has added to `found`."""
        if name.startswith("data:") or len(name) > _LONGEST_NAME or name in self._seen:
            return False
        self._seen.add(name)
        places = (_walk_ignoring_case(folder, path) for folder in dict.fromkeys([start or self._folder, self._folder])
                  for path in _readings(name, self._texture_folders))
        file = next(filter(None, places), None)
        # A refusal stands, or a scene could guess at a file's length under many spellings.
        if file is None or file in self._refused:
            return False
        if os.access(file, os.R_OK) and suits(file):
            self.found[name] = file
            return True
        self._refused.add(file)
        warn(f"'{file}' was not uploaded: it is not a readable {use}.")
        return False


def find_resources(scene: Path) -> dict[str, Path]:
    """From each URI or name to its file. What is not found is left out, for the server to report."""
    search, extension = _Search(scene), scene.suffix.lower()
    try:
        if extension == ".obj":
            search.look_through_obj()
        elif extension in _IMAGES_OF:
            with scene.open("rb") as file:
                content = narrowed(file.read(_LONGEST_PLY_HEADER if extension == ".ply" else -1))
            search.look_for_images(_IMAGES_OF[extension](content))
        elif extension != ".stl":
            search.look_through_gltf()
    except UnicodeError:
        return {}  # it may be no text at all, which the server can tell
    return search.found
