"""Finds the files that a glTF scene refers to, by the rules in docs/cli.md."""
import json
import os
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, unquote_plus

from .errors import warn

_IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"DDS ", b"\xabKTX", b"version https://git-lfs")


def _read_document(path: Path) -> Any:
    """Empty if the file is not glTF 2, which the server then explains."""
    with path.open("rb") as file:
        head = file.read(20)
        text = file.read(int.from_bytes(head[12:16], "little")) if head.startswith(b"glTF") else head + file.read()
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return document if isinstance(document, dict) else {}


def _readings(uri: str) -> list[PurePosixPath]:
    """The relative paths that exporters have meant by such a URI, the likeliest first."""
    spellings = [unquote(uri), uri, unquote_plus(uri), unquote(uri.split("?")[0].split("#")[0])]
    paths = [spelling.replace("\\", "/") for spelling in spellings]
    relative = [PurePosixPath(path) for path in paths if not path.startswith("/") and ":/" not in path]
    return relative + [PurePosixPath(folder, PurePosixPath(path).name) for path in paths for folder in ("", "textures")]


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
    return head.startswith(_IMAGE_SIGNATURES) or (head[:4], head[8:12]) == (b"RIFF", b"WEBP")


def _is_buffer(file: Path, folder: Path, declared_length: object) -> bool:
    if file.suffix.lower() in (".bin", ".glbin", ".glbuf"):
        return True
    visible = not any(step.startswith(".") for step in Path(os.path.relpath(file, folder)).parts)
    return visible and declared_length == file.stat().st_size


def find_resources(scene: Path) -> dict[str, Path]:
    """From each URI to its file. What is not found is left out, for the server to report."""
    document = _read_document(scene)
    folder = scene.parent.resolve()
    found: dict[str, Path] = {}
    refused: set[Path] = set()
    for kind in ("buffers", "images"):
        for item in document[kind] if isinstance(document.get(kind), list) else []:
            uri = item.get("uri") if isinstance(item, dict) else None
            if not isinstance(uri, str) or uri.startswith("data:") or uri in found:
                continue
            file = next(filter(None, (_walk_ignoring_case(folder, path) for path in _readings(uri))), None)
            if file is None or file in refused:
                continue
            if os.access(file, os.R_OK) and (_is_image(file) if kind == "images"
                                             else _is_buffer(file, folder, item.get("byteLength"))):
                found[uri] = file
            else:
                refused.add(file)
                warn(f"'{file}' was not uploaded: it is not a readable glTF {kind[:-1]}.")
    return found
