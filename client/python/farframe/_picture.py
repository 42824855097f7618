"""Draws a buffer as a PNG, for notebooks."""
import struct
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray


def _colors(array: NDArray[Any]) -> NDArray[np.uint8]:
    """Takes and gives rows, columns and channels; it gives three."""
    if array.dtype == np.uint32:
        # Knuth's multiplicative hash gives neighbouring IDs distant colours, and leaves 0 black.
        array = (array[..., :1] * np.uint32(2654435761) >> np.array([24, 16, 8], np.uint32)).astype(np.uint8)
    elif array.dtype != np.uint8:
        finite = np.isfinite(array)
        low, high = np.percentile(array[finite], [0.5, 99.5]) if finite.any() else (0, 1)
        shares = (np.where(finite, array, high).astype(np.float64) - low) / ((high - low) or 1)
        array = (np.clip(shares, 0, 1) * 255).round().astype(np.uint8)
    channels = array.shape[2]
    return np.repeat(array, 3, 2) if channels == 1 else np.pad(array, [(0, 0), (0, 0), (0, 1)])[..., :3]


def to_png(array: NDArray[Any]) -> bytes:
    """Floats are stretched over the range that most of them have."""
    def chunk(content: bytes) -> bytes:
        return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))

    height, width = array.shape[:2]
    rows = np.pad(_colors(array).reshape(height, -1), [(0, 0), (1, 0)])  # each starts with its filter, which is none
    header = struct.pack(">2I5B", width, height, 8, 2, 0, 0, 0)
    parts = (b"IHDR" + header, b"IDAT" + zlib.compress(rows.tobytes()), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, parts))
