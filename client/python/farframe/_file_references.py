"""The names of other files that model formats hold, as they are spelled.

These only scan for keywords: a name too many leads to no file, and a damaged model is the server's to explain.
"""
import html
import re
from typing import Iterable

from ._text import decoded

# Each option of a map has a value, and some have two more numbers.
_MAP = re.compile(rb"^[ \t]*(?:map_\S*|bump|norm)[ \t]+"
                  rb"(?:-\S+[ \t]+\S+(?:[ \t]+[-+]?[\d.]+(?:e[-+]?\d+)?)*[ \t]+)*(.*)", re.IGNORECASE | re.MULTILINE)


def _names(spellings: Iterable[bytes]) -> list[str]:
    return [decoded(spelling.strip()) for spelling in spellings if spelling.strip()]


def libraries_of_obj(text: bytes) -> list[str]:
    """A line holds one name with blanks in it, or several names."""
    return _names(name for rest in re.findall(rb"mtllib([^\r\n]*)", text) for name in [rest, *rest.split()])


def images_of_mtl(text: bytes) -> list[str]:
    return _names(_MAP.findall(text))


def images_of_ply(text: bytes) -> list[str]:
    return _names(re.findall(rb"TextureFile([^\r\n]*)", text.partition(b"end_header")[0]))


def images_of_fbx(content: bytes) -> list[str]:
    """In a binary file, the keyword is followed by a string's type, length and bytes."""
    in_text = [rest.strip(b' \t"') for rest in re.findall(rb"File[nN]ame:([^\r\n]*)", content)]
    in_binary = [content[match.end():match.end() + int.from_bytes(match[1], "little")]
                 for match in re.finditer(rb"File[nN]ameS(.[\0-\x0f])\0\0", content, re.DOTALL)]
    return _names(in_text + in_binary)


def images_of_collada(text: bytes) -> list[str]:
    """Version 1.4 has them in <init_from>, and 1.5 in its <ref>."""
    verbatim = re.findall(rb"<(?:init_from|ref)>\s*<!\[CDATA\[(.{0,4096}?)]]>", text)
    escaped = re.findall(rb"<(?:init_from|ref)>([^<]*)", text)
    return _names(verbatim) + [html.unescape(name) for name in _names(escaped)]
