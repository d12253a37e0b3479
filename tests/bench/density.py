"""Densities against the zigzag and a long chaos game, and flames against flam3."""
import shutil
from statistics import median
from typing import Callable

import numpy as np

from measure import PROGRAM, SCRATCH, Scene, cost_of
from tables import ms, table

ROUNDS = 3
FILM_FRAMES = 4

# The xforms of three flames. The last has the settings of an Electric Sheep.
FOUR = """
<xform weight="1" color="0" spherical="1" coefs="0.7 0.3 -0.3 0.7 0.4 0"/>
<xform weight="1" color="0.3" swirl="1" coefs="0.5 0 0 0.5 -0.5 0.2"/>
<xform weight="1" color="0.7" julia="1" coefs="0.9 -0.2 0.2 0.9 0 -0.4"/>
<xform weight="1" color="1" sinusoidal="1" coefs="1.1 0.4 0 0.8 0.2 0.3"/>"""
JULIAN = """
<xform weight="0.3" color="1" gaussian_blur="0.2" coefs="1 0 0 1 0 0"/>
<xform weight="2" color="0.3" julian="0.85" julian_power="2" julian_dist="-1"
       coefs="0.9 0 0 0.9 0.5 0"/>
<xform weight="0.6" color="0.8" julian="0.4" julian_power="9" julian_dist="-1"
       coefs="1 0 0 1 0 0.3"/>
<finalxform color_speed="0" julian="1" julian_power="3" julian_dist="2" coefs="1 0 0 1 0 0"/>"""
SHEEP = 'supersample="3" filter="1" estimator_radius="11" estimator_curve="0.6"'
FLAMES = {"four variations": (FOUR, ""), "julian, with a final": (JULIAN, ""),
          "the same, supersampled as sheep are": (JULIAN, SHEEP)}


def density() -> None:
    """Affine densities: one 720p frame, and the share of the measure misplaced in 2x2 blocks"""
    turning = ("color.field=density", "view.rotate=10*t")
    cases = {name: Scene(name, turning)
             for name in ("frond", "sierpinski", "dragon", "recurrent", "overlapping")}
    cases |= {f"depths at 10^{power}": Scene("depths", (f"width=3e-{power}",)) for power in (1, 12)}
    timed = [Scene("zigzag"), *cases.values()]
    rounds = [[scene.seconds("picture", 15) for scene in timed] for _ in range(ROUNDS)]
    zigzag, *times = (median(column) for column in zip(*rounds))

    def misplaced(scene: Scene) -> str:
        small = scene.but("video.size=320x180", "density.samples=3000")
        game = small.field("--method", "chaos")
        if game.sum() < 0.1:
            return "too deep to sample"
        difference = (small.field() - game).reshape(90, 2, 160, 2).sum((1, 3))
        return f"{np.abs(difference).sum() / 2 / game.sum():.1%}"

    table(["Scene", "Time", "Against the zigzag", "Misplaced"], (
        [name, ms(time), f"{time / zigzag:.1f}", misplaced(scene)]
        for (name, scene), time in zip(cases.items(), times)))


def write_flames(xforms: str, settings: str, times: list[int]) -> str:
    path = SCRATCH / "peer.flam3"
    path.write_text("<flames>" + "".join(
        f'<flame time="{time}" size="1280 720" scale="260" rotate="{time}" quality="50" '
        f"palette='5' {settings}>{xforms}</flame>" for time in times) + "</flames>")
    return str(path)


def flames() -> None:
    """Flames at 720p and 50 samples a pixel, to PNG, start-up included"""
    if not shutil.which("flam3-render"):
        print("flam3-render is not installed (Debian: flam3-utils).")
        return

    def row(name: str, peer: str, source: str, *words: object) -> list[str]:
        def ours(cache_off: str) -> Callable[[], float]:
            return lambda: cost_of(PROGRAM, *words, source,
                                   env={"MESA_SHADER_CACHE_DISABLE": cache_off}).seconds

        env = {"in": source, "prefix": str(SCRATCH / "peer-")}
        runs = [lambda: cost_of(peer, env=env).seconds, ours("false"), ours("true")]
        ours("false")()
        rounds = [[run() for run in runs] for _ in range(ROUNDS if peer == "flam3-render" else 1)]
        theirs, warm, cold = (median(column) for column in zip(*rounds))
        return [
            name, f"{theirs:.1f} s", f"{warm:.2f} s", f"{theirs / warm:.1f}", f"{theirs / cold:.1f}"
        ]

    rows = [
        row(name, "flam3-render", write_flames(*flame, [0]), "still", "-o", SCRATCH / "still.png")
        for name, flame in FLAMES.items()
    ]
    rows.append(row(f"{FILM_FRAMES} frames of that, with motion blur", "flam3-animate",
                    write_flames(JULIAN, SHEEP, [0, FILM_FRAMES]), "render", "--force", "-o",
                    SCRATCH / "film-%d.png"))
    table(["Flame", "flam3", "Escapement", "Ratio", "With no shader cache"], rows)
