"""Renders small pictures into arrays, and holds the formulas that they are compared with."""
import struct
import subprocess

import numpy as np

from png_file import read_png
from support import run

GASKET = """
system:
  maps:
    - {scale: 0.5, fixed: [0, 1]}
    - {scale: 0.5, fixed: [-1, -1]}
    - {scale: 0.5, fixed: [1, -1]}
"""
# The gasket at a depth of exactly 6, seen with all of its disc.
PLAIN = GASKET + """
escape: {radius: 2, center: [0, 0], precision: 1/64}
view: {center: [0, 0], width: 5}
"""
DEPTH = 6


def classic(field, depth):
    n = 2 * np.pi * field.astype(float) / depth
    y, u, v = np.clip(np.log1p(n / 4), 0, 1), np.sin(n) / 8, -np.cos(n) / 8
    return np.clip(np.stack([y + 1.4 * v, y - 0.395 * u - 0.581 * v, y + 2.03 * u], -1), 0, 1)


def to_light(encoded):
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def to_encoded(light):
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)


def block_means(picture, side):
    height, width = picture.shape[:2]
    return picture.reshape(height // side, side, width // side, side, -1).mean((1, 3))


def psnr(picture, reference):
    return -10 * np.log10(np.mean((picture - reference) ** 2) + 1e-20)


def steps(picture, reference):
    """The greatest difference, in 8-bit steps."""
    return 255 * np.abs(picture - reference).max()


def decode(path, layout, dtype):
    command = ["ffmpeg", "-v", "error", "-i", path, "-f", "rawvideo", "-pix_fmt", layout, "-"]
    return np.frombuffer(subprocess.run(command, capture_output=True, check=True).stdout, dtype)


def webp_frames(data):
    """Each frame's duration, flags and picture as a still: FFmpeg reads only stills."""
    at = 12
    while at < len(data):
        name, size = struct.unpack_from("<4sI", data, at)
        body = data[at + 8:at + 8 + size]
        if name == b"ANMF":
            flags = 0x10 if body[16:20] == b"ALPH" else 0
            still = b"WEBPVP8X" + struct.pack("<II", 10, flags) + body[6:12] + body[16:]
            yield (int.from_bytes(body[12:15], "little"), body[15],
                   b"RIFF" + struct.pack("<I", len(still)) + still)
        at += 8 + size + size % 2


class Stills:
    """Renders one scene, given as text or as a path, at one size."""

    def __init__(self, folder, scene, width=96, height=64):
        self.folder, self.width, self.height = folder, width, height
        self.scene = scene
        if isinstance(scene, str):
            self.scene = folder / "scene.yaml"
            self.scene.write_text(scene)

    def still(self, name, *words, **options):
        """A word with = in it is a setting; any other is passed as it is."""
        args = [part for word in map(str, words) for part in ["--set"] * ("=" in word) + [word]]
        return run("still", self.scene, "--size", f"{self.width}x{self.height}", *args,
                   "-o", self.folder / name, **options)

    def field(self, *words, **options):
        self.still("field.npy", *words, **options)
        return np.load(self.folder / "field.npy")

    def read(self, name, bits):
        values = read_png(self.folder / name)
        assert (values.shape, 8 * values.itemsize) == ((self.height, self.width, 4), bits)
        return values / (2 ** bits - 1)

    def rgba(self, *words, bits=16, **options):
        self.still("picture.png", "--bits", bits, *words, **options)
        return self.read("picture.png", bits)

    def rgb(self, *words, **options):
        return self.rgba(*words, **options)[..., :3]

    def yuv(self, *args, **options):
        """The three planes of frame 0."""
        stream = run("render", self.scene, "--size", f"{self.width}x{self.height}", "--frames",
                     "0-0", "-o", "-", *args, text=False, **options).stdout
        values = np.frombuffer(stream.split(b"FRAME\n", 1)[1], "u1").astype(float)
        count = self.width * self.height
        return (values[:count].reshape(self.height, self.width),
                *values[count:].reshape(2, self.height // 2, self.width // 2))
