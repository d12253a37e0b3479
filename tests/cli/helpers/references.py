"""Small pictures of the shipped scenes: drawing them, keeping them, and telling two apart.

tests/fixtures/references/VERSION/SCENE.npz holds a scene's pictures, as the release that brought
that output version drew them. They are a still at each quality, a film's frame, and the field.
"""
import json
from functools import cache
from typing import NamedTuple

import numpy as np

from pictures import block_means, psnr
from png_file import read_png
from support import ROOT, SCENES, ZIGZAG, run

REFERENCES = ROOT / "tests" / "fixtures" / "references"
WIDTH, HEIGHT = 64, 40
NAMES = sorted(path.stem for path in SCENES.glob("*.yaml"))
# These differ most in what `best` and `draft` do for them.
ALL_QUALITIES = {"zigzag", "julia", "fern", "relief"}
# Scenes of the chaos game. With this many samples, other random numbers give nearly one picture.
NOISY, SAMPLES = {"flame"}, 2000


class Tolerance(NamedTuple):
    block: int  # pictures are compared as means over blocks of this side
    decibels: float  # the least PSNR
    patch: float  # the most that the mean over any patch may differ, in 8-bit steps


PATCH = 4
SAME_PICTURE = Tolerance(block=1, decibels=45, patch=6)
SAME_BUT_FOR_NOISE = Tolerance(block=2, decibels=45, patch=6)
# For an earlier output version, which today's algorithms draw.
SAME_LOOK = Tolerance(block=4, decibels=38, patch=24)


def tolerance_of(name):
    return SAME_BUT_FOR_NOISE if name in NOISY else SAME_PICTURE


def kinds_of(name):
    return ["normal", "film", "field"] + ["draft", "best"] * (name in ALL_QUALITIES)


def newest_version(folder):
    run("still", ZIGZAG, "--size", "16x16", "-o", folder / "version.png")
    return int(json.loads(run("info", folder / "version.png", "--json").stdout)["renderer"])


@cache
def frame_of(name):
    return json.loads(run("info", SCENES / f"{name}.yaml", "--json").stdout)["frames"] * 2 // 5


def draw(name, kind, folder, *more, device="software", **options):
    """Rows of pixels: 8-bit RGB for a still, 8-bit YUV for a film, and floats for the field."""
    words = [SCENES / f"{name}.yaml", "--size", f"{WIDTH}x{HEIGHT}", "--device", device,
             *["--set", f"density.samples={SAMPLES}"] * (name in NOISY), *more]
    frame = frame_of(name)
    if kind == "film":
        stream = run("render", *words, "--frames", f"{frame}-{frame}", "-o", "-", text=False,
                     **options).stdout
        luma, chroma = np.split(np.frombuffer(stream.split(b"FRAME\n", 1)[1], "u1"),
                                [WIDTH * HEIGHT])
        chroma = chroma.reshape(2, HEIGHT // 2, WIDTH // 2).repeat(2, 1).repeat(2, 2)
        return np.dstack([luma.reshape(HEIGHT, WIDTH), *chroma])
    if kind == "field":
        run("still", *words, "--frame", frame, "-o", folder / "field.npy", **options)
        return np.load(folder / "field.npy").reshape(HEIGHT, WIDTH, 1)
    path = folder / f"{kind}.png"
    run("still", *words, "--frame", frame, "--quality", kind, "-o", path, **options)
    return read_png(path)[..., :3]


def path_of(version, name):
    return REFERENCES / str(version) / f"{name}.npz"


def load(version, name, kind):
    with np.load(path_of(version, name)) as pictures:
        return np.moveaxis(pictures[kind], 0, -1)


def save(path, pictures):
    """Fails if the file exists. Planes, and fields rounded to 10 bits, make it smaller."""
    planes = {kind: np.moveaxis(picture, -1, 0).copy() for kind, picture in pictures.items()}
    fraction, exponent = np.frexp(planes["field"])
    planes["field"] = np.ldexp(np.round(fraction * 1024) / 1024, exponent)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        np.savez_compressed(file, **planes)


def on_one_scale(actual, expected):
    """From 0 to 1. For a field, the scale is logarithmic past its mean."""
    if expected.dtype == np.uint8:
        return actual / 255, expected / 255
    mean = np.abs(expected).mean(dtype=float)
    actual, expected = (np.arcsinh(field.astype(float) / mean) for field in (actual, expected))
    return actual / np.ptp(expected), expected / np.ptp(expected)


def measure(actual, expected, block):
    """The PSNR over blocks, and the difference in the worst patch, wherever that lies."""
    actual, expected = on_one_scale(actual, expected)
    patches = np.lib.stride_tricks.sliding_window_view(actual - expected, (PATCH, PATCH), (0, 1))
    return (psnr(block_means(actual, block), block_means(expected, block)),
            255 * np.abs(patches.mean((-2, -1))).max())


def fault(actual, expected, tolerance):
    """How a picture is beyond the tolerance; None if it is within it."""
    decibels, patch = measure(actual, expected, tolerance.block)
    if decibels >= tolerance.decibels and patch <= tolerance.patch:
        return None
    return f"{decibels:.1f} dB, and {patch:.1f} steps in the worst patch, against {tolerance}"
