"""Reads text however an editor or an exporter saved it."""
import json
from pathlib import Path

from .errors import Error


def narrowed(content: bytes) -> bytes:
    """With no byte-order mark, and in UTF-8 if it was in wide characters. Raises UnicodeError if those are damaged."""
    encoding = json.detect_encoding(content)
    return content.removeprefix(b"\xef\xbb\xbf") if encoding.startswith("utf-8") else content.decode(encoding).encode()


def decoded(text: bytes) -> str:
    """What is not UTF-8 is taken to be Latin-1, as the names in old models mostly are."""
    try:
        return text.decode()
    except UnicodeError:
        return text.decode("latin-1")


def read_text(path: Path) -> bytes:
    """Narrowed, with "\\n" ending each line."""
    try:
        return narrowed(path.read_bytes()).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    except UnicodeError as error:
        raise Error(f"'{path}' is damaged UTF-16 or UTF-32 text; save it as UTF-8.") from error
