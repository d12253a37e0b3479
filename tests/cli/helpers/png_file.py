"""Reads PNG files, in less time than ffmpeg takes to start. The tests of formats use ffmpeg."""
import struct
import zlib

import numpy as np


def unfilter(filters, differences):
    """A pixel depends on those to its left and above, so each diagonal is done at once."""
    height, width, size = differences.shape
    done = np.zeros((height + 1, width + 1, size), np.int16)
    for diagonal in range(height + width - 1):
        y = np.arange(max(0, diagonal - width + 1), min(height, diagonal + 1))
        x = diagonal - y
        left, up, corner = done[y + 1, x], done[y, x + 1], done[y, x]
        a, b, c = abs(up - corner), abs(left - corner), abs(left + up - 2 * corner)
        paeth = np.where((a <= b) & (a <= c), left, np.where(b <= c, up, corner))
        guess = np.choose(filters[y, None], [0, left, up, (left + up) // 2, paeth])
        done[y + 1, x + 1] = (differences[y, x] + guess) & 255
    return done[1:, 1:].astype("u1")


def read_png(path):
    """Rows of RGBA, as integers of the file's 8 or 16 bits."""
    data, at, packed = path.read_bytes(), 8, b""
    assert data.startswith(b"\x89PNG\r\n\x1a\n") and data[-8:-4] == b"IEND"
    width, height, bits, kind, interlaced = struct.unpack_from(">IIBBxxB", data, 16)
    assert kind in (2, 6) and not interlaced
    while at < len(data):
        size, name = struct.unpack_from(">I4s", data, at)
        packed += data[at + 8:at + 8 + size] if name == b"IDAT" else b""
        at += 12 + size
    rows = np.frombuffer(zlib.decompress(packed), "u1").reshape(height, -1)
    filters, samples = rows[:, 0], rows[:, 1:].reshape(height, width, -1)
    if filters.any():
        samples = unfilter(filters, samples)
    pixels = np.full((height, width, 4), 2 ** bits - 1, f"u{bits // 8}")
    pixels[..., :4 if kind == 6 else 3] = samples.copy().view(f">u{bits // 8}")
    return pixels
