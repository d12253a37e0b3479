"""Writes flames, and draws them with both this program and flam3, which is the reference."""
import colorsys
import os
import subprocess

import numpy as np

from pictures import block_means, psnr
from support import run

WIDTH, HEIGHT = 96, 72
SWIRLS = """
video: {frames: 6, loop: true}
system:
  spin: 60*t
  maps:
    - {scale: 0.7, translate: [0.4, 0], variations: {julian: 1, julian_power: 3}, xaos: [1, 2]}
    - {scale: 0.5, rotate: 40, variations: {swirl: 1, linear: 0.3}, weight: 2}
density: {samples: 20, supersample: 2}
"""


def palette(shift=0.0):
    colors = (colorsys.hsv_to_rgb((shift + 0.8 * i / 256) % 1, 0.9, 1 - i / 700)
              for i in range(256))
    digits = "".join(f"{round(255 * level):02x}" for color in colors for level in color)
    return f'<palette count="256" format="RGB">{digits}</palette>'


def attributes(values):
    return " ".join(f'{name}="{value}"' for name, value in values.items() if value is not None)


def xform(coefs, tag="xform", **more):
    weight = {"weight": 1} if tag == "xform" else {}
    return f'<{tag} coefs="{coefs}" {attributes(weight | more)}/>'


def flame(body, colors=palette(), **more):
    usual = {"size": f"{WIDTH} {HEIGHT}", "scale": 18, "quality": 150, "brightness": 6, "gamma": 3}
    return f"<flame {attributes(usual | more)}>\n{body}\n{colors}</flame>\n"


def write(path, flames):
    path.write_text("<flames>\n" + "".join(flames) + "</flames>\n")
    return path


def read_pictures(paths):
    command = "ffmpeg -v error -f image2pipe -i - -f rawvideo -pix_fmt rgb24 -".split()
    files = b"".join(path.read_bytes() for path in sorted(paths))
    raw = subprocess.run(command, input=files, capture_output=True, check=True).stdout
    return np.frombuffer(raw, "u1").reshape(-1, HEIGHT, WIDTH, 3) / 255


def flam3(program, source, **settings):
    """The pictures that flam3-render or flam3-animate makes of a file."""
    prefix = source.with_name(f"{source.stem}-flam3-")
    settings = {"in": source, "prefix": prefix, "verbose": 0, "isaac_seed": "seed"} | settings
    subprocess.run([program],
                   env=os.environ | {name: str(value)
                                     for name, value in settings.items()}, check=True,
                   capture_output=True)
    return read_pictures(source.parent.glob(f"{prefix.name}*.png"))


def draw_entries(source, *options, **keywords):
    """Every entry of a file, from one run."""
    folder = source.with_name(f"{source.stem}-ours")
    run("sweep", source, "--size", f"{WIDTH}x{HEIGHT}", "--vary", "entry=*", "--force", "-o",
        folder / "{#}.png", *options, **keywords)
    return read_pictures(folder.glob("*.png"))


def likeness(picture, reference):
    """In dB, over blocks of 4 by 4 pixels."""
    assert np.mean(reference) > 0.004
    return psnr(block_means(picture, 4), block_means(reference, 4))


def compare_entries(folder, flames, *options):
    """How like flam3's each of a dictionary of flames is."""
    source = write(folder / "all.flame", flames.values())
    ours, theirs = draw_entries(source, *options), flam3("flam3-render", source)
    assert len(ours) == len(theirs) == len(flames)
    return {name: likeness(*pair) for name, *pair in zip(flames, ours, theirs)}
