"""Affine densities, against the zigzag and a long chaos game."""
from statistics import median

import numpy as np

from measure import Scene
from tables import ms, table

ROUNDS = 3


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
