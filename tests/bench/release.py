"""Each shipped scene's frames against those of the last release."""
import sys
from pathlib import Path
from statistics import median

from measure import PROGRAM, ROOT, cost_of, last_release
from tables import ms, table

ROUNDS = 3
# Enough to outweigh start-up, spread evenly over the film.
FRAMES, DEAR_FRAMES = 41, 6
LIT = ("disconnected", "relief", "landscape")
# The last two lit scenes keep their ground still, so its field is drawn once. This makes it move.
TURNING = ", turning"


def frame_cost(program: Path, scene: str, drawing: bool) -> float:
    """Seconds a frame, less start-up: by the clock if `drawing`, and otherwise of CPU time."""
    name = scene.removesuffix(TURNING)
    frames = DEAR_FRAMES if name in ("landscape", "flame") else FRAMES if drawing else 3 * FRAMES
    command: list[object] = [
        program, "render", ROOT / "scenes" / f"{name}.yaml", "-o", "-", "--set",
        f"video.frames={frames}", "--jobs", 1]
    if name != scene:
        command += ["--set", "view.rotate=10*t"]
    env = {} if drawing else {"LP_NO_RAST": "1"}
    whole, first = (cost_of(*command, *words, env=env, keep_output=False)
                    for words in (["--frames", f"0-{last}"] for last in (frames - 1, 0)))
    return (whole.seconds - first.seconds if drawing else whole.cpu - first.cpu) / (frames - 1)


def compare(scenes: list[str], drawing: bool) -> dict[str, list[float]]:
    """The release's cost and ours, for each scene. Taking turns spreads the machine's drift."""
    release = last_release() or sys.exit("the last release is not in this checkout's history")
    rounds = [{scene: [frame_cost(program, scene, drawing) for program in (release, PROGRAM)]
               for scene in scenes} for _ in range(ROUNDS)]
    return {scene: [median(costs[scene][i] for costs in rounds) for i in (0, 1)]
            for scene in scenes}


def shipped() -> None:
    """A 720p frame of each shipped scene, with one worker, against the last release"""
    others = {path.stem for path in (ROOT / "scenes").glob("*.yaml")} - {"zigzag", *LIT}
    costs = compare(["zigzag", *sorted(others), *LIT, *(name + TURNING for name in LIT[1:])],
                    drawing=True)
    table(["Scene", "Last release", "Now", "Ratio", "Against the zigzag"], (
        [scene, ms(old), ms(new), f"{new / old:.2f}", f"{new / costs['zigzag'][1]:.2f}"]
        for scene, (old, new) in costs.items()))


def planning() -> None:
    """CPU time for a 720p frame with drawing off, against the last release"""
    costs = compare(["zigzag", "word", "fern", "coral", "tour"], drawing=False)
    table(["Scene", "Last release", "Now", "Ratio"], (
        [scene, ms(old), ms(new), f"{new / old:.2f}"] for scene, (old, new) in costs.items()))
