"""The true colours of a picture: the mean over each pixel, in linear light, of the definition."""
import subprocess

import numpy as np

from measure import OUT, SCRATCH, Array, Scene, classic

STRIDE = 23  # one pixel in so many is measured, which spreads them evenly over 1280 columns
SIDE = 14    # samples each way in a pixel


def output_of(*command: object) -> bytes:
    return subprocess.run([str(word) for word in command], capture_output=True, check=True).stdout


def mean_in_light(colours: Array) -> Array:
    light = np.where(colours <= 0.04045, colours / 12.92, ((colours + 0.055) / 1.055) ** 2.4)
    mean = light.mean(axis=1)
    return np.asarray(np.where(mean <= 0.0031308, mean * 12.92, 1.055 * mean ** (1 / 2.4) - 0.055))


class PixelMeans:
    """For frame 0 of a scene with the classic palette."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        samples = output_of(OUT / "bench" / "exact", scene.path, STRIDE, SIDE, *scene.settings)
        times = np.frombuffer(samples, np.float32).reshape(-1, SIDE * SIDE)
        depth = scene.info()["depth"]
        # In parts, since this process's peak memory would count as that of each one that it starts.
        self.colours = np.concatenate([mean_in_light(classic(part.astype(float), depth))
                                       for part in np.array_split(times, 100)])

    def psnr(self, *words: object) -> float:
        """Of an ordinary 8-bit still, dither included."""
        path = SCRATCH / "still.png"
        self.scene.run("still", "-o", path, *words)
        pixels = output_of("ffmpeg", "-i", path, "-f", "rawvideo", "-pix_fmt", "rgb24", "-")
        picture = np.frombuffer(pixels, np.uint8).reshape(-1, 3)[::STRIDE] / 255
        return float(-10 * np.log10(np.mean((picture - self.colours) ** 2)))
