"""Decodes raw BCn blocks with Pillow, as a second opinion on the importer's decoder.

Usage: decode_blocks.py N SIDE FILE. Writes the square image to standard output as RGBA.
"""

import importlib
import sys
from pathlib import Path

MODES = {4: "L", 5: "RGB", 6: "RGB"}


def main() -> None:
    number, side = int(sys.argv[1]), int(sys.argv[2])
    pillow = importlib.import_module("PIL.Image")  # Debian's package has no type annotations
    blocks = Path(sys.argv[3]).read_bytes()
    image = pillow.frombytes(MODES.get(number, "RGBA"), (side, side), blocks, "bcn", (number, f"BC{number}"))
    sys.stdout.buffer.write(image.convert("RGBA").tobytes())


if __name__ == "__main__":
    main()
