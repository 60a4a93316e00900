"""Pictures small enough for a button, as data URLs."""

import base64
import struct
import zlib

import numpy as np

from darboux.base import Array
from pages.figures.maps import shade
from pages.figures.palette import DARBOUX, HEAT

_COLOURS = 32  # Every redraw sends the pictures, and few colours keep them small.


def line(values: Array) -> str:
    heights = 36 - 32 * _shares(values)
    across = np.linspace(3, 57, len(values))
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(across, heights, strict=True))
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 40">'
        '<rect width="60" height="40" fill="#8882"/>'
        f'<polyline points="{points}" fill="none" stroke="{DARBOUX}" stroke-width="1.4"/></svg>'
    )
    return _url("svg+xml", svg.encode())


def heat(digits: Array) -> str:
    shares, stops = shade(digits[::-1]), np.linspace(0, 1, len(HEAT))
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in HEAT]).T
    levels = np.linspace(0, 1, _COLOURS)
    palette = np.column_stack([np.interp(levels, stops, channel) for channel in channels])
    pixels = np.rint(shares * (_COLOURS - 1))
    return _url("png", _png(pixels.astype(np.uint8), palette.astype(np.uint8)))


def _png(pixels: Array, palette: Array) -> bytes:
    """Encode rows of indices into a palette of red, green and blue bytes."""
    header = struct.pack(">IIBBBBB", pixels.shape[1], pixels.shape[0], 8, 3, 0, 0, 0)
    rows = zlib.compress(b"".join(b"\0" + row.tobytes() for row in pixels))
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in (b"IHDR" + header, b"PLTE" + palette.tobytes(), b"IDAT" + rows, b"IEND")
    )


def _shares(values: Array) -> Array:
    """Scale the values to 0…1, where 1 also stands for ∞."""
    low, high = np.quantile(values[np.isfinite(values)], [0, 1])
    return np.asarray((np.fmin(values, high) - low) / (high - low))


def _url(kind: str, data: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
