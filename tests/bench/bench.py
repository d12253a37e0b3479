"""Prints the figures of docs/performance.md. Name sections to run only those."""
import json
import math
import shutil
import sys
from statistics import median
from typing import Callable, Iterable

import numpy as np

from density import density
from flames import flames
from measure import PROGRAM, SCRATCH, Cost, Refused, Scene, cost_of, last_release, psnr
from pixel_means import PixelMeans
from preview import preview
from release import planning, shipped
from scaling import workers
from sound import sound
from tables import ms, table

# The published run: 375 frames of 720p, with the dimension rising from 1 to 1.75.
SWEEP = Scene("zigzag", ("video.loop=false", "D={keys: [[0, 1], [1, 1.75]]}"))
FRAMES = 375
LOOP = Scene("zigzag")
# Three sheared pieces that cross each other.
NEEDLES = [{"matrix": matrix} for matrix in ([0.62, 0.31, -0.12, 0.48, -0.7, 0.1],
                                             [-0.2, 0.66, -0.41, -0.18, 0.6, 0.5],
                                             [0.35, -0.52, 0.55, 0.02, 0.2, -0.8])]
ROUNDS = 3


def published_seconds() -> float:
    """Times the buffer with 1 pass and with 4, and scales by every frame's pass count."""
    one, four = (SWEEP.but("D=1.5", f"escape.passes={passes}").seconds("field", 1, "buffer")
                 for passes in (1, 4))
    known = [*range(0, 340, 17), *range(340, FRAMES, 2)]
    depths = np.interp(range(FRAMES), known, [SWEEP.info(frame)["depth"] for frame in known])
    return float(np.sum(one + (np.ceil(depths) - 1) * (four - one) / 3))


def x264_settings(name: str) -> set[bytes]:
    """x264 writes all its settings into the stream."""
    return set((SCRATCH / name).read_bytes().split(b" - options: ", 1)[1].split(b"\0")[0].split())


def x264_alone(chunk: int) -> Cost:
    """Encodes frames.y4m as film.mp4 was: the same settings, and a keyframe at each chunk."""
    cost = cost_of("ffmpeg", "-v", "error", "-y", "-i", SCRATCH / "frames.y4m", "-c:v", "libx264",
                   "-crf", 18, "-preset", "medium", "-rc-lookahead", 20, "-threads", 16,
                   "-x264-params", "cpu-independent=1", "-forced-idr", 1,
                   "-force_key_frames", f"expr:not(mod(n,{chunk}))", SCRATCH / "x264.mp4")
    if unlike := x264_settings("film.mp4") ^ x264_settings("x264.mp4"):
        sys.exit(f"x264 alone is not set as Escapement sets it: {sorted(unlike)}")
    return cost


def film() -> None:
    """The zigzag loop, from start to finished MP4"""
    chunk = json.loads(LOOP.run("render", "-o", SCRATCH / "film.mp4", "--dry-run",
                                "--json").output)["chunk_frames"]
    LOOP.render(name="frames.y4m")
    runs: dict[str, Callable[[], Cost]] = {
        "Escapement": LOOP.render,
        "x264 alone": lambda: x264_alone(chunk),
        "`--quality best`": lambda: LOOP.render("--quality", "best", name="other.mp4"),
        "`--quality draft`": lambda: LOOP.render("--quality", "draft", name="other.mp4"),
        "`--chunk 2s`": lambda: LOOP.render("--chunk", "2s", name="other.mp4")}
    if release := last_release():
        runs["The last release"] = lambda: cost_of(release, "render", LOOP.path, "--force", "-o",
                                                   SCRATCH / "release.mp4")
    rounds = [[run() for run in runs.values()] for _ in range(ROUNDS)]
    times = dict(zip(runs, (median(cost.seconds for cost in costs) for costs in zip(*rounds))))
    ours = times["Escapement"]
    table(["Run", "Time", "Against Escapement"],
          ([name, f"{time:.1f} s", f"{time / ours:.2f}"] for name, time in times.items()))
    print(f"\nThat is {FRAMES / ours:.1f} frames a second, and {ours / times['x264 alone']:.2f} "
          "times x264 alone.")
    counts = json.loads(rounds[0][0].messages.splitlines()[-1])["gpu_steady"]
    print(f"\nPeak memory: {max(costs[0].megabytes for costs in rounds):.0f} MB. After the first "
          f"two frames: {counts['compiles']} shader compiles, {counts['allocations']} allocations, "
          f"{counts['stalls']} stalls, and {counts['draws'] / (FRAMES - 2):.1f} draws a frame.")


def published() -> None:
    """The article's sweep, against its method"""
    ours, theirs = median(SWEEP.render().seconds for _ in range(ROUNDS)), published_seconds()
    print(f"Escapement takes {ours:.1f} s to MP4. `--method buffer` would take {theirs:.0f} s "
          f"without colour or encoding: {theirs / ours:.0f} times as long.")


def pictures() -> None:
    """PSNR of 720p pictures against the exact mean over each pixel, in dB"""
    cases = {f"D = {value}": LOOP.but(f"D={value}") for value in (1.1, 1.3, 1.5, 1.62, 1.7, 1.75)}
    cases["dragon"] = Scene("dragon", ("color.palette=classic", "escape.steps=count"))
    cases["fern"] = Scene("fern", ("color={palette: classic}",))
    cases["coral"] = Scene("coral", ("color={palette: classic}",))
    cases["needles"] = cases["coral"].but(f"system.maps={json.dumps(NEEDLES)}")
    exact = [PixelMeans(scene) for scene in cases.values()]
    ways: dict[str, list[str]] = {
        "One sample a pixel": ["--set", "color.antialias=false"], "`normal`": [],
        "`best`": ["--quality", "best"]}
    table(["Picture", *cases], ([name, *(f"{means.psnr(*words):.1f}" for means in exact)]
                                for name, words in ways.items()))


def accuracy() -> None:
    """PSNR of the zigzag's field at pixel centres, in classic colours, against the tree, in dB"""
    scenes = [SWEEP.but(f"D={dimension}") for dimension in (1.05, 1.25, 1.4, 1.5, 1.6, 1.7, 1.75)]
    exact = [(scene.field("--method", "tree"), scene.info()["depth"]) for scene in scenes]
    ways = [("`draft`", "draft", ""), ("`normal`", "normal", ""), ("`best`", "best", ""),
            ("`normal`, 8-bit weights", "normal", "coarse-weights"),
            ("`normal`, no float filter or blend", "normal", "no-float-filter,no-float-blend")]
    table(["D", *(scene.settings[-1][2:] for scene in scenes)], (
        [name, *(f"{psnr(scene.field('--quality', quality, limits=limits), *known):.1f}"
                 for scene, known in zip(scenes, exact))] for name, quality, limits in ways))


def scenes() -> None:
    """One 720p frame of harder cases, coloured and read back"""
    # A field that does not change is drawn only once.
    turning = "view.rotate=t"
    gasket = Scene("sierpinski", ("lean=0", "escape.precision=auto", "view.center=[0, -0.5]",
                                  turning))
    cases = [("zigzag sweep", SWEEP)]
    cases += [(f"zigzag at D = {value}", LOOP.but(f"D={value}", turning))
              for value in (1.75, 1.85, 1.92)]
    cases += [("fern, escape field", Scene("fern", ("color.field=escape",))),
              ("dragon, distance field", Scene("dragon", ("color.field=distance",)))]
    cases += [(f"gasket at 10^{power}", gasket.but(f"view.width=2e-{power}"))
              for power in (0, 9, 12)]
    # Taking turns spreads any drift in the machine's speed over all the scenes.
    rounds = [[scene.seconds("picture", 15) for _, scene in cases] for _ in range(5)]
    times = [median(column) for column in zip(*rounds)]
    table(["Scene", "Time", "Against the zigzag"], (
        [name, ms(time), f"{time / times[0]:.2f}"] for (name, _), time in zip(cases, times)))
    print(f"\nA frame at 10^9 costs {times[-2] / times[-3]:.2f} times a frame at 1.")
    best = median(SWEEP.seconds("picture", 15, quality="best") for _ in range(ROUNDS))
    print(f"A frame of the sweep at `best` costs {best / times[0]:.1f} times one at `normal`.")


def sizes() -> None:
    """75 frames of the sweep to MP4, by size"""
    pixels = {"720p": 1, "1080p": 2.25, "4k": 9}
    costs = {size: SWEEP.but("video.frames=75").render("--size", size) for size in pixels}
    table(["Size", "Pixels", "Time", "Peak memory"], (
        [size, pixels[size], f"{cost.seconds / costs['720p'].seconds:.2f}",
         f"{cost.megabytes:.0f} MB"] for size, cost in costs.items()))

    def still(disabled: str) -> float:
        return SWEEP.run("still", "--frame", 250, "-o", SCRATCH / "still.png",
                         env={"MESA_SHADER_CACHE_DISABLE": disabled}).seconds

    cold, warm = (median(still(off) for _ in range(9)) for off in ("true", "false"))
    print(f"\nA first 720p still, with start-up and no shader cache, takes {cold:.2f} s; "
          f"a later one, {warm:.2f} s.")


def length() -> None:
    """The sweep at 160x90, by length"""
    table(["Frames", "Peak memory", "Most open files"], (
        [frames, f"{cost.megabytes:.0f} MB", cost.files] for frames in (1000, 10000)
        for cost in [SWEEP.but(f"video.frames={frames}").render("--size", "160x90", watch=True)]))


def gasket_scene(ratio: float, smashed: bool, radius: int, steps: int) -> Scene:
    """The paper's test: fixed points near the unit circle, seen with all of the disc."""
    corners = [[0.99 * math.cos(turn), 0.99 * math.sin(turn)]
               for turn in (math.pi / 2 + i * math.tau / 3 for i in range(3))]
    maps = [{"scale": ratio, "fixed": point} for point in corners + [[0, 0]] * smashed]
    escape = {"radius": radius, "center": [0, 0], "precision": ratio ** steps}
    return Scene("sierpinski", (
        "video.size=512x512", f"system.maps={json.dumps(maps)}", f"escape={json.dumps(escape)}",
        f"view={{center: [0, 0], width: {2 * radius}}}"))


def methods() -> None:
    """Hepting and Hart's figure 6 at 512x512: time for the field, and mean error in steps"""
    names = ["tree", "grid", "regions", "inplace", "buffer", "cascade"]
    gaskets = [("Sierpinski", 0.5, False, {1: 7, 2: 8, 4: 8, 8: 7}),
               ("disconnected", 0.1, False, dict.fromkeys((1, 2, 4, 8), 2)),
               ("overlapping", 0.9, False, dict.fromkeys((1, 2, 4, 8), 7)),
               ("smashed", 0.5, True, {1: 7, 8: 7})]

    def cells(scene: Scene) -> Iterable[str]:
        exact = scene.field("--method", "tree")
        for name in names:
            try:
                error = np.abs(scene.field("--method", name) - exact).mean()
                yield f"{ms(scene.seconds('field', 3, name))}, {error:.4f}"
            except Refused:
                yield "refused"

    table(["Gasket", "R", "n", *(f"`{name}`" for name in names)], (
        [name, radius, steps, *cells(gasket_scene(ratio, smashed, radius, steps))]
        for name, ratio, smashed, rows in gaskets for radius, steps in rows.items()))


def boxes() -> None:
    """The tight box, to a millionth of the attractor's size"""
    names = ["dragon", "coral", "fern", "word"]
    table(names, [[ms(Scene(name).seconds("box", 20)) for name in names]])


def main(wanted: list[str]) -> None:
    every: list[Callable[[], None]] = [
        film, published, pictures, accuracy, shipped, planning, workers, scenes, sizes, length,
        methods, boxes, density, flames, sound, preview
    ]
    sections = {section.__name__: section for section in every}
    if unknown := [name for name in wanted if name not in sections]:
        sys.exit(f"no section is called {unknown[0]}; there are {', '.join(sections)}")
    print(cost_of(PROGRAM, "devices").output, end="")
    SCRATCH.mkdir(parents=True, exist_ok=True)
    try:
        for name in wanted or sections:
            print(f"\n## {sections[name].__doc__}\n", flush=True)
            sections[name]()
    finally:
        shutil.rmtree(SCRATCH)


if __name__ == "__main__":
    main(sys.argv[1:])
